// Measures one part of edits.js on the bundled core, in a process of its own, and prints the figures as JSON.
const { randomBytes } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { perform } = require('../../src/checkout/perform');
const { CatalogReader } = require('../../src/git/catalog/catalog');
const { openGit } = require('../../src/git/git');
const { git } = require('../setup/git');
const { createScratchFolder, removeFolder } = require('../setup/scratch');
const { median } = require('./report');

const ROUNDS = 3;
const MB = 2 ** 20;
const LARGE_MB = 3072;
const root = createScratchFolder();
const TO_TOPIC = { kind: 'switch', branch: 'topic', options: {} };

function write(names, content) {
  for (const name of names) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), content(name));
  }
}

/** `main` and `topic` are each a commit of what their function writes. */
function createRepository(onMain, onTopic) {
  fs.rmSync(root, { recursive: true });
  fs.mkdirSync(root);
  git(root, ['init', '-q', '-b', 'main']);
  git(root, ['config', 'gc.auto', '0']);
  for (const [branch, fill] of Object.entries({ main: onMain, topic: onTopic })) {
    git(root, ['switch', '-q', '-c', branch]);
    fill();
    git(root, ['add', '--all', '--force']);
    git(root, ['commit', '-q', '-m', branch]);
  }
  git(root, ['switch', '-q', 'main']);
}

function timeGit(...commands) {
  const start = performance.now();
  for (const command of commands) git(root, command.split(' '));
  return performance.now() - start;
}

/** Gives the first of `answers` that each question offers. `unseen` is the time for which no progress would show. */
async function timeTask(task, answers, expected) {
  const start = performance.now();
  let [question, shown] = [undefined, 0];
  const user = {
    unsavedFiles: () => [],
    choose: async ({ choices }) => (
      (question ??= performance.now() - start),
      answers.find((each) => choices.includes(each))
    ),
    async writing(work) {
      const from = performance.now();
      return work().finally(() => (shown += performance.now() - from));
    },
  };
  const opened = await openGit({ binary: 'git' }, root);
  const settings = { changesInTheWay: 'ask', backupBytes: 256 * MB };
  const result = await perform({ git: opened, catalog: new CatalogReader(opened), user, settings }, task);
  if (result.kind !== expected || result.conflicts?.length) throw new Error(JSON.stringify(result).slice(0, 500));
  const total = performance.now() - start;
  return { total, question, unseen: total - shown, backup: result.backups[0] };
}

async function many() {
  const rows = [];
  for (const count of [300, 3000]) {
    const names = Array.from({ length: count }, (_, at) => `src/part${at % 30}/module${at}.ts`);
    const text = (first, last) => (name) => [first, ...Array(40).fill(`// ${name}`), last, ''].join('\n');
    createRepository(
      () => write(names, text('main', 'main')),
      () => write(names, text('topic', 'main')),
    );
    const samples = { git: [], bring: [], leave: [], question: [] };
    for (let round = 0; round < ROUNDS; round++) {
      for (const way of ['git', 'bring', 'leave']) {
        git(root, ['switch', '-q', '--force', 'main']);
        write(names, text('main', `${way} ${round}`));
        const ours = way === 'git' ? undefined : await timeTask(TO_TOPIC, [way], 'moved');
        samples[way].push(ours?.total ?? timeGit('stash -q', 'switch -q topic', 'stash pop -q'));
        if (ours) samples.question.push(ours.question);
      }
    }
    const plain = median(samples.git);
    const row = (name, way) => ({
      name: `${name}, ${count.toLocaleString('en-US')} edited files`,
      ours: median(samples[way]),
      unit: 'ms',
    });
    rows.push(
      ...[row('Bring', 'bring'), row('Leave', 'leave')].map((each) => ({
        ...each,
        git: plain,
        limit: 2 * plain + 500,
      })),
    );
    if (count === 300) rows.push({ ...row('The question', 'question'), limit: 1000 });
  }
  return rows;
}

/** An eighth of it does not compress, so that even git's copy is larger than the limit on memory. */
function writeLarge() {
  const file = fs.openSync(path.join(root, 'data.bin'), 'w');
  const filler = Buffer.alloc(MB - MB / 8, 'sample,');
  for (let at = 0; at < LARGE_MB; at++) fs.writevSync(file, [randomBytes(MB / 8), filler]);
  fs.closeSync(file);
}

async function large() {
  createRepository(
    () => write(['readme.txt'], () => 'main\n'),
    () => write(['data.bin'], () => 'small\n'),
  );
  writeLarge();
  const plain = timeGit('stash -q -u');
  writeLarge();
  const runs = [];
  for (const answer of ['discard', 'leave']) {
    runs.push(await timeTask(TO_TOPIC, [answer, 'backUp'], 'moved'));
    runs.push(await timeTask({ kind: 'undo', backup: runs.at(-1).backup }, ['backUp'], 'undone'));
    if (fs.statSync(path.join(root, 'data.bin')).size !== LARGE_MB * MB)
      throw new Error('Undo did not bring the file back.');
  }
  return [
    { name: 'Leave, a file of 3 GB', git: plain, ours: runs[2].total, limit: 2 * plain, unit: 'ms' },
    {
      name: 'Its Discard, Leave and Undo: peak memory',
      ours: process.resourceUsage().maxRSS / 1024,
      limit: 200,
      unit: 'MB',
    },
    {
      name: 'The longest of them without progress',
      ours: Math.max(...runs.map(({ unseen }) => unseen)),
      limit: 1000,
      unit: 'ms',
    },
  ];
}

async function ignored() {
  const names = Array.from({ length: 50_000 }, (_, at) => `build/part${at % 500}/module${at}.js`);
  createRepository(
    () => write(['.gitignore'], () => 'build/\n'),
    () => write(['build'], () => 'a file\n'),
  );
  write(names, () => 'built\n');
  const samples = [];
  for (let round = 0; round < ROUNDS; round++) samples.push((await timeTask(TO_TOPIC, [], 'cancelled')).question);
  return [{ name: 'The question, 50,000 ignored files in the way', ours: median(samples), limit: 2000, unit: 'ms' }];
}

const measure = { many, large, ignored }[process.argv[2]];
measure()
  .then((rows) => console.log(JSON.stringify(rows)))
  .finally(() => removeFolder(root));
