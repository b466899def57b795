// One case of the property test: a random action with random answers, and everything that must hold afterwards.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { perform } = require('../../../src/checkout/perform');
const { decodeRecords } = require('../../../src/git/records');
const { contextFor, scriptedUser } = require('../../support/box');
const { BRANCHES, PATHS, editOnDisk, generateRepository, isIgnorable, makeDirty } = require('./generate');
const { Random } = require('./random');
const { assertNothingLost, at, blobId, collectGarbage, copyOf, readState, remove } = require('../../support/state');

const CASES_PER_REPOSITORY = 10;
const MOST_QUESTIONS = 8;

const startAt = (name) =>
  name === 'base' ? { kind: 'tag', name, rev: 'refs/tags/base' } : { kind: 'branch', name, rev: `refs/heads/${name}` };

function randomRestore(random, { index }) {
  const source = random.oneIn(3) ? undefined : startAt(random.pick(BRANCHES));
  const [staged, worktree] = source
    ? random.pick([
        [true, true],
        [true, true],
        [true, false],
        [false, true],
      ])
    : [false, true];
  const names = [...index.map(({ path }) => path), ...PATHS].filter((name) => name.isWellFormed());
  const pathspecs = random.oneIn(2) ? ['.'] : random.several(1, 4, () => `:(literal)${random.pick(names)}`);
  return { kind: 'restore', source, pathspecs, staged, worktree, overlay: random.oneIn(2), patch: false };
}

/** The action, and for a move the arguments that make `git` do the same. */
function randomAction(random, state) {
  const options = random.pick([{}, {}, {}, {}, { force: true }, { merge: true }]);
  const name = random.pick(['one', 'two', 'one', 'two', 'main']);
  const start = startAt(random.oneIn(5) ? 'base' : name);
  const upstream = random.oneIn(2) ? { remote: '.', merge: [`refs/heads/${name}`], rebase: false } : undefined;
  const reset = random.pick(BRANCHES);
  const switchTo = [{ kind: 'switch', branch: name, options }, ['switch', name]];
  const restore = [randomRestore(random, state)];
  return random.pick([
    ...[switchTo, switchTo, switchTo, restore, restore, restore],
    [{ kind: 'create', branch: 'new', start, upstream, options }, ['switch', '-c', 'new', start.rev]],
    [{ kind: 'reset', branch: reset, start, options }, ['switch', '-C', reset, start.rev]],
    [{ kind: 'detach', start, options }, ['switch', '--detach', start.rev]],
    random.pick([
      [{ kind: 'orphan', branch: 'new', start, options }, ['checkout', '--orphan', 'new', start.rev]],
      [{ kind: 'orphan', branch: 'new', options }, ['switch', '--orphan', 'new']],
    ]),
  ]);
}

function randomUser(random) {
  const answer = ({ kind, choices }) => {
    if (random.oneIn(12)) return undefined;
    return kind === 'branchName' ? 'kept' : random.pick(choices.filter((choice) => choice !== 'newWorktree'));
  };
  return scriptedUser(Array(MOST_QUESTIONS).fill(answer));
}

/** Whether one of the blobs holds the file, as it is or with git's line endings. */
const isAmong = ({ content }, oids) =>
  [content, content.replaceAll('\r\n', '\n')].some((form) => oids.includes(blobId(form)));
const isUsers = ({ content }) => content.includes('user-');

/** Whether git makes the move by itself, and keeps all of the user's work while at it. */
function gitWouldSwitch(repo, before, [command, ...args]) {
  if (repo.tryGit(command, '--no-overwrite-ignore', ...args).status !== 0) return false;
  const after = readState(repo);
  const head = before.head.startsWith('ref:') ? before.branches.main : before.head.trim();
  const inHead = decodeRecords(execFileSync('git', ['ls-tree', '-r', '-z', head], { cwd: repo.root }));
  const isKept = (entry) =>
    after.index.some(({ path, mode, oid }) => path === entry.path && mode === entry.mode && oid === entry.oid);
  const isCommitted = ({ path, mode, oid }) => inHead.includes(`${mode} blob ${oid}\t${path}`);
  return (
    Object.entries(before.files).every(
      ([path, file]) => !isUsers(file) || after.files[path]?.content === file.content,
    ) && before.index.every((entry) => isKept(entry) || isCommitted(entry))
  );
}

