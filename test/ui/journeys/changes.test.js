const assert = require('node:assert/strict');
const { until } = require('../../../scripts/setup/until');
const { Repository } = require('../../support/repository');
const { sharedWindow } = require('./editor');
const { configure, gitOutside, lines, waitForBranch, waitForFile } = require('./repositories');

const LINK = '[x](command:workbench.action.showCommands)';
const ICON = 'a$(bug)b';

function createRepository() {
  const repo = Repository.create({ 'a.txt': lines('first'), 'docs/old.txt': 'old\n', [LINK]: 'base\n' });
  repo.git('tag', 'v1');
  repo.commit({ 'a.txt': lines(), 'docs/old.txt': 'revised\n', 'docs/new.txt': 'new\n' }, 'Second thoughts');
  repo.side('deps', { 'web/package-lock.json': '{}', 'Cargo.lock': '', 'vendor/x/go.sum': '' });
  return repo.side('topic', { 'a.txt': lines('topic') }).side(ICON, { [LINK]: 'theirs\n' });
}

/** Runs in the page. The labels that are wider than their buttons. */
function cutOff(buttons) {
  const isCutOff = (button) => {
    const label = button.ownerDocument.createRange();
    label.selectNodeContents(button);
    const [inner, outer] = [label, button].map((each) => each.getBoundingClientRect());
    return inner.left < outer.left || inner.right > outer.right;
  };
  return buttons.filter(isCutOff).map((button) => button.innerText);
}

