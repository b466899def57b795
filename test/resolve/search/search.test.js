const assert = require('node:assert/strict');
const fc = require('fast-check');
const { resolve } = require('../../../src/resolve/resolve');
const { NameList } = require('../../../src/resolve/search/nameList');
const { search } = require('../../../src/resolve/search/search');
const { scopeOf } = require('../../support/box');
const { Repository } = require('../../support/repository');
const { remote, sceneWith } = require('../table');

describe('searching names', () => {
  const names = NameList.of([
    'Fix',
    'fix-old',
    'prefix',
    'team/fix',
    'feature/payments',
    'main',
    'café',
    'İstanbul/zed',
  ]);
  function check(query, expected) {
    it(query, () =>
      assert.deepEqual(
        search(names, query, 10).hits.map(({ name, likeness }) => `${likeness} ${name}`),
        expected,
      ),
    );
  }

  check('fix', ['spelling Fix', 'spelling team/fix', 'prefix fix-old', 'substring prefix']);
  check('CAFE\u0301', ['spelling café']);
  check('zed', ['spelling İstanbul/zed']);
  check('feat pay', ['fuzzy feature/payments']);
  check('mian', ['typo main']);
  check('paymnets', ['typo feature/payments']);
  check('feature/paymnetz', ['typo feature/payments']);
  check('nothing', []);

  it('ranks a name by its best match, not its first', () => {
    assert.equal(search(NameList.of(['origin/in']), 'in', 1).hits[0].likeness, 'spelling');
  });

  it('does not let scattered letters bury a typo', () => {
    const list = NameList.of(['main', ...Array.from({ length: 50 }, (_, index) => `migration-plan-${index}`)]);
    assert.ok(search(list, 'mian', 10).hits.some(({ name }) => name === 'main'));
  });

  it('counts the same names as reading every one would', () => {
    const text = (maxLength) => fc.string({ unit: fc.constantFrom(...'ab/1Qé-'), minLength: 1, maxLength });
    const holds = (given, query) => {
      const expected = [...new Set(given)].filter((name) => name.toLowerCase().includes(query.toLowerCase()));
      return search(NameList.of(given), query, 2).total === expected.length;
    };
    fc.assert(fc.property(fc.array(text(8), { maxLength: 40 }), text(2), holds), { seed: 1, numRuns: 500 });
  });

  it('finds exactly the names it was given, whatever their characters', () => {
    const name = fc.string({ unit: 'binary', minLength: 1 }).filter((text) => !text.includes('\0'));
    const holds = (given, other) => {
      const list = NameList.of(given);
      return given.every((each) => list.has(each)) && list.has(other) === given.includes(other);
    };
    fc.assert(fc.property(fc.array(name), name, holds), { seed: 1 });
  });
});

describe('a capped list', () => {
  const many = (make) => Array.from({ length: 5000 }, (_, index) => make(index));
  let scope;
  before(async () => {
    const repo = Repository.create();
    repo.git('remote', 'add', 'origin', '../nowhere');
    scope = await scopeOf(repo, {
      local: NameList.of(['main', ...many((index) => `a${index}/zed`)]),
      remote: NameList.of([...many((index) => `origin/a${index}/zed`), 'origin/zed']),
      files: NameList.of([...many((index) => `azed${index}`), 'zed']),
    });
  });

  it('never cuts off an exact meaning', async () => {
    assert.deepEqual(
      (await resolve('zed', scope)).meanings.map(({ label }) => label),
      ['origin/zed', 'zed'],
    );
  });

  it('says how many more match', async () => {
    const { candidates, more } = await resolve('ze', scope);
    const listed = candidates.filter(({ match }) => match !== 'offer').length;
    assert.ok(listed < 100);
    assert.equal(listed + more, 15_002);
  });
});

describe('the empty box', () => {
  const named = (prefix, count) => Array.from({ length: count }, (_, index) => `${prefix}${index}`);
  for (const [held, listed] of [
    [
      { branch: 3, remote: 4, tag: 43 },
      { branch: 3, remote: 4, tag: 43 },
    ],
    [
      { branch: 10, remote: 200, tag: 2 },
      { branch: 10, remote: 38, tag: 2 },
    ],
    [
      { branch: 100, remote: 200, tag: 50 },
      { branch: 40, remote: 5, tag: 5 },
    ],
  ]) {
    it(`lists ${Object.values(listed).join(', ')} of ${Object.values(held).join(', ')} local branches, remote ones and tags`, async () => {
      const scope = await sceneWith({
        local: named('mine', held.branch),
        remote: named('origin/theirs', held.remote),
        tags: named('v', held.tag),
        config: { remotes: [remote('origin')] },
      });
      const { candidates, more } = await resolve('', scope);
      for (const [kind, count] of Object.entries(listed)) {
        assert.equal(candidates.filter(({ group }) => group === kind).length, count, kind);
      }
      assert.equal(more, held.branch + held.remote + held.tag - 50);
    });
  }
});
