// Cuts long work into turns, so that the extensions which share the process can run in between.
import { setImmediate } from 'node:timers/promises';

const LONGEST_TURN_MS = 8;

/** What long work awaits between two of its turns. */
export type Pause = () => Promise<void>;

let lastTurn: Promise<void> = Promise.resolve();

/** Each caller goes on in a round of the event loop of its own, so that turns do not add up to one long block. */
export function awaitTurn(): Promise<void> {
  return (lastTurn = lastTurn.then(() => setImmediate()));
}

/** Takes `count` short steps, and awaits `pause` between turns. */
export async function inTurns(
  count: number,
  step: (index: number) => unknown,
  pause: Pause = awaitTurn,
): Promise<void> {
  let turnStart = performance.now();
  for (let index = 0; index < count; index++) {
    const result = step(index);
    if (result instanceof Promise) await result;
    if (performance.now() - turnStart < LONGEST_TURN_MS) continue;
    await pause();
    turnStart = performance.now();
  }
}
