const { chromium } = require('playwright-core');
const { findChromium } = require('../setup/programs');
const { requireTool } = require('../setup/tools');

/** A browser that can reach nothing but loopback. Set HEADED to watch it. */
function launchChromium() {
  requireTool('chromium', 'Driving the editor');
  return chromium.launch({
    executablePath: findChromium(),
    headless: !process.env.HEADED,
    args: ['--disable-quic', '--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
}

module.exports = { launchChromium };
