// A pull request from a fork lands on the branch that has its tip, so that a push updates it.
const assert = require('node:assert/strict');
const { checkout } = require('../../support/box');
const { Repository } = require('../../support/repository');

function withRequestFromFork() {
  const repo = Repository.create();
  const [origin, fork] = [repo.server('origin'), repo.server('fork', 'fix')];
  origin.git('fetch', '-q', fork.root, 'fix:refs/pull/2/head');
  return { repo, fork };
}

const request = { kind: 'pullRequest', remote: 'origin' };
const take = (repo) =>
  checkout(repo, '#2', { pick: ({ effect }) => effect.kind === request.kind && effect.remote === request.remote });
const branches = (repo) => repo.git('branch', '--format=%(refname:short)').split('\n');

describe('a pull request from a fork', () => {
  it("tracks the fork's branch where that is a remote, fetched or not", async () => {
    const { repo } = withRequestFromFork();
    await take(repo);
    assert.deepEqual([repo.branch, repo.upstream('fix')], ['fix', 'fork refs/heads/fix']);
  });

  it("goes to the author's own branch, with its unpushed commits", async () => {
    const { repo } = withRequestFromFork();
    repo.git('fetch', '-q', 'fork', 'fix:fix');
    repo.git('switch', '-q', 'fix');
    const tip = repo.commit({ 'more.txt': 'more\n' });
    repo.git('switch', '-q', 'main');
    assert.deepEqual([(await take(repo)).asked, repo.branch, repo.oid('HEAD')], [[], 'fix', tip]);
  });

  it('goes to a local branch at its tip where no remote has one', async () => {
    const { repo } = withRequestFromFork();
    repo.git('fetch', '-q', 'fork', 'fix:mine');
    repo.git('remote', 'remove', 'fork');
    await take(repo);
    assert.deepEqual([repo.branch, branches(repo)], ['mine', ['main', 'mine']]);
  });

  it('is a copy where another remote cannot be reached', async () => {
    const { repo, fork } = withRequestFromFork();
    repo.git('remote', 'set-url', 'fork', `${fork.root}-gone`);
    assert.deepEqual([(await take(repo)).isPullRequestCopy, repo.branch], [true, 'pr/2']);
  });
});
