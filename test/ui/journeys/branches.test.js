// A branch from start to finish, in a window as narrow as a split screen's.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { until } = require('../../../scripts/setup/until');
const { Repository } = require('../../support/repository');
const { sharedWindow, version } = require('./editor');
const { gitOutside, waitForBranch } = require('./repositories');

/** `main` is one commit ahead of `origin/main`, which has squashed `fix/cart-total` and `gift-cards`. */
function shop() {
  const repo = Repository.create({ '.gitignore': '.env\n' });
  for (const name of ['fix/cart-total', 'gift-cards', 'search-filters']) repo.side(name, { [`${name}.js`]: 'work\n' });
  const server = repo.server('origin');
  for (const name of ['fix/cart-total', 'gift-cards']) {
    server.git('merge', '-q', '--squash', `origin/${name}`);
    server.git('commit', '-qm', `Squash ${name}`);
  }
  repo.git('fetch', '-q', 'origin');
  repo.git('branch', '-qu', 'origin/main');
  repo.commit({ 'oops.js': 'made on main\n' });
  return { repos: [repo] };
}

const branches = (repo) => repo.git('branch', '--format=%(refname:short)').split('\n');

describe('a branch from start to finish', () => {
  const shared = sharedWindow(shop, { viewport: { width: 520, height: 700 } });
  const photograph = (name) =>
    process.env.SCREENSHOTS && shared.window.screenshot(`${process.env.SCREENSHOTS}/${name}.png`);

  async function chooseAction(text, action) {
    await shared.window.openCheckout(text);
    await shared.window.focusRow(new RegExp(`^${text}`));
    await shared.window.press('Control+.');
    const row = await shared.window.waitForRow(action);
    await photograph(`actions-${text}`);
    await shared.window.pick(action);
    return row;
  }

  it('lists where a new name can start, and moves commits off main with one Undo', async () => {
    const { window, repo } = shared;
    const before = repo.snapshot();
    await window.openCheckout('-b rescue main');
    await window.waitForRow('main is 2 commits behind');
    await photograph('start-named');
    await window.press('Escape');
    await window.openCheckout('-b rescue');
    const { rows } = await window.waitForPicker(({ rows }) => rows[0]?.label === 'rescue');
    assert.deepEqual(
      rows.map(({ text }) => text),
      ['from main', 'from origin/main, fetched first']
        .map((start) => `rescue Create branch ${start}`)
        .concat('rescue Create branch, moving 1 commit off main'),
    );
    await photograph('start');
    await window.pick('moving 1 commit');
    await window.waitForToast('main is back at origin/main');
    await window.answerToast('Undo');
    await window.waitForToast('Undid');
    assert.deepEqual(repo.snapshot(), before);
  });

  it('opens a worktree with its .env, and then says whether that has edits', async () => {
    const { window, repo } = shared;
    repo.write({ '.env': 'secret\n' });
    await chooseAction('search-filters', 'New Worktree');
    await window.waitForPicker(({ title }) => title === 'New Worktree');
    await window.press('Control+A');
    await window.paste('../search');
    await window.press('Enter');
    await window.waitForDialog('.env');
    await photograph('env');
    await window.answerDialog('Copy');
    await window.waitForToast('Copied .env');
    assert.equal(repo.read('../search/.env'), 'secret\n');
    repo.write({ '../search/notes.txt': 'notes\n' });
    await window.openCheckout('search-filters');
    await window.waitForRow('Worktree has changes');
    await photograph('held');
  });

  it('cleans up the squashed branches but for one that the user unticks, and brings them back', async () => {
    const { window, repo } = shared;
    const before = repo.snapshot();
    await window.runCommand('Guided Checkout: Clean Up Branches…');
    await window.waitForPicker(({ rows, busy }) => !busy && rows.length === 2);
    await window.focusRow('gift-cards merged into origin/main');
    await window.press('Space');
    await photograph('clean-up');
    await window.pick('gift-cards');
    await window.waitForToast('Deleted fix/cart-total.');
    assert.deepEqual(branches(repo), ['gift-cards', 'main', 'search-filters']);
    await window.answerToast('Undo');
    await window.waitForToast('Undid "Deleted fix/cart-total"');
    assert.deepEqual(repo.snapshot(), before);
  });

  it('counts what Clean Up deletes, and asks about ticked rows that a filter hides', async () => {
    const { window, repo } = shared;
    await window.runCommand('Guided Checkout: Clean Up Branches…');
    await window.waitForPicker(({ placeholder, busy }) => !busy && placeholder === 'Press Enter to delete 2 branches');
    if (version === 'current') await window.page.getByRole('button', { name: 'Delete 2 Branches' }).waitFor();
    await window.type('gift');
    await window.waitForPicker(({ rows }) => rows.length === 1);
    const pressEnter = async () => {
      await window.focusRow('gift-cards');
      await window.press('Enter');
      return window.waitForDialog('1 selected branch does not contain "gift"');
    };
    assert.match((await pressEnter()).text, /fix\/cart-total/);
    await photograph('clean-up-filtered');
    await window.answerDialog('Cancel');
    await pressEnter();
    await window.answerDialog('Delete Only 1 Matching');
    await window.waitForToast('Deleted gift-cards.');
    assert.deepEqual(branches(repo), ['fix/cart-total', 'main', 'search-filters']);
  });

  it('deletes one branch from its row, saying what only it holds', async () => {
    const { window, repo } = shared;
    assert.match((await chooseAction('search-filters', 'Delete Branch')).label, /^Delete Branch$/);
    await window.waitForDialog('1 commit that no other branch or tag has');
    await photograph('delete');
    await window.answerDialog('Delete Branch');
    await until('the branch to go', () => !branches(repo).includes('search-filters'));
  });

  it('renames a branch to a tidied name, and finishes it while it is the current one', async () => {
    const { window, repo } = shared;
    await gitOutside(repo, 'switch', 'gift-cards');
    await chooseAction('gift-cards', 'Rename Branch…');
    await window.waitForPicker(({ title }) => title === 'Rename gift-cards');
    await window.press('Control+A');
    await window.paste('SHOP-9: Gift & store cards');
    await window.waitForPicker(({ message }) => message.includes('SHOP-9-gift-store-cards'));
    await window.press('Enter');
    await window.waitForToast('Renamed gift-cards to SHOP-9-gift-store-cards.');
    await chooseAction('SHOP-9-gift-store-cards', 'Delete Branch Switches to main');
    await window.waitForToast(/Switched to main\..* Deleted SHOP-9-gift-store-cards\./);
    assert.deepEqual(branches(repo), ['fix/cart-total', 'main', 'search-filters']);
  });

  it('fetches from the box, and takes the new version of a branch that was force-pushed', async () => {
    const { window, repo } = shared;
    const server = new Repository(repo.path('../server-origin'));
    server.git('branch', '-f', 'review', 'origin/search-filters');
    repo.git('fetch', '-q', 'origin');
    repo.git('branch', '-q', 'review', 'origin/review');
    server.git('branch', '-f', 'review', 'origin/gift-cards');
    await window.openCheckout('review');
    await window.waitForPicker(({ title }) => /fetched just now$/.test(title));
    await window.page.locator('.quick-input-titlebar').getByRole('button', { name: 'Fetch' }).click();
    await window.pick(/^review ↑1 ↓1/);
    await window.waitForToast('origin/review was force-pushed');
    await photograph('force-pushed');
    await window.answerToast('Take the New Version');
    await window.waitForToast('review is now the new version from origin/review.');
    assert.equal(repo.oid('HEAD'), server.oid('review'));
  });

  it('gets out of the remains of a rebase', async () => {
    const { window, repo } = shared;
    fs.mkdirSync(repo.path('.git/rebase-merge'));
    await window.openCheckout('gift-cards');
    await window.pick(/^gift-cards/);
    await window.answerDialog('Quit Rebase');
    await waitForBranch(repo, 'gift-cards');
    await window.waitForToast('Quit the rebase');
  });

  it('marks edits in the status bar, and offers left ones whose stash was dropped', async () => {
    const { window, repo } = shared;
    repo.write({ 'oops.js': 'edited\n' });
    await window.runCommand('Git: Refresh');
    await window.waitForStatusBarItem(/main\*$/);
    await window.openCheckout('git stash && git checkout gift-cards');
    await window.pick('leaving your changes here');
    await window.waitForToast('waiting');
    await gitOutside(repo, 'stash', 'drop');
    await window.openCheckout('main');
    await window.pick(/^main/);
    await window.waitForToast('popped or dropped');
    await photograph('unstashed');
    await window.answerToast('Restore Changes');
    await until('the edit', () => repo.read('oops.js') === 'edited\n');
  });
});
