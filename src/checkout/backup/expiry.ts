// Removes old backups. One that is unfinished, or holds the exact files of a waiting stash, stays however old it is.
import { mkdir, readdir, rename, rmdir, unlink } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { privateFolder } from '../../git/commands/scratch';
import { readStashes } from '../../git/commands/stash';
import type { Git } from '../../git/git';
import { decodeName } from '../../git/records';
import { forEachFile, onDisk, statOf } from '../workTree/disk';
import { MANIFEST } from './format';
import { allBackupsFolders, findBackupsFolder, orphanedBackupsFolders } from './location';
import { FINISHED, backupsIn, compactTime, leftStashOf, readBackup, runningSince } from './store';

export const BACKUP_DAYS = 30;
const DAY_MS = 86_400_000;
/** A backup that holds nothing serves only Undo, and goes once this many have followed it. */
const LATEST = 10;
const EXPIRED = 'expired-';

/** The stashes in the list, and those that undoing a younger backup would put back into it. */
async function findLiveStashes(git: Git, younger: readonly string[]): Promise<Set<string>> {
  const backups = await forEachFile(younger, readBackup);
  return new Set(
    [...(await readStashes(git)), ...backups.flatMap((backup) => backup?.stashes ?? [])].map(({ oid }) => oid),
  );
}

async function findExpired(git: Git, folders: readonly string[]): Promise<string[]> {
  const cutOff = compactTime(new Date(Date.now() - BACKUP_DAYS * DAY_MS).toISOString());
  const isOld = (folder: string): boolean => basename(folder).toUpperCase() < cutOff;
  const old = folders.filter(isOld);
  const stashes = await forEachFile(old, async (folder) => {
    const backup = await readBackup(folder);
    return backup && leftStashOf(backup)?.oid;
  });
  if (!stashes.some(Boolean)) return old;
  const younger = (await backupsIn(await allBackupsFolders(git))).filter((folder) => !isOld(folder));
  const live = await findLiveStashes(git, younger);
  return old.filter((_, at) => !live.has(stashes[at] ?? ''));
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

async function holdsNothing(folder: string): Promise<boolean> {
  return (await readdir(folder)).every((name) => name === MANIFEST || name === FINISHED);
}

export async function pruneBackups(git: Git): Promise<void> {
  const isFinished = (folder: string): boolean => runningSince(folder) === undefined;
  const own = await backupsIn([await findBackupsFolder(git)]);
  const all = [...own, ...(await backupsIn(await orphanedBackupsFolders(git)))];
  if (!all.length) return;
  await mkdir(privateFolder(git), { recursive: true, mode: 0o700 });
  const earlier = own.slice(LATEST);
  const isEmpty = await forEachFile(earlier, holdsNothing);
  const expired = await findExpired(git, all.filter(isFinished));
  for (const folder of new Set([...expired, ...earlier.filter((_, at) => isEmpty[at])]))
    await rename(folder, join(privateFolder(git), EXPIRED + basename(folder)));
  // Thousands of files take a while, and the user need not wait. What a closed window leaves goes next time.
  for (const name of await readdir(privateFolder(git))) {
    const folder = join(privateFolder(git), name);
    const isAbandoned = name.startsWith('scratch-') && (statOf(folder)?.mtimeMs ?? Infinity) < Date.now() - DAY_MS;
    if (isAbandoned || name.startsWith(EXPIRED))
      deleting = deleting.then(() => deleteSlowly(folder)).catch(() => undefined);
  }
}
