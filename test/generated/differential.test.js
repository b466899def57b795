// Real git against our first row, on generated repositories and commands. See docs/testing.md.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { scopeOf } = require('../support/box');
const { itWithGit } = require('../support/needs');
const { seedsOf } = require('../support/seeds');
const { Bench } = require('./differential/bench');
const { DELIBERATE } = require('./differential/deliberate');
const { generateCommand, textOf } = require('./differential/inputs');
const { judge } = require('./differential/judge');
const { randomFor } = require('./differential/random');
const { generateRepository } = require('./differential/repositories');

const { from: FIRST, to: END } = seedsOf('DIFFERENTIAL', { few: 20, all: 100 });
const CASES_PER_REPOSITORY = 20;

async function runRepository(from, to, count) {
  const world = generateRepository(randomFor(`repository ${Math.floor(from / CASES_PER_REPOSITORY)}`));
  const [bench, scope] = await Promise.all([Bench.open(world), scopeOf(world.repo, { folder: world.folder })]);
  const failures = [];
  for (let seed = from; seed < to; seed++) {
    const random = randomFor(`input ${seed}`);
    const command = generateCommand(random, world);
    const text = textOf(random, command);
    const outcome = await judge({ world, bench, scope, command, text }).catch((error) => {
      failures.push(`Seed ${seed}, in "${world.folder}": ${JSON.stringify(text)}\n  ${error.message}`);
      return 'FAILED';
    });
    count(outcome);
  }
  fs.rmSync(path.dirname(world.repo.root), { recursive: true, maxRetries: 3 });
  return failures;
}

describe('the first row, against git', function () {
  this.timeout(600_000);
  const counts = new Map();
  const count = (outcome) => counts.set(outcome, (counts.get(outcome) ?? 0) + 1);

  after(() => {
    for (const [outcome, times] of [...counts].sort()) console.log(`${String(times).padStart(10)}  ${outcome}`);
  });

  it('differs on purpose only where the manual says so', () => {
    const manual = fs.readFileSync(path.join(__dirname, '../../docs/rules.md'), 'utf8').replace(/\s+/g, ' ');
    const names = Object.values(DELIBERATE).flatMap(Object.keys);
    assert.deepEqual(
      names.filter((name) => !manual.includes(name)),
      [],
    );
  });

  for (let next = FIRST; next < END;) {
    const from = next;
    const to = (next = Math.min(END, from - (from % CASES_PER_REPOSITORY) + CASES_PER_REPOSITORY));
    itWithGit('2.37', 'the generated settings and options')(`agrees on seeds ${from} to ${to - 1}`, async () => {
      const failures = await runRepository(from, to, count);
      assert.ok(failures.length === 0, failures.join('\n'));
    });
  }
});
