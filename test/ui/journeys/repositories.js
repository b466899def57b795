const fs = require('node:fs');
const path = require('node:path');
const { createDemoRepository } = require('../../../scripts/demo/repository');
const { until } = require('../../../scripts/setup/until');
const { scratchFolder } = require('../../support/environment');
const { Repository } = require('../../support/repository');

function demoRepository() {
  return new Repository(createDemoRepository(scratchFolder()));
}

/** Long enough that edits to the first and the last do not touch. */
const lines = (first = 'one', last = 'ten') => `${first}\n2\n3\n4\n5\n6\n7\n8\n9\n${last}\n`;

function waitForBranch(repo, branch) {
  return until(
    `the branch ${branch}`,
    () => repo.branch,
    (current) => current === branch,
  );
}

function waitForFile(repo, file, text) {
  return until(
    `the text of ${file}`,
    () => repo.read(file),
    (current) => current === text,
  );
}

/** Runs git beside the editor, whose own `git status` may hold the index for a moment. */
async function gitOutside(repo, ...args) {
  const isDone = ({ status, stderr }) => status === 0 || !stderr.includes('index.lock');
  return until(`git ${args.join(' ')}`, () => repo.tryGit(...args), isDone);
}

/** The id of the process that is in the middle of an action on the repository, if any is. */
function runningAction(repo) {
  return parseInt(repo.read('.git/guided-checkout/action.owner')) || undefined;
}

/** Returns a function that puts back the refs, config and files of a repository that is on `main`. */
function rememberState(repo) {
  const listRefs = () => repo.git('for-each-ref', '--format=%(refname) %(objectname)').split('\n');
  const refs = listRefs();
  const edited = repo.status().map((line) => line.slice(3));
  const files = Object.fromEntries(['.git/config', ...edited].map((file) => [file, repo.read(file)]));

  return async () => {
    for (const leftOver of ['guided-checkout', 'hooks', 'worktrees', 'rebase-merge']) {
      fs.rmSync(path.join(repo.root, '.git', leftOver), { recursive: true, force: true });
    }
    await gitOutside(repo, 'checkout', '--force', 'main');
    for (const ref of listRefs().filter((ref) => !refs.includes(ref))) repo.git('update-ref', '-d', ref.split(' ')[0]);
    const left = listRefs();
    for (const ref of refs.filter((ref) => !left.includes(ref))) repo.git('update-ref', ...ref.split(' '));
    await gitOutside(repo, 'reset', '--hard');
    repo.git('clean', '-dfx');
    repo.write(files);
  };
}

/** Workspace settings, which the repository does not count as an edit. */
function configure(repo, settings) {
  repo.write({ '.git/info/exclude': '.vscode\n', '.vscode/settings.json': JSON.stringify(settings) });
}

module.exports = {
  configure,
  demoRepository,
  gitOutside,
  lines,
  rememberState,
  runningAction,
  waitForBranch,
  waitForFile,
};
