// One action with random answers, and everything that must hold afterwards.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { contextFor, scriptedUser } = require('../../support/box');
const { blobId, collectGarbage, copyOf, readState, remove } = require('../../support/state');
const { assertEditsPresent } = require('./actions');
const { betweenCommands, createCommitter, createKill, createReader } = require('./bystanders');
const { assertBackAs } = require('./exactness');
const { storedForms } = require('./features');
const { PATHS, isIgnorable } = require('./generate');
const { assertKept, assertLinesKept } = require('./held');
const { openMergeEditors } = require('./mergeEditor');
const { namesFrom, observe } = require('./observe');
const { createSaver } = require('./saver');

const MOST_QUESTIONS = 30;
const STOPS = ['cancelled', 'showConflicts', 'refused'];

/** `answers` has the last answer to each kind of question. */
function userWho(choose) {
  const [answers, skipped] = [{}, []];
  const answer = (question) => {
    const choice = choose(question);
    // A second name is for the branch that keeps a detached HEAD's commits.
    if (question.kind !== 'branchName' || !answers.detachedCommits || !answers.branchName || !choice)
      answers[question.kind] = choice;
    if (choice === 'skipBackup') skipped.push(...question.files);
    return choice;
  };
  return { ...scriptedUser(Array(MOST_QUESTIONS).fill(answer)), answers, skipped };
}

function randomUser(random) {
  return userWho(({ kind, choices }) => {
    if (random.oneIn(8)) return undefined;
    if (kind === 'branchName') return `named-${random.below(1e9)}`;
    if (kind === 'worktreeFolder') return `../tree-${random.below(1e9)}`;
    return random.pick(choices.filter((each) => !['showConflicts', 'openWorktree'].includes(each)));
  });
}

/** A refusal has to be true of the repository. */
function isJustified({ kind, name, holder, branch, other, path }, { repo, hasDropped }, before, hasSaves) {
  return {
    nameExists: () => name in before.branches,
    nameBlocked: () => holder in before.branches,
    heldElsewhere: () => Object.values(before.worktrees).includes(branch),
    worktreeStays: () => repo.git('-C', path, 'status', '--porcelain') !== '',
    updateElsewhere: () => Object.values(before.worktrees).includes(branch),
    branchBusy: () => before.operation['rebase-merge']?.['head-name'].content === `refs/heads/${branch}\n`,
    diverged: () => repo.tryGit('merge-base', '--is-ancestor', `refs/heads/${branch}`, other).status === 1,
    // Where there is no other base branch to go to.
    branchStays: () => name === 'main' || !before.branches.main,
    nestedRepository: () =>
      fs.existsSync(repo.path(`${path}/.git`)) && !before.index.some((entry) => entry.path === path),
    historyGone: () => hasDropped,
    keepsChanging: () => hasSaves,
  }[kind]?.();
}

/** Whether git makes the move by itself, and keeps all of the user's work while at it. */
function gitWouldSwitch(twin, before, [command, ...args]) {
  if (twin.tryGit(command, '--no-overwrite-ignore', ...args).status !== 0) return false;
  const after = readState(twin);
  const inHead = before.oid ? namesFrom(twin, 'ls-tree', '-r', '-z', before.oid) : [];
  const isKept = (entry) =>
    after.index.some(({ path, mode, oid }) => path === entry.path && mode === entry.mode && oid === entry.oid);
  const isCommitted = ({ path, mode, oid }) =>
    ['blob', 'commit'].some((type) => inHead.includes(`${mode} ${type} ${oid}\t${path}`));
  const isStored = (path, { content }) =>
    before.index.some((entry) => entry.path === path && storedForms(content).map(blobId).includes(entry.oid));
  return (
    Object.entries(before.files).every(
      ([path, file]) => isStored(path, file) || after.files[path]?.content === file.content,
    ) && before.index.every((entry) => isKept(entry) || isCommitted(entry))
  );
}

/** Whatever an action stores is loose. */
function looseObjects(repo) {
  return fs.readdirSync(repo.path('.git/objects'), { recursive: true }).map((name) => name.replace(/\W/, ''));
}

function assertIgnoredStayOut(repo, before, oldObjects) {
  const added = looseObjects(repo).filter((oid) => !oldObjects.includes(oid));
  const isElsewhere = (content) => before.held.contents.filter((each) => each === content).length > 1;
  const leaked = Object.entries(before.files)
    .filter(([path]) => isIgnorable(path) && before.status.get(path) === '!!')
    .filter(
      ([, { content }]) => storedForms(content).some((form) => added.includes(blobId(form))) && !isElsewhere(content),
    );
  assert.deepEqual(leaked, [], 'ignored files are in the object store');
}

