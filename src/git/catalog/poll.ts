// Notices a change that no file watcher reports: before one has started, or on a drive that sends no events.
import type { Watched } from './watched';

const INTERVAL_MS = 2000;

/** A value that is on show, where it came from, and what to do at each look that finds it outdated. */
export interface Polled {
  readonly value: object;
  readonly source: Pick<Watched<object>, 'ifUnchanged'>;
  onOutdated(): void;
}

/** A look compares file times, and starts no process. */
export function poll(current: () => Polled | undefined, interval = INTERVAL_MS): { dispose(): void } {
  const look = async (polled: Polled): Promise<void> => {
    if ((await polled.source.ifUnchanged()) !== polled.value) polled.onOutdated();
  };
  const timer = setInterval(() => {
    const polled = current();
    if (polled) void look(polled);
  }, interval).unref();
  return { dispose: () => clearInterval(timer) };
}
