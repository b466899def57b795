// What Clean Up lists, and which of that it ticks. How a merge is proved is in test/git/catalog/merged.test.js.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { isTicked } = require('../../../src/checkout/branches/finished');
const { NAMING, checkout, finishedIn, finishedRowsIn, runTask } = require('../../support/box');
const { hasGit, itWithGit } = require('../../support/needs');
const { Repository } = require('../../support/repository');

const itProving = itWithGit('2.39', 'merge-tree --stdin');

function merge(repo, name) {
  repo.side(name, { [`${name}.txt`]: 'work\n' }).git('merge', '-q', '--no-ff', '--no-edit', name);
  return repo;
}

const withMerged = (...names) => names.reduce(merge, Repository.create({ '.gitignore': '.env\n' }));

function squashOn(server, base, branch) {
  server.git('switch', '-q', base);
  server.git('merge', '-q', '--squash', branch);
  server.git('commit', '-qm', 'A request');
}

function worktreeOf(repo, name, ...options) {
  repo.git('worktree', 'add', '-q', ...options, `../${name}`, name);
  return new Repository(repo.path(`../${name}`));
}

async function listed(repo, options) {
  const rows = await finishedRowsIn(repo, options);
  return Object.fromEntries(rows.map((row) => [row.name, isTicked(row) ? 'ticked' : (row.doubt ?? row.state)]));
}

