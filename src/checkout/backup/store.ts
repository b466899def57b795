// Creates, reads and lists the folders of backups, and tells which were cut short.
import { randomBytes } from 'node:crypto';
import { mkdir, readFile, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { Git } from '../../git/git';
import type { Change } from '../change';
import { forEachFile, statOf } from '../workTree/disk';
import { flush, whenFree } from '../workTree/moveFile';
import { type EarlierManifest, convert } from './earlierFormats';
import { type Backup, FORMAT, MANIFEST, type Manifest, placedIn } from './format';
import { findBackupsFolder, openBackupsFolder } from './location';

const RUNNING = 'running';

let lastTime = 0;

/** Names sort by time, and no two from one window share a millisecond. */
function nextTime(): string {
  lastTime = Math.max(Date.now(), lastTime + 1);
  return new Date(lastTime).toISOString();
}

export const compactTime = (time: string): string => time.replace(/[-:.]/g, '');

/** Whether undoing the changes would give back anything but HEAD's place. */
export function takesAway(changes: readonly Change[]): boolean {
  return changes.some((change) =>
    change.kind === 'head' ? change.strandsCommits : change.kind !== 'config' && change.before,
  );
}

/** In one step, and flushed if a power cut could cost the user's work. */
export async function writeManifest({ folder, ...manifest }: Backup): Promise<void> {
  const draft = join(folder, `${MANIFEST}.draft`);
  const isPrecious = takesAway(manifest.changes);
  const text = JSON.stringify(manifest, (key, value: unknown) => (key === 'source' ? undefined : value), 1);
  await writeFile(draft, text, { mode: 0o600, flush: isPrecious });
  await whenFree(() => rename(draft, join(folder, MANIFEST)));
  if (isPrecious) await forEachFile(['', '..', '../..'], (up) => flush(join(folder, up)));
}

/** A folder without a manifest is no backup, so `fill` comes first. */
export async function createBackup(
  git: Git,
  { changes, ...step }: Omit<Manifest, 'format' | 'time'>,
  fill: (folder: string) => Promise<void>,
): Promise<Backup> {
  const time = nextTime();
  const folder = join(await openBackupsFolder(git), `${compactTime(time)}-${randomBytes(2).toString('hex')}`);
  const backup = { format: FORMAT, time, ...step, changes: placedIn(folder, changes), folder };
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await fill(folder);
    await markUnfinished(backup);
    await writeManifest(backup);
  } catch (error) {
    await deleteBackup(backup).catch(() => undefined);
    throw error;
  }
  return backup;
}

export function deleteBackup({ folder }: Backup): Promise<void> {
  return rm(folder, { recursive: true, force: true, maxRetries: 3 });
}

export function markUnfinished({ folder }: Backup): Promise<void> {
  return writeFile(join(folder, RUNNING), '', { mode: 0o600 });
}

export function markFinished({ folder }: Pick<Backup, 'folder'>): Promise<void> {
  return whenFree(() => rm(join(folder, RUNNING), { force: true }));
}

export function isUnfinished({ folder }: Pick<Backup, 'folder'>): boolean {
  return statOf(join(folder, RUNNING)) !== undefined;
}

/** The same wherever the folder is moved. Some disks list names in lower case. */
export function nameOf({ folder }: Pick<Backup, 'folder'>): string {
  return basename(folder).toUpperCase();
}

/** The folders of the backups in `parents`, latest first. */
export async function backupsIn(parents: readonly (string | undefined)[]): Promise<string[]> {
  const listed = await forEachFile(
    parents.filter((parent) => parent !== undefined),
    async (parent) =>
      (await readdir(parent).catch(() => [])).filter((name) => /^\d{8}T/i.test(name)).map((name) => join(parent, name)),
  );
  return listed.flat().sort((a, b) => (basename(a) < basename(b) ? 1 : -1));
}

/** Undefined if it cannot be read, or is of a later format. */
export async function readBackup(folder: string): Promise<Backup | undefined> {
  try {
    const stored = JSON.parse(await readFile(join(folder, MANIFEST), 'utf8')) as Manifest & EarlierManifest;
    const manifest = stored.format < FORMAT ? convert(stored, folder) : stored;
    return stored.format <= FORMAT ? { ...manifest, changes: placedIn(folder, manifest.changes), folder } : undefined;
  } catch {
    return undefined;
  }
}

/** Latest first, and this work tree's unless `parents` are given. A manifest is read only when it is reached. */
export async function* readBackups(
  git: Git,
  parents?: readonly (string | undefined)[],
): AsyncGenerator<Backup, undefined> {
  for (const folder of await backupsIn(parents ?? [await findBackupsFolder(git)])) {
    const backup = await readBackup(folder);
    if (backup) yield backup;
  }
}

export async function listBackups(git: Git, parents?: readonly (string | undefined)[]): Promise<Backup[]> {
  const all: Backup[] = [];
  for await (const backup of readBackups(git, parents)) all.push(backup);
  return all;
}

/** The latest backup whose step has not finished. */
export async function findUnfinished(git: Git): Promise<Backup | undefined> {
  const folders = (await backupsIn([await findBackupsFolder(git)])).filter((folder) => isUnfinished({ folder }));
  return (await forEachFile(folders, readBackup)).find(Boolean);
}
