// Clean Up and Delete Branch: what goes, and what Undo brings back.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { secondActions } = require('../../../src/resolve/rows/secondActions');
const { changesOf, contextFor, rowsFor, runTask, scopeOf, undo } = require('../../support/box');
const { itOnPosix, kinds } = require('../../support/examples');
const { Repository } = require('../../support/repository');

function withSquashed(...names) {
  const repo = Repository.create({ '.gitignore': '.env\nbuild/\n' });
  for (const name of names) {
    repo.side(name, { [`${name}.txt`]: 'work\n' }).git('merge', '-q', '--squash', name);
    repo.git('commit', '-qm', `Squash ${name}`);
  }
  return repo;
}

function worktreeOf(repo, name, ...options) {
  repo.git('worktree', 'add', '-q', ...options, `../${name}`, name);
  return new Repository(repo.path(`../${name}`));
}

const deletion = (repo, names) => ({
  kind: 'deleteBranches',
  branches: names.map((name) => ({ name, oid: repo.oid(name) })),
  isConfirmed: true,
});
const branches = (repo) => repo.git('branch', '--format=%(refname:short)').split('\n');

describe('deleting branches', () => {
  it('is undone, settings and all, after the remote copy was pruned and git has collected the commits', async () => {
    const repo = withSquashed('a.b', 'a');
    const server = repo.server('origin');
    repo.git('push', '-qu', 'origin', 'a', 'a.b');
    repo.git('config', 'branch.a.description', 'two\nlines');
    const [before, onServer] = [repo.snapshot(), branches(server)];
    const result = await runTask(repo, deletion(repo, ['a', 'a.b']));
    assert.deepEqual([branches(repo), repo.upstream('a'), branches(server)], [['main'], '', onServer]);
    repo.git('branch', '-qrd', 'origin/a', 'origin/a.b');
    repo.git('reflog', 'expire', '--expire=now', '--all');
    repo.git('gc', '-q', '--prune=now');
    await undo(repo, result);
    assert.deepEqual([repo.snapshot(), repo.git('show', 'a:a.txt')], [before, 'work']);
  });

  it('holds the commits of more branches than a command line does', async () => {
    const repo = Repository.create().side('tip', { 'a.txt': 'work\n' });
    const names = Array.from({ length: 101 }, (_, at) => `b${at}`);
    const [oid, { git }] = [repo.oid('tip'), await contextFor(repo)];
    await git.run(['update-ref', '--stdin'], {
      input: names.map((name) => `create refs/heads/${name} ${oid}\n`).join(''),
    });
    const all = [...names, 'tip'].map((name) => ({ name, oid }));
    const { backups } = await runTask(repo, { kind: 'deleteBranches', branches: all, isConfirmed: true });
    assert.deepEqual([branches(repo), fs.existsSync(`${backups[0].folder}/commits.pack`)], [['main'], true]);
  });

  it('keeps a branch that has moved since it was listed, and Undo one whose name is taken', async () => {
    const repo = withSquashed('moved', 'feat', 'other');
    const task = deletion(repo, ['moved', 'feat', 'other']);
    repo.git('branch', '-f', 'moved', 'main');
    const result = await runTask(repo, task);
    repo.git('branch', 'feat/x');
    const { kept } = await undo(repo, result, { answers: ['goOn'] });
    assert.deepEqual([result.kept, kept.map(({ name }) => name)], [['moved'], ['feat']]);
    assert.deepEqual(branches(repo), ['feat/x', 'main', 'moved', 'other']);
  });

  it('removes a clean worktree, after asking about the ignored files that only it has', async () => {
    const repo = withSquashed('done').write({ '.env': 'same\n', 'build/a': 'same\n' });
    const tree = worktreeOf(repo, 'done').write({ '.env': 'same\n', 'build/a': 'same\n', 'build/b': 'own\n' });
    const { kind, asked } = await runTask(repo, deletion(repo, ['done']));
    assert.deepEqual([kind, asked[0].files, tree.read('build/b')], ['cancelled', ['done/build/'], 'own\n']);
    const result = await runTask(repo, deletion(tree.write({ 'build/b': null }), ['done']), { answers: ['remove'] });
    assert.deepEqual([result.asked[0].files, fs.existsSync(tree.root)], [[], false]);
    await undo(repo, result);
    assert.deepEqual([tree.branch, tree.status(), tree.read('.env')], ['done', [], 'same\n']);
  });

  it('asks about an edit that a mark hides from git status', async () => {
    const repo = withSquashed('done');
    worktreeOf(repo, 'done').write({ 'done.txt': 'mine\n' }).git('update-index', '--skip-worktree', 'done.txt');
    assert.deepEqual((await runTask(repo, deletion(repo, ['done']))).asked[0].files, ['done/done.txt']);
  });

  itOnPosix('removes a worktree with a submodule, unless that has a commit of its own', async () => {
    const repo = Repository.create();
    repo.git('submodule', '-q', 'add', Repository.create().root, 'lib');
    repo.git('commit', '-qm', 'Add lib');
    repo.git('branch', 'done');
    const tree = worktreeOf(repo, 'done');
    tree.git('submodule', '-q', 'update', '--init');
    const lib = new Repository(tree.path('lib')).write({ 'readme.txt': 'mine\n' });
    lib.git('stash');
    assert.deepEqual((await runTask(repo, deletion(repo, ['done']))).kept, ['done']);
    lib.git('stash', 'drop');
    const result = await runTask(repo, deletion(repo, ['done']), { answers: ['remove'] });
    assert.deepEqual([changesOf(result, 'worktree')[0].path, fs.existsSync(tree.root)], [tree.root, false]);
  });

  it('from a row says how many commits nothing else holds, and asks only then', async () => {
    const repo = Repository.create().side('topic', { 'a.txt': 'work\n' });
    repo.git('branch', 'copy');
    const run = async (name, answers) => {
      const actions = secondActions((await rowsFor(repo, name)).first, await scopeOf(repo));
      const action = actions.find(({ kind }) => kind === 'deleteBranches');
      return action && runTask(repo, action, { answers });
    };
    assert.equal(await run('main'), undefined);
    assert.deepEqual(kinds(await run('copy')), []);
    assert.deepEqual([(await run('topic', ['delete'])).asked[0].count, branches(repo)], [1, ['main']]);
  });
});
