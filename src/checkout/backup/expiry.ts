// Removes old backups. One that is unfinished, or holds the exact files of a waiting stash, stays however old it is.
import { mkdir, readdir, rename, rmdir, unlink } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { privateFolder } from '../../git/commands/scratch';
import { readStashes } from '../../git/commands/stash';
import type { Git } from '../../git/git';
import { decodeName } from '../../git/records';
import { onDisk, statOf } from '../workTree/disk';
import { ofKind } from '../change';
import type { Backup } from './format';
import { allBackupsFolders, findBackupsFolder, orphanedBackupsFolders } from './location';
import { compactTime, isUnfinished, listBackups, nameOf, takesAway } from './store';

export const BACKUP_DAYS = 30;
const DAY_MS = 86_400_000;
/** The history keeps this many plain switches, which hold nothing. */
const MOST_PLAIN_SWITCHES = 100;
const EXPIRED = 'expired-';

const stashesOf = ({ changes }: Backup, side: 'before' | 'after'): string[] =>
  ofKind('stash', changes).flatMap((change) => change[side]?.oid ?? []);

async function findExpired(git: Git, backups: readonly Backup[]): Promise<Backup[]> {
  const cutOff = compactTime(new Date(Date.now() - BACKUP_DAYS * DAY_MS).toISOString());
  const old = backups.filter((backup) => nameOf(backup) < cutOff);
  if (!old.some((backup) => stashesOf(backup, 'after').length)) return old;
  const younger = (await listBackups(git, await allBackupsFolders(git))).filter((backup) => nameOf(backup) >= cutOff);
  // Undoing a younger step can put a stash back into the list.
  const live = new Set([
    ...(await readStashes(git)).map(({ stash }) => stash.oid),
    ...younger.flatMap((backup) => stashesOf(backup, 'before')),
  ]);
  return old.filter((backup) => !stashesOf(backup, 'after').some((oid) => live.has(oid)));
}

let deleting: Promise<unknown> = Promise.resolve();

/** One file at a time. `rm` queues them all at once, and every other file operation in the process waits behind them. */
async function deleteSlowly(folder: string): Promise<void> {
  for (const name of await readdir(onDisk(folder, ''), 'buffer')) {
    const path = join(folder, decodeName(name));
    await (statOf(onDisk(path, ''))?.isDirectory() ? deleteSlowly(path) : unlink(onDisk(path, '')));
  }
  await rmdir(onDisk(folder, ''));
}

export async function pruneBackups(git: Git): Promise<void> {
  const all = await listBackups(git, [await findBackupsFolder(git), ...(await orphanedBackupsFolders(git))]);
  if (!all.length) return;
  await mkdir(privateFolder(git), { recursive: true, mode: 0o700 });
  const finished = all.filter((backup) => !isUnfinished(backup));
  const plain = finished.filter(({ changes }) => changes.every(({ kind }) => kind === 'head') && !takesAway(changes));
  for (const { folder } of new Set([...(await findExpired(git, finished)), ...plain.slice(MOST_PLAIN_SWITCHES)]))
    await rename(folder, join(privateFolder(git), EXPIRED + basename(folder)));
  // Thousands of files take a while, and the user need not wait. What a closed window leaves goes next time.
  for (const name of await readdir(privateFolder(git))) {
    const folder = join(privateFolder(git), name);
    const isAbandoned = name.startsWith('scratch-') && (statOf(folder)?.mtimeMs ?? Infinity) < Date.now() - DAY_MS;
    if (isAbandoned || name.startsWith(EXPIRED))
      deleting = deleting.then(() => deleteSlowly(folder)).catch(() => undefined);
  }
}
