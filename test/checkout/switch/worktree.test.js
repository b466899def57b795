const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { secondActions } = require('../../../src/resolve/rows/secondActions');
const { checkout, rowsFor, runTask, scopeOf, scriptedUser } = require('../../support/box');
const { Repository } = require('../../support/repository');

function withWorktree() {
  const repo = Repository.create().side('topic', { 'readme.txt': 'topic\n' });
  const folder = path.join(repo.root, '..', 'elsewhere');
  repo.git('worktree', 'add', '-q', folder, 'topic');
  return { repo, folder };
}

describe('a branch held by another worktree', () => {
  it('is known before it is picked, from either side', async () => {
    const { repo, folder } = withWorktree();
    assert.deepEqual(
      [...(await scopeOf(repo)).worktrees],
      [
        [
          'topic',
          { path: folder, missing: false, head: { branch: 'topic', oid: repo.oid('topic') }, branches: ['topic'] },
        ],
      ],
    );
    assert.deepEqual([...(await scopeOf(new Repository(folder))).worktrees.keys()], ['main']);
  });

  it('offers to open that worktree', async () => {
    const { repo, folder } = withWorktree();
    const result = await checkout(repo, 'topic', { answers: ['openWorktree'] });
    assert.deepEqual([result.kind, result.path, repo.branch], ['worktree', folder, 'main']);
  });

  for (const [text, answers, branch] of [
    ['topic', ['detach'], undefined],
    ['topic', ['newBranch', 'copy'], 'copy'],
    ['--ignore-other-worktrees topic', [], 'topic'],
  ]) {
    it(`is reached by ${answers[0] ?? text}`, async () => {
      const { repo } = withWorktree();
      await checkout(repo, text, { answers });
      assert.deepEqual([repo.branch, repo.read('readme.txt')], [branch, 'topic\n']);
    });
  }

  it('is freed by pruning only that worktree, when its folder is gone', async () => {
    const { repo, folder } = withWorktree();
    repo.git('worktree', 'add', '-q', '-b', 'unplugged', `${folder}-2`);
    for (const each of [folder, `${folder}-2`]) fs.rmSync(each, { recursive: true });
    await checkout(repo, 'topic', { answers: ['prune'] });
    assert.equal(repo.branch, 'topic');
    assert.match(repo.git('worktree', 'list'), /unplugged/);
  });

  it('is freed from a worktree that is locked and gone, or whose folder is empty', async () => {
    const { repo, folder } = withWorktree();
    repo.git('worktree', 'lock', folder);
    fs.rmSync(folder, { recursive: true });
    fs.mkdirSync(folder);
    const { asked } = await checkout(repo, 'topic', { answers: ['prune'] });
    assert.deepEqual([asked[0].worktree.isLocked, repo.branch], [true, 'topic']);
  });

  it('is opened only once its lost link is repaired', async () => {
    const { repo, folder } = withWorktree();
    fs.rmSync(path.join(folder, '.git'));
    const result = await checkout(repo, 'topic', { answers: ['repair'] });
    assert.deepEqual([result.path, new Repository(folder).branch], [folder, 'topic']);
  });

  it('is located after a move, with its staged work, and no other folder is taken for it', async () => {
    const { repo, folder } = withWorktree();
    const [moved, stranger] = [new Repository(`${folder}-moved`), withWorktree().folder];
    new Repository(folder).stage({ 'mine.txt': 'mine\n' });
    fs.renameSync(folder, moved.root);
    const locate = (at) =>
      checkout(repo, 'topic', { user: { ...scriptedUser(['locate']), locateFolder: async () => at } });
    assert.equal((await locate(stranger)).refusal.kind, 'notItsWorktree');
    assert.deepEqual([(await locate(moved.root)).path, moved.status()], [moved.root, ['A  mine.txt']]);
  });
});

describe('a new worktree', () => {
  const suggested = ({ suggestion }) => suggestion;
  async function openInWorktree(repo, text, answers) {
    const action = secondActions((await rowsFor(repo, text)).first, await scopeOf(repo)).find(
      ({ kind }) => kind === 'newWorktree',
    );
    return runTask(repo, action, { answers });
  }

  it('is a way round blocking edits', async () => {
    const repo = Repository.create().side('fix/cart', { 'readme.txt': 'fixed\n' }).write({ 'readme.txt': 'mine\n' });
    const before = repo.snapshot();
    const result = await openInWorktree(repo, 'fix/cart', [suggested]);
    assert.deepEqual([path.basename(result.path), new Repository(result.path).branch], ['repo-fix-cart', 'fix/cart']);
    assert.deepEqual(repo.snapshot(), before);
  });

  it('gets a tracking branch for a remote one', async () => {
    const repo = Repository.create();
    repo.server('origin', 'feat');
    repo.git('fetch', '-q', 'origin');
    const result = await openInWorktree(repo, 'feat', [suggested]);
    assert.deepEqual([new Repository(result.path).branch, repo.upstream('feat')], ['feat', 'origin refs/heads/feat']);
  });

  it('refuses a folder with files in it, and leaves no branch when git fails', async () => {
    const repo = Repository.create();
    repo.server('origin', 'feat');
    repo.git('fetch', '-q', 'origin');
    const before = repo.snapshot();
    assert.equal((await openInWorktree(repo, 'feat', [repo.root])).refusal.kind, 'folderInUse');
    assert.equal((await openInWorktree(repo, 'feat', [repo.path('readme.txt/below')])).kind, 'failed');
    assert.deepEqual(repo.snapshot(), before);
  });
});
