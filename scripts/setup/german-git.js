// A core test runs git in German to prove that nothing reads its English. Slim images leave the translations out.
const { spawnSync } = require('node:child_process');
const { canInstallSystemPackages, installSystemPackages } = require('./programs');

const ADVICE = 'git does not speak German with LANG=C.UTF-8 LANGUAGE=de. Install its translations.';

function speaksGerman() {
  const env = { PATH: process.env.PATH, LANG: 'C.UTF-8', LANGUAGE: 'de' };
  return /Verwendung/.test(spawnSync('git', ['--help'], { env, encoding: 'utf8' }).stdout);
}

/** Where they cannot be installed, the test says what it lacks. */
function ensureGermanGit() {
  if (!canInstallSystemPackages() || speaksGerman()) return;
  installSystemPackages(['--reinstall', '-o', 'Dpkg::Options::=--path-include=/usr/share/locale/de/*', 'git'], ADVICE);
  if (!speaksGerman()) throw new Error(ADVICE);
}

module.exports = { ensureGermanGit };
