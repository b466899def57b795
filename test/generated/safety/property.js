// One case of the property test: a random action with random answers, and everything that must hold afterwards.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { findInterrupted, perform } = require('../../../src/checkout/perform');
const { decodeRecords } = require('../../../src/git/records');
const { contextFor, scriptedUser } = require('../../support/box');
const { betweenCommands, createCommitter, createKill, createReader } = require('./bystanders');
const { assertBackAs, withStatus } = require('./exactness');
const { addOutputs, chooseFeatures, storedForms } = require('./features');
const { createSaver } = require('./saver');
const {
  BRANCHES,
  PATHS,
  editOnDisk,
  generateRepository,
  isIgnorable,
  makeDirty,
  startOperation,
} = require('./generate');
const { Random } = require('./random');
const {
  assertNothingLost,
  blobId,
  collectGarbage,
  copyOf,
  readFiles,
  readState,
  remove,
} = require('../../support/state');

const CASES_PER_REPOSITORY = 5;
const MOST_QUESTIONS = 20;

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
  const skipped = [];
  const answer = ({ kind, choices, files }) => {
    if (random.oneIn(12)) return undefined;
    const choice = kind === 'branchName' ? 'kept' : random.pick(choices.filter((each) => each !== 'showConflicts'));
    if (choice === 'skipBackup') skipped.push(...files);
    return choice;
  };
  return { ...scriptedUser(Array(MOST_QUESTIONS).fill(answer)), skipped };
}

/** Whether one of the blobs holds the file, in a form that git would store. */
const isAmong = ({ content }, oids) => storedForms(content).some((form) => oids.includes(blobId(form)));
const isUsers = ({ content }) => content.includes('user-');

