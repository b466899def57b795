const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const { resolve } = require('../../../src/resolve/resolve');
const { scopeOf } = require('../../support/box');
const { Repository } = require('../../support/repository');
const { checker, spellRow } = require('../table');

/** `left` and `right` have two merge bases. */
function history() {
  const repo = Repository.create().side('topic', { 'b.txt': 'b' });
  repo.git('tag', '-a', '-m', 'One', 'v1');
  repo.commit({ 'c.txt': 'c' }, 'Fix the rounding');
  repo.git('branch', '-u', 'topic');
  for (const [name, one, other] of [
    ['left', 'main', 'topic'],
    ['right', 'topic', 'main'],
  ])
    repo.git('branch', name, repo.git('commit-tree', '-p', one, '-p', other, '-m', name, 'HEAD^{tree}'));
  return repo;
}

/** Writes two commits whose ids start alike. */
function collidingCommits(repo) {
  const tree = repo.oid('HEAD^{tree}');
  const seen = new Map();
  for (let number = 0; ; number++) {
    const text = `tree ${tree}\nauthor T <t@t> 1 +0000\ncommitter T <t@t> 1 +0000\n\n${number}\n`;
    const prefix = createHash('sha1').update(`commit ${text.length}\0${text}`).digest('hex').slice(0, 5);
    if (seen.has(prefix)) {
      repo.write({ one: seen.get(prefix), two: text });
      return { prefix, oids: repo.git('hash-object', '-w', '-t', 'commit', 'one', 'two').split('\n').sort() };
    }
    seen.set(prefix, text);
  }
}

describe('revision expressions', () => {
  let repo;
  let scope;
  before(async () => (scope = await scopeOf((repo = history()))));
  const check = checker(() => scope);
  const detachesAt = async (text) =>
    (await resolve(text, scope)).meanings.map(({ effect }) => `${effect.kind} ${effect.start.rev}`);

  for (const [input, same] of [
    ['main~', 'v1^{}'],
    ['left^2', 'topic'],
    ['v1^{}', 'main~'],
    ['main@{1}', 'main~'],
    ['main@{0 seconds ago}', 'main'],
    ['@{-1}~', 'main~'],
    ['main...topic', 'main~'],
    ['...topic', 'main~'],
    ['topic...', 'main~'],
    [':/rounding', 'main'],
    [':/Fix the rounding', 'main'],
    ['git checkout ":/the rounding"', 'main'],
    ['left^{/Fix the}', 'main'],
  ]) {
    it(`detaches at ${input}`, async () => assert.deepEqual(await detachesAt(input), [`detach ${repo.oid(same)}`]));
  }

  it("reads a hash in either case, a tag's own hash and what git describe prints", async () => {
    const oid = repo.oid('v1^{}');
    for (const text of [oid, oid.slice(0, 8).toUpperCase(), repo.oid('v1'), repo.git('describe', '--long', oid)])
      assert.deepEqual(await detachesAt(text), [`detach ${oid}`], text);
  });

  it('reads what git describe prints as one word of a command, never as the whole text', async () => {
    const name = repo.git('describe', 'main');
    const rows = async (text) => (await resolve(text, scope)).meanings.map(spellRow);
    for (const lead of ['git checkout -b hotfix', '-b hotfix', 'git switch -c hotfix', 'gcb hotfix'])
      for (const start of [name, `${name}~0`, `${name}^{}`])
        assert.deepEqual(await rows(`${lead} ${start}`), [`create hotfix at ${start}`]);
    for (const text of [`-b${name}`, `--create=${name}`, `git checkout -b ${name}`])
      assert.deepEqual(await rows(text), [`create ${name} at heads/main`]);
    assert.deepEqual(await rows(`Revert the change in ${name}`), []);
  });

  it('goes to a branch whose name ends as git describe would print it', async () => {
    const own = Repository.create();
    const name = `fix-g${own.oid('HEAD').slice(0, 7)}`;
    own.git('branch', name);
    for (const text of [name, `git checkout ${name}`, `git switch ${name}`])
      assert.deepEqual((await resolve(text, await scopeOf(own))).meanings.map(spellRow), [`switch ${name}`]);
  });

  it('gives a row to each commit that shares a prefix', async () => {
    const { prefix, oids } = collidingCommits(repo);
    assert.deepEqual(
      await detachesAt(prefix),
      oids.map((oid) => `detach ${oid}`),
    );
  });

  it('explains several merge bases, and offers each', async () => {
    const { candidates, meanings } = await resolve('left...right', scope);
    assert.deepEqual(
      [meanings, candidates[0].effect.problem],
      [[], { kind: 'mergeBases', name: 'left...right', count: 2 }],
    );
    assert.deepEqual(
      candidates
        .slice(1, 3)
        .map(({ effect }) => effect.start.rev)
        .sort(),
      [repo.oid('main'), repo.oid('topic')].sort(),
    );
  });

  check('@{u}', 'switch topic');
  check('main:c.txt', 'problem: blob main:c.txt');
  check('main:c.txt -- c.txt', 'problem: blob main:c.txt');
  check('main^{tree}', 'problem: tree main^{tree}');
  for (const input of ['main~99', 'topic@{u}', 'main@{99}', 'nothing...main', ':/no-such-words'])
    check(input, `problem: noSuchRevision ${input}`);
});
