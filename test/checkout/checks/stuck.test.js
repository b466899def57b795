// States in which git refuses every switch, and the ways out that keep everything.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { findUnstashed } = require('../../../src/checkout/edits/unstashed');
const { checkout, contextFor, runTask, undo, waitingIn } = require('../../support/box');
const { assertUndoes, kinds, lines, shop, switchTo } = require('../../support/examples');
const { readState } = require('../../support/state');

const MINE = lines({ 1: 'mine' });

/** Stopped in a conflict in `a.txt`. */
function stoppedIn(...command) {
  const repo = shop().side('third', { 'c.txt': 'c\n' });
  repo.commit({ 'a.txt': MINE });
  assert.equal(repo.tryGit(...command, 'topic').status, 1);
  return repo;
}

describe('the remains of a rebase', () => {
  for (const folder of ['rebase-merge', 'rebase-apply'])
    for (const files of [[], ['head-name'], ['orig-head', 'onto'], ['applying']])
      it(`are quit: ${folder} with [${files}]`, async () => {
        const repo = shop().write({ 'b.txt': 'mine\n' });
        fs.mkdirSync(repo.path(`.git/${folder}`));
        for (const file of files) repo.write({ [`.git/${folder}/${file}`]: '' });
        const result = await switchTo(repo, 'topic', ['quit']);
        assert.deepEqual([kinds(result), repo.branch, repo.read('b.txt')], [['leftOverRebase'], 'topic', 'mine\n']);
        await undo(repo, result);
        assert.deepEqual([repo.branch, fs.readdirSync(repo.path(`.git/${folder}`)).sort()], ['main', files.toSorted()]);
      });

  it('are quit with every edit kept, where the user has long since moved on', async () => {
    const repo = stoppedIn('rebase');
    repo.git('checkout', '-qf', 'topic');
    const before = readState(repo.write({ 'b.txt': 'mine\n' }));
    const result = await switchTo(repo, 'third', ['quit']);
    assert.deepEqual([repo.branch, repo.status()], ['third', [' M b.txt']]);
    await assertUndoes(repo, result, before);
  });

  it('give up the edits that the rebase had put aside, as a stash', async () => {
    const repo = shop();
    repo.commit({ 'a.txt': MINE });
    repo.write({ 'b.txt': 'mine\n' }).tryGit('rebase', '--autostash', 'topic');
    repo.git('checkout', '-qf', 'main');
    await switchTo(repo, 'topic', ['quit']);
    assert.equal(repo.git('show', 'stash:b.txt'), 'mine');
  });
});

describe('a conflict without a merge under way', () => {
  function conflicted() {
    const repo = shop().side('third', { 'c.txt': 'c\n' }).write({ 'a.txt': MINE });
    repo.git('checkout', '-qm', 'topic');
    repo.git('branch', 'twin');
    return repo;
  }

  it('can be marked as resolved once its markers are gone', async () => {
    const repo = conflicted();
    assert.ok(!(await switchTo(repo, 'twin')).asked[0].choices.includes('markResolved'));
    const before = readState(repo.write({ 'a.txt': 'resolved\n' }));
    const result = await switchTo(repo, 'twin', ['markResolved']);
    assert.deepEqual([repo.branch, repo.status(), repo.read('a.txt')], ['twin', ['M  a.txt'], 'resolved\n']);
    await assertUndoes(repo, result, before);
  });

  const states = {
    'a conflict': conflicted,
    'a merge': () => stoppedIn('merge'),
    'a rebase': () => stoppedIn('rebase'),
    'a cherry-pick': () => stoppedIn('cherry-pick'),
  };
  for (const [name, make] of Object.entries(states))
    it(`does not stop a new branch at HEAD, and nor does ${name}`, async () => {
      const repo = make();
      const [before, status] = [readState(repo), repo.status()];
      const result = await checkout(repo, '-b rescue');
      assert.deepEqual([result.asked, repo.branch, repo.status()], [[], 'rescue', status]);
      await assertUndoes(repo, result, before);
    });
});

describe('changes whose stash was taken elsewhere', () => {
  async function leaveAndReturn(choice, meanwhile) {
    const repo = shop().write({ 'a.txt': lines({ 9: 'mine' }) });
    await switchTo(repo, 'topic', [choice]);
    await meanwhile(repo);
    const find = async ({ backups }) => findUnstashed((await contextFor(repo)).git, backups.at(-1));
    return { repo, find, found: await find(await switchTo(repo, 'main')) };
  }

  it('are found on return, once, and come back from their backup', async () => {
    const { repo, find, found } = await leaveAndReturn('leave', (repo) => repo.git('stash', 'drop'));
    await switchTo(repo, 'topic');
    assert.equal(await find(await switchTo(repo, 'main')), undefined);
    await runTask(repo, { kind: 'recover', backup: found });
    assert.equal(repo.read('a.txt'), lines({ 9: 'mine' }));
  });

  it('are no news while they wait, were brought along, or were discarded here', async () => {
    const waits = await leaveAndReturn('leave', () => {});
    assert.ok(await waitingIn(waits.repo));
    const brought = await leaveAndReturn('bring', (repo) => repo.git('commit', '-qam', 'Mine'));
    const discarded = await leaveAndReturn('leave', (repo) =>
      runTask(repo, { kind: 'discardChanges', stash: { oid: repo.oid('stash'), message: '' } }),
    );
    assert.deepEqual([waits.found, brought.found, discarded.found], [undefined, undefined, undefined]);
  });
});
