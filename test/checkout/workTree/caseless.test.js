const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { listBackups } = require('../../../src/checkout/backup/store');
const { contextFor, runTask, undo, waitingIn } = require('../../support/box');
const { openCaselessDisk } = require('../../support/caselessDisk');
const { kinds, switchTo } = require('../../support/examples');
const { skipFor, skipWithout } = require('../../support/needs');
const { Repository } = require('../../support/repository');

describe('on a disk that ignores case', () => {
  let disk;
  before(function () {
    disk = openCaselessDisk();
    if (!disk && process.getuid?.() === 0) skipWithout(this, 'ntfs');
    if (!disk) skipFor(this, 'such a disk, which on Linux only root can mount');
  });
  after(() => disk?.close());

  function create() {
    const repo = new Repository(fs.mkdtempSync(path.join(disk.folder, 'repo-')));
    repo.git('init', '-q', '--template=', '-b', 'main');
    repo.commit({ 'button.ts': 'one\n', 'a.txt': 'a\n' });
    return repo.side('topic', { 'a.txt': 'topic\n' });
  }

  function renameCase(repo) {
    repo.git('mv', 'button.ts', 'between');
    repo.git('mv', 'between', 'Button.ts');
    return repo;
  }

  it('a switch over a rename of case is undone', async () => {
    const repo = create();
    repo.git('switch', '-q', '-c', 'renamed');
    renameCase(repo).commit({ 'Button.ts': 'two\n' });
    repo.git('switch', '-q', 'main');
    assert.deepEqual([(await switchTo(repo, 'renamed')).asked, repo.read('Button.ts')], [[], 'two\n']);
    const undone = await undo(repo, { backups: await listBackups((await contextFor(repo)).git) });
    assert.deepEqual([undone.asked, repo.branch, repo.read('button.ts'), repo.status()], [[], 'main', 'one\n', []]);
  });

  it('a staged rename of case is left and restored', async () => {
    const repo = renameCase(create()).write({ 'a.txt': 'mine\n' });
    const status = repo.status();
    await switchTo(repo, 'topic', ['leave']);
    assert.deepEqual([repo.branch, repo.status()], ['topic', []]);
    await runTask(repo, { kind: 'restoreChanges', stash: await switchTo(repo, 'main').then(() => waitingIn(repo)) });
    assert.deepEqual([repo.status(), repo.read('Button.ts')], [status, 'one\n']);
  });

  it("an unsaved editor is asked about, though its path is not spelt as the index's", async () => {
    const result = await switchTo(create(), 'topic', [], { unsaved: { 'A.txt': assert.fail } });
    assert.deepEqual(kinds(result), ['inTheWay']);
  });
});
