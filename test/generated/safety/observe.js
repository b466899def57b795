// All that a case knows of a repository at one moment.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { decodeRecords } = require('../../../src/git/records');
const { readFiles, readState } = require('../../support/state');
const { readHeld } = require('./held');

const namesFrom = ({ root }, ...args) =>
  decodeRecords(execFileSync('git', args, { cwd: root, stdio: 'pipe' })).filter(Boolean);

/** The files that say how far a merge or a rebase has come. */
function readOperation(repo) {
  const isThere = (name) => fs.existsSync(repo.path(`.git/${name}`));
  const files = ['MERGE_HEAD', 'MERGE_MSG'].filter(isThere).map((name) => [name, repo.read(`.git/${name}`)]);
  const folders = ['rebase-merge'].filter(isThere).map((name) => [name, readFiles(repo.path(`.git/${name}`))]);
  return Object.fromEntries([...files, ...folders]);
}

/** What each linked worktree has checked out, by its folder. */
function readWorktrees(repo) {
  if (!fs.existsSync(repo.path('.git/worktrees'))) return {};
  const blocks = repo.git('worktree', 'list', '--porcelain').split('\n\n').slice(1);
  return Object.fromEntries(
    blocks.map((block) => [
      path.basename(/^worktree (.*)/.exec(block)[1]),
      /^branch refs\/heads\/(.*)/m.exec(block)?.[1] ?? /^HEAD (.*)/m.exec(block)[1],
    ]),
  );
}

/** Its enumerable fields are what Undo promises to bring back. */
async function observe(repo) {
  const state = { ...readState(repo), operation: readOperation(repo), worktrees: readWorktrees(repo) };
  const status = namesFrom(
    repo,
    '--no-optional-locks',
    'status',
    '--porcelain',
    '-z',
    '--no-renames',
    '-uall',
    '--ignored',
  );
  const branch = /^ref: refs\/heads\/(.*)/.exec(state.head)?.[1];
  const more = {
    branch,
    oid: branch === undefined ? state.head.trim() : state.branches[branch],
    status: new Map(status.map((line) => [line.slice(3), line.slice(0, 2)])),
    held: await readHeld(repo, state),
  };
  for (const [name, value] of Object.entries(more)) Object.defineProperty(state, name, { value });
  return state;
}

module.exports = { namesFrom, observe };
