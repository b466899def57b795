// Creates and lists the folders of backups, and tells which were cut short.
import { randomBytes } from 'node:crypto';
import { mkdir, readFile, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { Stash } from '../../git/commands/stash';
import type { Git } from '../../git/git';
import { forEachFile, statOf } from '../workTree/disk';
import { flush, whenFree } from '../workTree/moveFile';
import {
  type Backup,
  FORMAT,
  MANIFEST,
  type Manifest,
  type SavedPath,
  type SubmoduleChange,
  filePath,
  hasUserWork,
} from './format';
import { allBackupsFolders, findBackupsFolder, openBackupsFolder, orphanedBackupsFolders } from './location';

const RUNNING = 'running';
export const FINISHED = 'finished';

let lastTime = 0;

/** Names sort by time, and no two from one window share a millisecond. */
export function nextTime(): string {
  lastTime = Math.max(Date.now(), lastTime + 1);
  return new Date(lastTime).toISOString();
}

export const compactTime = (time: string): string => time.replace(/[-:.]/g, '');

/** In one step, and flushed if a power cut could cost the user's work. */
export async function writeManifest({ folder, ...manifest }: Backup): Promise<void> {
  const draft = join(folder, `${MANIFEST}.draft`);
  const isPrecious = hasUserWork(manifest);
  await writeFile(draft, JSON.stringify(manifest, undefined, 1), { mode: 0o600, flush: isPrecious });
  await whenFree(() => rename(draft, join(folder, MANIFEST)));
  if (isPrecious) await forEachFile(['', '..', '../..'], (up) => flush(join(folder, up)));
}

/** A folder without a manifest is no backup, so `fill` comes first. */
export async function createBackup(
  git: Git,
  manifest: Manifest,
  fill: (folder: string) => Promise<void>,
): Promise<Backup> {
  const name = `${compactTime(manifest.time)}-${randomBytes(2).toString('hex')}`;
  const backup = { ...manifest, folder: join(await openBackupsFolder(git), name) };
  try {
    await mkdir(backup.folder, { recursive: true, mode: 0o700 });
    await fill(backup.folder);
    await writeFile(join(backup.folder, RUNNING), '', { mode: 0o600 });
    await writeManifest(backup);
  } catch (error) {
    await deleteBackup(backup).catch(() => undefined);
    throw error;
  }
  return backup;
}

export function deleteBackup({ folder }: Pick<Backup, 'folder'>): Promise<void> {
  return rm(folder, { recursive: true, force: true, maxRetries: 3 });
}

/** For a backup that undoes nothing: it stays, for Recover… alone, if it has files of the user's. */
export async function keepOnly(backup: Backup, files: ReadonlySet<string>): Promise<string[]> {
  const paths = backup.paths
    .filter(({ path }) => files.has(path) && statOf(filePath(backup.folder, path)))
    .map((saved): SavedPath => ({ ...saved, edited: true }));
  if (!paths.length) return deleteBackup(backup).then(() => []);
  const { format, time, group, head, folder } = backup;
  const nothingElse = { branches: [], config: [], stashes: [], operation: false, hasCommits: false };
  await writeManifest({ format, time, group, head, folder, label: { kind: 'putBack' }, paths, ...nothingElse });
  await markFinished(backup);
  return paths.map(({ path }) => path);
}

/** Renaming and emptying need no free space, and stamp the file with the disk's own clock. */
export async function markFinished({ folder }: Backup): Promise<void> {
  const renamed = await rename(join(folder, RUNNING), join(folder, FINISHED)).then(
    () => true,
    () => false,
  );
  if (renamed) await writeFile(join(folder, FINISHED), '');
}

/** When its action began, if that never finished. */
export function runningSince(folder: string): number | undefined {
  return statOf(join(folder, RUNNING))?.mtimeMs;
}

export function finishedAt(folder: string): number | undefined {
  return statOf(join(folder, FINISHED))?.mtimeMs;
}

/** Latest first. Some disks list names in lower case. */
export async function backupsIn(parents: readonly (string | undefined)[]): Promise<string[]> {
  const listed = await forEachFile(
    parents.filter((parent) => parent !== undefined),
    async (parent) =>
      (await readdir(parent).catch(() => [])).filter((name) => /^\d{8}T/i.test(name)).map((name) => join(parent, name)),
  );
  return listed.flat().sort((a, b) => (basename(a) < basename(b) ? 1 : -1));
}

export async function readBackup(folder: string): Promise<Backup | undefined> {
  try {
    const manifest = JSON.parse(await readFile(join(folder, MANIFEST), 'utf8')) as Manifest;
    return manifest.format <= FORMAT && Array.isArray(manifest.paths) ? { ...manifest, folder } : undefined;
  } catch {
    return undefined;
  }
}

/** Latest first. A manifest is read only when it is reached, and only if its folder `isWanted`. */
async function* readBackups(
  parents: readonly (string | undefined)[],
  isWanted: (folder: string) => boolean = () => true,
): AsyncGenerator<Backup, undefined> {
  for (const folder of await backupsIn(parents)) {
    const backup = isWanted(folder) ? await readBackup(folder) : undefined;
    if (backup) yield backup;
  }
}

async function listAll(backups: AsyncIterable<Backup>): Promise<Backup[]> {
  const all: Backup[] = [];
  for await (const backup of backups) all.push(backup);
  return all;
}

/** This work tree's, latest first. */
export async function listBackups(git: Git): Promise<Backup[]> {
  return listAll(readBackups([await findBackupsFolder(git)]));
}

/** Those that Undo can go back to, latest first. */
export async function* readUndoable(git: Git): AsyncGenerator<Backup, undefined> {
  for await (const backup of readBackups([await findBackupsFolder(git)]))
    if (backup.label.kind !== 'putBack') yield backup;
}

/** Those with the user's work in them: this work tree's, and those of work trees that are gone. */
export async function listRecoverableBackups(git: Git): Promise<Backup[]> {
  const parents = [await findBackupsFolder(git), ...(await orphanedBackupsFolders(git))];
  return (await listAll(readBackups(parents))).filter(hasUserWork);
}

/** The stash that the backup's own Leave or Bring made. It comes last. */
export function leftStashOf({ label, stashes, left }: Manifest): Stash | undefined {
  return label.kind === 'switch' || left ? stashes.findLast(({ existed }) => !existed) : undefined;
}

/** The backup with the exact files of a stash. The stash may have been left in another work tree. */
export async function findBackupOf(git: Git, { oid }: Stash): Promise<Backup | undefined> {
  await findBackupsFolder(git);
  for await (const backup of readBackups(await allBackupsFolders(git)))
    if (leftStashOf(backup)?.oid === oid) return backup;
  return undefined;
}

/** The latest backup whose action has not finished. */
export async function findRunning(git: Git): Promise<Backup | undefined> {
  const running = readBackups([await findBackupsFolder(git)], (folder) => runningSince(folder) !== undefined);
  return (await running.next()).value;
}

/** Lets the backup's Undo cover submodules that were moved after it was made. */
export async function noteSubmodules({ folder }: Backup, changes: readonly SubmoduleChange[]): Promise<void> {
  const backup = changes.length ? await readBackup(folder) : undefined;
  if (backup) await writeManifest({ ...backup, submodules: [...(backup.submodules ?? []), ...changes] });
}
