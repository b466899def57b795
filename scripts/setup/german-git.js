// Makes git speak German, for a test that proves that nothing reads its English.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { createScratchFolder, removeFolder } = require('./scratch');

/** Every glibc system has this locale, though few have a German one. */
const PLAIN_LOCALE = '/usr/lib/locale/C.utf8';
const NAME = 'de_DE.UTF-8';

const inLocale = (locale) => ({ LANG: locale, LC_ALL: locale, LANGUAGE: 'de' });

function speaksGerman(variables) {
  return /Verwendung/.test(spawnSync('git', ['--help'], { env: { ...process.env, ...variables } }).stdout ?? '');
}

/** From glibc 2.39 a locale that is called `C.UTF-8` ignores `LANGUAGE`. The same one under another name does not. */
function withRenamedLocale() {
  const folder = createScratchFolder();
  process.on('exit', () => removeFolder(folder));
  fs.symlinkSync(PLAIN_LOCALE, path.join(folder, NAME));
  return { ...inLocale(NAME), LOCPATH: folder };
}

/** The variables to add, or undefined if git has no translation here. */
function germanEnvironment() {
  const found = [NAME, 'C.UTF-8', 'en_US.UTF-8'].map(inLocale).find(speaksGerman);
  return found ?? (fs.existsSync(PLAIN_LOCALE) ? [withRenamedLocale()].find(speaksGerman) : undefined);
}

module.exports = { germanEnvironment };
