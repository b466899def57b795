// Where a new branch can start, and edits that are never to travel.
const assert = require('node:assert/strict');
const { NAMING, checkout, rowsFor, undo, waitingIn } = require('../../support/box');
const { assertUndoes, shop } = require('../../support/examples');
const { Repository } = require('../../support/repository');
const { readState } = require('../../support/state');

/** On `main`, which is one commit behind `origin/main`. */
function following() {
  const repo = Repository.create();
  const server = repo.server('origin', 'main');
  repo.git('fetch', '-q', 'origin');
  repo.git('branch', '-qu', 'origin/main');
  return { repo, server };
}

const spell = ({ label, effect: { start, upstream, fetchesStart, movesCommits } }) =>
  [label, start.name, upstream && 'tracked', fetchesStart && 'fetched', movesCommits?.count].filter(Boolean).join(' ');

async function starts(repo, text, scope) {
  const { candidates, first } = await rowsFor(repo, text, scope);
  const rows = candidates.filter(({ effect, completion }) => effect.kind === 'create' && !completion);
  assert.ok(first === rows[0] || first.effect.kind === 'fetch', 'Enter does as git does');
  return rows.map(spell);
}

describe('a new name', () => {
  it("starts from here, or from the remote's default branch even where that looks the same", async () => {
    const { repo } = following();
    for (const text of ['idea', '-b idea'])
      assert.deepEqual(await starts(repo, text), ['idea main', 'idea origin/main fetched']);
    assert.equal((await rowsFor(repo, '-b idea')).certain.effect.start.name, 'main');
    repo.git('merge', '-q');
    assert.deepEqual(await starts(repo, '-b idea'), ['idea main', 'idea origin/main fetched']);
  });

  it("starts from the parent's branch in a fork, and from develop where there is one", async () => {
    const { repo } = following();
    repo.server('upstream', 'main', 'develop');
    repo.git('fetch', '-q', 'upstream');
    repo.git('branch', '-qu', 'upstream/main');
    assert.deepEqual(await starts(repo, '-b x'), ['x main', 'x upstream/main fetched', 'x upstream/develop fetched']);
  });

  it("keeps a title's starts together, above Fetch", async () => {
    const { candidates } = await rowsFor(following().repo, 'SHOP-7: Coupons expire too early');
    assert.deepEqual(
      candidates.map(({ effect }) => effect.kind),
      ['create', 'create', 'fetch'],
    );
  });

  it('fetches the default branch first, and does not track it', async () => {
    const { repo, server } = following();
    const newest = server.commit({ 'new.txt': 'new\n' });
    const { fetchedStart } = await checkout(repo, 'idea', { pick: ({ effect }) => effect.fetchesStart });
    assert.deepEqual([repo.oid('idea'), repo.upstream('idea'), fetchedStart.failure], [newest, '', undefined]);
  });

  it('takes it as last fetched if the remote does not answer, and says so', async () => {
    const { repo, server } = following();
    repo.git('remote', 'set-url', 'origin', `${server.root}-gone`);
    const { fetchedStart } = await checkout(repo, 'idea', { pick: ({ effect }) => effect.fetchesStart });
    assert.equal(repo.oid('idea'), repo.oid('origin/main'));
    assert.match(fetchedStart.failure, /-gone/);
  });

  it('is offered the upstream of its start, fetched first, and no tracking of another name', async () => {
    const { repo } = following();
    repo.git('merge', '-q');
    assert.deepEqual(await starts(repo, '-b x main'), ['x main', 'x origin/main fetched']);
    assert.deepEqual(await starts(repo, '-b x origin/main'), [
      'x origin/main tracked',
      'x origin/main',
      'x origin/main fetched',
    ]);
  });

  it('takes unpushed commits off the default branch, with one Undo', async () => {
    const { repo } = following();
    const tip = ['one', 'two'].map((name) => repo.commit({ [name]: name })).at(-1);
    const before = readState(repo.write({ one: 'edited' }));
    assert.equal((await starts(repo, '-b rescue')).at(-1), 'rescue main 2');
    const result = await checkout(repo, '-b rescue', { pick: ({ effect }) => effect.movesCommits });
    assert.deepEqual([repo.branch, repo.oid('HEAD'), repo.oid('main')], ['rescue', tip, repo.oid('origin/main')]);
    assert.deepEqual([repo.status(), result.backups.length], [[' M one'], 1]);
    await assertUndoes(repo, result, before);
  });

  it('offers that on another branch only if it is protected', async () => {
    const { repo } = following();
    repo.git('switch', '-qc', 'release', '--track', 'origin/main');
    repo.commit({ 'mine.txt': 'mine\n' });
    const naming = { ...NAMING, isProtected: (name) => name === 'release' };
    assert.ok(!(await starts(repo, '-b x')).includes('x release 1'));
    assert.ok((await starts(repo, '-b x', { naming })).includes('x release 1'));
  });
});

describe('edits that are not in the way', () => {
  const always = { settings: { changesInTheWay: 'alwaysLeave' } };
  const edits = { 'b.txt': 'mine\n', 'notes.txt': 'notes\n' };
  for (const [text, options, isLeft] of [
    ['topic', always, true],
    ['-m topic', always, false],
    ['git stash && git checkout topic', {}, true],
    ['git stash push -u -m "my work"; git switch topic', {}, true],
    ['git stash && git checkout topic && git stash pop', always, false],
  ])
    it(`${isLeft ? 'are left' : 'come along'} with ${text}, ${JSON.stringify(options)}`, async () => {
      const repo = shop().write(edits);
      assert.deepEqual((await rowsFor(repo, text)).first.leftOut ?? [], []);
      const result = await checkout(repo, text, options);
      assert.deepEqual([result.asked, repo.branch, repo.status().length], [[], 'topic', isLeft ? 0 : 2]);
      await undo(repo, result);
      assert.deepEqual([repo.status().length, await waitingIn(repo)], [2, undefined]);
    });

  it('stay on disk where only the current branch moves', async () => {
    const repo = shop().write(edits);
    await checkout(repo, '-B main topic', always);
    assert.deepEqual([repo.oid('main'), repo.status().length], [repo.oid('topic'), 2]);
  });

  it('stay where a stash of some paths, or one before a restore, is left out', async () => {
    const repo = shop().write(edits);
    const leftOut = async (text) => (await rowsFor(repo, text)).first.leftOut;
    assert.deepEqual(await leftOut('git stash push b.txt && git checkout topic'), ['git stash push b.txt']);
    assert.deepEqual(await leftOut('git stash && git checkout topic -- a.txt'), ['git stash']);
  });
});
