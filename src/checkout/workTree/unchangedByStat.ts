// Tells from file times, as git does, which files need not be read.
import type { Stats } from 'node:fs';
import { LINK_MODE } from '../../git/commands/entries';
import type { StoredEntry, StoredIndex } from '../../git/commands/indexFile';
import { hashContents } from '../../git/commands/objects';
import type { Git } from '../../git/git';
import type { Disk } from './disk';

const EMPTY_BLOBS = [
  'e69de29bb2d1d6434b8b29ae775ad8c2e48c5391',
  '473a0f4c3be8a93681a267e3b1e9a7dcda1185436fe141f7749120a303721813',
];
const STORED_RANGE = 2 ** 32;
const ROUNDING_MS = 0.001;

const sameTime = (a: number, b: number): boolean => Math.abs(a - b) < ROUNDING_MS;
const secondOf = (milliseconds: number): number => Math.floor(milliseconds / 1000);

function modeOf(stats: Stats): string | undefined {
  if (stats.isSymbolicLink()) return LINK_MODE;
  if (!stats.isFile()) return undefined;
  return stats.mode & 0o100 ? '100755' : '100644';
}

function isSameFile(stored: StoredEntry, stats: Stats): boolean {
  // Git for Windows stores no inode, and the time of creation in place of that of the last change.
  if (process.platform === 'win32') return sameTime(stored.ctimeMs, stats.birthtimeMs);
  return stored.ino === stats.ino % STORED_RANGE && sameTime(stored.ctimeMs, stats.ctimeMs);
}

function matchesStat(stored: StoredEntry, disk: Disk): boolean {
  const { entry, size, mtimeMs } = stored;
  if (entry.stage > 0 || entry.intentToAdd || entry.assumeUnchanged) return false;
  const stats = disk.stat(stored.path);
  if (entry.skipWorktree || !stats) return Boolean(entry.skipWorktree) && !stats;
  // Git stores a size of 0 for a file that it knows has changed behind unchanged times.
  if (size === 0 && !EMPTY_BLOBS.includes(entry.oid)) return false;
  return (
    modeOf(stats) === entry.mode &&
    size === stats.size % STORED_RANGE &&
    sameTime(mtimeMs, stats.mtimeMs) &&
    isSameFile(stored, stats)
  );
}

/** The entries that git would call unedited, by its own rules. It has to be asked about the others. */
export async function findUnchangedByStat(
  git: Git,
  { entries, writtenMs }: StoredIndex,
  disk: Disk,
): Promise<Set<StoredEntry>> {
  await disk.load(entries.map(({ path }) => path));
  const unchanged = new Set(entries.filter((stored) => matchesStat(stored, disk)));
  // Git does not trust times from the second in which the index was written, which is when a switch writes its files.
  const recent = [...unchanged].filter(
    ({ entry, mtimeMs }) => !entry.skipWorktree && secondOf(mtimeMs) >= secondOf(writtenMs),
  );
  const files = recent.filter(({ entry }) => entry.mode !== LINK_MODE).map(({ path }) => path);
  const oids = await hashContents(git, files);
  for (const stored of recent) if (oids.get(stored.path) !== stored.entry.oid) unchanged.delete(stored);
  return unchanged;
}
