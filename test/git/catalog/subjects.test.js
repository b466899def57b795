const assert = require('node:assert/strict');
const { openGit } = require('../../../src/git/git');
const { resolve } = require('../../../src/resolve/resolve');
const { SubjectSearch } = require('../../../src/ui/repositories/subjectSearch');
const { scopeOf } = require('../../support/box');
const { Repository } = require('../../support/repository');

function branch(repo, name, start, ...subjects) {
  repo.git('switch', '-qc', name, start);
  for (const subject of subjects) repo.git('commit', '-q', '--allow-empty', '-m', subject);
  repo.git('switch', '-q', 'main');
}

describe("the subjects of a branch's own commits", () => {
  let repo, search, commands;
  const find = async (text) => {
    const scope = await scopeOf(repo);
    const { candidates } = await resolve(text, { ...scope, subjects: search.known });
    return candidates.filter(({ match }) => match === 'subject').map(({ label, subject }) => `${label}: ${subject}`);
  };
  before(async () => {
    repo = Repository.create();
    repo.commit({ a: '1' }, 'Shared plumbing');
    branch(repo, 'one', 'main', 'Round invoices', '> commit quoted', 'Address review');
    repo.commit({ a: '2' }, 'Later');
    branch(repo, 'stacked', 'one', 'Print receipts');
    branch(repo, 'develop', 'main', 'Integrate ledgers', 'Tidy');
    for (const name of 'abcde') branch(repo, `off-${name}`, 'develop', `Work ${name}`);
    branch(repo, 'merged', 'main', 'Export orders');
    repo.git('merge', '-q', '--no-ff', '-m', 'Merge', 'merged');
    repo.commit({ a: '3' }, 'Tune caches');
    branch(repo, 'fresh', 'main');
    repo.git('update-ref', 'refs/remotes/origin/pushed-empty', 'main');
    repo.commit({ a: '4' }, 'Last');
    branch(repo, 'themes', 'main', 'Choose colours', 'Darken frames');
    branch(repo, 'fresh-at-tip', 'themes');
    branch(repo, 'fresh-below-tip', 'themes~');
    commands = [];
    search = new SubjectSearch(
      await openGit({ binary: 'git', log: ({ command }) => commands.push(command) }, repo.root),
    );
    const scope = await scopeOf(repo);
    commands.length = 0;
    await Promise.all([search.load(scope), search.load(scope)]);
  });

  it('are read in three processes, however many branches there are', () => assert.equal(commands.length, 3));
  it('are found below the tip, the nearest branch first', async () =>
    assert.deepEqual(await find('invoice rounding'), ['one: Round invoices', 'stacked: Round invoices']));
  it('stay text', async () => assert.equal((await find('quoted'))[0], 'one: > commit quoted'));
  it('leave out what the default branch has', async () => assert.deepEqual(await find('plumbing'), []));
  it('are none for a branch that was only started, wherever that was', async () => {
    assert.deepEqual(await find('caches'), []);
    assert.deepEqual(await find('frames'), ['themes: Darken frames']);
    assert.deepEqual(await find('colours'), ['themes: Choose colours']);
  });
  it("are its tip's for a branch that was merged", async () =>
    assert.deepEqual(await find('orders'), ['merged: Export orders']));
  it('count for one branch where many share them', async () =>
    assert.deepEqual(await find('ledger'), ['develop: Integrate ledgers']));
  it('give no row for a branch that has gone since', async () => {
    repo.git('branch', '-qD', 'stacked');
    assert.deepEqual(await find('receipts'), []);
  });
});
