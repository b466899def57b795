// Skips a whole level, loudly. In CI, one that only lacks a tool fails instead.
const { hasCodeServer } = require('../editor/install');
const { describeMissing, installIfRoot, isCi } = require('../setup/tools');
const { writeCounts } = require('./counts');

function skipLevel({ countsFile }, need) {
  console.log(`SKIPPED, and so not tested: this level needs ${need}`);
  writeCounts(countsFile, { skipped: [`the whole level [needs ${need}]`] });
  return true;
}

/** Returns whether the level is skipped. None of those that use these tools runs on Windows. */
function skipsWithout(options, ...tools) {
  if (process.platform === 'win32') return skipLevel(options, 'Linux or macOS');
  installIfRoot(...tools);
  const missing = tools.flatMap((tool) => describeMissing(tool) ?? []).join('] [needs ');
  if (missing && isCi()) throw new Error(`In CI this level must run [needs ${missing}]`);
  return missing !== '' && skipLevel(options, missing);
}

function skipsWithoutCodeServer(options) {
  return skipsWithout(options, 'chromium', ...(hasCodeServer(options.editor) ? [] : ['compiler']));
}

module.exports = { skipsWithout, skipsWithoutCodeServer };
