const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { launchEditor } = require('../../../scripts/editor/driver');
const { until } = require('../../../scripts/setup/until');
const { scratchFolder } = require('../../support/environment');
const { Repository } = require('../../support/repository');
const { closeWindow, openWindow, version } = require('./editor');
const { lines, runningAction, waitForBranch } = require('./repositories');

/** A line of shell that waits until `release` is called, or the test's folder is gone. */
function createGate() {
  const folder = scratchFolder();
  const [closed, reached] = ['closed', 'reached'].map((name) => path.join(folder, name));
  fs.writeFileSync(closed, '');
  return {
    shell: `: >'${reached}'; while [ -e '${closed}' ]; do sleep 0.05; done`,
    reached: () => until('git to reach the gate', () => fs.existsSync(reached)),
    release: () => fs.rmSync(closed, { force: true }),
  };
}

/** Settings for a `git.path` that runs `shell` and then the real git. */
function gitAfter(shell) {
  const file = path.join(scratchFolder(), 'git');
  fs.writeFileSync(file, `#!/bin/sh\n${shell}\nexec git "$@"\n`, { mode: 0o755 });
  return { 'git.path': file };
}

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

describe('when things are slow or cut short', () => {
  it('an Enter during loading waits for the answer', async () => {
    const repo = Repository.create().side('fix-old', { 'old.txt': 'old\n' });
    repo.server('origin', 'fix');
    repo.git('fetch', 'origin');
    const gate = createGate();
    // Holds the listing of every ref but local branches.
    const machineSettings = gitAfter(
      `case "$*" in *refs/heads*) ;; *show-ref* | *for-each-ref*--format=*) ${gate.shell};; esac`,
    );
    const window = await openWindow(repo.root, { machineSettings });
    await window.waitForStatusBarItem('main');

    await window.openCheckout('fix');
    await gate.reached();
    // Only the local near match is known yet.
    await window.waitForPicker(({ busy, rows }) => busy && rows.length === 1 && rows[0].label === 'fix-old');
    await window.press('Enter');
    gate.release();
    await waitForBranch(repo, 'fix');
    assert.doesNotMatch(repo.git('reflog', '-1'), /fix-old/);
  });

  it('remote branches are found by name while all refs are still loading', async () => {
    const repo = Repository.create();
    repo.server('origin', 'team/Invoice-totals', 'other');
    repo.git('fetch', 'origin');
    const gate = createGate();
    // Holds the reading of tips, if that of the other branch is among them.
    const hold = `case "$ids" in *${repo.oid('origin/other')}*) ${gate.shell};; esac`;
    const machineSettings = gitAfter(
      `case "$*" in *--no-walk*--stdin) ids=$(cat); ${hold}; echo "$ids" | git "$@"; exit;; esac`,
    );
    const window = await openWindow(repo.root, { machineSettings });
    await window.waitForStatusBarItem('main');

    await window.openCheckout('invoice');
    await gate.reached();
    await window.waitForPicker(({ busy, rows }) => busy && rows[0]?.label === 'origin/team/Invoice-totals');
    await window.focusRow('origin/team/Invoice-totals');
    await window.press('Enter');
    gate.release();
    await waitForBranch(repo, 'team/Invoice-totals');
  });

  it('the picker opens on rows read beforehand, but never on outdated ones', async () => {
    const repo = Repository.create().side('topic', { 'topic.txt': 'topic\n' });
    repo.server('origin', 'fix');
    repo.git('fetch', 'origin');
    const calls = path.join(scratchFolder(), 'calls');
    const machineSettings = gitAfter(`case "$*" in *cat-file*--batch*) echo >>'${calls}';; esac`);
    // In the background the Git extension reports no change either.
    const window = await openWindow(repo.root, { machineSettings, settings: { 'git.autorefresh': false } });
    await until('subjects to be read with the picker closed', () => fs.existsSync(calls));
    const opensWith = async (row) => {
      await window.openCheckout();
      await window.waitForRow(row);
      await window.press('Escape');
      await window.waitForPickerToClose();
    };
    await opensWith(/^topic .*Write topic\.txt/);

    repo.git('update-ref', 'refs/remotes/origin/fix', 'topic');
    await opensWith(/^origin\/fix .*Write topic\.txt/);
    repo.git('tag', 'v1');
    await opensWith(/^v1 /);
    repo.git('worktree', 'add', '../elsewhere', 'topic');
    await opensWith(/^topic .*elsewhere/);
  });

  it('the listed rows are narrowed, and the picker is busy, while git works a text out', async () => {
    const repo = Repository.create().side('topic', { 'topic.txt': 'topic\n' });
    const gate = createGate();
    // Reading the repository's state uses the same command, so the gate is put up later.
    const armed = path.join(scratchFolder(), 'armed');
    const machineSettings = gitAfter(`case "$*" in *batch-check*) if [ -e '${armed}' ]; then ${gate.shell}; fi;; esac`);
    const window = await openWindow(repo.root, { machineSettings });
    await window.waitForStatusBarItem('main');
    await window.openCheckout();
    await window.waitForPicker(({ busy, rows }) => !busy && rows.some(({ label }) => label === 'main'));

    fs.writeFileSync(armed, '');
    await window.paste('topic~1');
    await gate.reached();
    await window.waitForPicker(({ busy, rows }) => busy && rows.length === 0);
    gate.release();
    await window.waitForPicker(({ busy, rows }) => !busy && rows[0]?.label === 'topic~1');
  });

  it('an open editor follows a file that is slow to be written, and a branch that a crash emptied is shown', async () => {
    const repo = Repository.create({ 'a.txt': 'first\n', '.gitattributes': 'a.txt filter=slow\n' });
    repo.side('topic', { 'a.txt': 'second\n' });
    // Long enough for the editor to notice that the file is gone.
    repo.git('config', 'filter.slow.smudge', 'sleep 3; cat');
    const window = await openWindow(repo.root);
    await window.page.locator('.explorer-folders-view').getByText('a.txt', { exact: true }).dblclick();
    await window.waitForEditorText('first');
    const tab = window.page.locator('.tabs-container .tab');
    await window.openCheckout('topic');
    await window.pick('topic');
    await window.waitForEditorText('second');
    await tab.locator('.strikethrough').waitFor({ state: 'detached' });
    assert.equal(await tab.count(), 1);

    repo.write({ '.git/refs/heads/topic': '', '.git/HEAD': repo.read('.git/HEAD') });
    await window.waitForStatusBarItem(/^topic[*+]* \(damaged\)/);
  });

  it('a switch that the window did not live to finish is offered to be put back at the next start', async () => {
    const repo = Repository.create({ 'a.txt': lines() }).side('topic', { 'a.txt': lines('topic') });
    const before = repo.write({ 'a.txt': lines('mine') }).snapshot();
    const gate = createGate();
    repo.hook('post-checkout', gate.shell);
    const first = await openWindow(repo.root);
    await first.waitForStatusBarItem('main');
    await first.openCheckout('topic');
    await first.pick('topic');
    await first.answerDialog('Discard Changes');
    await gate.reached();
    await first.waitForToast('Updating the files');

    const host = runningAction(repo);
    await closeWindow(first);
    await until('the extension host to end', () => !isRunning(host));
    gate.release();

    const second = await openWindow(repo.root);
    await second.waitForToast('Switched from main to topic, discarding 1 file');
    await second.answerToast('Put Back');
    await second.waitForToast('Undid');
    assert.deepEqual(repo.snapshot(), before);
  });
});

