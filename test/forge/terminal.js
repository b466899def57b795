// Runs a program on a terminal at which nobody types, as when the editor was started from a shell.
const { spawn } = require('node:child_process');
const { once } = require('node:events');

const quote = (word) => `'${word.replaceAll("'", "'\\''")}'`;

/** Resolves to `{ prompted, output }` when the program ends, or as soon as git asks for a user name. */
async function runOnTerminal(command, cwd) {
  const inherited = Object.entries(process.env).filter(([name]) => !/ASKPASS|GIT_TERMINAL_PROMPT/.test(name));
  const env = { ...Object.fromEntries(inherited), LC_ALL: 'C', SHELL: '/bin/sh' };
  const child = spawn('script', ['-qec', command.map(quote).join(' '), '/dev/null'], { cwd, env });
  const result = { prompted: false, output: '' };
  child.stdout.on('data', (text) => {
    result.output += text;
    result.prompted = /^Username for '.*': $/m.test(result.output);
    // The terminal goes with it, which hangs up on the programs there.
    if (result.prompted) child.kill('SIGKILL');
  });
  await once(child, 'close');
  return result;
}

module.exports = { runOnTerminal };
