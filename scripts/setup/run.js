const { spawnSync } = require('node:child_process');
const path = require('node:path');

const projectRoot = path.resolve(__dirname, '..', '..');

/** Runs a program to its end and throws if it fails. Its output goes to stderr, leaving stdout for results. */
function run(command, args, options = {}) {
  const { error, status, signal } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (error) throw error;
  if (status !== 0) throw new Error(`"${[command, ...args].join(' ')}" ended with ${signal ?? `status ${status}`}.`);
}

/** On Windows npm is a batch file, which only a shell can start. */
function npm(args, options) {
  run('npm', args, { shell: process.platform === 'win32', ...options });
}

/** Runs a script's body, and reports a failure as its message alone unless DEBUG is set. */
async function main(body) {
  try {
    await body();
  } catch (error) {
    console.error(process.env.DEBUG ? error : error.message);
    process.exitCode = 1;
  }
}

module.exports = { main, npm, projectRoot, run };
