const os = require('node:os');
const { setTimeout: pause } = require('node:timers/promises');

function busyMilliseconds() {
  return os.cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys, 0);
}

/** Waits, for `seconds` at most, until the machine is nearly idle, so that no sample pays for the last one's leftovers. */
async function settle(seconds) {
  const SAMPLE = 200;
  for (let left = (seconds * 1000) / SAMPLE; left > 0; left--) {
    const before = busyMilliseconds();
    await pause(SAMPLE);
    if (busyMilliseconds() - before < SAMPLE * 0.3) return;
  }
}

module.exports = { settle };
