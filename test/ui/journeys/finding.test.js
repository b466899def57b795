const assert = require('node:assert/strict');
const { until } = require('../../../scripts/setup/until');
const { Repository } = require('../../support/repository');
const { sharedWindow } = require('./editor');
const { waitForBranch, waitForFile } = require('./repositories');

const DAY = 86_400;

/** `fix-0` is the oldest of sixty. `feature` is behind its upstream, and `done` is merged and has lost its own. */
function createRepository() {
  const repo = Repository.create({ 'src/old.ts': 'precious\n', 'readme.txt': '' }).side('done', { 'done.txt': '' });
  repo.git('merge', '--no-ff', '-m', 'Merge', 'done');
  repo.commit({ 'src/old.ts': null });
  repo.side('spike', { 'spike.txt': 'idea\n' }).git('branch', '-D', 'spike');
  repo.server('origin', 'feature');
  repo.git('fetch', 'origin');
  repo.git('branch', 'feature', 'origin/feature~');
  repo.git('branch', '-u', 'origin/feature', 'feature');
  repo.git('config', 'branch.done.remote', 'origin');
  repo.git('config', 'branch.done.merge', 'refs/heads/done');
  const aged = (name, days, subject) => {
    const author = `Ann Author <ann@example.invalid> ${Math.floor(Date.now() / 1000) - days * DAY} +0000`;
    repo.write({
      '.git/commit': `tree ${tree}\nparent ${parent}\nauthor ${author}\ncommitter ${author}\n\n${subject}\n`,
    });
    repo.git('branch', name, repo.git('hash-object', '-w', '-t', 'commit', '.git/commit'));
  };
  const [tree, parent] = [repo.oid('main^{tree}'), repo.oid('main')];
  for (let number = 0; number < 60; number++) aged(`fix-${number}`, 100 - number, 'Mend it');
  aged('save/crash-loop', 3, 'Round totals to cents');
  aged('a$(bug)b', 200, 'Odd');
  return repo;
}

describe('finding a branch', () => {
  const shared = sharedWindow(() => ({ repos: [createRepository()] }));
  const highlighted = (label) =>
    shared.window.waitForPicker(({ rows }) => rows.find((row) => row.focused)?.label === label);

  for (const text of ['crash save', 'cents totals']) {
    it(`takes "${text}" to the branch, whose row has its state, age, author and subject and no sentence`, async () => {
      const { window, repo } = shared;
      await window.openCheckout(text);
      await highlighted('save/crash-loop');
      await window.pick(/^save\/crash-loop not pushed 3 days ago · Ann Author · Round totals to cents/);
      await waitForBranch(repo, 'save/crash-loop');
    });
  }

  it('says how branches stand, and lists a tracked remote branch only when its remote is named', async () => {
    const { window } = shared;
    await window.openCheckout();
    await window.waitForRow(/^done upstream gone · merged/);
    await window.paste('feat');
    await window.waitForRow(/^feature ↓1/);
    await window.waitForPicker(
      ({ rows }) => rows.some((row) => row.label === 'feat') && !rows.some((row) => row.label === 'origin/feature'),
    );
    await window.paste(' origin');
    await window.waitForRow(/^origin\/feature Switch to feature/);
  });

  it('keeps many matches together above Create, and shows more on request', async () => {
    const { window, repo } = shared;
    await window.openCheckout('fix');
    await window.waitForPicker(({ rows }) => rows[0]?.separator === 'similar names');
    await highlighted('fix-59');
    await window.press('ArrowUp');
    await window.waitForRow(/^fix Create branch/);
    await window.focusRow(/^Show More/);
    await window.press('Enter');
    await highlighted('fix-29');
    for (let row = 0; row < 29; row++) await window.press('ArrowDown');
    await window.pick(/^fix-0 /);
    await waitForBranch(repo, 'fix-0');
  });

  it('highlights Create, and not the match of scattered letters above it', async () => {
    const { window, repo } = shared;
    repo.git('remote', 'remove', 'origin');
    await window.openCheckout('svcrlp');
    assert.equal((await highlighted('svcrlp')).rows[0].label, 'save/crash-loop');
    await window.press('ControlOrMeta+A');
    await window.paste('a$(');
    await window.pick(/^a\$\(bug\)b/);
    await waitForBranch(repo, 'a$(bug)b');
  });

  it('has the start of a new branch in sight beside a long title, and a hash on no row of its own name', async () => {
    const { window } = shared;
    await window.openCheckout('SHOP-9: Keep the basket when the session expires while the customer is paying');
    assert.equal((await window.waitForRow(/^SHOP-9-keep/)).detail, 'Create branch from main');
    await window.press('ControlOrMeta+A');
    await window.paste('save/crash-loop');
    assert.equal(
      (await window.waitForRow(/^save\/crash-loop/)).detail,
      '3 days ago · Ann Author · Round totals to cents',
    );
  });

  it('lists a file for a word only once it has changes', async () => {
    const { window, repo } = shared;
    await window.openCheckout('readm');
    const { rows } = await window.waitForPicker(({ rows }) => rows.some(({ label }) => label === 'readm'));
    assert.ok(!rows.some(({ label }) => label === 'readme.txt'));
    await window.press('Escape');
    repo.write({ 'readme.txt': 'mine\n' });
    await window.runCommand('Git: Refresh');
    await window.waitForStatusBarItem('main*');
    await window.openCheckout('readm');
    await window.waitForRow(/^readme\.txt Restore file/);
  });

  it('deletes the branch that a verb names', async () => {
    const { window, repo } = shared;
    await window.openCheckout('delete done');
    await window.pick(/^done Delete Branch/);
    await window.waitForToast('Deleted done');
    assert.equal(repo.git('branch', '--list', 'done'), '');
  });

  it('recreates a deleted branch', async () => {
    const { window, repo } = shared;
    await window.openCheckout('spike');
    await window.pick(/^spike Recreate deleted branch/);
    await waitForFile(repo, 'spike.txt', 'idea\n');
  });

  it('restores a deleted file', async () => {
    const { window, repo } = shared;
    await window.openCheckout('old.ts');
    await window.pick(/^src\/old\.ts Restore deleted file/);
    await waitForFile(repo, 'src/old.ts', 'precious\n');
  });

  it("follows the editor's settings for order, kinds and details", async () => {
    const { window, repo } = shared;
    const settings = {
      'git.branchSortOrder': 'alphabetically',
      'git.checkoutType': ['local'],
      'git.showReferenceDetails': false,
    };
    repo.git('tag', 'fix-5-tag');
    repo.write({ '.vscode/settings.json': JSON.stringify(settings) });
    const { rows } = await until(
      'the editor to read the settings',
      async () => {
        await window.press('Escape');
        await window.openCheckout('fix 5');
        return window.waitForPicker(({ rows }) => rows[0]?.label === 'fix-5');
      },
      ({ rows }) => rows[0].detail === '',
    );
    assert.deepEqual(
      rows.slice(0, 3).map((row) => row.text),
      ['fix-5', 'fix-50', 'fix-51'],
    );
  });
});
