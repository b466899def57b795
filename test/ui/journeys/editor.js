// One editor serves the whole run. Opening a window is slow, so the tests of a suite can share one.
const path = require('node:path');
const { launchEditor } = require('../../../scripts/editor/driver');
const { projectRoot } = require('../../../scripts/setup/run');
const { until } = require('../../../scripts/setup/until');
const { rememberState, runningAction } = require('./repositories');

const version = process.env.TEST_EDITOR ?? 'current';
const TIDY_UP = {
  key: 'F9',
  command: 'runCommands',
  args: {
    commands: [
      'workbench.action.closeQuickOpen',
      'notifications.clearAll',
      'workbench.action.revertAndCloseActiveEditor',
      'workbench.action.closeAllEditors',
      'workbench.action.terminal.killAll',
      'workbench.action.closePanel',
      'workbench.view.explorer',
    ],
  },
};

let editor, latest;
const ownWindows = new Set();

async function open(target, options) {
  const settings = { 'terminal.integrated.commandsToSkipShell': [TIDY_UP.command], ...options?.settings };
  latest = await editor.open(target, { ...options, settings, keybindings: [TIDY_UP] });
  return latest;
}

/** A window that is closed after the test. */
async function openWindow(target, options) {
  const window = await open(target, options);
  ownWindows.add(window);
  return window;
}

async function closeWindow(window) {
  ownWindows.delete(window);
  await window.close();
}

async function tidyUp(window) {
  await until('an empty window', async () => {
    if (await window.dialog()) await window.press('Escape');
    await window.press(TIDY_UP.key);
    const open = [await window.dialog(), await window.picker(), ...(await window.toasts()), ...(await window.tabs())];
    return !open.some(Boolean);
  });
}

/**
 * Opens one window for a suite. `create` returns `{ repos, target }`; the target defaults to the first repository.
 * After each test the window is emptied and the repositories are put back. Returns `{ window, repos, repo }`, filled in
 * by the time the tests run.
 */
function sharedWindow(create, options) {
  const shared = {};
  let putBack;
  const waitForBranch = () => shared.window.waitForStatusBarItem(/\bmain[*+]*$/);

  before(async () => {
    const { repos, target = repos[0].root } = create();
    putBack = repos.map(rememberState);
    Object.assign(shared, { repos, repo: repos[0], window: await open(target, options) });
    await waitForBranch();
  });

  afterEach(async function () {
    await photographFailure(this.currentTest);
    // A test can see its result before the extension has finished checking it.
    await until('the action to end', () => !shared.repos.some(runningAction));
    await tidyUp(shared.window);
    for (const restore of putBack) await restore();
    await waitForBranch();
    // The action's notification may still be on its way. The box is asked for later, and so arrives after it.
    await shared.window.openCheckout();
    await tidyUp(shared.window);
  });

  after(() => shared.window?.close());
  return shared;
}

async function photographFailure(test) {
  if (test.state !== 'failed' || test.photographed || !latest || latest.page.isClosed()) return;
  test.photographed = true;
  const file = path.join(projectRoot, 'out', 'failures', `${version}-${test.fullTitle().replace(/\W+/g, '-')}.png`);
  await latest.screenshot(file);
  console.log(`      Screenshot: ${file}`);
}

const mochaHooks = {
  async beforeAll() {
    editor = await launchEditor({ editor: version, helpers: [path.join(__dirname, 'java')] });
  },

  async afterEach() {
    await photographFailure(this.currentTest);
    for (const window of ownWindows) await closeWindow(window);
  },

  async afterAll() {
    await editor?.close();
  },
};

module.exports = { closeWindow, mochaHooks, openWindow, sharedWindow, version };
