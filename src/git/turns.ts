// Cuts long work into turns, so that the extensions which share the process can run in between.
import { setImmediate } from 'node:timers/promises';

const LONGEST_TURN_MS = 8;

let lastTurn: Promise<void> = Promise.resolve();

/** Each caller goes on in a round of the event loop of its own, so that turns do not add up to one long block. */
export function awaitTurn(): Promise<void> {
  return (lastTurn = lastTurn.then(() => setImmediate()));
}

/** Takes `count` short steps. */
export async function inTurns(count: number, step: (index: number) => unknown): Promise<void> {
  let turnStart = performance.now();
  for (let index = 0; index < count; index++) {
    step(index);
    if (performance.now() - turnStart < LONGEST_TURN_MS) continue;
    await awaitTurn();
    turnStart = performance.now();
  }
}
