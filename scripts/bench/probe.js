// Measures the bundled core in one repository, in a process of its own, and prints the figures as JSON.
const { execFileSync } = require('node:child_process');
const { appendFileSync } = require('node:fs');
const { join } = require('node:path');
const { setTimeout: pause } = require('node:timers/promises');
const { perform } = require('../../src/checkout/perform');
const { CatalogReader } = require('../../src/git/catalog/catalog');
const { openGit } = require('../../src/git/git');
const { resolve } = require('../../src/resolve/resolve');
const { NameList } = require('../../src/resolve/search/nameList');
const { readSubjects } = require('../../src/ui/repositories/subjectSearch');
const { COMMON_WORD, branchName, commitOf, newestOfMany, soughtIn } = require('./names');
const { fileName, withChangedFiles } = require('./repository');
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
  'a name, key by key': [...prefixes(branchName(5005)), ...prefixes('packages/p7/src/part3/module')],
  'two words, key by key': ['upload crash', 'fix login', soughtIn(0).texts.words].flatMap(prefixes),
  'a subject or author, key by key': [commitOf(5005).subject, commitOf(77).author, soughtIn(0).texts.subject].flatMap(
    prefixes,
  ),
  typo: [branchName(505), branchName(77), 'module1234.ts', 'onboarding', 'main'].flatMap((name) =>
    [1, Math.min(3, name.length - 4), name.length - 2].map(
      (at) => name.slice(0, at) + name[at + 1] + name[at] + name.slice(at + 2),
    ),
  ),
  'a file, key by key': ['module1234.ts', '-- module1234.ts'].flatMap(prefixes),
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

/** The editor gets these from Source Control. */
const edited = NameList.of(Array.from({ length: 300 }, (_, index) => fileName(index)));
const scopeOf = (catalog, git) => ({ ...catalog, roots: [git.root], folder: '', naming, onServer: [], edited });

/** From the start of this process, which has read nothing yet, until the newest of many matches is on top. */
async function measureColdStart(reader, git) {
  const { first } = await resolve(COMMON_WORD, scopeOf(await reader.read('refs'), git));
  return { time: performance.now(), top: first.label };
}

async function measureCatalog(git, log) {
  const before = await megabytesHeld();
  const reader = new CatalogReader(git);
  let load, cold, subjects;
  const block = await longestBlock(async () => {
    load = await timed(async () => {
      cold = await measureColdStart(reader, git);
      subjects = await readSubjects(git, await reader.read('all'));
    });
  });
  const catalog = await reader.read('all');
  const name = newestOfMany(catalog.local.size + catalog.remote.size + catalog.tags.size);
  if (!cold.top.endsWith(name)) throw new Error(`${cold.top} is on top, not ${name}.`);
  const scope = { ...scopeOf(catalog, git), subjects };
  const showAll = await timed(() => resolve('e', { ...scope, page: 0 }));
  const keystrokes = await measureKeystrokes(scope);
  const held = (await megabytesHeld()) - before;
  log.length = 0;
  const recheck = await timed(() => reader.read('all'));
  return { load, coldStart: cold.time, block, showAll, keystrokes, held, recheck, idleProcesses: log.length, before };
}

function measureSwitch(git, target) {
  const user = { unsavedFiles: () => [], writing: (work) => work() };
  const context = {
    git,
    user,
    catalog: new CatalogReader(git),
    settings: { changesInTheWay: 'ask', naming, backupBytes: Infinity },
  };
  const ways = {
    plain: (branch) => timed(() => execFileSync('git', ['switch', branch], { cwd: git.root, stdio: 'pipe' })),
    ours: async (branch) => {
      // The box has read this for its rows.
      await context.catalog.read('local');
      return timed(async () => {
        const result = await perform(context, { kind: 'switch', branch, options: {} });
        if (result.kind !== 'moved') throw new Error(JSON.stringify(result));
      });
    },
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
