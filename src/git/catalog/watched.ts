// Keeps a value in memory for as long as the files behind it keep their times.
import { type Stats, readdirSync, statSync } from 'node:fs';
import { opendir } from 'node:fs/promises';
import { join } from 'node:path';
import { inTurns } from '../turns';

/** A file changed this recently could change again without its time changing. */
const FINE_CLOCK_MS = 20;
const COARSE_CLOCK_MS = 2000;
const UNSETTLED = 'unsettled';

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function fileStamp(stats: Stats | undefined): string {
  if (!stats) return 'missing';
  const tick = stats.mtimeMs % 1000 === 0 ? COARSE_CLOCK_MS : FINE_CLOCK_MS;
  return Math.abs(Date.now() - stats.mtimeMs) < tick ? UNSETTLED : `${stats.mtimeMs} ${stats.size} ${stats.ino}`;
}

/** FAT and exFAT, which count in 10 ms or more, do not update a folder's time. There its entries are compared. */
function stampOf(path: string): string {
  const stats = statOf(path);
  if (!stats?.isDirectory() || stats.mtimeMs % 10 !== 0) return fileStamp(stats);
  try {
    const entries = readdirSync(path).flatMap((name) => [name, fileStamp(statOf(join(path, name)))]);
    return entries.includes(UNSETTLED) ? UNSETTLED : entries.join('/');
  } catch {
    return UNSETTLED;
  }
}

/** Synchronous, in turns: on a busy machine a trip through the thread pool costs far more than the calls. */
async function stampsOf(paths: readonly string[]): Promise<string[]> {
  const stamps: string[] = [];
  await inTurns(paths.length, (at) => stamps.push(stampOf(paths[at]!)));
  return stamps;
}

/** A folder and those below it. Git renames each ref into place, so any change to a loose ref shows in a folder's time. */
export async function foldersBelow(root: string, except?: string): Promise<string[]> {
  const folders = [root];
  for (const folder of folders) {
    const entries = await opendir(folder, { bufferSize: 1024 }).catch(() => []);
    for await (const entry of entries) {
      if (entry.isDirectory() && join(folder, entry.name) !== except) folders.push(join(folder, entry.name));
    }
  }
  return folders;
}

interface Source<T> {
  /** The files and folders that change whenever the value does. */
  paths(): Promise<readonly string[]> | readonly string[];
  /** Further paths that only the value can name, such as an included config file. */
  morePaths?(value: T): readonly string[];
  read(): Promise<T>;
}

/** A value that is read again only when the files behind it have changed. Checking starts no process. */
export class Watched<T extends object> {
  private known?: { value: T; paths: readonly string[]; stamps: readonly string[] };
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly source: Source<T>) {}

  /** The value, if it is in memory and still true. */
  async ifUnchanged(): Promise<T | undefined> {
    const { known } = this;
    if (!known) return undefined;
    const stamps = await stampsOf(known.paths);
    return stamps.every((stamp, index) => stamp !== UNSETTLED && stamp === known.stamps[index])
      ? known.value
      : undefined;
  }

  /** Never older than this call: a read that was already under way is checked again. */
  current(): Promise<T> {
    const next = this.queue.then(() => this.check());
    this.queue = next.then(
      () => undefined,
      () => undefined,
    );
    return next;
  }

  private async check(): Promise<T> {
    const unchanged = await this.ifUnchanged();
    if (unchanged) return unchanged;
    const { source } = this;
    const paths = await source.paths();
    const stamps = await stampsOf(paths);
    const value = await source.read();
    const more = source.morePaths?.(value) ?? [];
    this.known = { value, paths: [...paths, ...more], stamps: [...stamps, ...(await stampsOf(more))] };
    return value;
  }
}
