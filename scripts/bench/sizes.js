/** Opening and each kind of finding may take this many times as long as in a bare QuickPick, at every size. */
const TIMES_THE_FLOOR = 1.5;

/**
 * `faster` holds the least that the built-in picker's time divided by ours may be, and `limits` are milliseconds.
 * A size with `starts` is also timed while the editor starts, and a switch for each count in `switchedFiles`.
 */
const sizes = {
  small: { refs: 1_000, files: 5_000, rounds: 15 },
  medium: { refs: 10_000, files: 20_000, rounds: 15 },
  large: {
    refs: 100_000,
    files: 200_000,
    rounds: 15,
    faster: { open: 50, name: 15 },
    starts: 5,
    limits: { coldStart: 3000, activation: 50 },
    switchedFiles: [1, 300],
  },
};

/** The longest that a switch may take, checks and backup included, beside the milliseconds of `git switch`. */
const switchLimit = (plain) => plain * 1.5 + 100;
/** In Node, where nothing has to be painted. */
const coreSwitchLimit = (plain) => plain * 1.15 + 50;

module.exports = { TIMES_THE_FLOOR, sizes, coreSwitchLimit, switchLimit };
