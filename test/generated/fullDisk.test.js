// An action that runs out of room loses nothing.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { scratchFolder } = require('../support/environment');
const { itOnLinux, skipFor } = require('../support/needs');

describe('a full disk', () => {
  itOnLinux('loses nothing, however far the action gets', function () {
    this.timeout(600_000);
    // A small file system in a namespace of the child's own, which goes when the child does.
    const disk = scratchFolder();
    const onSmallDisk = (...command) =>
      spawnSync('unshare', ['-rm', 'sh', '-c', 'mount -t tmpfs -o size=1m tmpfs "$0" && exec "$@"', disk, ...command], {
        encoding: 'utf8',
      });
    if (onSmallDisk('true').status !== 0) skipFor(this, 'user namespaces');
    const script = require.resolve('./safety/fullDisk');
    const { status, stdout, stderr } = onSmallDisk(process.execPath, '-r', require.resolve('tsx/cjs'), script, disk);
    assert.equal(status, 0, stderr);
    assert.deepEqual(JSON.parse(stdout), ['failed', 'moved', 'refused']);
  });
});
