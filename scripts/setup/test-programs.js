// Installs what the tests run beside git: Git LFS, and on Linux the means to mount a disk that ignores case.
const { canInstallSystemPackages, findProgram, installSystemPackages } = require('./programs');

function ensureTestPrograms() {
  if (!findProgram('git-lfs', 'git-lfs.exe')) installSystemPackages(['git-lfs'], 'The tests need Git LFS. Install it.');
  // Only root can mount it. For anyone else those tests say that they are skipped.
  if (canInstallSystemPackages() && !findProgram('lowntfs-3g')) installSystemPackages(['ntfs-3g'], 'Install ntfs-3g.');
}

module.exports = { ensureTestPrograms };