/** Whatever an action stores is loose: nothing here packs objects unasked. */
function looseObjects(repo) {
  return fs.readdirSync(repo.path('.git/objects'), { recursive: true }).map((name) => name.replace(/\W/, ''));
}

function assertIgnoredStayOut(repo, before, oldObjects) {
  const added = looseObjects(repo).filter((oid) => !oldObjects.includes(oid));
  const leaked = Object.entries(before.files)
    .filter(([path]) => isIgnorable(path) && !before.index.some((entry) => entry.path === path))
    .filter(([, file]) => isAmong(file, added));
  assert.deepEqual(leaked, [], 'ignored files are in the object store');
}

/** No file of the user's goes unless a question listed it, or the index still has it. */
function assertOnlyShownFilesGo(before, after, asked) {
  const shown = new Set(asked.flatMap(({ files = [] }) => files));
  const staged = after.index.map(({ oid }) => oid);
  const unshown = Object.entries(before.files)
    .filter(([path, file]) => isUsers(file) && after.files[path]?.content !== file.content && !shown.has(path))
    .filter(([, file]) => !isAmong(file, staged));
  assert.deepEqual(unshown, [], 'discarded without being shown');
}

/** Each line that the user wrote is in the work tree, apart from those in the files `excepted`. */
function assertEditsPresent(before, after, excepted, message) {
  const marks = (files) => files.flatMap(({ content }) => content.match(/user-\d+/g) ?? []);
  const present = new Set(marks(Object.values(after.files)));
  const wanted = Object.entries(before.files).flatMap(([path, file]) => (excepted.includes(path) ? [] : file));
  assert.deepEqual(
    marks(wanted).filter((mark) => !present.has(mark)),
    [],
    message,
  );
}

function assertBrought(before, after, { conflicts, overwritten }, asked) {
  const forecast = asked.findLast(({ kind }) => kind === 'inTheWay');
  if (forecast) assert.deepEqual(conflicts, forecast.conflicts, 'the forecast was wrong');
  if (!conflicts.length) assertEditsPresent(before, after, overwritten, 'edits were not brought along');
}

/** Whether a folder has the path's name, or a file has the name of one of its folders. */
function isCrowdedOut({ root }, path, files) {
  if (Object.keys(files).some((file) => path.startsWith(`${file}/`))) return true;
  return fs.lstatSync(at(root, path), { throwIfNoEntry: false })?.isDirectory() ?? false;
}

/**
 * Without the two things that Undo does not cover: the branch made by Keep in a Branch, and an intent-to-add mark
 * that git cannot set again because no file can be at its path.
 */
function stateOf(repo) {
  const state = readState(repo);
  delete state.branches.kept;
  const index = state.index.filter(({ path, intentToAdd }) => !intentToAdd || !isCrowdedOut(repo, path, state.files));
  return { ...state, index };
}

/** Runs a follow-up task, agreeing to overwrite, and checks that it worked and lost nothing. */
async function carryOut({ repo, context, committed }, task, before) {
  const user = scriptedUser(['overwrite']);
  const result = await perform({ ...context, user }, task);
  assert.match(result.kind, /^(undone|restored|changesRestored|unchanged)$/, `${task.kind}: ${JSON.stringify(result)}`);
  const after = stateOf(repo);
  assertNothingLost(repo, before, after, committed);
  return { ...result, after, asked: user.asked };
}

async function undoTo(expected, world, { backups: [backup], after }, step) {
  if (!backup) return assert.deepEqual(after, expected, 'changed without a backup');
  if (world.random.oneIn(10)) collectGarbage(world.repo);
  const undone = await carryOut(world, { kind: 'undo', backup }, after);
  assert.deepEqual(undone.asked, [], `${step} asked although nothing was done since`);
  assert.deepEqual(undone.after, expected, `${step} is not exact`);
  return undone;
}