describe('your changes', () => {
  const shared = sharedWindow(() => ({ repos: [createRepository()] }));

  async function checkOut(text, row = text) {
    await shared.window.openCheckout(text);
    await shared.window.pick(row);
  }

  async function openFile(name, text) {
    const { window } = shared;
    await window.page.locator('.explorer-folders-view').getByText(name, { exact: true }).click();
    await window.waitForEditorText(text);
    await window.page.locator('.view-lines').click();
  }

  describe('in the way of a switch', () => {
    it('are asked about with every answer readable in a narrow window', async () => {
      const { window, repo } = shared;
      const before = repo.write({ 'a.txt': lines('mine') }).snapshot();
      const wide = window.page.viewportSize();
      await window.page.setViewportSize({ ...wide, width: 520 });
      try {
        await checkOut('topic');
        await window.waitForDialog('in the way');
        const buttons = window.page.locator('.monaco-dialog-box .monaco-button');
        assert.deepEqual([await buttons.count(), await buttons.evaluateAll(cutOff)], [4, []]);
        await window.answerDialog('Cancel');
        assert.deepEqual(repo.snapshot(), before);
      } finally {
        await window.page.setViewportSize(wide);
      }
    });

    it('are saved first when they are only in an editor', async () => {
      const { window, repo } = shared;
      await openFile('a.txt', 'one');
      await window.press('ControlOrMeta+End');
      await window.paste('typed');
      await checkOut('topic');
      await window.waitForDialog(/in the way[^]*first saves a\.txt/);
      await window.answerDialog('Bring Changes');
      await window.waitForEditorText(/topic.*typed/);
      assert.equal(repo.read('a.txt'), `${lines('topic')}typed`);
    });
  });

  describe('left on a branch', () => {
    const waitForHover = (pattern) =>
      until(
        `${pattern} in the hover`,
        () => shared.window.statusBarItem(),
        (item) => pattern.test(item?.ariaLabel),
      );

    /** The edit is in nobody's way, so only the row's action leaves it. */
    async function leaveFor(branch) {
      const { window, repo } = shared;
      repo.write({ 'docs/new.txt': 'mine\n' });
      await window.openCheckout(branch);
      await window.focusRow(branch);
      await window.press('ControlOrMeta+.');
      await window.pick('Switch and Leave Changes Here');
      await window.waitForToast('Your changes are waiting on');
      assert.deepEqual([repo.branch, repo.status()], [branch, []]);
    }

    it('come back on return, and one Undo takes back the switch with them', async () => {
      const { window, repo } = shared;
      await leaveFor('topic');
      await waitForHover(/waiting on main/);
      const away = repo.snapshot();
      await checkOut('main', /^main .*changes waiting/);
      await window.waitForToast('Switched to main. The changes that you left on main are back.');
      assert.deepEqual([repo.read('docs/new.txt'), repo.git('stash', 'list')], ['mine\n', '']);
      await waitForHover(/Undo would take back: Switched from topic to main/);

      await window.runCommand('Guided Checkout: Undo Last Checkout');
      await window.waitForToast('Undid');
      assert.deepEqual(repo.snapshot(), away);
      await window.press('F9');
      await checkOut('main');
      await window.answerToast('Undo');
      await window.waitForToast('Undid');
      assert.deepEqual(repo.snapshot(), away);

      await checkOut('main');
      await window.answerToast('Keep Them Aside');
      await window.waitForToast('Undid "Restored the changes left on main"');
      await window.waitForStatusBarItem('changes waiting');
      assert.deepEqual([repo.branch, repo.status()], ['main', []]);
    });

    for (const [reason, prepare] of Object.entries({
      'beside new work': ({ repo }) => repo.write({ 'fresh.txt': 'fresh\n' }),
      'by the setting': async ({ window, repo }) => {
        // The status bar shows when the editor has read the file.
        configure(repo, { 'guidedCheckout.waitingChanges': 'ask', 'guidedCheckout.statusBar': 'off' });
        await window.waitForNoStatusBarItem();
      },
    })) {
      it(`are only offered ${reason}`, async () => {
        const { window, repo } = shared;
        await leaveFor('topic');
        await prepare(shared);
        await checkOut('main');
        await window.waitForToast('Changes that you left on main are waiting');
        assert.equal(repo.read('docs/new.txt'), 'new\n');
        await window.answerToast('Restore Changes');
        await waitForFile(repo, 'docs/new.txt', 'mine\n');
      });
    }

    it('lead the box after a rename and a switch made outside, to be previewed, discarded and restored', async () => {
      const { window, repo } = shared;
      await leaveFor('topic');
      await waitForHover(/waiting on main/);
      await gitOutside(repo, 'branch', '-m', 'main', 'trunk');
      await gitOutside(repo, 'switch', 'trunk');
      try {
        await window.waitForStatusBarItem(/^trunk\s+changes waiting$/);
        await window.press('F9');
        await window.openCheckout();
        await window.waitForPicker(
          ({ rows: [first] }) => first.focused && /^Restore Changes .*new\.txt/.test(first.text),
        );
        await window.press('ControlOrMeta+D');
        await window.waitForEditorText('mine');
        await window.answerToast('Discard Changes');
        await window.waitForStatusBarItem(/^trunk$/);
        await window.answerToast('Undo');
        await window.waitForStatusBarItem('changes waiting');
        await checkOut('', /^Restore Changes/);
        await waitForFile(repo, 'docs/new.txt', 'mine\n');
      } finally {
        await gitOutside(repo, 'branch', '-m', 'trunk', 'main');
      }
    });

    it('are in Recover… once the branch is deleted', async () => {
      const { window, repo } = shared;
      await gitOutside(repo, 'switch', '-c', 'doomed');
      await leaveFor('topic');
      await gitOutside(repo, 'branch', '-D', 'doomed');
      await window.runCommand('Guided Checkout: Recover…');
      await window.pick(/^Changes left on doomed .*docs\/new\.txt/);
      await window.pick(/^Restore Changes/);
      await waitForFile(repo, 'docs/new.txt', 'mine\n');
    });
  });

  it('that came along are noted in the status bar, and a hook and a tag are named', async () => {
    const { window, repo } = shared;
    repo.write({ 'docs/new.txt': 'mine\n' });
    await window.runCommand('Git: Refresh');
    await window.openCheckout('topic');
    await window.waitForPicker(({ title }) => title.includes('1 changed file comes along'));
    await window.pick('topic');
    await window.waitForStatusBarItem('Switched to topic. Your changes came along.', 'status.extensionMessage');
    assert.deepEqual(await window.toasts(), []);

    repo.hook('post-checkout', 'seq 5; echo Run make migrate');
    try {
      await checkOut('v1');
      await window.answerDialog('Discard Changes');
      await window.waitForToast(/^Switched to v1\..* The post-checkout hook says: …4 5 Run make migrate\.$/);
      await window.runCommand('Git: Refresh');
      await window.waitForStatusBarItem('v1 (detached)');
    } finally {
      repo.write({ '.git/hooks/post-checkout': null });
    }
  });

  it('are left behind by a key, and found again as a stash from another branch', async () => {
    const { window, repo } = shared;
    repo.write({ 'docs/new.txt': 'mine\n' });
    await window.openCheckout('topic');
    await window.focusRow('topic');
    await window.press('ControlOrMeta+L');
    await window.waitForToast('Your changes are waiting on main');
    await checkOut('stash', /^Changes left on main Restore Changes onto topic.*docs\/new\.txt/);
    await window.waitForToast('Your changes to docs/new.txt from main are now on topic.');
    assert.deepEqual([repo.read('docs/new.txt'), repo.git('stash', 'list')], ['mine\n', '']);
  });

  it('stay when a worktree is made, unless they are taken along', async () => {
    const { window, repo } = shared;
    repo.write({ 'docs/new.txt': 'mine\n' });
    await window.runCommand('Git: Refresh');
    await window.openCheckout('topic');
    await window.focusRow('topic');
    await window.press('ControlOrMeta+.');
    await window.pick('New Worktree');
    const { value: folder } = await window.waitForPicker(({ title }) => title === 'New Worktree');
    await window.press('Enter');
    await window.waitForToast('Your changes stay here.');
    await window.answerToast('Take Changes Along');
    await window.waitForToast('Your changes are now in');
    const other = new Repository(folder);
    assert.deepEqual([repo.status(), other.read('docs/new.txt')], [[], 'mine\n']);
    await window.answerToast('Undo');
    await window.waitForToast('Undid "Took 1 file along');
    assert.deepEqual([repo.read('docs/new.txt'), other.status()], ['mine\n', []]);
  });

  it('hear in one notification of lock files and a diverged upstream, and can reset', async () => {
    const { window, repo } = shared;
    repo.git('branch', '--set-upstream-to=topic', 'deps');
    await checkOut('deps');
    await window.waitForToast(/1 commit behind\. Dependencies changed: Cargo\.lock, web\/package-lock\.json\.$/);
    const buttons = (await window.toasts()).map((toast) => toast.buttons);
    assert.deepEqual(buttons, [['Pull', 'Reset to Upstream…', 'Undo']]);
    await until(
      'the hover',
      () => window.statusBarItem(),
      ({ ariaLabel }) => ariaLabel.includes('topic: 1 ahead, 1 behind'),
    );
    await window.answerToast('Reset to Upstream…');
    await window.waitForDialog('The branch loses 1 commit');
    await window.answerDialog('Reset Branch');
    await window.waitForToast('The branch was reset');
    assert.equal(repo.oid('deps'), repo.oid('topic'));
  });

  it('are recovered from a backup after a preview', async () => {
    const { window, repo } = shared;
    repo.write({ 'a.txt': lines('precious') });
    await checkOut('a.txt', /^a\.txt Restore/);
    await window.answerDialog('Discard Changes');
    await window.waitForToast('Restored a.txt');

    await window.runCommand('Guided Checkout: Recover…');
    await window.pick(/^Restored 1 file .*just now.*a\.txt/);
    await window.focusRow(/^a\.txt Restore this file/);
    await window.press('ControlOrMeta+D');
    await window.waitForEditorText('precious');
    assert.equal(repo.read('a.txt'), lines());
    await window.answerToast('Restore');
    await waitForFile(repo, 'a.txt', lines('precious'));
  });

  it('are found in the history by any of their files, and an older entry says what its Undo changes', async () => {
    const { window, repo } = shared;
    const names = ['a.txt', 'docs/new.txt', 'docs/old.txt', LINK, 'web/zebra.txt'];
    repo.write(Object.fromEntries(names.map((name) => [name, 'mine\n'])));
    await gitOutside(repo, 'add', '--all');
    const before = repo.snapshot();
    await checkOut('-f topic', /^topic/);
    await window.answerDialog('Discard Changes');
    await window.waitForToast('were discarded');
    await checkOut('deps');
    await window.waitForToast('Dependencies changed');
    await window.press('F9');

    await window.openCheckout();
    await window.page.getByRole('button', { name: 'Show History' }).click();
    await window.waitForRow(/^Switched from topic to deps/);
    await window.type('zebra');
    await window.waitForPicker(({ rows }) => rows.length === 1);
    await window.pick(/^Switched from main to topic, discarding 5 files.*web\/zebra\.txt/);
    await window.pick(/^Undo Switches to main\. Puts back your changes to/);
    await window.waitForToast('Undid "Switched from main to topic, discarding 5 files". You are on main.');
    assert.deepEqual(repo.snapshot(), before);

    await window.runCommand('Guided Checkout: Undo Last Checkout');
    const { buttons } = await window.waitForToast('Redid "Switched from main to topic, discarding 5 files"');
    assert.deepEqual(buttons, ['Undo', 'Show History']);
    assert.deepEqual([repo.branch, repo.status()], ['deps', []]);
  });

  it('are restored only in the parts that are ticked', async () => {
    const { window, repo } = shared;
    repo.write({ 'a.txt': lines('keep', 'drop') });
    await checkOut('-p a.txt', /^a\.txt Choose parts/);
    await window.waitForRow('"keep" becomes "one"');
    await window.focusRow('"drop" becomes "ten"');
    await window.press('Space');
    await window.press('Enter');
    await waitForFile(repo, 'a.txt', lines('keep'));
    await window.waitForToast('Restored a.txt');
  });

  describe('with Restore from…', () => {
    it('the open file goes back to a commit in its history', async () => {
      const { window, repo } = shared;
      await openFile('a.txt', 'one');
      await window.runCommand('Guided Checkout: Restore from…');
      await window.pick(repo.oid('v1').slice(0, 7));
      await window.waitForEditorText('first');
      assert.deepEqual(repo.status(), ['M  a.txt']);
    });

    it('a file in Source Control loses its unstaged edits only', async () => {
      const { window, repo } = shared;
      repo.write({ 'a.txt': lines('staged') });
      await gitOutside(repo, 'add', 'a.txt');
      repo.write({ 'a.txt': lines('staged', 'unstaged') });
      await window.runCommand('Git: Refresh');
      await window.press('Control+Shift+G');
      await window.page.locator('.scm-view').getByText('a.txt', { exact: true }).nth(1).click({ button: 'right' });
      await window.chooseMenuItem('Restore from…');
      await window.pick('As last staged or committed');
      await window.answerDialog('Discard Changes');
      await window.waitForToast('Restored a.txt');
      assert.equal(repo.read('a.txt'), lines('staged'));
    });

    it('a folder in the Explorer is made to match a tag, after a preview', async () => {
      const { window, repo } = shared;
      await window.page.locator('.explorer-folders-view').getByText('docs', { exact: true }).click({ button: 'right' });
      await window.chooseMenuItem('Restore from…');
      await window.waitForPicker(({ title }) => title === 'Restore docs');
      await window.paste('v1');
      await window.pick(/^v1/);
      await window.waitForRow('keep newer files');
      await window.focusRow('match exactly (removes 1 file)');
      await window.press('ControlOrMeta+D');
      await window.answerToast('Restore');
      await window.waitForToast('Restored');
      assert.deepEqual(repo.status(), ['D  docs/new.txt', 'M  docs/old.txt']);
    });
  });

  it('on a detached commit are kept in a branch', async () => {
    const { window, repo } = shared;
    await gitOutside(repo, 'switch', '--detach');
    await gitOutside(repo, 'commit', '--allow-empty', '--message', 'Loose');
    const loose = repo.oid('HEAD');
    await checkOut('topic');
    await window.answerDialog('Keep in a Branch');
    await window.waitForPicker(({ title }) => title === 'New Branch');
    await window.paste('kept');
    await window.press('Enter');
    await waitForBranch(repo, 'topic');
    assert.equal(repo.oid('kept'), loose);
  });

  it('in a file named like a link, on the way to a branch named like an icon, stay text', async () => {
    const { window, repo } = shared;
    const plain = (text) => text.replaceAll('\u2060', '');
    const assertText = async (what, read, ...names) => {
      await until(
        what,
        async () => plain((await read()) ?? ''),
        (text) => names.every((name) => text.includes(name)),
      );
      // The built-in branch item does draw the icon, once it has caught up.
      const icon = '.codicon-bug:not([id^="status.scm."] *)';
      const markup = window.page.locator(`a[href^="command:"], a[data-href^="command:"], ${icon}`);
      assert.equal(await markup.count(), 0, what);
    };
    const rows = async () => (await window.picker()).rows.map((row) => row.text).join();
    repo.write({ [LINK]: 'mine\n' });

    await window.openCheckout(LINK);
    await assertText('the row of the file', rows, `${LINK} Restore file`);
    await window.press('ControlOrMeta+A');
    await window.paste(ICON);
    await assertText('the row of the branch', rows, `${ICON} `, `Write ${LINK}`);
    await window.press('ControlOrMeta+.');
    await window.pick('Create Branch');
    await window.waitForPicker(({ title }) => title === 'New Branch');
    await window.paste(ICON);
    await assertText('the name check', async () => (await window.picker()).message, `${ICON} already exists`);
    await window.press('Escape');

    await checkOut(ICON);
    const toasts = async () => (await window.toasts()).map(({ text }) => text).join();
    await assertText('the question', async () => (await window.dialog())?.text, `in the way of ${ICON}`, LINK);
    await window.answerDialog('Discard Changes');
    await assertText('the notification', toasts, 'discarded', ICON, LINK);
    assert.ok((await window.waitForStatusBarItem(ICON)).ariaLabel.includes(ICON));
  });
});
