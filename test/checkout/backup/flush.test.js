// What has been flushed to disk by the time git overwrites anything. A power cut itself cannot be staged.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { itOnPosix, lines, shop, switchTo } = require('../../support/examples');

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

describe("a backup with the user's work in it", () => {
  itOnPosix(
    'has its manifest and staged versions flushed before a file goes, and its folders before one comes',
    async () => {
      const [staged, edited] = [lines({ 5: 'staged' }), lines({ 9: 'edited' })];
      const repo = shop().stage({ 'a.txt': staged }).write({ 'a.txt': edited });
      const seenAtFlush = new Map();
      const note = (inode) => seenAtFlush.has(inode) || seenAtFlush.set(inode, repo.read('a.txt') ?? 'taken');
      const { backups } = await watchFlushes(note, () => switchTo(repo, 'topic', ['discard']));
      const seen = (name) => seenAtFlush.get(fs.statSync(path.join(backups[0].folder, name)).ino);
      assert.deepEqual(['backup.json', 'staged/a.txt', 'staged', '.', '..'].map(seen), Array(5).fill(edited));
      assert.equal(seen('files'), 'taken');
    },
  );
});
