// A branch's actions: Update Branch, Take the New Version, Rename Branch…, Delete Branch and Remove Worktree.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { isNotPushed } = require('../../../src/checkout/branches/mergeCheck');
const { listSpareWorktrees } = require('../../../src/checkout/worktrees/spareWorktrees');
const { baseBranches } = require('../../../src/resolve/refs/defaultBranch');
const { tidyName } = require('../../../src/resolve/resolve');
const { secondActions } = require('../../../src/resolve/rows/secondActions');
const { NAMING, checkout, contextFor, rowsFor, runTask, scopeOf, waitingIn } = require('../../support/box');
const { assertUndoes, kinds, lines, shop, switchTo } = require('../../support/examples');
const { hasGit, itWhere } = require('../../support/needs');
const { Repository } = require('../../support/repository');
const { readState } = require('../../support/state');

/** A clone that is on `main` and also has `feat`. The server is on `feat`. */
function cloned() {
  const server = shop();
  server.git('switch', '-qc', 'feat');
  server.commit({ 'feat.txt': 'feat\n' });
  server.git('config', 'receive.denyCurrentBranch', 'updateInstead');
  server.git('clone', '-q', '-b', 'main', '.', '../clone');
  const repo = new Repository(server.path('../clone'));
  repo.git('remote', 'set-head', 'origin', 'main');
  repo.git('branch', '-q', 'feat', 'origin/feat');
  return { repo, server };
}

const actionsOf = async (repo, branch) => secondActions((await rowsFor(repo, branch)).first, await scopeOf(repo));
const update = (repo, branch, options) => runTask(repo, { kind: 'updateBranch', branch }, options);

describe('Update Branch', () => {
  it('fetches and fast-forwards a branch without switching, with Undo', async () => {
    const { repo, server } = cloned();
    const tip = server.commit({ 'more.txt': 'more\n' });
    repo.git('fetch', '-q');
    const before = readState(repo);
    const result = await update(repo, 'feat');
    assert.deepEqual([result.commits, repo.oid('feat'), repo.branch], [1, tip, 'main']);
    await assertUndoes(repo, result, before);
    const newest = server.commit({ 'more.txt': 'most\n' });
    await update(repo, 'feat');
    assert.deepEqual([repo.oid('feat'), (await update(repo, 'feat')).backups], [newest, []]);
  });

  it('updates the files of the current branch, around changes', async () => {
    const { repo, server } = cloned();
    repo.git('switch', '-q', 'feat');
    server.commit({ 'a.txt': lines({ 1: 'theirs' }) });
    await update(repo.write({ 'a.txt': lines({ 9: 'mine' }) }), 'feat', { answers: ['bring'] });
    assert.deepEqual([repo.read('a.txt'), repo.status()], [lines({ 1: 'theirs', 9: 'mine' }), [' M a.txt']]);
  });

  it('offers to prune a worktree that holds the branch and whose folder is gone', async () => {
    const { repo, server } = cloned();
    const tip = server.commit({ 'more.txt': 'more\n' });
    repo.git('worktree', 'add', '-q', '../held', 'feat');
    const result = await update(repo.write({ '../held': null }), 'feat', { answers: ['remove'] });
    assert.deepEqual([kinds(result), repo.oid('feat')], [['removeWorktrees'], tip]);
  });

  it('explains a branch that has diverged, or that a worktree holds', async () => {
    const { repo, server } = cloned();
    server.commit({ 'more.txt': 'more\n' });
    repo.git('worktree', 'add', '-q', '../held', 'feat');
    const mine = new Repository(repo.path('../held')).commit({ 'mine.txt': 'mine\n' });
    assert.equal((await update(repo, 'feat')).refusal.kind, 'updateElsewhere');
    repo.git('worktree', 'remove', '../held');
    assert.deepEqual([(await update(repo, 'feat')).refusal.kind, repo.oid('feat')], ['diverged', mine]);
  });
});

