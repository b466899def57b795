const { setTimeout: pause } = require('node:timers/promises');
const { inspect } = require('node:util');

/** Polls `read` until `holds` accepts its value, and returns that. A timeout says what was read last. */
async function until(what, read, holds = Boolean, timeout = 30_000) {
  const deadline = Date.now() + timeout;
  for (;;) {
    const value = await read();
    if (holds(value)) return value;
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${what}. Last seen: ${inspect(value)}`);
    await pause(50);
  }
}

module.exports = { until };
