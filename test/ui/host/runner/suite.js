const fs = require('node:fs');
const path = require('node:path');
const Mocha = require('mocha');
const vscode = require('vscode');
const reporter = require('../../../../scripts/test/reporter');

/** Runs test/ui/host/*.test.js inside the extension host, and rejects if any test fails. */
async function runWithLog(log) {
  const { grep, countsFile } = JSON.parse(process.env.HOST_SUITE);
  Mocha.reporters.Base.consoleLog = log;
  log(`${vscode.env.appName} ${vscode.version}, Node ${process.versions.node}`);

  const mocha = new Mocha({ reporter, reporterOption: { countsFile }, grep, timeout: 60_000, forbidOnly: true });
  const folder = path.dirname(__dirname);
  const files = fs.readdirSync(folder).filter((file) => file.endsWith('.test.js'));
  for (const file of files.sort()) mocha.addFile(path.join(folder, file));

  const failures = await new Promise((resolve) => mocha.run(resolve));
  if (failures > 0) throw new Error('The suite in the extension host failed.');
}

// `run` is what desktop VS Code calls.
module.exports = { run: () => runWithLog(console.log), runWithLog };
