const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const path = require('node:path');
const { until } = require('../setup/until');
const { ensureCodeServer } = require('./install');

/** The whole group, because extension hosts and file watchers would outlive the server. */
function killGroup(child) {
  try {
    process.kill(-child.pid, 'SIGKILL');
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

/** Starts code-server on a free loopback port with the VSIX files `extensions` installed in `profile`. */
async function startServer({ editor, profile, extensions, password, env }) {
  const { node, entry } = ensureCodeServer(editor);
  const command = [entry, '--config', path.join(profile.folder, 'config.yaml'), ...profile.args];
  const options = {
    env: {
      ...profile.env,
      EXTENSIONS_GALLERY: '{}',
      // Logs and sockets go here whatever the user data folder is, and would otherwise be left behind.
      XDG_DATA_HOME: profile.folder,
      XDG_RUNTIME_DIR: profile.folder,
      ...(password && { PASSWORD: password }),
      ...env,
    },
  };
  execFileSync(node, [...command, ...extensions.flatMap((vsix) => ['--install-extension', vsix])], options);

  const flags = [
    '--bind-addr=127.0.0.1:0',
    `--auth=${password ? 'password' : 'none'}`,
    '--disable-getting-started-override',
    '--disable-proxy',
    '--disable-telemetry',
    '--disable-update-check',
    '--disable-workspace-trust',
  ];
  const child = spawn(node, [...command, ...flags], { ...options, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const exited = once(child, 'exit');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));

  // A detached group does not get the terminal's Ctrl+C.
  const kill = () => killGroup(child);
  const interrupt = () => process.exit(130);
  const listeners = Object.entries({ exit: kill, SIGINT: interrupt, SIGTERM: interrupt, SIGHUP: interrupt });
  for (const [event, listener] of listeners) process.prependListener(event, listener);

  async function stop() {
    for (const [event, listener] of listeners) process.off(event, listener);
    kill();
    await exited;
  }

  try {
    const address = () => /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(output)?.[1];
    await until(
      'code-server to listen',
      () => output,
      () => address() || child.exitCode !== null,
      60_000,
    );
    if (!address()) throw new Error(`code-server did not start.\n${output}`);
    return { urlOf: (query) => `${address()}/?${new URLSearchParams(query)}`, exited, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

module.exports = { startServer };