function assertReportIsTrue(result, before, after) {
  if (result.head)
    assert.deepEqual([result.head.branch, result.head.oid], [after.branch, after.oid], 'HEAD is not as reported');
  const wasUnmerged = ({ path }) => before.index.some((entry) => entry.path === path && entry.stage > 0);
  const unreported = after.index.filter(
    (entry) => entry.stage > 0 && !wasUnmerged(entry) && !result.conflicts?.includes(entry.path),
  );
  // An Undo brings conflicts back as they were, which is no news.
  if (!/^(undone|changesRestored)$/.test(result.kind)) assert.deepEqual(unreported, [], 'conflicts were not reported');
  if (!result.backups.length) assert.deepEqual(after, before, 'changed, and nothing is recorded');
}

async function run({ product }, context, { task, steps }) {
  if (!steps) return product.perform(context, task);
  return (await product.undoAll(steps.map((backup) => ({ context, backup }))))[0];
}

/** Nothing has happened since, so it asks nothing and is exact. Returns the Undo, unless git's own question came up. */
async function undoAtOnce(world, expected, { backups, after, edits }, name, action = { steps: backups }) {
  const { repo, random } = world;
  if (random.oneIn(6)) collectGarbage(repo);
  const user = userWho(({ choices }) => (choices.includes('bring') ? 'bring' : choices.at(-1)));
  const result = await run(world, await contextFor(repo, { user }), action);
  assert.match(result.kind, action.steps ? /^(undone|unchanged)$/ : /^moved$/, `${name}: ${JSON.stringify(result)}`);
  const undone = { ...result, after: await observe(repo) };
  assertKept(repo, after, undone.after);
  if (result.backups.length) world.history.push(result.backups);
  // An edit that git carried over a changed file is in the way of going back, for git too.
  const wasCarried = (path) =>
    !edits?.files.includes(path) && after.files[path]?.content === expected.files[path]?.content;
  const isGitsQuestion = ({ kind, files }) => /^(inTheWay|ignored)$/.test(kind) && files.every(wasCarried);
  assert.deepEqual(
    user.asked.filter((question) => !isGitsQuestion(question)),
    [],
    `${name} asked although nothing was done since`,
  );
  if (user.asked.length) return { after: undone.after };
  assertBackAs(expected, undone.after, { ...world, backups, edits }, `${name} is not exact`);
  return undone;
}

/** Nobody has touched the conflicts, so a switch back is as exact as an Undo, and asks as little. */
async function goBackFromConflicts(world, before, result, note) {
  const { repo, random, features } = world;
  // Filters and merge drivers would have to be modelled too.
  const isPlain = !features.some((feature) => /filter|lfs|driver/.test(feature));
  const opened = isPlain && random.oneIn(2) ? openMergeEditors(repo, result.after) : 0;
  note({ then: 'switch back', opened }, 'then back from conflicts', opened && 'with the merge editor');
  const task = { kind: 'switch', branch: before.branch, options: {} };
  const left = { ...result, after: await observe(repo) };
  return (await undoAtOnce(world, before, left, 'The way back', random.oneIn(3) ? undefined : { task })).after;
}

/** What a kill left: changes that were to stay are on disk or in a stash, and Put Back gives the old state. */
async function checkKilled(world, repo, before, { edits, overwritten = [] }) {
  const left = await observe(repo);
  assertKept(repo, before, left);
  if (/bring|leave/.test(edits?.choice) && left.stashes.length === before.stashes.length)
    assertEditsPresent(before, left, overwritten, 'changes are only in a backup');
  const context = await contextFor(repo, { user: userWho(({ choices }) => choices.at(-1)) });
  const backup = await world.product.findInterrupted(context);
  if (!backup) return;
  const result = await world.product.perform(context, { kind: 'undo', backup });
  assert.match(result.kind, /^(undone|unchanged)$/, `Put Back: ${JSON.stringify(result)}`);
  assertBackAs(before, await observe(repo), { ...world, repo, backups: [backup], edits }, 'Put Back is not exact');
}

