// The two launchers of the suite in test/ui/host. Both hand test/ui/host/runner its job in the variable HOST_SUITE.
const fs = require('node:fs');
const path = require('node:path');
const { downloadAndUnzipVSCode, runTests } = require('@vscode/test-electron');
const { createDemoRepository } = require('../demo/repository');
const { findDesktop, hasDisplay, realExecutable } = require('../editor/desktop');
const { launchEditor } = require('../editor/driver');
const { createProfile } = require('../editor/profile');
const { editorVersion } = require('../editor/versions');
const { cacheRoot } = require('../setup/cache');
const { projectRoot, run } = require('../setup/run');
const { until } = require('../setup/until');
const { skipsWithoutCodeServer } = require('./skipLevel');

const RUNNER = path.join(projectRoot, 'test', 'ui', 'host', 'runner');

/** Longer than any one test may take: this much silence means the extension host is gone. */
const SILENCE_TIMEOUT = 180_000;

/** The desktop VS Code to test in, or undefined where code-server has to stand in. */
async function chooseDesktop({ editor, launcher }) {
  if (launcher === 'code-server') return undefined;
  try {
    if (!hasDisplay) throw new Error('there is no display');
    const version = editorVersion(editor).desktop;
    const installed = version === 'stable' && findDesktop();
    if (installed) return installed;
    return realExecutable(await downloadAndUnzipVSCode({ version, cachePath: path.join(cacheRoot(), 'desktop') }));
  } catch (error) {
    const reason = `Desktop VS Code is not available: ${error.message ?? error}`;
    if (launcher === 'desktop') throw new Error(reason, { cause: error });
    console.log(reason);
    return undefined;
  }
}

async function runOnDesktop(vscodeExecutablePath, workspace, job) {
  console.log('Launcher: @vscode/test-electron');
  run(process.execPath, [path.join(projectRoot, 'scripts', 'build.js')]);
  const profile = createProfile();
  // The launcher adds to this process's environment, so what the profile leaves out has to be unset by name.
  const unset = Object.fromEntries(Object.keys(process.env).map((name) => [name, undefined]));
  try {
    await runTests({
      vscodeExecutablePath,
      extensionDevelopmentPath: projectRoot,
      extensionTestsPath: path.join(RUNNER, 'suite.js'),
      extensionTestsEnv: { ...unset, ...profile.env, HOST_SUITE: JSON.stringify(job) },
      launchArgs: [workspace, ...profile.args],
    });
  } finally {
    profile.remove();
  }
}

/** Prints the runner's log as it grows, and returns its outcome. */
async function follow({ logFile, outcomeFile }) {
  const log = () => (fs.existsSync(logFile) ? fs.readFileSync(logFile) : Buffer.alloc(0));
  for (let printed = 0; ;) {
    const hasNews = () => log().length > printed || fs.existsSync(outcomeFile);
    await until('the suite in the extension host', hasNews, Boolean, SILENCE_TIMEOUT);
    const finished = fs.existsSync(outcomeFile);
    const news = log().subarray(printed);
    process.stdout.write(news);
    printed += news.length;
    if (finished) return fs.readFileSync(outcomeFile, 'utf8');
  }
}

async function runInCodeServer(editor, workspace, job, scratch) {
  console.log(`Launcher: code-server ${editorVersion(editor).codeServer}`);
  const files = { logFile: path.join(scratch, 'log'), outcomeFile: path.join(scratch, 'outcome') };
  const HOST_SUITE = JSON.stringify({ ...job, ...files, suite: path.join(RUNNER, 'suite.js') });
  const { open, close } = await launchEditor({ editor, helpers: [RUNNER], env: { HOST_SUITE } });
  try {
    await open(workspace, { repository: false });
    const failure = await follow(files);
    if (failure) throw new Error(failure);
  } finally {
    await close();
  }
}

async function host(options) {
  const { editor, grep, countsFile } = options;
  const scratch = path.dirname(countsFile);
  const workspace = createDemoRepository(scratch);
  const desktop = await chooseDesktop(options);
  if (desktop) await runOnDesktop(desktop, workspace, { grep, countsFile });
  else if (!skipsWithoutCodeServer(options)) await runInCodeServer(editor, workspace, { grep, countsFile }, scratch);
}

module.exports = { host };
