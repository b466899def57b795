// Measures the bundled core in one repository, in a process of its own, and prints the figures as JSON.
const { execFileSync } = require('node:child_process');
const { appendFileSync } = require('node:fs');
const { join } = require('node:path');
const { setTimeout: pause } = require('node:timers/promises');
const { perform } = require('../../src/checkout/perform');
const { CatalogReader } = require('../../src/git/catalog/catalog');
const { openGit } = require('../../src/git/git');
const { resolve } = require('../../src/resolve/resolve');
const { branchName, fileName, withChangedFiles } = require('./repository');
const { switchInTurns } = require('./turns');

const naming = { prefix: '', whitespace: '-', pattern: '' };
const SWITCHES = [
  { changedFiles: 1 },
  { changedFiles: 1, staged: true },
  { changedFiles: 300 },
  { changedFiles: 3000 },
];
const prefixes = (text) => [...text].map((_, index) => text.slice(0, index + 1));
const TYPING = {
  'one letter': [...'abcdefghijklmnopqrstuvwxyz'],
  'a name, key by key': [...prefixes('feature/TASK-5005-invoice'), ...prefixes('packages/p7/src/part3/module')],
  typo: [branchName(505), branchName(77), 'module1234.ts', 'onboarding', 'main'].flatMap((name) =>
    [1, 3, name.length - 2].map((at) => name.slice(0, at) + name[at + 1] + name[at] + name.slice(at + 2)),
  ),
  'no match': ['zzz', 'qwerty', 'my new branch', 'eludom', 'strap-sack', 'TASK-0-nothing', 'stsegakcap', 'release/9.9'],
};

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The longest time for which `work` kept the event loop from turning. */
async function longestBlock(work) {
  let longest = 0;
  let last = performance.now();
  const timer = setInterval(() => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  }, 1);
  await work();
  await pause(5);
  clearInterval(timer);
  return longest;
}

async function megabytesHeld() {
  // Buffers are let go of a turn after the collection that finds them dead.
  for (let round = 0; round < 3; round++) await pause(20).then(global.gc);
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 2 ** 20;
}

async function measureKeystrokes(scope) {
  const percentiles = {};
  for (const [kind, texts] of Object.entries(TYPING)) {
    const samples = [];
    for (let round = 0; round < 5; round++)
      for (const text of texts) samples.push(await timed(() => resolve(text, scope)));
    percentiles[kind] = samples.sort((a, b) => a - b)[Math.floor(samples.length * 0.95)];
  }
  return percentiles;
}

async function measureCatalog(git, log) {
  const before = await megabytesHeld();
  const reader = new CatalogReader(git);
  let load;
  const block = await longestBlock(async () => (load = await timed(() => reader.read('all'))));
  const scope = { ...(await reader.read('all')), roots: [git.root], folder: '', naming, onServer: [] };
  const keystrokes = await measureKeystrokes(scope);
  const held = (await megabytesHeld()) - before;
  log.length = 0;
  const recheck = await timed(() => reader.read('all'));
  return { load, block, keystrokes, held, recheck, idleProcesses: log.length, before };
}

function measureSwitch(git, target) {
  const user = { unsavedFiles: () => [], writing: (work) => work() };
  const context = { git, user, settings: { changesInTheWay: 'ask', naming, backupBytes: Infinity } };
  const ways = {
    plain: (branch) => timed(() => execFileSync('git', ['switch', branch], { cwd: git.root, stdio: 'pipe' })),
    ours: (branch) =>
      timed(async () => {
        const result = await perform(context, { kind: 'switch', branch, options: {} });
        if (result.kind !== 'moved') throw new Error(JSON.stringify(result));
      }),
  };
  return switchInTurns(ways, target);
}

/** In a file that no switch changes. */
async function stageAnEdit(git) {
  appendFileSync(join(git.root, fileName(1)), '// Staged\n');
  await git.run(['add', fileName(1)]);
}

async function probe(folder, alsoSwitch) {
  const log = [];
  const git = await openGit({ binary: 'git', log: (entry) => log.push(entry.command) }, folder);
  const { before, ...catalog } = await measureCatalog(git, log);
  const heldAfterClosing = (await megabytesHeld()) - before;
  const switches = [];
  for (const each of alsoSwitch ? SWITCHES : []) {
    const times = await withChangedFiles(git.root, each.changedFiles, async (branch) => {
      if (each.staged) await stageAnEdit(git);
      return measureSwitch(git, branch);
    });
    switches.push({ ...each, ...times });
  }
  console.log(JSON.stringify({ ...catalog, heldAfterClosing, switches }));
}

probe(process.argv[2], process.argv[3] === 'switch');
