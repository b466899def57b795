// The product without its editor: text in, rows out, and a scripted user for the questions.
const assert = require('node:assert/strict');
const { setTimeout } = require('node:timers/promises');
const { isTicked, listFinished } = require('../../src/checkout/branches/finished');
const { perform, undoAll } = require('../../src/checkout/perform');
const { readSwitchNews } = require('../../src/checkout/switch/news');
const { CatalogReader } = require('../../src/git/catalog/catalog');
const { offline, openGit } = require('../../src/git/git');
const { resolve } = require('../../src/resolve/resolve');

const NAMING = { prefix: '', whitespace: '-', pattern: '' };
const SETTINGS = {
  changesInTheWay: 'ask',
  waitingChanges: 'ask',
  naming: NAMING,
  pullBeforeCheckout: false,
  backupBytes: 1 << 28,
};

/**
 * Answers questions in order. An answer is a value, or a function of the question that returns one; undefined dismisses.
 * `asked` collects the questions.
 */
function scriptedUser(answers = [], unsaved = {}) {
  const script = [...answers];
  const asked = [];
  const next = async (question) => {
    asked.push(question);
    const answer = script.shift();
    const choice = typeof answer === 'function' ? await answer(question) : answer;
    if (choice !== undefined && question.choices)
      assert.ok(question.choices.includes(choice), `${choice} is not offered for ${question.kind}`);
    return choice;
  };
  return {
    asked,
    choose: next,
    branchName: (suggestion, check) => next({ kind: 'branchName', suggestion, check }),
    hunks: (hunks) => next({ kind: 'hunks', hunks }),
    worktreeFolder: (suggestion) => next({ kind: 'worktreeFolder', suggestion }),
    locateFolder: (path) => next({ kind: 'locateFolder', path }),
    settingUp: (_folder, work) => work(new AbortController().signal, () => {}),
    unsavedFiles: () => Object.keys(unsaved),
    unsavedText: (file) => unsaved[file].text,
    closeMergeEditors: async (_files, revert) => revert.forEach((file) => delete unsaved[file]),
    save: async (files) =>
      files.forEach((file) => {
        unsaved[file]();
        delete unsaved[file];
      }),
    writing: (work) => work(),
    fetching: (_remote, work) => work(new AbortController().signal),
  };
}

/** Options: `answers`, `unsaved` (a save function by path, which may have the editor's `text`), `user`, `settings` and `launcher`. */
async function contextFor(repo, { answers, unsaved, user = scriptedUser(answers, unsaved), settings, launcher } = {}) {
  const git = await openGit({ binary: 'git', ...launcher }, repo.root);
  // The editor hands over what the box and the status bar have read.
  const catalog = new CatalogReader(git);
  await catalog.read('local');
  // What was written a moment ago is not trusted, and the editor reads it again once changes have paused.
  const isKnown = await Promise.all(
    [catalog.localState, catalog.branches, catalog.config].map((each) => each.ifUnchanged()),
  );
  if (!isKnown.every(Boolean)) await setTimeout(25).then(() => catalog.read('local'));
  return { git, catalog, user, settings: { ...SETTINGS, ...settings } };
}

async function scopeOf(repo, overrides = {}) {
  const git = await openGit({ binary: 'git' }, repo.root);
  return {
    ...(await new CatalogReader(git).read('all')),
    roots: [git.root],
    folder: '',
    naming: NAMING,
    onServer: [],
    ...overrides,
  };
}

async function rowsFor(repo, text, overrides) {
  return resolve(text, await scopeOf(repo, overrides));
}

/** The result, with the questions that were `asked` and, `withNews`, the `news` that the editor tells after a switch. */
async function runTask(repo, task, options) {
  const context = await contextFor(repo, options);
  const result = await perform(context, task);
  const news = options?.withNews ? await readSwitchNews(context, result) : undefined;
  return { ...result, news, asked: context.user.asked };
}

/** Types `text` and takes the row that Enter would, or the first that `options.pick` accepts. */
async function checkout(repo, text, options = {}) {
  const { candidates, first } = await rowsFor(repo, text, options.scope);
  const row = options.pick ? candidates.find(options.pick) : first;
  assert.ok(
    row && !['explain', 'fetch'].includes(row.effect.kind),
    `no row to run for ${text}: ${JSON.stringify(row)}`,
  );
  return runTask(repo, row.effect, options);
}

async function undo(repo, result, options) {
  const context = await contextFor(repo, options);
  const [undone] = await undoAll(result.backups.map((backup) => ({ context, backup })));
  return { ...undone, asked: context.user.asked };
}

/** A result's changes of one kind. */
const changesOf = ({ backups }, kind) => backups.flatMap(({ changes }) => changes.filter((each) => each.kind === kind));

/** The stash of the changes that wait where HEAD is. */
async function waitingIn(repo) {
  const { head, stashes } = await scopeOf(repo);
  return stashes.find(({ isWaiting, place }) => isWaiting && place === (head.branch ?? head.oid))?.stash;
}

/** The rows of Clean Up Branches…, once all is known. Options: `scope` and `openFolders`. */
async function finishedRowsIn(repo, { scope, openFolders } = {}) {
  const git = offline(await openGit({ binary: 'git' }, repo.root));
  let rows;
  await listFinished(git, await scopeOf(repo, scope), (list) => (rows = list), { openFolders });
  return rows;
}

/** The same rows as `{ name, ticked }`. */
async function finishedIn(repo, options) {
  return (await finishedRowsIn(repo, options)).map((row) => ({ name: row.name, ticked: isTicked(row) }));
}

module.exports = {
  NAMING,
  changesOf,
  checkout,
  contextFor,
  finishedIn,
  finishedRowsIn,
  rowsFor,
  runTask,
  scopeOf,
  scriptedUser,
  undo,
  waitingIn,
};
