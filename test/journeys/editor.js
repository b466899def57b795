// One editor serves the whole run. Each test opens its own window and repository, which are removed after it.
const path = require('node:path');
const { createDemoRepository } = require('../../scripts/demo/repository');
const { launchEditor } = require('../../scripts/editor/driver');
const { projectRoot } = require('../../scripts/setup/run');
const { createScratchFolder, removeFolder } = require('../../scripts/setup/scratch');

const version = process.env.TEST_EDITOR ?? 'current';
const windows = [];
const folders = [];
let editor;

async function openWindow(target, options) {
  const window = await editor.open(target, options);
  windows.push(window);
  return window;
}

function demoRepository() {
  const folder = createScratchFolder();
  folders.push(folder);
  return createDemoRepository(folder);
}

async function photographFailure(window, test) {
  const file = path.join(projectRoot, 'out', 'failures', `${version}-${test.fullTitle().replace(/\W+/g, '-')}.png`);
  await window.screenshot(file);
  console.log(`      Screenshot: ${file}`);
}

const mochaHooks = {
  async beforeAll() {
    editor = await launchEditor({ editor: version });
  },

  async afterEach() {
    if (this.currentTest.state === 'failed' && windows.length > 0)
      await photographFailure(windows.at(-1), this.currentTest);
    for (const window of windows.splice(0)) await window.close();
    for (const folder of folders.splice(0)) removeFolder(folder);
  },

  async afterAll() {
    await editor?.close();
  },
};

module.exports = { demoRepository, mochaHooks, openWindow };