describe('the list of finished branches', () => {
  it('ticks only the merged, and leaves out the current, default, protected and open ones', async () => {
    const repo = withMerged('done', 'current', 'qa', 'waiting').side('open', { a: 'a' }).side('gone', { b: 'b' });
    repo.git('remote', 'add', 'origin', '../nowhere');
    repo.git('config', 'branch.gone.remote', 'origin');
    repo.git('config', 'branch.gone.merge', 'refs/heads/gone');
    repo.git('switch', '-q', 'waiting');
    await checkout(repo.write({ 'notes.txt': 'notes\n' }), 'git stash && git switch current');
    const scope = { naming: { ...NAMING, isProtected: (name) => name === 'qa' } };
    assert.deepEqual(await listed(repo, { scope }), { done: 'ticked', waiting: 'waiting', gone: 'notMerged' });
  });

  it('ticks a squash only where git can prove it, and lists it anyway', async () => {
    const repo = Repository.create().side('done', { a: 'a\n' }).side('open', { b: 'b\n' });
    squashOn(repo, 'main', 'done');
    assert.deepEqual(await finishedIn(repo), [{ name: 'done', ticked: hasGit('2.39') }]);
  });

  it('leaves out bases and long-lived names, until the server deletes one', async () => {
    const names = ['develop', 'staging', 'release/1.0', 'release/0.9', 'next'];
    const repo = withMerged(...names, 'stable');
    const server = repo.server('origin');
    repo.git('push', '-qu', 'origin', ...names, 'main');
    server.git('branch', '-qD', 'release/0.9');
    server.git('switch', '-q', 'next');
    server.git('merge', '-q', 'main');
    repo.git('fetch', '-q', '--prune');
    repo.git('remote', 'set-head', 'origin', 'next');
    repo.git('switch', '-q', '--detach');
    assert.deepEqual(await listed(repo), { 'release/0.9': 'ticked' });
  });

  itProving('names the base that has a branch, and takes no other branch for one', async () => {
    const repo = Repository.create();
    const [origin, upstream] = [repo.server('origin', 'develop', 'staging'), repo.server('upstream')];
    for (const [name, server, base] of [
      ['a', origin, 'develop'],
      ['b', upstream, 'main'],
      ['c', origin, 'staging'],
    ]) {
      repo.side(name, { [name]: 'work\n' }).git('push', '-q', server.root, name);
      squashOn(server, base, name);
    }
    origin.git('switch', '-q', 'main');
    repo.git('fetch', '-q', '--all');
    const rows = (await finishedRowsIn(repo)).map(({ name, state, base }) => `${name} ${state} ${base}`);
    assert.deepEqual(rows.sort(), ['a merged origin/develop', 'b merged upstream/main']);
  });

  itProving('ticks a branch whose copy on the server was changed in review and then squashed', async () => {
    const repo = Repository.create().side('done', { a: 'mine\n' });
    const server = repo.server('origin');
    repo.git('push', '-q', 'origin', 'done');
    server.git('switch', '-q', 'done');
    server.commit({ a: 'reviewed\n' });
    squashOn(server, 'main', 'done');
    repo.git('fetch', '-q');
    assert.deepEqual(await listed(repo), { done: 'ticked' });
  });

  it('does not tick a branch with no commit of its own, however it was started', async () => {
    const repo = withMerged('done', 'deleted', 'reused');
    const server = repo.server('origin');
    merge(server, 'colleague').git('branch', 'only-pushed');
    repo.git('fetch', '-q');
    repo.git('branch', 'from-main');
    repo.git('branch', 'from-done', 'done');
    repo.git('branch', 'from-hash', repo.oid('done'));
    repo.git('branch', 'from-remote', 'origin/colleague');
    repo.git('worktree', 'add', '-q', '-b', 'in-a-worktree', '../tree', 'deleted');
    repo.git('branch', '-f', 'reused', 'main');
    await checkout(repo, '-b from-the-box deleted');
    for (const name of ['colleague', 'only-pushed', 'main']) await checkout(repo, name);
    repo.git('branch', '-qD', 'deleted');
    const rows = await finishedRowsIn(repo);
    const named = (wanted) => rows.flatMap(({ name, state }) => (state === wanted ? name : [])).sort();
    assert.deepEqual(named('merged'), ['colleague', 'done']);
    assert.deepEqual(named('noCommits'), [
      'from-done',
      'from-hash',
      'from-main',
      'from-remote',
      'from-the-box',
      'in-a-worktree',
      'only-pushed',
      'reused',
    ]);
  });

  it('does not take a rebase or a merge for a commit of its own', async () => {
    const repo = Repository.create().side('done', { a: 'a\n' });
    repo.commit({ b: 'b\n' });
    for (const verb of ['rebase', 'merge']) {
      repo.git('switch', '-qc', verb, 'done');
      repo.git(verb, '-q', 'main');
    }
    squashOn(repo, 'main', 'done');
    const { rebase, merge: merged } = await listed(repo);
    assert.deepEqual([rebase, merged], ['noCommits', 'noCommits']);
  });

  it('ticks a branch that was merged by fast-forward, and one made for a commit on main that the server has deleted', async () => {
    const repo = Repository.create().side('forward', { a: 'a\n' });
    repo.git('merge', '-q', 'forward');
    const server = repo.server('origin');
    repo.commit({ b: 'b\n' });
    repo.git('branch', 'moved');
    repo.git('push', '-qu', 'origin', 'moved');
    server.git('merge', '-q', 'moved');
    server.git('branch', '-qD', 'moved');
    repo.git('fetch', '-q', '--prune');
    assert.deepEqual(await listed(repo), { forward: 'ticked', moved: 'ticked' });
  });

  it('says which branches track one', async () => {
    const repo = withMerged('lower').side('upper', { a: 'a' });
    repo.git('branch', '-qu', 'lower', 'upper');
    const rows = (await finishedRowsIn(repo)).map(({ name, trackedBy }) => [name, trackedBy]);
    assert.deepEqual(rows, [['lower', ['upper']]]);
  });

  it('does not tick a branch whose worktree has to stay', async () => {
    const repo = withMerged('clean', 'untracked', 'locked', 'open', 'moved');
    repo.git('config', 'status.showUntrackedFiles', 'no');
    worktreeOf(repo, 'clean').write({ '.env': 'ignored\n' });
    worktreeOf(repo, 'untracked').write({ 'notes.txt': 'notes\n' });
    worktreeOf(repo, 'locked', '--lock');
    fs.renameSync(worktreeOf(repo, 'moved').root, repo.path('../elsewhere'));
    const openFolders = [worktreeOf(repo, 'open').path('src')];
    const expected = { clean: 'ticked', untracked: 'edits', locked: 'locked', open: 'open', moved: 'unreadable' };
    assert.deepEqual(await listed(repo, { openFolders }), expected);
    const names = ['untracked', 'locked', 'open'];
    const task = {
      kind: 'deleteBranches',
      branches: names.map((name) => ({ name, oid: repo.oid(name) })),
      isConfirmed: true,
    };
    assert.deepEqual((await runTask(repo, task, { settings: { openFolders } })).kept, names);
  });
});