describe('with nothing to check out in', () => {
  async function assertExplained(window, message, button) {
    await window.runCommand('Guided Checkout: Checkout…');
    assert.equal((await window.waitForToast(message)).buttons[0], button);
  }

  it('says that no folder is open', async () => {
    await assertExplained(await openWindow(), 'Open a folder with a git repository', 'Open Folder');
  });

  it('says that the folder is no repository, and works once it is one', async () => {
    const repo = new Repository(scratchFolder());
    const window = await openWindow(repo.root, { repository: false });
    await assertExplained(window, 'is not in a git repository', 'Initialize Repository');
    repo.git('init', '--initial-branch=main');
    await window.openCheckout();
    await window.waitForStatusBarItem('main');
  });

  it('says that git is turned off', async () => {
    const window = await openWindow(Repository.create().root, {
      repository: false,
      settings: { 'git.enabled': false },
    });
    await assertExplained(window, 'Git is turned off', 'Open Setting');
  });

  it('says that git does not trust the folder', async () => {
    // Only root could really give the folder away; this is the switch that git's own tests use.
    const machineSettings = gitAfter('export GIT_TEST_ASSUME_DIFFERENT_OWNER=1');
    const window = await openWindow(Repository.create().root, { repository: false, machineSettings });
    await assertExplained(window, 'Git does not trust', 'Manage Unsafe Repositories');
  });

  it('says that git is not installed', async () => {
    // VSCODE_CLI keeps the editor from asking a login shell for the path.
    const editor = await launchEditor({ editor: version, env: { PATH: scratchFolder(), VSCODE_CLI: '1' } });
    try {
      const window = await editor.open(Repository.create().root, { repository: false });
      await assertExplained(window, 'Git was not found', 'Open Setting');
    } finally {
      await editor.close();
    }
  });
});
