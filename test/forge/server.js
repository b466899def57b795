// Starts a real Gitea on loopback, with every feature that reaches the network turned off.
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const path = require('node:path');
const { ensureGitea } = require('../../scripts/setup/conda');
const { createScratchFolder, removeFolder } = require('../../scripts/setup/scratch');
const { until } = require('../../scripts/setup/until');

const NOBODY = 65534;

const settings = (home, port) => `
WORK_PATH = ${home}
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = ${port}
ROOT_URL = http://127.0.0.1:${port}/
DISABLE_SSH = true
OFFLINE_MODE = true
[database]
DB_TYPE = sqlite3
SQLITE_JOURNAL_MODE = WAL
SQLITE_TIMEOUT = 30000
[security]
INSTALL_LOCK = true
PASSWORD_HASH_ALGO = pbkdf2_v1
[picture]
DISABLE_GRAVATAR = true
ENABLE_FEDERATED_AVATAR = false
[cron.update_checker]
ENABLED = false
[mirror]
ENABLED = false
[actions]
ENABLED = false
[indexer]
ISSUE_INDEXER_TYPE = db
[log]
LEVEL = Warn
`;

/** Gitea writes its port into links, so it has to be told one. */
async function freePort() {
  const probe = net.createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** `accounts` are `{ name, password }`. Returns `{ address, stop }`. */
async function startGitea(accounts) {
  const home = createScratchFolder();
  const port = await freePort();
  const [program, config] = ['gitea', 'app.ini'].map((name) => path.join(home, name));
  // Gitea refuses to run as root, and `nobody` cannot reach into root's cache.
  fs.copyFileSync(ensureGitea(), program);
  fs.writeFileSync(config, settings(home, port));
  const owner = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  if (owner) for (const file of [home, config]) fs.chownSync(file, NOBODY, NOBODY);
  const options = { ...owner, cwd: home, env: { PATH: process.env.PATH, HOME: home, USER: 'gitea' } };
  const gitea = (...args) => execFileSync(program, ['--config', config, ...args], options);

  let child;
  function cleanUp() {
    child?.kill('SIGKILL');
    removeFolder(home);
  }
  process.on('exit', cleanUp);

  gitea('migrate');
  for (const { name, password } of accounts) {
    const details = [`--username=${name}`, `--password=${password}`, `--email=${name}@example.invalid`];
    gitea('admin', 'user', 'create', ...details, '--must-change-password=false');
  }
  child = spawn(program, ['--config', config, 'web'], { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  const exited = once(child, 'exit');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));

  async function stop() {
    child.kill('SIGKILL');
    await exited;
  }

  const address = `http://127.0.0.1:${port}`;
  const isUp = async () => {
    if (child.exitCode !== null) throw new Error('It ended.');
    return (await fetch(`${address}/api/healthz`).catch(() => undefined))?.ok;
  };
  await until('an answer', isUp, Boolean, 90_000).catch(async (error) => {
    await stop();
    throw new Error(`Gitea did not start. ${error.message}\n${output}`, { cause: error });
  });
  return { address, stop };
}

module.exports = { startGitea };
