// Sequences of actions do what their rows say, lose no work and are undone exactly. See docs/testing.md.
const assert = require('node:assert/strict');
const { inspect } = require('node:util');
const product = require('../../src/checkout/perform');
const { skipWithout } = require('../support/needs');
const { seedsOf } = require('../support/seeds');
const { PLANTED } = require('./safety/planted');
const { runCases } = require('./safety/property');

const { from: FIRST, to: END } = seedsOf('SAFETY', { few: 10, all: 50 });
const BATCH = 25;
/** Each planted fault is caught long before this seed. */
const LAST_PLANTED_SEED = 50;

describe('any sequence of actions', () => {
  const counts = {};
  after(() => process.env.SAFETY_CASES && console.log(Object.fromEntries(Object.entries(counts).sort())));

  for (let first = FIRST; first < END; first += BATCH) {
    const count = Math.min(BATCH, END - first);

    it(`does what was agreed and loses nothing, for seeds ${first} to ${first + count - 1}`, async function () {
      skipWithout(this, 'lfs');
      this.timeout(count * 60_000);
      const failures = [];
      for await (const { seed, features, lines, counted, error } of runCases(product, first, count)) {
        for (const name of counted) counts[name] = (counts[name] ?? 0) + 1;
        const story = lines.map((line) => inspect(line, { depth: 4, breakLength: Infinity, compact: true })).join('\n');
        if (error) failures.push(`SAFETY_SEED=${seed} SAFETY_CASES=1, with ${features}:\n${story}\n${error.stack}`);
      }
      assert.ok(!failures.length, failures.join('\n\n'));
    });
  }
});

if (process.env.SEEDS !== 'first' && !process.env.SAFETY_CASES)
  describe('the property', () => {
    for (const [name, [plant, message]] of Object.entries(PLANTED))
      it(`catches ${name}`, async function () {
        this.timeout(LAST_PLANTED_SEED * 60_000);
        for await (const { error } of runCases(plant(product), 0, LAST_PLANTED_SEED))
          if (error) return assert.match(error.message, message);
        assert.fail('It went unnoticed.');
      });
  });
