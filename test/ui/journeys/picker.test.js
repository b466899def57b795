const assert = require('node:assert/strict');
const { until } = require('../../../scripts/setup/until');
const { sharedWindow } = require('./editor');
const { demoRepository, gitOutside, waitForBranch } = require('./repositories');

describe('the picker', () => {
  const shared = sharedWindow(() => ({ repos: [demoRepository()] }));
  const configure = (settings) => shared.repo.write({ '.vscode/settings.json': JSON.stringify(settings) });

  it('opens from the title of Source Control', async () => {
    const { window } = shared;
    await window.press('Control+Shift+G');
    await window.page.locator('.part.sidebar .scm-view').first().hover();
    await window.page
      .locator('.part.sidebar')
      .getByRole('button', { name: /^Checkout…/ })
      .first()
      .click();
    await window.waitForPicker(({ title }) => title.startsWith('Checkout in shop'));
  });

  describe('on a paste and Enter in one go', () => {
    /** Both in one task of the page, so that no row can have been drawn in between however slow the machine. */
    async function pasteAndEnter(text) {
      await shared.window.openCheckout();
      await shared.window.page.locator('.quick-input-box input').evaluate((input, text) => {
        const { KeyboardEvent } = input.ownerDocument.defaultView;
        input.ownerDocument.execCommand('insertText', false, text);
        input.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter', code: 'Enter', keyCode: 13, bubbles: true }));
      }, text);
    }

    for (const [text, row, what] of [
      ['brand-new', /^brand-new Create branch/, 'creates no branch'],
      ['cd ../api && git checkout -b hotfix', /Left out, and not run: cd/, 'leaves out no step unseen'],
      ['xxx', /^origin2\/xxx/, 'picks no remote'],
      ['paymnets', /^origin1\/payments/, 'takes no guess'],
    ]) {
      it(what, async () => {
        const { window, repo } = shared;
        const before = repo.git('branch', '--format=%(refname)');
        await pasteAndEnter(text);
        await window.waitForRow(row);

        // Had the first Enter been taken, this picker would be gone.
        await window.press('ControlOrMeta+A');
        await window.paste('fix/empty-cart');
        await window.pick(/^fix\/empty-cart/);
        await waitForBranch(repo, 'fix/empty-cart');
        assert.equal(repo.git('branch', '--format=%(refname)'), before);
      });
    }

    it('runs a single meaning', async () => {
      await pasteAndEnter('payments');
      await shared.window.waitForStatusBarItem('payments');
      assert.equal(shared.repo.upstream('payments'), 'origin1 refs/heads/payments');
    });
  });

  it('is right about branches made and deleted outside a moment ago', async () => {
    const { window, repo } = shared;
    repo.git('branch', 'fix/just-made');
    repo.git('branch', '-D', 'fix/empty-cart');
    await window.openCheckout();
    const labels = (await window.picker()).rows.map((row) => row.label);
    assert.ok(labels.includes('fix/just-made') && !labels.includes('fix/empty-cart'), labels.join());
  });

  it('does not act on a row whose branch was deleted while it was shown', async () => {
    const { window, repo } = shared;
    await window.openCheckout('fix/empty-cart');
    await window.waitForPicker(({ rows }) => rows.length === 1);
    repo.git('branch', '-D', 'fix/empty-cart');
    await window.press('Enter');
    await window.waitForPicker(({ title }) => title.includes('Nothing is called'));
    assert.equal(repo.branch, 'main');
  });

  it('has the second actions of a row on Ctrl+.', async () => {
    const { window, repo } = shared;
    await window.openCheckout('xxx');
    await window.focusRow(/^origin2\/xxx/);
    await window.press('ControlOrMeta+.');
    await window.pick('Always Prefer origin2');
    await window.waitForPicker(({ value, rows }) => value === 'xxx' && rows[0]?.label === 'origin2/xxx');
    assert.equal(repo.git('config', 'checkout.defaultRemote'), 'origin2');

    await window.press('ControlOrMeta+.');
    await window.pick('Checkout (Detached)');
    await window.waitForStatusBarItem('(detached)');
    assert.equal(repo.oid('HEAD'), repo.oid('origin2/xxx'));
  });

  it("has only a row's own actions in its menu, and lists its commits on the way back to the box", async () => {
    const { window } = shared;
    await window.openCheckout();
    assert.match((await window.picker()).placeholder, /\. actions · \S+D preview/);
    await window.paste('gift');
    await window.focusRow(/^feature\/gift-cards/);
    await window.press('ControlOrMeta+.');
    await window.waitForRow(/^Show Commits 1 commit beyond origin1\/main/);
    assert.deepEqual(
      (await window.picker()).rows.map(({ label }) => label),
      [
        'Switch and Leave Changes Here',
        'Preview Changes',
        'Show Commits',
        'Insert and Keep Typing',
        'Create Branch from Here…',
        'Open in a New Worktree…',
        'Checkout (Detached)',
        'Rename Branch…',
        'Delete Branch',
      ],
    );
    await window.pick('Show Commits');
    await window.waitForRow(shared.repo.git('log', '-1', '--format=%s', 'feature/gift-cards'));
    await window.pick('Back to the List');
    await window.waitForPicker(({ title, value }) => title.startsWith('Checkout in') && value === 'gift');
  });

  it('has Create Branch… and Clean Up in its title', async () => {
    const { window } = shared;
    const press = (name) => window.page.locator('.quick-input-titlebar').getByRole('button', { name }).click();
    await window.openCheckout('cart');
    await window.waitForRow('empty-cart');
    await press('Create Branch…');
    await window.waitForPicker(({ value }) => value === '-b cart');
    await window.waitForRow(/^cart Create branch from main/);
    await press('Clean Up Branches…');
    await window.waitForPicker(({ title }) => title.startsWith('Clean Up'));
    await window.press('Escape');
    await window.openCheckout();
    await press('Create Branch…');
    await window.waitForPicker(({ title }) => title === 'New Branch');
  });

  it('previews a row on Ctrl+D, and goes on from the preview', async () => {
    const { window, repo } = shared;
    await window.openCheckout('xxx');
    await window.focusRow(/^origin1\/xxx/);
    await window.press('ControlOrMeta+D');
    await window.waitForEditorText('Math.round');
    assert.deepEqual(await window.tabs(), ['price.js (origin1/xxx since it forked)']);
    await window.answerToast('Compare with Working Tree');
    await until('the second view', async () => (await window.tabs()).join() === 'price.js (Now ↔ origin1/xxx)');
    await window.waitForToast('This is a preview');
    assert.equal(repo.branch, 'main');

    await window.answerToast('Checkout');
    await window.waitForStatusBarItem('xxx');
    assert.deepEqual(await window.tabs(), []);
  });

  it('previews several files together, and comes back to the same text', async () => {
    const { window } = shared;
    await window.openCheckout('v1.0.0');
    await window.focusRow(/^v1\.0\.0/);
    await window.press('ControlOrMeta+D');
    await window.waitForEditorText('Orders leave');
    await window.answerToast('Back to the List');
    await window.waitForPicker(({ value }) => value === 'v1.0.0');
    assert.deepEqual(await window.tabs(), []);
  });

  it('names a new branch by the git.branchPrefix setting, and checks the name as it is typed', async () => {
    const { window, repo } = shared;
    configure({ 'git.branchPrefix': 'sam/' });
    await until('the editor to read the setting', async () => {
      await window.press('Escape');
      await window.openCheckout('v1.1.0');
      await window.focusRow(/^v1\.1\.0/);
      await window.press('ControlOrMeta+.');
      await window.pick('Create Branch');
      return (await window.waitForPicker(({ title }) => title === 'New Branch')).value === 'sam/';
    });

    await window.type('a..');
    await window.waitForPicker(({ message }) => message.includes('does not allow ".."'));
    await window.press('Enter');
    await window.press('Backspace');
    await window.press('Backspace');
    await window.type(' fix');
    await window.waitForPicker(({ message }) => message === 'The branch will be called sam/a-fix');
    await window.press('Enter');
    await waitForBranch(repo, 'sam/a-fix');
    assert.equal(repo.oid('HEAD'), repo.oid('v1.1.0^{commit}'));
  });

  it('shows what can be typed, and starts the chosen form', async () => {
    const { window } = shared;
    await window.openCheckout();
    await window.page.getByRole('button', { name: 'What You Can Type' }).click();
    await window.waitForRow('The previous branch');
    await window.press('Escape');
    await window.waitForRow('Current branch');

    await window.type('?');
    await window.pick('A new branch');
    await window.waitForPicker(({ title, value }) => title.startsWith('Checkout in') && value === '-b ');
    await window.type('mine');
    await window.pick(/^mine Create branch/);
    await window.waitForStatusBarItem('mine');
  });

  it('logs each git command with its duration', async () => {
    const { window } = shared;
    await window.runCommand('Guided Checkout: Show Log');
    await window.waitForEditorText(/shop> git .*? \[\d+ ms\]/);
  });

  describe('and its status-bar item', () => {
    it('tells a new user once how to hide the built-in one', async () => {
      const { window } = shared;
      await window.page.locator('.statusbar-item', { hasText: 'Branch shown twice?' }).click();
      await window.page.locator('.getting-started-step.expanded', { hasText: 'Source Control Checkout' }).waitFor();
      await window.page.locator('.statusbar-item[id$="guidedCheckout.hint"]').waitFor({ state: 'hidden' });
      await window.page.reload();
      await window.waitForStatusBarItem('main');
      assert.equal(await window.page.locator('.statusbar-item[id$="guidedCheckout.hint"]').count(), 0);
    });

    it('follows git run outside through a switch, a detached commit, a merge and a rebase', async () => {
      const { window, repo } = shared;
      const follows = async (args, text) => {
        await gitOutside(repo, ...args.split(' '));
        // The marks for edits come from Source Control, in its own time.
        const read = async () => (await window.statusBarItem())?.text.replace(/[*+!]/g, '');
        await until(`${text} in the status bar`, read, (shown) => shown === text);
      };
      await follows('switch --detach --force v1.1.0', 'v1.1.0 (detached)');
      await follows('switch --detach origin1/payments~0', `${repo.oid('origin1/payments').slice(0, 7)} (detached)`);
      await follows('switch fix/empty-cart', 'fix/empty-cart');
      await follows('merge --no-commit origin1/xxx', 'fix/empty-cart (merging)');
      await follows('merge --abort', 'fix/empty-cart');
      await follows('rebase --exec false origin1/xxx', 'fix/empty-cart (rebasing)');
      await follows('rebase --abort', 'fix/empty-cart');
    });

    it('is an icon, or nothing, by its setting', async () => {
      const { window } = shared;
      configure({ 'guidedCheckout.statusBar': 'icon' });
      assert.match((await window.waitForStatusBarItem(/^$/)).ariaLabel, /is on main/);
      configure({ 'guidedCheckout.statusBar': 'off' });
      await window.waitForNoStatusBarItem();
      configure({});
      await window.waitForStatusBarItem('main');
    });

    it('stands alone once the built-in one is hidden as the walkthrough says', async () => {
      const { window } = shared;
      const step = require('../../../package.nls.json')['walkthrough.statusBar.description'];
      const [, name] = /\*\*(.+?)\*\*/.exec(step);
      await window.page.locator('.part.statusbar').click({ button: 'right' });
      await window.chooseMenuItem(name);
      await window.waitForNoStatusBarItem('status.scm.0');
      await window.waitForStatusBarItem(/^main\*$/);
    });
  });
});
