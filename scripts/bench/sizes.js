/**
 * Each target is the least acceptable value of the built-in picker's time divided by ours; `activation` is in ms.
 * Small sizes get more rounds, because one frame is a large part of their times.
 * A switch is timed for each count in `switchedFiles`.
 */
const sizes = {
  small: { refs: 1_000, files: 5_000, rounds: 41, targets: { open: 2, find: 1 / 1.5 } },
  medium: { refs: 10_000, files: 20_000, rounds: 31, targets: { open: 8, find: 2 } },
  large: {
    refs: 100_000,
    files: 200_000,
    rounds: 11,
    targets: { open: 30, find: 10, firstOpen: 10, activation: 50 },
    switchedFiles: [1, 300],
  },
};

/** The longest that a switch may take, checks and backup included, beside the milliseconds of `git switch`. */
const switchLimit = (plain) => plain * 1.5 + 100;

module.exports = { sizes, switchLimit };
