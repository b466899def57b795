const fs = require('node:fs');
const { format } = require('node:util');

/** The host's console ends up in the browser, so the log and the outcome go through files. */
async function runSuite() {
  const { suite, logFile, outcomeFile } = JSON.parse(process.env.HOST_SUITE);
  let failure = '';
  try {
    await require(suite).runWithLog((...parts) => fs.appendFileSync(logFile, `${format(...parts)}\n`));
  } catch (error) {
    failure = error.stack ?? String(error);
  }
  // Renamed into place, because an empty file means success and must not be seen half written.
  fs.writeFileSync(`${outcomeFile}.draft`, failure);
  fs.renameSync(`${outcomeFile}.draft`, outcomeFile);
}

exports.activate = () => void runSuite();
