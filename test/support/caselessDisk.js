// A disk that ignores case: the system's own on Windows and macOS, and on Linux an NTFS image, where one can be mounted.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { scratchFolder } = require('./environment');

function ignoresCase(folder) {
  fs.writeFileSync(path.join(folder, 'case'), '');
  return fs.existsSync(path.join(folder, 'CASE'));
}

/** Returns `{ folder, close }`, or undefined. */
function openCaselessDisk() {
  const home = scratchFolder();
  if (ignoresCase(home)) return { folder: home, close: () => {} };
  const [image, folder] = ['image', 'disk'].map((name) => path.join(home, name));
  fs.mkdirSync(folder);
  fs.writeFileSync(image, '');
  fs.truncateSync(image, 64 * 2 ** 20);
  const works = (program, ...args) => spawnSync(program, args, { stdio: 'ignore' }).status === 0;
  if (!works('mkntfs', '-qF', image) || !works('lowntfs-3g', '-o', 'ignore_case,windows_names', image, folder))
    return undefined;
  return { folder, close: () => works('umount', '-l', folder) };
}

module.exports = { ignoresCase, openCaselessDisk };
