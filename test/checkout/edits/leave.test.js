// Changes that are left on a branch, while they wait and when they come back.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { runTask, scopeOf, waitingIn } = require('../../support/box');
const { assertUndoes, itOnPosix, kinds, lines, shop, switchTask, switchTo } = require('../../support/examples');
const { readState } = require('../../support/state');

/** Back on `main`, with changes waiting there. */
async function returned(repo = shop().write({ 'a.txt': lines({ 9: 'mine' }) })) {
  const { backups } = await switchTo(repo, 'topic', ['leave']);
  repo.git('switch', '-q', 'main');
  return { repo, backup: backups[0], stash: await waitingIn(repo) };
}

describe('left changes', () => {
  itOnPosix('come back with their line endings, permissions and marks, however old they are', async () => {
    const repo = shop();
    repo.git('config', 'core.autocrlf', 'true');
    repo.git('update-index', '--skip-worktree', 'a.txt');
    repo.write({ 'a.txt': lines({ 9: 'mine' }), key: 'mixed\r\nendings\n', 'soon.txt': 'soon\n' });
    fs.chmodSync(repo.path('key'), 0o600);
    repo.git('add', '-N', 'soon.txt');
    const before = readState(repo);
    const { backup, stash } = await returned(repo);
    fs.renameSync(backup.folder, path.join(path.dirname(backup.folder), '20200101T000000000Z-0000'));
    await switchTo(repo, 'topic');
    repo.git('switch', '-q', 'main');
    await runTask(repo, { kind: 'restoreChanges', stash });
    assert.deepEqual(readState(repo), before);
  });

  it('are never offered to go without their backup', async () => {
    const repo = shop().write({ 'a.txt': 'x'.repeat(2000) });
    assert.deepEqual(kinds(await switchTo(repo, 'topic', ['leave'], { settings: { backupBytes: 1000 } })), [
      'inTheWay',
    ]);
  });

  it('do not include untracked files that the target ignores', async () => {
    const repo = shop().side('ignores', { 'app/.gitignore': '*.local\ncache/\n', 'a.txt': 'other\n' });
    repo.write({ 'a.txt': 'mine\n', 'app/a.local': 'secret\n', 'app/cache/x': 'x\n', 'app/notes.txt': 'notes\n' });
    const { edits } = await switchTo(repo, 'ignores', ['leave']);
    assert.deepEqual(
      [edits.files, repo.read('app/a.local'), repo.read('app/cache/x')],
      [['a.txt', 'app/notes.txt'], 'secret\n', 'x\n'],
    );
  });

  it('can be edits that are not in the way', async () => {
    const repo = shop().write({ 'b.txt': 'mine\n' });
    const { asked } = await runTask(repo, { kind: 'switchAndLeave', destination: switchTask('topic') });
    assert.deepEqual([asked, repo.status(), repo.git('show', 'stash:b.txt')], [[], [], 'mine']);
  });

  it('come back unasked only into a clean work tree, and without a conflict', async () => {
    const { repo, stash } = await returned();
    const restore = async () => (await runTask(repo, { kind: 'restoreChanges', stash, unasked: true })).kind;
    repo.write({ 'b.txt': 'new work\n' });
    assert.equal(await restore(), 'cancelled');
    repo.commit({ 'b.txt': 'new work\n', 'a.txt': lines({ 9: 'later' }) });
    assert.equal(await restore(), 'cancelled');
    repo.commit({ 'a.txt': lines({ 1: 'later' }) });
    assert.deepEqual([await restore(), repo.read('a.txt')], ['changesRestored', lines({ 1: 'later', 9: 'mine' })]);
  });

  it('can be discarded, and that undone', async () => {
    const { repo, stash } = await returned();
    const before = readState(repo);
    const result = await runTask(repo, { kind: 'discardChanges', stash });
    assert.equal(repo.git('stash', 'list'), '');
    await assertUndoes(repo, result, before);
  });

  it('follow their branch through renames, past a new branch of the old name', async () => {
    const { repo } = await returned();
    repo.git('branch', '-m', 'main', 'trunk');
    repo.git('branch', '-m', 'trunk', 'stable');
    repo.git('branch', 'main');
    assert.deepEqual(
      (await scopeOf(repo)).stashes.map(({ place }) => place),
      ['stable'],
    );
  });
});
