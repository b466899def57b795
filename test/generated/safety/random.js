const { createHash } = require('node:crypto');

/** The same sequence for the same seed, on every machine. */
class Random {
  constructor(seed) {
    this.seed = seed;
    this.drawn = 0;
  }

  /** From 0 up to, but not including, `limit`. */
  below(limit) {
    return createHash('sha1').update(`${this.seed} ${this.drawn++}`).digest().readUInt32BE() % limit;
  }

  oneIn(count) {
    return this.below(count) === 0;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  /** From `least` to `most` results of `make`. */
  several(least, most, make) {
    return Array.from({ length: least + this.below(most - least + 1) }, make);
  }
}

module.exports = { Random };
