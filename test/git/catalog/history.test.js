const assert = require('node:assert/strict');
const { mergeCheckFor } = require('../../../src/checkout/branches/mergeCheck');
const { baseBranches } = require('../../../src/resolve/refs/defaultBranch');
const { CommitDetails } = require('../../../src/git/catalog/commitDetails');
const { DeletedSearch } = require('../../../src/git/catalog/deletedSearch');
const { findForkPoint } = require('../../../src/git/catalog/forkPoint');
const { offline, openGit } = require('../../../src/git/git');
const { resolve } = require('../../../src/resolve/resolve');
const { runTask, scopeOf } = require('../../support/box');
const { Repository } = require('../../support/repository');

const gitOf = async (repo) => offline(await openGit({ binary: 'git' }, repo.root));

/** The rows once every search for deleted things has ended. */
async function rowsWithDeleted(repo, text) {
  const [search, scope] = [new DeletedSearch(await gitOf(repo)), await scopeOf(repo)];
  await Promise.all([search.loadBranches(scope), search.loadFiles(scope)]);
  await resolve(text, { ...scope, deleted: search.known(scope) });
  await search.loadPaths(new AbortController().signal);
  return resolve(text, { ...scope, deleted: search.known(scope) });
}

describe('a deleted branch', () => {
  it('is found by a word of its name or subject, and comes back at its last tip', async () => {
    const repo = Repository.create().side('spike/cache', { a: 'first' });
    repo.git('switch', '-q', 'spike/cache');
    const tip = repo.commit({ a: 'last' }, 'Try memcached');
    repo.git('switch', '-q', 'main');
    repo.git('branch', '-D', 'spike/cache');
    assert.equal((await rowsWithDeleted(repo, 'memcached')).candidates[0].label, 'spike/cache');
    assert.equal((await rowsWithDeleted(repo, 'spike')).first.label, 'spike');
    await runTask(repo, (await rowsWithDeleted(repo, 'spike/cache')).first.effect);
    assert.deepEqual([repo.branch, repo.oid('HEAD')], ['spike/cache', tip]);
  });

  it('is not offered once its commit is gone, or its name is blocked', async () => {
    const repo = Repository.create().side('spike', { a: '' }).side('pruned', { b: '' });
    const tip = repo.oid('pruned');
    repo.git('branch', '-D', 'spike', 'pruned');
    repo.git('branch', 'spike/two');
    repo.write({ [`.git/objects/${tip.slice(0, 2)}/${tip.slice(2)}`]: null });
    for (const text of ['spike', 'pruned']) {
      assert.deepEqual(
        (await rowsWithDeleted(repo, text)).candidates.filter(({ match }) => match === 'deletedBranch'),
        [],
      );
    }
  });
});

describe('a deleted file', () => {
  function afterDeleting() {
    const repo = Repository.create({ 'src/old.ts': 'first', 'lib/a': 'a', 'staged.txt': 'committed' });
    repo.commit({ 'src/old.ts': 'last' });
    repo.commit({ 'src/old.ts': null, 'lib/a': null });
    repo.commit({ later: '' });
    repo.git('rm', '-q', 'staged.txt');
    return repo;
  }
  for (const [text, file, content] of [
    ['src/old.ts', 'src/old.ts', 'last'],
    ['old.ts', 'src/old.ts', 'last'],
    ['git restore src\\old.ts', 'src/old.ts', 'last'],
    ['-- lib', 'lib/a', 'a'],
    ['-- staged.txt', 'staged.txt', 'committed'],
  ]) {
    it(`comes from the last commit that had it, for ${text}`, async () => {
      const repo = afterDeleting();
      await runTask(repo, (await rowsWithDeleted(repo, text)).first.effect);
      assert.equal(repo.read(file), content);
    });
  }

  it('is listed for part of its name, but is not then what Enter takes', async () => {
    const { candidates, first } = await rowsWithDeleted(afterDeleting(), 'old');
    assert.deepEqual([candidates[0].label, first.label], ['src/old.ts', 'old']);
  });

  it('is found by its path when a merge deleted it', async () => {
    const repo = Repository.create().side('topic', { 'gone.txt': 'theirs' });
    repo.git('merge', '-q', '--no-ff', '-m', 'Merge', 'topic');
    repo.side('other', { b: '' }).git('merge', '-q', '--no-ff', '--no-commit', 'other');
    repo.commit({ 'gone.txt': null });
    await runTask(repo, (await rowsWithDeleted(repo, '-- gone.txt')).first.effect);
    assert.equal(repo.read('gone.txt'), 'theirs');
  });
});

describe('typing in a partial clone', () => {
  for (const filter of ['blob:none', 'tree:0']) {
    it(`fetches nothing with ${filter}`, async () => {
      const server = Repository.create({ 'old.txt': 'old', kept: '' }).side('topic', { 'dir/b.txt': 'b' });
      server.commit({ 'old.txt': null });
      server.git('config', 'uploadpack.allowFilter', 'true');
      const repo = new Repository(server.path('../partial'));
      server.git('clone', '-q', `--filter=${filter}`, '--no-local', '.', repo.root);
      const missing = () => repo.git('rev-list', '--objects', '--all', '--missing=print').match(/^\?.*/gm);
      const before = missing();
      assert.ok(before.length);
      for (const text of [
        'origin/topic:dir/b.txt',
        'origin/topic -- dir',
        'origin/topic *.txt',
        'old.txt',
        before[0].slice(1),
      ]) {
        assert.ok((await rowsWithDeleted(repo, text)).candidates.length, text);
      }
      assert.deepEqual(missing(), before);
    });
  }
});

describe('how a branch stands', () => {
  it('counts ahead and behind, and knows what is merged', async () => {
    const repo = Repository.create().side('topic', { a: '' }).side('done', { b: '' });
    repo.git('merge', '-q', '--no-ff', '-m', 'Merge', 'done');
    repo.git('branch', '-u', 'main', 'topic');
    repo.git('branch', 'fresh', 'done');
    const scope = await scopeOf(repo);
    const merges = ['topic', 'done', 'fresh'].map((name) =>
      mergeCheckFor(`refs/heads/${name}`, baseBranches(scope), scope),
    );
    const topic = { ref: 'refs/heads/topic', oid: repo.oid('topic'), other: repo.oid('main') };
    const details = new CommitDetails(await gitOf(repo));
    await details.load({ commits: [], distances: [topic], merges });
    assert.deepEqual(
      [details.distance(topic), ...merges.map((check) => details.isMerged(check))],
      [{ ahead: 1, behind: 2 }, false, true, false],
    );
  });

  it('finds where it forked, before and after it is merged', async () => {
    const repo = Repository.create().side('topic', { a: '' });
    const [git, fork] = [await gitOf(repo), repo.oid('main')];
    const forkOf = (rev) => findForkPoint(git, repo.oid(rev), 'refs/heads/main');
    repo.commit({ b: '' });
    assert.equal(await forkOf('topic'), fork);
    repo.git('merge', '-q', '-m', 'Merge', 'topic');
    repo.commit({ c: '' });
    assert.deepEqual([await forkOf('topic'), await forkOf('main~2')], [fork, undefined]);
  });
});
