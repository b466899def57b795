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

const canInstallSystemPackages = () => process.getuid?.() === 0 && Boolean(findProgram('apt-get'));

/** Installs Debian packages where that needs no password, as in a container. Anywhere else it throws `advice`. */
function installSystemPackages(packages, advice) {
  if (!canInstallSystemPackages()) throw new Error(advice);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  run('apt-get', ['update', '-qq'], { env });
  const flags = ['-qq', '--yes', '--no-install-recommends', '-o', 'DPkg::Lock::Timeout=300'];
  run('apt-get', ['install', ...flags, ...packages], { env });
}

module.exports = { canInstallSystemPackages, findProgram, installSystemPackages };