describe('a force-pushed upstream', () => {
  const afterSwitch = async (repo) => (await switchTo(repo, 'feat', [], { withNews: true })).news.upstream.isRewritten;

  it('is named after a switch, and taken without a question', async () => {
    const { repo, server } = cloned();
    server.git('commit', '-q', '--amend', '-m', 'Reworded');
    repo.git('fetch', '-q');
    assert.equal(await afterSwitch(repo), true);
    const before = readState(repo);
    const result = await runTask(repo, { kind: 'updateBranch', branch: 'feat', takesNewVersion: true });
    assert.deepEqual([kinds(result), repo.oid('HEAD')], [[], server.oid('feat')]);
    await assertUndoes(repo, result, before);
  });

  it('is asked about when Update Branch finds it', async () => {
    const { repo, server } = cloned();
    server.git('commit', '-q', '--amend', '-m', 'Reworded');
    assert.deepEqual(kinds(await update(repo, 'feat', { answers: ['takeNew'] })), ['rewritten']);
    assert.equal(repo.oid('feat'), server.oid('feat'));
  });

  for (const isPushed of [false, true])
    it(`is not taken over a commit of the user's own that was ${isPushed ? '' : 'not '}pushed`, async () => {
      const { repo, server } = cloned();
      repo.git('switch', '-q', 'feat');
      const mine = repo.commit({ 'mine.txt': 'mine\n' });
      if (isPushed) repo.git('push', '-q');
      repo.git('switch', '-q', 'main');
      server.git('reset', '-q', '--hard', 'main');
      server.commit({ 'feat.txt': 'again\n' });
      repo.git('fetch', '-q');
      assert.equal(await afterSwitch(repo), undefined);
      const { refusal } = await runTask(repo, { kind: 'updateBranch', branch: 'feat', takesNewVersion: true });
      assert.deepEqual([refusal.kind, repo.oid('feat')], ['diverged', mine]);
    });
});

describe('Rename Branch…', () => {
  it('keeps settings, reflog, worktree and waiting changes, with Undo', async () => {
    const { repo } = cloned();
    repo.git('switch', '-q', 'feat');
    await switchTo(repo.write({ 'b.txt': 'mine\n' }), 'main', [], { flags: { leave: true } });
    repo.git('worktree', 'add', '-q', '../held', 'feat');
    const [before, held] = [readState(repo), new Repository(repo.path('../held'))];
    const result = await checkout(repo, 'rename feat to feat/cart', { answers: [({ suggestion }) => suggestion] });
    assert.deepEqual([held.branch, repo.upstream('feat/cart')], ['feat/cart', 'origin refs/heads/feat']);
    assert.match(repo.git('reflog', 'feat/cart'), /Created from/);
    assert.ok(await waitingIn(held));
    await assertUndoes(repo, result, before);
    assert.ok(await waitingIn(held));
  });

  it('renames the current branch, and refuses a name that is taken', async () => {
    const repo = shop();
    const before = readState(repo);
    assert.equal((await checkout(repo, 'rename main', { answers: ['topic'] })).refusal.kind, 'nameExists');
    const result = await checkout(repo, 'rename main', { answers: ['Main'] });
    assert.equal(repo.branch, 'Main');
    await assertUndoes(repo, result, before);
  });

  it('tidies a name as the box does', () => {
    const naming = { ...NAMING, prefix: 'me/' };
    for (const [text, name] of Object.entries({
      Fix_It: 'Fix_It',
      'me/cart total': 'me/cart-total',
      'me/SHOP-9: Save & close': 'me/SHOP-9-save-close',
      'Add --json flag': 'add-json-flag',
    }))
      assert.equal(tidyName(text, naming), name);
  });
});

