// Finds programs that are installed.
const fs = require('node:fs');
const path = require('node:path');

const BROWSERS = [
  'chromium',
  'google-chrome',
  'chromium-browser',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
];

/** The first of `candidates` that exists, each being an absolute path or a name on the PATH. */
function findProgram(...candidates) {
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  return candidates
    .flatMap((name) => (path.isAbsolute(name) ? name : folders.map((folder) => path.join(folder, name))))
    .find((file) => fs.existsSync(file));
}

function findChromium() {
  const { CHROMIUM } = process.env;
  if (!CHROMIUM) return findProgram(...BROWSERS);
  const chosen = fs.existsSync(CHROMIUM) ? CHROMIUM : findProgram(CHROMIUM);
  if (!chosen) throw new Error(`CHROMIUM is set to "${CHROMIUM}", which does not exist.`);
  return chosen;
}

module.exports = { findChromium, findProgram };
