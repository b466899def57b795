// The product without its editor: text in, rows out, and a scripted user for the questions.
const assert = require('node:assert/strict');
const { isTicked, listFinished } = require('../../src/checkout/branches/finished');
const { perform, undoAll } = require('../../src/checkout/perform');
const { CatalogReader } = require('../../src/git/catalog/catalog');
const { offline, openGit } = require('../../src/git/git');
const { resolve } = require('../../src/resolve/resolve');

const NAMING = { prefix: '', whitespace: '-', pattern: '' };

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
    save: async (files) =>
      files.forEach((file) => {
        unsaved[file]();
        delete unsaved[file];
      }),
    writing: (work) => work(),
    fetching: (_remote, work) => work(new AbortController().signal),
  };
}

/** Options: `answers`, `unsaved` (a save function by path), `user`, `settings` and `launcher`. */
async function contextFor(repo, { answers, unsaved, user = scriptedUser(answers, unsaved), settings, launcher } = {}) {
  const git = await openGit({ binary: 'git', ...launcher }, repo.root);
  // The editor hands over the config that the box has read for its rows.
  const { config } = new CatalogReader(git);
  await config.current();
  return {
    git,
    config,
    user,
    settings: { changesInTheWay: 'ask', naming: NAMING, pullBeforeCheckout: false, backupBytes: 1 << 28, ...settings },
  };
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

/** The result, with the questions that were `asked`. */
async function runTask(repo, task, options) {
  const context = await contextFor(repo, options);
  return { ...(await perform(context, task)), asked: context.user.asked };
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

/** Undoes a result, and returns the last step's result with the backups of all. */
async function undo(repo, result, options) {
  const context = await contextFor(repo, options);
  const results = await undoAll(result.backups.map((backup) => ({ context, backup })));
  return { ...results.at(-1), backups: results.flatMap(({ backups }) => backups), asked: context.user.asked };
}

/** The stash of the changes that wait where HEAD is. */
async function waitingIn(repo) {
  const { head, left } = await scopeOf(repo);
  return left.find(({ place }) => place === (head.branch ?? head.oid))?.stash;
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
