// Conflicts after Bring, with the real merge editor.
const assert = require('node:assert/strict');
const { until } = require('../../../scripts/setup/until');
const { Repository } = require('../../support/repository');
const { sharedWindow } = require('./editor');
const { configure, lines, waitForFile } = require('./repositories');

function createRepository() {
  const repo = Repository.create({ 'a.txt': lines(), 'gone.txt': 'base\n', 'logo.png': '\0base' });
  repo.side('redesign', { 'gone.txt': null, 'logo.png': '\0redesign' });
  return repo.side('topic', { 'a.txt': lines('topic') }).side('second', { 'a.txt': lines('one', 'second') });
}

describe('a conflict after Bring', () => {
  const shared = sharedWindow(() => ({ repos: [createRepository()] }), { settings: { 'files.autoSave': 'off' } });
  const mergeEditor = () => shared.window.page.locator('.merge-editor');

  async function checkOut(branch) {
    await shared.window.openCheckout(branch);
    await shared.window.pick(new RegExp(`^${branch}`));
  }

  /** Returns how the repository was. */
  async function bring(files, branch) {
    const { window, repo } = shared;
    const before = repo.write(files).snapshot();
    await checkOut(branch);
    await window.waitForDialog('will conflict in');
    await window.page.locator('.monaco-button:focus', { hasText: 'Leave Changes' }).waitFor();
    await window.answerDialog('Bring Changes');
    await window.waitForToast(`Your changes conflict in ${Object.keys(files).join(', ')}.`);
    assert.equal(await mergeEditor().count(), 0);
    return before;
  }

  async function openMergeEditor(text) {
    await shared.window.answerToast('Resolve Conflicts…');
    await mergeEditor().waitFor();
    await shared.window.waitForEditorText(text);
  }

  async function assertBack(message, before) {
    const { window, repo } = shared;
    await window.waitForToast(message);
    assert.deepEqual([repo.snapshot(), await window.dialog()], [before, undefined]);
    await mergeEditor().waitFor({ state: 'detached' });
    assert.equal(await window.page.locator('.tab.dirty').count(), 0);
  }

  it('is gone on the way back, though the merge editor has changed the text, and the next one is its own', async () => {
    const { window, repo } = shared;
    const before = await bring({ 'a.txt': lines('mine') }, 'topic');
    await openMergeEditor(/(?=.*topic)(?=.*mine)/);
    await window.page.locator('.tab.dirty').waitFor();
    await checkOut('main');
    await assertBack('Your changes are as they were before the conflict.', before);

    await bring({ 'a.txt': lines('again', 'last') }, 'second');
    await openMergeEditor(/(?=.*second)(?=.*last)/);
    await mergeEditor().locator('.code-view.result .view-lines').click();
    await window.press('ControlOrMeta+Home');
    await until(
      'the new result',
      () => mergeEditor().locator('.code-view.result .view-lines').innerText(),
      (text) => text.includes('again'),
    );
    assert.doesNotMatch(await mergeEditor().innerText(), /mine|topic/);
    await window.runCommand('Guided Checkout: Undo Last Checkout');
    await window.waitForToast('Undid');
    assert.equal(repo.read('a.txt'), lines('again', 'last'));
  });

  it("is undone without a question after auto save has written the merge editor's text", async () => {
    const { window, repo } = shared;
    configure(repo, { 'files.autoSave': 'afterDelay', 'files.autoSaveDelay': 100 });
    const before = await bring({ 'a.txt': lines('mine') }, 'topic');
    await openMergeEditor(/(?=.*topic)(?=.*mine)/);
    await waitForFile(repo, 'a.txt', lines());
    await window.runCommand('Guided Checkout: Undo Last Checkout');
    await assertBack('Undid', before);
  });

  it('in a deleted or a binary file is a choice between two versions', async () => {
    const { window, repo } = shared;
    await bring({ 'gone.txt': 'mine\n', 'logo.png': '\0mine' }, 'redesign');
    await window.answerToast('Resolve Conflicts…');
    await window.pick('gone.txt Choose a version');
    await window.waitForRow('Keep your version from main');
    await window.pick('Delete it, as redesign does');
    await window.waitForRow('Take the version of redesign');
    await window.pick('Keep your version from main');
    await window.waitForToast('Resolved logo.png.');
    assert.deepEqual([repo.status(), repo.read('logo.png'), await window.tabs()], [['M  logo.png'], '\0mine', []]);
  });
});
