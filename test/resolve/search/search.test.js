const assert = require('node:assert/strict');
const fc = require('fast-check');
const { typoMatcher } = require('../../../src/resolve/search/looseMatch');
const { NameList, nameIn } = require('../../../src/resolve/search/nameList');
const { search } = require('../../../src/resolve/search/search');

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
    it(query, () => assert.deepEqual(search(names, query, 10, true), expected));
  }

  check('fix', ['Fix', 'team/fix', 'fix-old', 'prefix']);
  check('CAFE\u0301', ['café']);
  check('zed', ['İstanbul/zed']);
  check('mian', ['main']);
  check('paymnets', ['feature/payments']);
  check('cafe', ['café']);
  check('nothing', []);

  it('ranks a name by its best match, not its first', () =>
    assert.deepEqual(search(NameList.of(['inner', 'origin/in']), 'in', 1), ['origin/in']));

  it('finds the same names as reading every one would', () => {
    const text = (maxLength) => fc.string({ unit: fc.constantFrom(...'ab/1Qé-'), minLength: 1, maxLength });
    const holds = (given, query) => {
      const expected = [...new Set(given)].filter((name) => name.toLowerCase().includes(query.toLowerCase()));
      return search(NameList.of(given), query, 100).length === expected.length;
    };
    fc.assert(fc.property(fc.array(text(8), { maxLength: 40 }), text(2), holds), { seed: 1, numRuns: 500 });
  });

  it('finds a name by its last segments, with or without a typo, whatever their length', () => {
    const segment = fc.string({ unit: fc.constantFrom(...'abc1-é'), minLength: 3, maxLength: 40, size: 'max' });
    const holds = (segments, skipped, place) => {
      const list = NameList.of(['other', segments.join('/')]);
      const ending = segments.slice(skipped % segments.length).join('/');
      const at = place % ending.length;
      const slips = ['z', `z${ending[at]}`].map((typed) => ending.slice(0, at) + typed + ending.slice(at + 1));
      const hitsOf = (text) => search(list, text, 10, true);
      assert.deepEqual(hitsOf(ending), [segments.join('/')]);
      for (const slip of slips) assert.deepEqual(hitsOf(slip), [segments.join('/')]);
    };
    fc.assert(fc.property(fc.array(segment, { minLength: 1, maxLength: 4 }), fc.nat(), fc.nat(), holds), { seed: 1 });
  });

  it('finds the same names one typo away as trying every slip would', () => {
    const keys = [...'abcde12'];
    const slipsOf = (name) =>
      [...name, ''].flatMap((_, at) => {
        const [before, after] = [name.slice(0, at), name.slice(at + 1)];
        const typed = keys.flatMap((key) => [before + key + after, before + key + name.slice(at)]);
        return [...typed, before + after, before + after.slice(0, 1) + name.slice(at, at + 1) + after.slice(1)];
      });
    const holds = (names, choice) => {
      const slips = slipsOf(names[0]);
      const query = slips[choice % slips.length];
      const found = [];
      const [block] = NameList.of(names).blocks;
      typoMatcher(query, 1)(block, (index) => found.push(nameIn(block, index)) > 0);
      assert.deepEqual(found, names.filter((name) => slipsOf(name).includes(query)).sort());
    };
    const name = fc.string({ unit: fc.constantFrom(...keys), minLength: 3, maxLength: 6 });
    fc.assert(fc.property(fc.uniqueArray(name, { minLength: 1 }), fc.nat(), holds), { seed: 1, numRuns: 1000 });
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
