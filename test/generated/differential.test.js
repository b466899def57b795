// Real git against our first row, on generated repositories and commands. See docs/typing.md.
// DIFFERENTIAL_SEED is the first case and DIFFERENTIAL_CASES how many follow it; a case depends on its seed alone.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { scopeOf } = require('../support/box');
const { Repository } = require('../support/repository');
const { Bench } = require('./differential/bench');
const { generateCommand, textOf } = require('./differential/inputs');
const { judge } = require('./differential/judge');
const { randomFor } = require('./differential/random');
const { generateRepository } = require('./differential/repositories');

const FIRST = Number(process.env.DIFFERENTIAL_SEED ?? 0);
const END = FIRST + Number(process.env.DIFFERENTIAL_CASES ?? 100);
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

describe('the first row, against git', () => {
  const counts = new Map();
  const count = (outcome) => counts.set(outcome, (counts.get(outcome) ?? 0) + 1);

  before(function () {
    const [major, minor] = new Repository('.').git('version').match(/\d+/g).map(Number);
    if (major > 2 || minor >= 37) return;
    console.log('    Skipped: the generated settings and options need git 2.37.');
    this.skip();
  });

  after(() => {
    for (const [outcome, times] of [...counts].sort()) console.log(`${String(times).padStart(10)}  ${outcome}`);
  });

  for (let next = FIRST; next < END;) {
    const from = next;
    const to = (next = Math.min(END, from - (from % CASES_PER_REPOSITORY) + CASES_PER_REPOSITORY));
    it(`agrees on seeds ${from} to ${to - 1}`, async () => {
      const failures = await runRepository(from, to, count);
      assert.ok(failures.length === 0, failures.join('\n'));
    }).timeout(600_000);
  }
});
