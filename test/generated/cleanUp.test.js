// Clean Up on generated projects: no false tick, and at most one merged branch in a hundred missed.
const assert = require('node:assert/strict');
const { finishedIn } = require('../support/box');
const { hasGit } = require('../support/needs');
const { seedsOf } = require('../support/seeds');
const { replay } = require('./replay/replay');
const { LIST, STAY, TICK } = require('./replay/stories');

const REQUESTS = Number(process.env.REPLAY_REQUESTS ?? 200);
const { from, to } = seedsOf('REPLAY', { few: 1, all: 5 });

describe(`Clean Up after ${REQUESTS} requests, seeds ${from} to ${to - 1}`, function () {
  this.timeout((to - from) * REQUESTS * 500);
  const all = [];
  const namesOf = (test) => all.filter(test).map(({ seed, name }) => `seed ${seed}: ${name}`);

  before(async () => {
    for (let seed = from; seed < to; seed++) {
      const { repo, branches } = replay(seed, REQUESTS);
      const rows = new Map((await finishedIn(repo)).map(({ name, ticked }) => [name, ticked]));
      for (const [name, branch] of branches)
        all.push({ ...branch, seed, name, isListed: rows.has(name), isTicked: rows.get(name) === true });
    }
    for (const kind of [TICK, STAY, LIST]) {
      const [count, listed, ticked] = [() => true, (each) => each.isListed, (each) => each.isTicked].map(
        (test) => namesOf((each) => each.expected === kind && test(each)).length,
      );
      console.log(`    To ${kind}: ${count} branches, ${listed} listed, ${ticked} ticked.`);
    }
  });

  it('ticks no branch that must stay', () => {
    assert.ok(namesOf(({ expected }) => expected === STAY).length > REQUESTS / 10);
    assert.deepEqual(
      namesOf(({ expected, isTicked }) => expected === STAY && isTicked),
      [],
    );
  });

  const assertFewMissed = (isFound) => {
    const missed = namesOf((each) => each.expected === TICK && !isFound(each));
    if (missed.length) console.log(`    Missed: ${missed.join(', ')}.`);
    assert.ok(missed.length <= namesOf(({ expected }) => expected === TICK).length / 100);
  };

  if (hasGit('2.39')) it('ticks 99 merged branches in 100', () => assertFewMissed(({ isTicked }) => isTicked));
  else it('lists 99 merged branches in 100', () => assertFewMissed(({ isListed }) => isListed));
});
