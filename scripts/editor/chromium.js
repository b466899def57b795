const fs = require('node:fs');
const { chromium } = require('playwright-core');
const { findProgram, installSystemPackages } = require('../setup/programs');

const USUAL_PLACES = [
  'chromium',
  'google-chrome',
  'chromium-browser',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
];

function ensureChromium() {
  const { CHROMIUM } = process.env;
  if (CHROMIUM) {
    const chosen = fs.existsSync(CHROMIUM) ? CHROMIUM : findProgram(CHROMIUM);
    if (!chosen) throw new Error(`CHROMIUM is set to "${CHROMIUM}", which does not exist.`);
    return chosen;
  }
  if (!findProgram(...USUAL_PLACES)) {
    installSystemPackages(
      ['chromium', 'fonts-liberation'],
      'No browser was found. Install Chromium or Google Chrome, or set CHROMIUM to its path.',
    );
  }
  return findProgram(...USUAL_PLACES);
}

/** A browser that can reach nothing but loopback. Set HEADED to watch it. */
function launchChromium() {
  return chromium.launch({
    executablePath: ensureChromium(),
    headless: !process.env.HEADED,
    args: ['--disable-quic', '--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
}

module.exports = { ensureChromium, launchChromium };
