// The core tests run git in German to prove that nothing reads its English. Slim images leave the translations out.
const { spawnSync } = require('node:child_process');
const { installSystemPackages } = require('./programs');
const { main } = require('./run');

const ADVICE = 'git does not speak German with LANG=C.UTF-8 LANGUAGE=de. Install its translations.';

function speaksGerman() {
  const env = { PATH: process.env.PATH, LANG: 'C.UTF-8', LANGUAGE: 'de' };
  return /Verwendung/.test(spawnSync('git', ['--help'], { env, encoding: 'utf8' }).stdout);
}

main(() => {
  if (speaksGerman()) return;
  installSystemPackages(['--reinstall', '-o', 'Dpkg::Options::=--path-include=/usr/share/locale/de/*', 'git'], ADVICE);
  if (!speaksGerman()) throw new Error(ADVICE);
});
