const assert = require('node:assert/strict');
const { openTerminal, runInTerminal } = require('../../../scripts/editor/terminal');
const { until } = require('../../../scripts/setup/until');
const { Repository } = require('../../support/repository');
const { sharedWindow } = require('./editor');
const { configure, waitForBranch, waitForFile } = require('./repositories');

function createRepository() {
  const repo = Repository.create({ 'index.js': 'root\n', 'app/index.js': 'app\n', 'app/notes.txt': 'notes\n' });
  repo.side('topic', { 'index.js': 'topic\n' }).side('plain', { 'plain.txt': 'plain\n' });
  for (const remote of ['origin1', 'origin2']) repo.server(remote, 'xxx');
  repo.git('fetch', '--all');
  repo.git('config', 'alias.go', 'switch');
  repo.git('config', 'alias.wait', '!touch waiting; sleep 60');
  return repo;
}

describe('in the terminal', () => {
  const shared = sharedWindow(() => ({ repos: [createRepository()] }));
  beforeEach(() => openTerminal(shared.window));

  it('a name with several meanings is offered in the box, and the focus stays', async () => {
    const { window, repo } = shared;
    await runInTerminal(window, 'git checkout xxx');
    assert.deepEqual((await window.waitForToast('"xxx" has 2 meanings.')).buttons, ['Choose…']);
    assert.equal(await window.page.locator('.xterm-helper-textarea:focus').count(), 1);
    await window.answerToast('Choose…');
    await window.pick(/^origin2\/xxx/);
    await waitForBranch(repo, 'xxx');
    assert.equal(repo.upstream('xxx'), 'origin2 refs/heads/xxx');
  });

  it("paths are read from the terminal's folder", async () => {
    const { window, repo } = shared;
    repo.write({ 'app/notes.txt': 'mine\n' });
    await runInTerminal(window, 'cd app');
    await runInTerminal(window, 'git restore "./ntoes.txt"');
    await window.waitForToast('Did you mean app/notes.txt?');
    await window.answerToast('Choose…');
    await window.waitForRow(/^app\/notes\.txt/);
    await window.press('ControlOrMeta+A');
    await window.paste('./notes.txt');
    await window.waitForPicker(({ value }) => value === './notes.txt');
    await window.pick(/^app\/notes\.txt Restore/);
    await window.answerDialog('Discard Changes');
    await window.waitForToast('Restored app/notes.txt');
    assert.equal(repo.read('app/notes.txt'), 'notes\n');
  });

  it('success, Ctrl+C and other commands raise nothing, and edits in the way do, until it is turned off', async () => {
    const { window, repo } = shared;
    await runInTerminal(window, 'git checkout plain');
    await runInTerminal(window, 'git merge xxx');
    await runInTerminal(window, 'git wait && git checkout xxx', async () => {
      await waitForFile(repo, 'waiting', '');
      await window.press('Control+C');
    });
    repo.write({ 'index.js': 'mine\n' });
    await runInTerminal(window, 'cd .. && git -C repo/app go topic');
    await window.waitForToast('Your changes to index.js are in the way of topic.');
    assert.equal((await window.toasts()).length, 1);

    // The status bar shows when the editor has read the settings.
    configure(repo, { 'guidedCheckout.terminalRescue': false, 'guidedCheckout.statusBar': 'off' });
    await window.waitForNoStatusBarItem();
    await window.runCommand('Notifications: Clear All Notifications');
    await until('the notification to go', async () => !(await window.toasts()).length);
    await window.page.getByRole('textbox', { name: /^Terminal \d/ }).focus();
    await runInTerminal(window, 'cd repo');
    await runInTerminal(window, 'git checkout xxx');
    // A later notification of ours shows that the failure has been passed over.
    await window.runCommand('Guided Checkout: Undo Last Checkout');
    await window.waitForToast('There is nothing to undo');
    // The oldest editor adds one of its own, about F1 in a terminal.
    assert.ok(!(await window.toasts()).some(({ buttons }) => buttons.includes('Choose…')));
  });
});
