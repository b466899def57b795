// What the product is for, in the demo's repository. These are the journeys of `npm test`.
const assert = require('node:assert/strict');
const { until } = require('../../../scripts/setup/until');
const { sharedWindow } = require('./editor');
const { demoRepository, gitOutside, runningAction, waitForBranch } = require('./repositories');

describe('every day', () => {
  const shared = sharedWindow(() => ({ repos: [demoRepository()] }));

  async function checkOut(text, row = text) {
    await shared.window.openCheckout(text);
    await shared.window.pick(row);
  }

  async function assertUndoButtonRestores(before) {
    await shared.window.answerToast('Undo');
    await shared.window.waitForToast('Undid');
    assert.deepEqual(shared.repo.snapshot(), before);
  }

  it('the palette has the commands, but for those that belong to rows, and opens the box', async () => {
    const { window } = shared;
    await window.press('F1');
    await window.waitForPicker();
    await window.paste('Guided Checkout: ');

    const ours = ({ rows }) => rows.flatMap((row) => /^Guided Checkout: (.*)/.exec(row.label)?.[1] ?? []);
    const picker = await window.waitForPicker((picker) => ours(picker).length > 6);
    assert.deepEqual(ours(picker).sort(), [
      'Checkout…',
      'Clean Up Branches…',
      'Recover…',
      'Restore from…',
      'Show Log',
      'Switch to Previous Branch',
      'Undo Last Checkout',
    ]);
    await window.pick('Guided Checkout: Checkout…');
    await window.waitForPicker(({ title }) => title.startsWith('Checkout in shop'));
  });

  it('the status bar reads well, and opens the box on a click', async () => {
    const { window } = shared;
    assert.match((await window.statusBarItem()).ariaLabel, /^shop is on main\. Select to check out/);
    await window.page.locator('.statusbar-item[id$="guidedCheckout.branch"]').click();
    await window.waitForPicker(({ title }) => title.startsWith('Checkout in shop'));
  });

  it('xxx is offered on two remotes and as a file, and the chosen remote is tracked', async () => {
    const { window, repo } = shared;
    await window.openCheckout('xxx');
    await window.waitForRow('(+3 −1)');
    const { title, rows } = await window.picker();
    assert.equal(title, 'Checkout in shop · "xxx" has 3 meanings');
    assert.deepEqual(
      rows.map(({ label, description }) => `${label}: ${description}`),
      [
        'origin1/xxx: Create xxx tracking origin1',
        'origin2/xxx: Create xxx tracking origin2',
        'xxx: Restore file, discarding your changes (+3 −1)',
      ],
    );
    assert.match(rows[0].ariaLabel, /^origin1\/xxx, Create xxx tracking origin1, 2 days ago · .+ · Fix rounding/);

    await window.pick(/^origin2\/xxx/);
    await window.waitForStatusBarItem('xxx');
    assert.equal(repo.upstream('xxx'), 'origin2 refs/heads/xxx');
    // A slow switch shows its progress until it ends.
    await until('the action to end', () => !runningAction(repo));
    await until(
      'no notification',
      () => window.toasts(),
      (toasts) => toasts.length === 0,
      3000,
    );
  });

  it('xxx as a file is restored after a question, and Undo brings the edits back', async () => {
    const { window, repo } = shared;
    const before = repo.snapshot();
    await checkOut('xxx', /^xxx Restore file/);
    await window.answerDialog('Discard Changes');
    await window.waitForToast('Restored xxx');
    assert.deepEqual([repo.branch, repo.status()], ['main', []]);
    await assertUndoButtonRestores(before);
  });

  describe('edits in the way', () => {
    const BRANCH = 'feature/gift-cards';

    async function answer(choice) {
      await checkOut(BRANCH);
      await shared.window.waitForDialog(/^Your changes are in the way of feature\/gift-cards\.\s+xxx/);
      assert.deepEqual(await shared.window.toasts(), []);
      await shared.window.answerDialog(choice);
    }

    it('are discarded, and come back with the Undo button, staged or not', async () => {
      const { window, repo } = shared;
      await gitOutside(repo, 'add', 'xxx');
      const before = repo.write({ xxx: `${repo.read('xxx')}- Go home\n` }).snapshot();
      await answer('Discard Changes');
      await window.waitForToast('Your changes to xxx were discarded');
      assert.deepEqual([repo.branch, repo.status()], [BRANCH, []]);
      await assertUndoButtonRestores(before);
    });

    it('are brought along, and Undo Last Checkout takes them home', async () => {
      const { window, repo } = shared;
      const before = repo.snapshot();
      await answer('Bring Changes');
      await waitForBranch(repo, BRANCH);
      await until('the action to end', () => !runningAction(repo));
      assert.match(repo.read('xxx'), /gift cards too[^]*Tell support/);
      await window.runCommand('Guided Checkout: Undo Last Checkout');
      await window.waitForToast('Undid');
      assert.deepEqual(repo.snapshot(), before);
    });

    it('are left, and are back on return', async () => {
      const { window, repo } = shared;
      const before = repo.snapshot();
      await answer('Leave Changes');
      await window.waitForToast('Your changes are waiting on');
      assert.deepEqual([repo.branch, repo.status()], [BRANCH, []]);
      await checkOut('main', /^main .*changes waiting/);
      await window.waitForToast('Switched to main. The changes that you left on main are back.');
      assert.deepEqual(repo.snapshot(), before);
    });
  });
});