describe('Delete Branch', () => {
  itWhere(hasGit('2.39'), 'git 2.39, to prove a squash')(
    'on the current branch goes to the base and updates it, unasked once the server has squashed it',
    async () => {
      const { repo, server } = cloned();
      repo.git('switch', '-q', 'feat');
      server.git('switch', '-q', 'main');
      server.git('merge', '-q', '--squash', 'feat');
      server.git('commit', '-qm', 'Squash');
      server.git('branch', '-qD', 'feat');
      repo.git('fetch', '-q', '--prune', 'origin', '+refs/heads/feat*:refs/remotes/origin/feat*');
      const result = await checkout(repo, 'delete feat');
      assert.deepEqual([kinds(result), result.backups.length], [[], 1]);
      assert.deepEqual(
        [repo.branch, repo.oid('HEAD'), repo.git('branch', '--list', 'feat')],
        ['main', server.oid('main'), ''],
      );
    },
  );

  it('on the current branch asks about unmerged commits first, and is undone in one', async () => {
    const { repo } = cloned();
    repo.git('switch', '-q', 'feat');
    repo.commit({ 'mine.txt': 'mine\n' });
    const before = readState(repo);
    assert.equal((await checkout(repo, 'delete feat')).kind, 'cancelled');
    assert.deepEqual(readState(repo), before);
    await assertUndoes(repo, await checkout(repo, 'delete feat', { answers: ['delete'] }), before);
  });

  it('is not among the actions of a base branch', async () => {
    const { repo } = cloned();
    repo.git('switch', '-q', 'feat');
    const hasDelete = async (branch) => (await actionsOf(repo, branch)).some(({ kind }) => kind === 'deleteBranches');
    assert.deepEqual([await hasDelete('main'), await hasDelete('feat')], [false, true]);
  });

  it('offers to prune a worktree whose folder was emptied', async () => {
    const { repo } = cloned();
    repo.git('worktree', 'add', '-q', '../held', 'feat');
    fs.rmSync(repo.path('../held'), { recursive: true });
    fs.mkdirSync(repo.path('../held'));
    const { asked } = await checkout(repo, 'delete feat', { answers: ['remove'] });
    assert.deepEqual([asked[0].gone, repo.git('branch', '--list', 'feat')], [[repo.path('../held')], '']);
  });
});

describe('a worktree', () => {
  it('is removed without its branch, unless it has changes, and added again by Undo', async () => {
    const { repo } = cloned();
    repo.git('worktree', 'add', '-q', '../held', 'feat');
    const remove = (await actionsOf(repo, 'feat')).find(({ worktrees }) => worktrees);
    const before = readState(repo);
    repo.write({ '../held/notes.txt': 'notes\n' });
    assert.equal((await runTask(repo, remove)).refusal.obstacle, 'edits');
    const result = await runTask(repo.write({ '../held/notes.txt': null }), remove, { answers: ['remove'] });
    assert.deepEqual([repo.read('../held/feat.txt'), repo.git('branch', '--list', 'feat')], [undefined, '  feat']);
    await assertUndoes(repo, result, before);
    assert.equal(new Repository(repo.path('../held')).branch, 'feat');
  });

  it('is listed for Clean Up if it has no branch and no changes', async () => {
    const repo = shop();
    for (const name of ['clean', 'dirty', 'committed']) repo.git('worktree', 'add', '-q', '--detach', `../${name}`);
    repo.git('worktree', 'add', '-q', '../held', 'topic');
    new Repository(repo.write({ '../dirty/notes.txt': 'notes\n' }).path('../committed')).commit({ 'x.txt': 'x\n' });
    const listed = await listSpareWorktrees((await contextFor(repo)).git);
    assert.deepEqual(Object.fromEntries(listed.map(({ path, ownCommits }) => [path, ownCommits])), {
      [repo.path('../clean')]: 0,
      [repo.path('../committed')]: 1,
    });
  });
});

it('a branch is "not pushed" if no remote has it, whatever it was started from', async () => {
  const { repo } = cloned();
  repo.git('branch', '-q', 'idea');
  repo.git('branch', '-q', '--track', 'started', 'origin/main');
  repo.git('branch', '-q', '--no-track', 'topic', 'origin/topic');
  const scope = await scopeOf(repo);
  const names = ['main', 'feat', 'idea', 'started', 'topic'];
  assert.deepEqual(
    names.filter((name) => isNotPushed(name, baseBranches(scope), scope)),
    ['idea', 'started'],
  );
});