/** Whether git makes the move by itself, and keeps all of the user's work while at it. */
function gitWouldSwitch(repo, before, [command, ...args]) {
  if (repo.tryGit(command, '--no-overwrite-ignore', ...args).status !== 0) return false;
  const after = readState(repo);
  const head = before.head.startsWith('ref:') ? before.branches.main : before.head.trim();
  const inHead = decodeRecords(execFileSync('git', ['ls-tree', '-r', '-z', head], { cwd: repo.root }));
  const isKept = (entry) =>
    after.index.some(({ path, mode, oid }) => path === entry.path && mode === entry.mode && oid === entry.oid);
  const isCommitted = ({ path, mode, oid }) =>
    ['blob', 'commit'].some((type) => inHead.includes(`${mode} ${type} ${oid}\t${path}`));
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

/** Without the branch made by Keep in a Branch, which Undo leaves alone. */
function stateOf(repo) {
  const state = readState(repo);
  delete state.branches.kept;
  return withStatus(repo, state);
}

/** Runs a follow-up task, agreeing to overwrite, and checks that it worked and lost nothing. */
async function carryOut({ repo, context, committed, saver }, task, before) {
  const answer = ({ choices }) => (choices.includes('bring') ? 'bring' : choices.at(-1));
  const user = scriptedUser(Array(MOST_QUESTIONS).fill(answer));
  const result = await perform({ ...context, user: { ...user, writing: context.user.writing } }, task);
  if (!saver || result.refusal?.kind !== 'keepsChanging')
    assert.match(
      result.kind,
      /^(undone|restored|changesRestored|unchanged)$/,
      `${task.kind}: ${JSON.stringify(result)}`,
    );
  const after = stateOf(repo);
  assertNothingLost(repo, before, after, committed, { saves: saver?.saves.splice(0) });
  return { ...result, after, asked: user.asked };
}

/** An abort and the switch after it have a backup each. */
async function undoAll(world, { backups, after }) {
  let undone = { after, backups: [], asked: [] };
  for (const backup of backups.toReversed()) {
    const step = await carryOut(world, { kind: 'undo', backup }, undone.after);
    undone = { ...step, backups: [...undone.backups, ...step.backups], asked: [...undone.asked, ...step.asked] };
  }
  return undone;
}

async function undoTo(expected, world, { backups, after, edits }, step) {
  if (!backups.length) return assert.deepEqual(after, expected, 'changed without a backup');
  if (world.random.oneIn(10)) collectGarbage(world.repo);
  const undone = await undoAll(world, { backups, after });
  // An edit that git carried over a changed file is in the way of going back, for git too.
  const wasCarried = (path) =>
    !edits?.files.includes(path) && after.files[path]?.content === expected.files[path]?.content;
  const isGitsQuestion = ({ kind, files }) => kind === 'inTheWay' && files.every(wasCarried);
  assert.deepEqual(
    undone.asked.filter((question) => !isGitsQuestion(question)),
    [],
    `${step} asked although nothing was done since`,
  );
  if (undone.asked.length) return undefined;
  assertBackAs(expected, undone.after, { ...world, backups, edits }, `${step} is not exact`);
  return undone;
}

/** What the user does next. Each ends in an Undo that must be exact. */
const SEQUELS = {
  undo: (world, before, result) => undoTo(before, world, result, 'Undo'),

  /** With saves or skipped backups it cannot be exact. What Leave took must be back even so. */
  async undoRoughly(world, before, result, { asked, skipped }) {
    const { after } = await undoAll(world, result);
    if (result.edits?.choice !== 'leave' || world.saver) return;
    // An abort comes before Leave, so a file whose backup the user skipped there never reached it.
    const [first, second] = asked;
    const inAbort = first?.kind === 'operation' && second?.kind === 'largeBackup' ? second.files : [];
    const givenUp = inAbort.filter((path) => skipped.includes(path));
    const rest = ({ files }) =>
      Object.entries(files).filter(([path, file]) => isUsers(file) && !givenUp.includes(path));
    assert.deepEqual(rest(after).sort(), rest(before).sort(), 'left files are not back');
  },

  async redo(world, before, result) {
    const undone = await undoTo(before, world, result, 'Undo');
    if (undone) await undoTo(result.after, world, undone, 'Undoing the Undo');
  },

  async workThenUndo(world, _before, { backups: [backup] }) {
    editOnDisk(world.random, world.repo, 3);
    const worked = stateOf(world.repo);
    await undoTo(worked, world, await carryOut(world, { kind: 'undo', backup }, worked), 'Undoing the Undo');
  },

  async recover(world, before, result) {
    const recovered = await carryOut(world, { kind: 'recover', backup: result.backups[0] }, result.after);
    if (!recovered.conflicts?.length) assertEditsPresent(before, recovered.after, [], 'edits were not recovered');
    await undoTo(result.after, world, recovered, 'Undoing Recover');
  },

  async restoreChanges(world, before, { backups: [{ head, stashes }], edits, overwritten }) {
    world.repo.git('checkout', '-q', '-f', '--detach', head.oid);
    const returned = stateOf(world.repo);
    const changesRestored = await carryOut(world, { kind: 'restoreChanges', stash: stashes[0] }, returned);
    const isLeft = (path) => edits.files.includes(path) && !overwritten.includes(path);
    const left = ({ files, index }) => [
      Object.entries(files)
        .filter(([path]) => isLeft(path))
        .sort(),
      index.filter(({ path }) => isLeft(path)),
    ];
    assert.deepEqual(left(changesRestored.after), left(before), 'left changes did not come back as they were');
    const atRisk = (path) =>
      isIgnorable(path) ||
      path.startsWith('mod/') ||
      before.index.some((entry) => entry.path === path && /[hsS]/.test(entry.tag));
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

const marksIn = (text) => text.match(/(user|output)-\d+/g) ?? [];

/**
 * Beside a program that commits, each line of the user's is somewhere: in a file, a backup or git's objects. A commit at
 * the very start of `git switch` can make it replace other files than were checked, with what a filter hides in them.
 */
function assertLinesHeld(repo, before, skipped, { wasLast }) {
  const objects = execFileSync('git', ['cat-file', '--batch-all-objects', '--batch'], {
    cwd: repo.root,
    maxBuffer: 1 << 28,
  });
  const folders = ['', '.git/guided-checkout', '.git/lfs'].map((folder) => repo.path(folder)).filter(fs.existsSync);
  const files = folders.flatMap((folder) => Object.values(readFiles(folder)));
  const held = new Set([objects.toString('latin1'), ...files.map(({ content }) => content)].flatMap(marksIn));
  const wanted = Object.entries(before.files).flatMap(([path, { content }]) =>
    skipped.includes(path) ? [] : marksIn(content),
  );
  assert.deepEqual(
    wanted.filter((mark) => !held.has(mark) && !(wasLast && mark.startsWith('output'))),
    [],
    'lost',
  );
}

/** What a kill left: edits that were to stay are on disk or in a stash, and Put Back gives the old state. */
async function checkKilled(repo, before, { edits, overwritten = [] }, world) {
  const left = stateOf(repo);
  assertNothingLost(repo, before, left, world.committed);
  if (edits?.choice === 'bring' || edits?.choice === 'leave') {
    const stashed = left.stashes.length > before.stashes.length;
    if (!stashed) assertEditsPresent(before, left, overwritten, 'edits are only in a backup');
  }
  const context = await contextFor(repo);
  const backup = await findInterrupted(context);
  if (!backup) return;
  const { after } = await carryOut({ ...world, repo, context }, { kind: 'undo', backup }, left);
  assertBackAs(before, after, { ...world, repo, backups: [backup], edits }, 'Put Back is not exact');
}

async function checkCase(random, { repo, twin, committed, features }, story) {
  const before = stateOf(repo);
  const [action, gitArgs] = randomAction(random, before);
  const user = randomUser(random);
  const { asked } = user;
  Object.assign(story, { before, action, asked });
  const oldObjects = looseObjects(repo);
  const saver = random.oneIn(4) ? createSaver(random, repo, PATHS) : undefined;
  const context = await contextFor(repo, {
    user: { ...user, writing: saver?.writing ?? user.writing },
    launcher: { log: saver?.log },
  });
  const settings = { ...context.settings, ...(random.oneIn(6) && { backupBytes: 100 }) };
  const committer = !saver && random.oneIn(8) ? createCommitter(random, repo, before) : undefined;
  const kill = !saver && !committer && random.oneIn(3) ? createKill(random, repo) : undefined;
  const reader = createReader(repo, before);
  const stop = betweenCommands(context, (...moment) =>
    [committer ?? reader, kill].forEach((each) => each?.visit(...moment)),
  );
  const result = await perform({ ...context, settings }, action);
  stop();
  const after = stateOf(repo);
  const choice = result.edits?.choice;
  story.outcome = [result.kind, choice, result.conflicts?.length && 'with conflicts'].filter(Boolean).join(' ');

  const [saves, aborted] = [saver?.saves.splice(0) ?? [], result.backups.some(({ label }) => label.kind === 'abort')];
  story.features = [
    ...features,
    saves.length && 'saves',
    user.skipped.length && 'skipped backups',
    aborted && 'an abort',
    committer?.commits.length && 'commits by another program',
    kill?.left && 'a kill',
  ].filter(Boolean);
  if (!saves.length || result.refusal?.kind !== 'keepsChanging')
    assert.match(result.kind, /^(moved|restored|cancelled|unchanged)$/, JSON.stringify(result));
  // An abort and the switch after it are two moves, and a file may rightly be gone between them.
  const isOneMove = asked[0]?.kind !== 'operation';
  if (committer) {
    if (isOneMove) committer.check(after, asked);
    return assertLinesHeld(repo, before, user.skipped, committer);
  }
  assertNothingLost(repo, before, after, committed, { saves, skipped: user.skipped });
  if (isOneMove) reader.check(after, (path) => features.includes('crlf') && /^(a|I)\.txt$/.test(path));
  assertIgnoredStayOut(repo, before, oldObjects);
  const world = { random, repo, context, committed, saver, features };
  if (kill?.left && !aborted && !user.skipped.length)
    await checkKilled(kill.left, before, result, world).finally(() => remove(kill.left));
  if (saver || user.skipped.length) {
    story.sequel = 'undoRoughly';
    return SEQUELS.undoRoughly(world, before, { ...result, after }, user);
  }
  if (asked[0]?.kind === 'inTheWay')
    assert.ok(!gitWouldSwitch(twin, before, gitArgs), 'asked although git would have switched');
  if (choice === 'bring' && !aborted) assertBrought(before, after, result, asked);
  else if (choice !== 'leave' && choice !== 'bring') assertOnlyShownFilesGo(before, after, asked);
  if (!result.backups.length) return assert.deepEqual(after, before, 'changed without a backup');

  story.sequel = aborted
    ? random.pick(['undo', 'undo', 'redo'])
    : random.pick([
        ...Array(7).fill('undo'),
        ...['redo', 'redo', 'workThenUndo'],
        ...(choice === 'leave' ? Array(5).fill('restoreChanges') : choice === 'bring' ? [] : ['recover']),
      ]);
  await SEQUELS[story.sequel](world, before, { ...result, after });
}

/** Runs the cases of `count` seeds, and yields each one's story, with an `error` if it failed. */
async function* runCases(first, count) {
  let generated;
  for (let seed = first; seed < first + count; seed++) {
    const number = Math.floor(seed / CASES_PER_REPOSITORY);
    if (generated?.number !== number) {
      if (generated) remove(generated.repo);
      const random = new Random(`repository ${number}`);
      generated = { number, ...generateRepository(random, chooseFeatures(random)) };
    }
    const repo = copyOf(generated.repo);
    const random = new Random(seed);
    // In a copy no file has the times that the index stores, so git would be asked about every one.
    if (seed % 4) repo.tryGit('update-index', '--refresh');
    if (generated.features.includes('filter')) addOutputs(random, repo);
    const committed = new Set([...generated.committed, ...(random.oneIn(8) ? startOperation(random, repo) : [])]);
    makeDirty(random, repo);
    const twin = copyOf(repo);
    const story = { seed };
    await checkCase(random, { ...generated, repo, twin, committed }, story).catch((error) => (story.error = error));
    [repo, twin].forEach(remove);
    yield story;
  }
}

module.exports = { runCases };
