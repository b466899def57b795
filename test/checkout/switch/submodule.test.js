const assert = require('node:assert/strict');
const { findUndoable } = require('../../../src/checkout/undo/history');
const { changesOf, checkout, contextFor, runTask, undo } = require('../../support/box');
const { Repository } = require('../../support/repository');

/** `main` has `lib` at "one", `topic` at "two", and `bare` has no submodule. */
function withSubmodule() {
  const lib = Repository.create({ 'lib.txt': 'one', 'other.txt': 'same' });
  const repo = Repository.create();
  repo.git('branch', 'bare');
  repo.git('submodule', '-q', 'add', lib.root, 'lib');
  repo.git('commit', '-q', '-m', 'Add lib');
  repo.git('switch', '-q', '-c', 'topic');
  lib.commit({ 'lib.txt': 'two', '.env': 'shared' });
  repo.git('-C', 'lib', 'pull', '-q');
  repo.git('commit', '-q', '-am', 'Move lib');
  repo.git('switch', '-q', '--recurse-submodules', 'main');
  return repo;
}

const update = (repo, { submodules }) => runTask(repo, { kind: 'submodules', submodules });
const skipped = ({ shortfalls }) => shortfalls.map(({ kind, path }) => `${kind} ${path}`);

describe('submodules', () => {
  it('are updated as a separate step', async () => {
    const repo = withSubmodule();
    const moved = await checkout(repo, 'topic');
    assert.deepEqual([moved.submodules.map(({ path }) => path), repo.read('lib/lib.txt')], [['lib'], 'one']);
    assert.deepEqual(
      changesOf(await update(repo, moved), 'submodule').map(({ path }) => path),
      ['lib'],
    );
    assert.deepEqual([repo.read('lib/lib.txt'), repo.status()], ['two', []]);
  });

  it('that were deinitialised are neither offered nor cloned', async () => {
    const repo = withSubmodule();
    repo.git('submodule', '-q', 'deinit', 'lib');
    assert.deepEqual((await checkout(repo, 'topic')).submodules, []);
    for (const branch of ['main', 'bare', 'topic']) {
      assert.deepEqual(skipped(await checkout(repo, `--recurse-submodules ${branch}`)), []);
      assert.equal(repo.read('lib/lib.txt'), undefined);
    }
  });

  it('move although they are set not to be updated', async () => {
    const repo = withSubmodule();
    repo.git('config', 'submodule.lib.update', 'none');
    await checkout(repo, '--recurse-submodules topic');
    assert.equal(repo.read('lib/lib.txt'), 'two');
  });

  it('go with their branch even if they have a .git folder of their own', async () => {
    const repo = withSubmodule();
    repo.write({ lib: null, '.git/modules': null }).git('clone', '-q', repo.git('config', 'submodule.lib.url'), 'lib');
    repo.git('submodule', '-q', 'update');
    await checkout(repo, '--recurse-submodules bare');
    assert.deepEqual([repo.status(), repo.read('lib/lib.txt')], [[], undefined]);
  });

  for (const url of ['https://example.invalid/lib.git', '../moved/lib.git'])
    it(`are synced to the new address ${url} as git does it, with Undo`, async () => {
      const repo = withSubmodule();
      repo.git('remote', 'add', 'origin', 'git@example.invalid:shop/web.git');
      repo.side('moved', { '.gitmodules': repo.read('.gitmodules').replace(/url = .*/, `url = ${url}`) });
      const addresses = () => [
        repo.git('config', 'submodule.lib.url'),
        repo.git('-C', 'lib', 'config', 'remote.origin.url'),
      ];
      const before = addresses();
      const { news } = await checkout(repo, 'moved', { withNews: true });
      const synced = await runTask(repo, { kind: 'syncSubmodules', addresses: news.addresses });
      const ours = addresses();
      await undo(repo, synced);
      assert.deepEqual(addresses(), before);
      repo.git('submodule', '-q', 'sync');
      assert.deepEqual(ours, addresses());
    });

  it('that were updated go back with Undo, and on again with Redo', async () => {
    const repo = withSubmodule();
    const moved = await checkout(repo, 'topic');
    await runTask(repo, { kind: 'submodules', submodules: moved.submodules, backup: moved.backups[0] });
    const undone = await undo(repo, { backups: await findUndoable((await contextFor(repo)).git) });
    assert.deepEqual([repo.read('lib/lib.txt'), repo.status()], ['one', []]);
    await undo(repo, undone);
    assert.deepEqual([repo.read('lib/lib.txt'), repo.status()], ['two', []]);
  });

  it('that the target lacks go when they are clean, and come back with Undo', async () => {
    const repo = withSubmodule();
    const before = repo.snapshot();
    const moved = await checkout(repo, '--recurse-submodules bare');
    assert.deepEqual(repo.status(), []);
    const undone = await undo(repo, moved);
    assert.deepEqual([repo.snapshot(), undone.kept], [before, []]);
    await undo(repo, undone);
    assert.deepEqual([repo.branch, repo.status()], ['bare', []]);
  });

  it('that the target lacks stay with an untracked file inside', async () => {
    const repo = withSubmodule().write({ 'lib/notes.txt': 'mine' });
    assert.deepEqual(skipped(await checkout(repo, '--recurse-submodules bare')), ['submoduleHasWork lib']);
    assert.deepEqual([repo.read('lib/notes.txt'), repo.read('lib/lib.txt')], ['mine', 'one']);
  });

  it('that a switch adds are set up', async () => {
    const repo = withSubmodule();
    repo.git('submodule', '-q', 'deinit', '-f', 'lib');
    await checkout(repo, 'bare');
    await update(repo, await checkout(repo, 'topic'));
    assert.equal(repo.read('lib/lib.txt'), 'two');
  });

  for (const [what, prepare] of [
    ['an edit', (lib) => lib.write({ 'other.txt': 'mine' })],
    ['a commit on no branch', (lib) => lib.commit({ 'other.txt': 'mine' })],
    ['an ignored file in the way', (lib) => lib.write({ '.gitignore': '.env', '.env': 'mine' })],
  ]) {
    it(`with ${what} inside are left alone`, async () => {
      const repo = withSubmodule();
      const lib = new Repository(repo.path('lib'));
      prepare(lib);
      const before = lib.snapshot();
      assert.deepEqual(skipped(await update(repo, await checkout(repo, 'topic'))), ['submoduleHasWork lib']);
      assert.deepEqual(lib.snapshot(), before);
    });
  }

  it('keep their edits through -f and its Undo', async () => {
    const repo = withSubmodule().write({ 'lib/other.txt': 'mine', 'readme.txt': 'mine' });
    const before = repo.snapshot();
    const result = await checkout(repo, '-f bare', { answers: ['discard'] });
    assert.deepEqual([repo.branch, repo.read('lib/other.txt')], ['bare', 'mine']);
    await undo(repo, result);
    assert.deepEqual(repo.snapshot(), before);
  });

  for (const [recurse, text, expected] of [
    ['true', 'topic', 'two'],
    ['false', '--recurse-submodules topic', 'two'],
    ['true', '--no-recurse-submodules topic', 'one'],
  ]) {
    it(`follow "${text}" with submodule.recurse=${recurse}`, async () => {
      const repo = withSubmodule();
      repo.git('config', 'submodule.recurse', recurse);
      const { submodules, backups } = await checkout(repo, text);
      assert.deepEqual([repo.read('lib/lib.txt'), submodules, backups.length], [expected, [], 1]);
    });
  }
});
