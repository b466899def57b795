const assert = require('node:assert/strict');
const path = require('node:path');
const { checkout, rowsFor, runTask, undo } = require('../../support/box');
const { Repository } = require('../../support/repository');

function withRemotes(...servers) {
  const repo = Repository.create();
  for (const [name, ...branches] of servers) repo.server(name, ...branches);
  repo.git('fetch', '-q', '--all');
  return repo;
}

describe('switching', () => {
  it('creates a tracking branch from the remote that was picked', async () => {
    const repo = withRemotes(['origin1', 'xxx'], ['origin2', 'xxx']);
    const result = await checkout(repo, 'xxx', { pick: (row) => row.label === 'origin2/xxx' });
    assert.deepEqual(
      [repo.branch, repo.upstream('xxx'), repo.read('who.txt')],
      ['xxx', 'origin2 refs/heads/xxx', 'origin2:xxx\n'],
    );
    assert.deepEqual(result.asked, []);
  });

  it('tracks the picked remote where two map onto one ref, which git refuses', async () => {
    const repo = withRemotes(['a', 'xxx']);
    repo.git('remote', 'add', 'b', '../nowhere');
    repo.git('config', 'remote.b.fetch', '+refs/heads/*:refs/remotes/a/*');
    await checkout(repo, 'xxx', { pick: (row) => row.effect.upstream?.remote === 'b' });
    assert.deepEqual([repo.branch, repo.upstream('xxx'), repo.status()], ['xxx', 'b refs/heads/xxx', []]);
  });

  for (const name of [
    '-x',
    '-',
    '@',
    'a$(bug)b',
    'fix-alias',
    "it's",
    'a;b',
    'größe',
    '#12',
    'refs/heads/main',
    '--upload-pack=x',
  ]) {
    it(`reaches a branch named ${name}`, async () => {
      const repo = Repository.create();
      repo.git('update-ref', `refs/heads/${name}`, repo.git('commit-tree', '-p', 'HEAD', '-m', 'More', 'HEAD^{tree}'));
      await checkout(repo, name, { pick: ({ effect }) => effect.branch === name });
      assert.equal(repo.git('symbolic-ref', 'HEAD'), `refs/heads/${name}`);
    });
  }

  it('sets the upstream of a branch whose name looks like a guarded config key', async () => {
    const repo = withRemotes(['origin', 'fix-alias']);
    await checkout(repo, 'fix-alias');
    assert.equal(repo.upstream('fix-alias'), 'origin refs/heads/fix-alias');
  });

  it('takes the branch first, and the tag when it is picked', async () => {
    const repo = Repository.create();
    const tagged = repo.oid('HEAD');
    repo.git('tag', '-a', '-m', 'One', 'v1');
    repo.side('v1', { 'b.txt': 'b' });
    await checkout(repo, 'v1');
    assert.equal(repo.branch, 'v1');
    await checkout(repo, 'v1', { pick: (row) => row.group === 'tag' });
    assert.deepEqual([repo.branch, repo.oid('HEAD')], [undefined, tagged]);
    await checkout(repo, '-');
    assert.equal(repo.branch, 'v1');
  });

  describe('to a remote branch that a local one tracks', () => {
    const stale = () => {
      const repo = withRemotes(['origin', 'feat']);
      repo.git('branch', 'feat', 'main');
      repo.git('branch', '-u', 'origin/feat', 'feat');
      return repo;
    };

    it('fast-forwards when asked to, and Undo moves it back', async () => {
      const repo = stale();
      const before = repo.snapshot();
      const result = await checkout(repo, 'origin/feat', { answers: ['fastForward'] });
      assert.deepEqual([repo.branch, repo.oid('HEAD')], ['feat', repo.oid('origin/feat')]);
      await undo(repo, result);
      assert.deepEqual(repo.snapshot(), before);
    });

    it('switches as is, and reports how far behind it is', async () => {
      const result = await checkout(stale(), 'origin/feat', { answers: ['asIs'], withNews: true });
      assert.deepEqual(result.news.upstream, { upstream: 'origin/feat', distance: { ahead: 0, behind: 1 } });
    });

    it('says by how much it has diverged, and offers a reset', async () => {
      const repo = stale();
      repo.git('switch', '-q', 'feat');
      repo.commit({ a: '1' });
      repo.commit({ a: '2' });
      repo.git('switch', '-q', 'main');
      const { asked } = await checkout(repo, 'origin/feat');
      assert.deepEqual(asked, [
        {
          kind: 'diverged',
          branch: 'feat',
          other: 'origin/feat',
          ahead: 2,
          behind: 1,
          choices: ['asIs', 'reset', 'detach', 'newBranch'],
        },
      ]);
    });
  });

  for (const [answers, branch, upstream] of [
    [['suggestion'], 'origin-feat', 'origin refs/heads/feat'],
    [['newBranch', 'mine'], 'mine', 'origin refs/heads/feat'],
    [['existing'], 'feat/x', ''],
    [['detach'], undefined, ''],
  ]) {
    it(`gets round a blocked name by ${answers[0]}`, async () => {
      const repo = withRemotes(['origin', 'feat']);
      repo.git('branch', 'feat/x');
      await checkout(repo, 'feat', { answers });
      assert.deepEqual([repo.branch, repo.upstream(branch), repo.status()], [branch, upstream, []]);
    });
  }

  it('asks before -B drops commits, and Undo brings them back after they were collected', async () => {
    const repo = Repository.create().side('topic', { 'b.txt': 'only here' });
    const before = repo.snapshot();
    const result = await checkout(repo, '-B topic', { answers: ['reset'] });
    assert.deepEqual([result.asked[0].count, repo.oid('topic')], [1, repo.oid('main')]);
    repo.git('reflog', 'expire', '--expire=now', '--all');
    repo.git('gc', '-q', '--prune=now');
    await undo(repo, result);
    assert.deepEqual(repo.snapshot(), before);
    assert.equal(repo.git('show', 'topic:b.txt'), 'only here');
  });

  it('reports an upstream that is gone, and a local one given by its short name', async () => {
    const repo = withRemotes(['origin', 'feat']).side('topic', { a: '1' });
    repo.git('branch', '--track', 'feat', 'origin/feat');
    repo.git('update-ref', '-d', 'refs/remotes/origin/feat');
    repo.git('config', 'branch.topic.remote', '.');
    repo.git('config', 'branch.topic.merge', 'main');
    assert.deepEqual((await checkout(repo, 'feat', { withNews: true })).news.upstream, {
      upstream: 'origin/feat',
      distance: undefined,
    });
    assert.deepEqual((await checkout(repo, 'topic', { withNews: true })).news.upstream, {
      upstream: 'main',
      distance: { ahead: 1, behind: 0 },
    });
  });

  it('sets the default remote', async () => {
    const repo = withRemotes(['a', 'xxx'], ['b', 'xxx']);
    await runTask(repo, { kind: 'preferRemote', remote: 'b' });
    assert.equal((await rowsFor(repo, 'xxx')).certain.label, 'b/xxx');
  });

  it('says so when the branch went after it was listed', async () => {
    const repo = Repository.create().side('topic', { a: '1' });
    const { first } = await rowsFor(repo, 'topic');
    repo.git('branch', '-D', 'topic');
    assert.deepEqual((await runTask(repo, first.effect)).refusal, { kind: 'gone', name: 'topic' });
  });

  it('runs writes to one repository one at a time', async () => {
    const repo = Repository.create();
    const names = ['a', 'b', 'c', 'd'];
    for (const name of names) repo.side(name, { 'who.txt': name });
    const results = await Promise.all(names.map((branch) => runTask(repo, { kind: 'switch', branch, options: {} })));
    assert.deepEqual(
      results.map(({ kind }) => kind),
      ['moved', 'moved', 'moved', 'moved'],
    );
    assert.deepEqual([repo.read('who.txt'), repo.status()], [repo.branch, []]);
  });

  it('works on an unborn branch', async () => {
    const repo = Repository.create({});
    await checkout(repo, 'first');
    assert.equal(repo.branch, 'first');
    const other = Repository.create();
    repo.git('remote', 'add', 'origin', other.root);
    repo.git('fetch', '-q');
    const before = repo.snapshot();
    const result = await checkout(repo, 'main');
    assert.equal(repo.read('readme.txt'), 'base\n');
    await undo(repo, result);
    assert.deepEqual(repo.snapshot(), before);
  });

  it('works with SHA-256, and in a linked worktree', async () => {
    const main = Repository.create(undefined, ['--object-format=sha256']).side('topic', { 'readme.txt': 'topic\n' });
    const linked = new Repository(path.join(main.root, '..', 'linked'));
    main.git('worktree', 'add', '-q', '-b', 'other', linked.root);
    const before = linked.stage({ 'readme.txt': 'mine\n' }).snapshot();
    const result = await checkout(linked, '-b new topic', { answers: ['discard'] });
    assert.deepEqual([linked.branch, main.branch], ['new', 'main']);
    assert.ok(result.backups[0].folder.includes(path.join('worktrees', 'linked')));
    await undo(linked, result);
    assert.deepEqual(linked.snapshot(), before);
  });
});