/** What the user does next. Each ends in an Undo that must be exact. */
const SEQUELS = {
  undo: (world, before, result) => undoTo(before, world, result, 'Undo'),

  async redo(world, before, result) {
    await undoTo(result.after, world, await undoTo(before, world, result, 'Undo'), 'Undoing the Undo');
  },

  async workThenUndo(world, _before, { backups: [backup] }) {
    editOnDisk(world.random, world.repo, 3);
    const worked = stateOf(world.repo);
    await undoTo(worked, world, await carryOut(world, { kind: 'undo', backup }, worked), 'Undoing the Undo');
  },

  async recover(world, before, result) {
    const recovered = await carryOut(world, { kind: 'recover', backup: result.backups[0] }, result.after);
    assertEditsPresent(before, recovered.after, [], 'edits were not recovered');
    await undoTo(result.after, world, recovered, 'Undoing Recover');
  },

  async restoreChanges(world, before, { backups: [{ head, stashes }], overwritten }) {
    world.repo.git('checkout', '-q', '-f', '--detach', head.oid);
    const returned = stateOf(world.repo);
    const changesRestored = await carryOut(world, { kind: 'restoreChanges', stash: stashes[0] }, returned);
    const atRisk = (path) =>
      isIgnorable(path) || before.index.some((entry) => entry.path === path && entry.tag === 'h');
    // The forced checkout drops what a stash never holds.
    assertEditsPresent(
      before,
      changesRestored.after,
      [...overwritten, ...Object.keys(before.files).filter(atRisk)],
      'edits did not come back',
    );
    await undoTo(returned, world, changesRestored, 'Undoing taking back');
  },
};

async function checkCase(random, { repo, twin, committed }, story) {
  const before = stateOf(repo);
  const [action, gitArgs] = randomAction(random, before);
  const user = randomUser(random);
  const { asked } = user;
  Object.assign(story, { before, action, asked });
  const oldObjects = looseObjects(repo);
  const context = await contextFor(repo, { user });
  const result = await perform(context, action);
  const after = stateOf(repo);
  const choice = result.edits?.choice;
  story.outcome = [result.kind, choice, result.conflicts?.length && 'with conflicts'].filter(Boolean).join(' ');

  assert.match(result.kind, /^(moved|restored|cancelled|unchanged)$/, JSON.stringify(result));
  assertNothingLost(repo, before, after, committed);
  assertIgnoredStayOut(repo, before, oldObjects);
  if (asked.some(({ kind }) => kind === 'inTheWay'))
    assert.ok(!gitWouldSwitch(twin, before, gitArgs), 'asked although git would have switched');
  if (choice === 'bring') assertBrought(before, after, result, asked);
  else if (choice !== 'leave') assertOnlyShownFilesGo(before, after, asked);
  if (!result.backups.length) return assert.deepEqual(after, before, 'changed without a backup');

  story.sequel = random.pick([
    ...Array(7).fill('undo'),
    ...['redo', 'redo', 'workThenUndo'],
    ...(choice === 'leave' ? ['restoreChanges', 'restoreChanges'] : choice === 'bring' ? [] : ['recover']),
  ]);
  await SEQUELS[story.sequel]({ random, repo, context, committed }, before, { ...result, after });
}

/** Runs the cases of `count` seeds, and yields each one's story, with an `error` if it failed. */
async function* runCases(first, count) {
  let generated;
  for (let seed = first; seed < first + count; seed++) {
    const number = Math.floor(seed / CASES_PER_REPOSITORY);
    if (generated?.number !== number) {
      if (generated) remove(generated.repo);
      generated = { number, ...generateRepository(new Random(`repository ${number}`)) };
    }
    const repo = copyOf(generated.repo);
    const random = new Random(seed);
    // In a copy no file has the times that the index stores, so git would be asked about every one.
    if (seed % 4) repo.tryGit('update-index', '--refresh');
    makeDirty(random, repo);
    const twin = copyOf(repo);
    const story = { seed };
    await checkCase(random, { ...generated, repo, twin }, story).catch((error) => (story.error = error));
    [repo, twin].forEach(remove);
    yield story;
  }
}

module.exports = { runCases };
