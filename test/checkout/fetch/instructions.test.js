const assert = require('node:assert/strict');
const { checkout, undo } = require('../../support/box');
const { Repository } = require('../../support/repository');

describe('pasted instructions', () => {
  let repo, server;
  beforeEach(() => {
    repo = Repository.create();
    server = repo.server('origin', 'feat');
  });

  it('fetch and track a new branch, run nothing else, and fast-forward it later', async () => {
    await checkout(repo, 'git fetch origin git checkout feat && touch ran');
    assert.deepEqual([repo.branch, repo.upstream('feat'), repo.status()], ['feat', 'origin refs/heads/feat', []]);
    server.commit({ 'who.txt': 'newer' });
    const result = await checkout(repo, 'git checkout feat && git pull');
    assert.deepEqual([result.asked, repo.read('who.txt')], [[], 'newer']);
    await undo(repo, result);
    assert.equal(repo.read('who.txt'), 'origin:feat\n');
  });

  it('ask before they pull into a branch that has diverged', async () => {
    repo.side('feat', { mine: '1' });
    const { asked } = await checkout(repo, 'git switch feat; git pull origin feat');
    assert.deepEqual([asked[0].kind, repo.branch], ['diverged', 'main']);
  });

  it('fetch a request under the name they give', async () => {
    server.git('update-ref', 'refs/pull/7/head', 'feat');
    await checkout(repo, 'git fetch origin pull/7/head:review && git switch review');
    assert.deepEqual([repo.branch, repo.oid('HEAD')], ['review', server.oid('feat')]);
  });

  it('reach a tag that the fetch brings, and name what the remote lacks', async () => {
    server.git('tag', 'v2');
    await checkout(repo, 'git fetch --tags && git checkout v2');
    assert.deepEqual([repo.branch, repo.oid('HEAD')], [undefined, server.oid('feat')]);
    assert.equal((await checkout(repo, 'git fetch && git checkout v3')).refusal.kind, 'notOnRemote');
  });

  it('start a new branch from what the pull brings', async () => {
    repo.git('fetch', '-q', 'origin');
    repo.git('branch', '--track', 'feat', 'origin/feat');
    const newer = server.commit({ 'who.txt': 'newer' });
    await checkout(repo, 'git checkout feat && git pull && git checkout -b fix');
    assert.deepEqual([repo.branch, repo.oid('HEAD'), repo.upstream('fix')], ['fix', newer, '']);
  });

  it('fetch from another address only after a question that shows it, and store nothing of it', async () => {
    repo.git('remote', 'remove', 'origin');
    server.git('update-ref', 'refs/changes/07/7/2', 'feat');
    const text = `git fetch "${server.root}" refs/changes/07/7/2 && git checkout FETCH_HEAD`;
    const { config } = repo.snapshot();
    assert.equal((await checkout(repo, text)).asked[0].address, server.root);
    assert.notEqual(repo.tryGit('cat-file', '-e', server.oid('feat')).status, 0);
    await checkout(repo, text, { answers: ['fetch'] });
    assert.deepEqual([repo.branch, repo.oid('HEAD'), repo.snapshot().config], [undefined, server.oid('feat'), config]);
  });
});
