const { createHash } = require('node:crypto');

/** Choices that depend on `key` alone, so that any case can be run again by itself. */
function randomFor(key) {
  let count = 0;
  const next = () => createHash('sha1').update(`${key} ${count++}`).digest().readUInt32BE() / 2 ** 32;
  const pick = (items) => items[Math.floor(next() * items.length)];
  const chance = (probability) => next() < probability;
  return {
    pick,
    chance,
    some: (items, probability) => items.filter(() => chance(probability)),
    /** Calls one of the `[weight, function]` pairs. */
    weighted: (pairs) => pick(pairs.flatMap(([weight, make]) => Array(weight).fill(make)))(),
  };
}

module.exports = { randomFor };