/** Returns the state afterwards. `note` takes a line for the case's story, and the names that are counted. */
async function takeStep(world, before, action, note) {
  const { random, repo, features } = world;
  const user = randomUser(random);
  Object.defineProperty(before, 'committedText', {
    value: repo.tryGit('grep', '-aho', 'user-[0-9]*', 'HEAD').stdout,
    configurable: true,
  });
  const oldObjects = looseObjects(repo);
  const twin = action.git && before.status.size && random.oneIn(2) ? copyOf(repo) : undefined;
  const saver = random.oneIn(6) ? createSaver(random, repo, PATHS) : undefined;
  const committer = !saver && random.oneIn(12) ? createCommitter(random, repo, before) : undefined;
  const kill =
    !saver && !committer && !Object.keys(before.worktrees).length && random.oneIn(4)
      ? createKill(random, repo)
      : undefined;
  const reader = createReader(repo, before);
  const settings = { waitingChanges: random.pick(['restore', 'ask']), ...(random.oneIn(8) && { backupBytes: 100 }) };
  const context = await contextFor(repo, { user: { ...user, writing: saver?.writing ?? user.writing }, settings });
  const stop = betweenCommands(context, (...moment) =>
    [committer ?? reader, kill, saver].forEach((each) => each?.visit(...moment)),
  );
  note({ task: action.task, answers: user.answers, settings });
  const result = await run(world, context, action);
  stop();
  const after = await observe(repo);
  const [saves, steps] = [saver?.saves ?? [], result.backups.map(({ label }) => label.kind)];
  if (steps.length) world.history.push(result.backups);
  note(
    { result: result.kind, steps, saves, commits: committer?.commits },
    [action.task.kind, result.kind, result.edits?.choice, result.conflicts?.length && 'with conflicts']
      .filter(Boolean)
      .join(' '),
    saves.length && 'with saves',
    user.skipped.length && 'with skipped backups',
    steps.length > 1 && 'with several steps',
    committer?.commits.length && 'with commits by another program',
    kill?.left && 'with a kill',
  );

  try {
    const isDisturbed = saves.length > 0 || committer?.commits.length > 0;
    const hasCancelled = Object.values(user.answers).includes(undefined);
    const mayRefuse = result.refusal && isJustified(result.refusal, world, before, isDisturbed);
    const expected = hasCancelled ? ['cancelled'] : mayRefuse ? ['refused'] : [action.success, 'unchanged'];
    // A branch that has just got a commit is kept, also the current one.
    if (committer?.commits.length && result.kept?.length) expected.push('deleted');
    assert.ok(expected.includes(result.kind), `ended as ${JSON.stringify({ ...result, backups: undefined })}`);
    // Between two switches of one action, a file may rightly be gone.
    const isOneMove = steps.length < 2 && !user.answers.operation && !(action.steps?.length > 1);
    if (committer?.commits.length) {
      if (isOneMove) committer.check(after);
      assertLinesKept(repo, before, after, user.skipped, committer);
      return after;
    }
    assertKept(repo, before, after, { saves, skipped: user.skipped });
    if (isOneMove) reader.check(after, (path) => features.includes('crlf') && /^(a|I)\.txt$/.test(path));
    assertIgnoredStayOut(repo, before, oldObjects);
    if (isDisturbed) return after;
    if (STOPS.includes(result.kind)) {
      assert.deepEqual(steps, [], 'a step stayed');
      // An abort that is taken back has git write its unedited files twice.
      if (isOneMove) assert.deepEqual(after, before);
      else assertBackAs(before, after, { ...world, backups: [] }, 'Cancel left a trace');
      return after;
    }
    action.reached({ before, after, result, user });
    assertReportIsTrue(result, before, after);
    if (twin && user.asked[0]?.kind === 'inTheWay')
      assert.ok(!gitWouldSwitch(twin, before, action.git), 'asked although git would have switched');
    if (user.skipped.length || !steps.length) return after;
    // A copy's worktrees would be the original's.
    if (kill?.left && isOneMove && !Object.keys(after.worktrees).length)
      await checkKilled(world, kill.left, before, result);
    if (
      action.task.kind === 'switch' &&
      before.branch &&
      steps.length === 1 &&
      result.conflicts.length &&
      !random.oneIn(4)
    )
      return await goBackFromConflicts(world, before, { ...result, after }, note);
    if (!random.oneIn(2)) return after;
    note({ then: 'Undo' }, 'then Undo');
    const undone = await undoAtOnce(world, before, { ...result, after }, 'Undo');
    if (!undone.backups?.length || !random.oneIn(3)) return undone.after;
    note({ then: 'Redo' }, 'then Redo');
    return (await undoAtOnce(world, after, undone, 'Redo')).after;
  } finally {
    for (const copy of [twin, kill?.left]) if (copy) remove(copy);
  }
}

module.exports = { takeStep };
