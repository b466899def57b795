// What has been flushed to disk by the time git overwrites anything. A power cut itself cannot be staged.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { itOnPosix, lines, shop, switchTo } = require('../../support/examples');
const { Repository } = require('../../support/repository');

/** Runs `work`, and calls `note` with the inode of each file or folder that it has flushed. */
async function watchFlushes(note, work) {
  const sample = await fs.promises.open(__filename);
  const handles = Object.getPrototypeOf(sample);
  await sample.close();
  const { sync } = handles;
  handles.sync = async function () {
    await sync.call(this);
    note(fs.fstatSync(this.fd).ino);
  };
  return work().finally(() => (handles.sync = sync));
}

describe('a backup', () => {
  itOnPosix(
    'has its manifest and staged versions flushed before a file goes, and its folders before git runs',
    async () => {
      const [staged, edited] = [lines({ 5: 'staged' }), lines({ 9: 'edited' })];
      const repo = shop().stage({ 'a.txt': staged }).write({ 'a.txt': edited });
      const seenAtFlush = new Map();
      const note = (inode) => seenAtFlush.has(inode) || seenAtFlush.set(inode, repo.read('a.txt'));
      const { backups } = await watchFlushes(note, () => switchTo(repo, 'topic', ['discard']));
      const seen = (name) => seenAtFlush.get(fs.statSync(path.join(backups[0].folder, name)).ino);
      assert.deepEqual(['backup.json', 'staged/a.txt', 'staged', '.', '..'].map(seen), Array(5).fill(edited));
      assert.equal(seen('files'), lines());
    },
  );

  itOnPosix('flushes nothing without work, and as much for one edit however many folders are switched', async () => {
    const countFlushes = async (length, edit) => {
      const files = (text) => Object.fromEntries(Array.from({ length }, (_, at) => [`folder${at}/a.txt`, text]));
      const repo = Repository.create(files('main\n')).side('topic', files('topic\n')).write(edit);
      let count = 0;
      await watchFlushes(
        () => count++,
        () => switchTo(repo, 'topic', ['discard']),
      );
      return count;
    };
    const edit = { 'folder0/a.txt': 'mine\n' };
    assert.deepEqual([await countFlushes(40, {}), await countFlushes(40, edit)], [0, await countFlushes(1, edit)]);
  });
});
