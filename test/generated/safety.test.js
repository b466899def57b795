// No action loses work, and Undo is exact, on generated repositories, edits and answers. See docs/testing.md.
const assert = require('node:assert/strict');
const { inspect } = require('node:util');
const { skipWithout } = require('../support/needs');
const { seedsOf } = require('../support/seeds');
const { runCases } = require('./safety/property');

const { from: FIRST, to: END } = seedsOf('SAFETY', { few: 10, all: 50 });
const BATCH = 25;

describe('any action on any state', () => {
  const outcomes = {};
  after(() => process.env.SAFETY_CASES && console.log(outcomes));

  for (let first = FIRST; first < END; first += BATCH) {
    const count = Math.min(BATCH, END - first);

    it(`loses nothing and is undone exactly, for seeds ${first} to ${first + count - 1}`, async function () {
      skipWithout(this, 'lfs');
      this.timeout(count * 30_000);
      const failures = [];
      for await (const { seed, action, outcome, sequel, features = [], error } of runCases(first, count)) {
        for (const name of [
          outcome,
          sequel && `then ${sequel}`,
          ...features.map((feature) => `with ${feature}`),
        ].filter(Boolean))
          outcomes[name] = (outcomes[name] ?? 0) + 1;
        if (error)
          failures.push(`SAFETY_SEED=${seed} SAFETY_CASES=1, with ${features}: ${inspect(action)}\n${error.stack}`);
      }
      assert.ok(!failures.length, failures.join('\n\n'));
    });
  }
});
