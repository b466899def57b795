// `git fetch` as a row: pruning, several remotes, tags that have moved, and how much a server has to send.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { readLastFetch } = require('../../../src/git/catalog/lastFetch');
const { checkout, contextFor, rowsFor, undo } = require('../../support/box');
const { kinds, withEnvironment } = require('../../support/examples');
const { Repository } = require('../../support/repository');
const { collectGarbage } = require('../../support/state');

const remoteRefs = (repo) =>
  repo.git('for-each-ref', '--format=%(refname:lstrip=2)', 'refs/remotes/*/[a-z]*').split('\n');

describe('git fetch by itself', () => {
  it('fetches, prunes on request, and counts as the last fetch', async () => {
    const repo = Repository.create();
    const server = repo.server('origin', 'old', 'main');
    const lastFetch = async () => readLastFetch((await contextFor(repo)).git);
    assert.equal(await lastFetch(), undefined);
    await checkout(repo, 'git fetch');
    server.git('branch', '-qm', 'old', 'new');
    await checkout(repo, 'git fetch');
    assert.deepEqual(remoteRefs(repo), ['origin/main', 'origin/new', 'origin/old']);
    await checkout(repo, 'git fetch --prune');
    assert.deepEqual(remoteRefs(repo), ['origin/main', 'origin/new']);
    assert.ok(await lastFetch());
  });

  it("prunes no tag of the user's", async () => {
    const repo = Repository.create();
    repo.server('origin');
    repo.git('tag', 'mine');
    repo.git('config', 'fetch.pruneTags', 'true');
    await checkout(repo, 'git fetch -p');
    assert.equal(repo.git('tag'), 'mine');
  });
});

describe('git fetch --all and a checkout', () => {
  function withRemotes() {
    const repo = Repository.create();
    repo.server('origin', 'both');
    repo.server('colleague', 'both', 'theirs');
    repo.git('remote', 'add', 'broken', '../nowhere');
    return repo;
  }

  it('finds the branch on any remote, and names one that fails', async () => {
    const repo = withRemotes();
    const text = 'git fetch --all && git checkout theirs';
    assert.equal((await rowsFor(repo, text)).meanings.length, 1);
    const { fetched } = await checkout(repo, text);
    assert.deepEqual([repo.upstream('theirs'), fetched.failures[0].remote], ['colleague refs/heads/theirs', 'broken']);
  });

  it('asks if several have it', async () => {
    const repo = withRemotes();
    const result = await checkout(repo, 'git fetch --all && git checkout both', { answers: ['branch:colleague/both'] });
    assert.deepEqual([kinds(result), repo.upstream('both')], [['whichRemote'], 'colleague refs/heads/both']);
  });
});

describe('a tag that has moved on the server', () => {
  function moved() {
    const repo = Repository.create();
    const server = repo.server('origin', 'main');
    repo.git(
      'tag',
      '-am',
      'Mine',
      'nightly',
      repo.git('commit-tree', '-p', 'HEAD', '-m', 'Only tagged', 'HEAD^{tree}'),
    );
    for (const tag of ['nightly', 'v2']) server.git('tag', tag);
    return { repo, server, mine: repo.oid('nightly') };
  }

  for (const fetch of ['git fetch --tags', 'git fetch origin tag nightly v2'])
    it(`is named, and does not stop ${fetch}`, async () => {
      const { repo, server, mine } = moved();
      const { fetched } = await checkout(repo, `${fetch} && git checkout v2`);
      assert.deepEqual(
        [fetched.movedTags, repo.oid('nightly'), repo.oid('HEAD')],
        [['nightly'], mine, server.oid('v2')],
      );
    });

  it('is replaced with --force, and comes back with Undo even after gc', async () => {
    const { repo, server, mine } = moved();
    const result = await checkout(repo, 'git fetch --tags --force && git checkout nightly');
    assert.deepEqual([result.fetched.movedTags, repo.oid('HEAD')], [[], server.oid('nightly')]);
    collectGarbage(repo);
    await undo(repo, result);
    assert.deepEqual([repo.branch, repo.oid('nightly'), repo.tryGit('fsck').status], ['main', mine, 0]);
  });
});

describe('looking for one thing on a server', () => {
  for (const [text, branch] of [
    ['git fetch origin feat && git checkout feat', 'feat'],
    ['#3', 'pr/3'],
    ['git fetch origin pull/3/head:review', 'review'],
  ])
    it(`does not have it list other requests for ${text}`, async () => {
      const repo = Repository.create();
      const server = repo.server('origin', 'feat', 'fork');
      for (const number of [3, 30, 4]) server.git('update-ref', `refs/pull/${number}/head`, 'fork');
      server.git('switch', '-q', 'main');
      server.git('branch', '-qD', 'fork');
      const trace = repo.path('../packets');
      await withEnvironment({ GIT_TRACE_PACKET: trace }, () => checkout(repo, text));
      assert.deepEqual([repo.branch, repo.git('for-each-ref', 'refs/guided-checkout')], [branch, '']);
      assert.doesNotMatch(fs.readFileSync(trace, 'latin1'), /refs\/pull\/(4|30)\//);
    });
});
