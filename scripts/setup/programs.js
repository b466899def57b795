const fs = require('node:fs');
const path = require('node:path');
const { run } = require('./run');

/** The first of `candidates` that exists, each being an absolute path or a name on the PATH. */
function findProgram(...candidates) {
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  return candidates
    .flatMap((name) => (path.isAbsolute(name) ? name : folders.map((folder) => path.join(folder, name))))
    .find((file) => fs.existsSync(file));
}

/** Installs Debian packages where that needs no password, as in a container. Anywhere else it throws `advice`. */
function installSystemPackages(packages, advice) {
  if (process.getuid?.() !== 0 || !findProgram('apt-get')) throw new Error(advice);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  run('apt-get', ['update', '-qq'], { env });
  run('apt-get', ['install', '-qq', '--yes', '--no-install-recommends', ...packages], { env });
}

module.exports = { findProgram, installSystemPackages };
