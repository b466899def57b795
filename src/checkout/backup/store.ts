// Creates, lists and expires the folders of backups.
import { randomBytes } from 'node:crypto';
import { mkdir, readFile, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { uptime } from 'node:os';
import { basename, join } from 'node:path';
import { privateFolder } from '../../git/commands/scratch';
import type { Git } from '../../git/git';
import { forEachFile } from '../workTree/disk';
import { type Backup, FORMAT, MANIFEST, type Manifest, hasUserWork } from './format';

export const BACKUP_DAYS = 30;
/** Backups with none of the user's work in them only serve Undo, so few are kept. */
const MOST_CLEAN_BACKUPS = 10;
const CLEAN = '-clean';
const RUNNING = 'running';
const FINISHED = 'finished';

let lastTime = 0;

function backupsFolder(git: Git): string {
  return join(privateFolder(git), 'backups');
}

/** Names sort by time, and no two from one window share a millisecond. */
export function nextTime(): string {
  lastTime = Math.max(Date.now(), lastTime + 1);
  return new Date(lastTime).toISOString();
}

const compactTime = (time: string): string => time.replace(/[-:.]/g, '');

/** A folder without a manifest is no backup, so the manifest is written last. */
export async function createBackup(
  git: Git,
  manifest: Manifest,
  fill: (folder: string) => Promise<void>,
): Promise<Backup> {
  const name = `${compactTime(manifest.time)}-${randomBytes(2).toString('hex')}${hasUserWork(manifest) ? '' : CLEAN}`;
  const backup = { ...manifest, folder: join(backupsFolder(git), name) };
  try {
    await mkdir(backup.folder, { recursive: true, mode: 0o700 });
    await fill(backup.folder);
    await writeFile(join(backup.folder, RUNNING), String(process.pid), { mode: 0o600 });
    await writeFile(join(backup.folder, MANIFEST), JSON.stringify(manifest, undefined, 1), { mode: 0o600 });
  } catch (error) {
    await deleteBackup(backup).catch(() => undefined);
    throw error;
  }
  return backup;
}

export function deleteBackup({ folder }: Pick<Backup, 'folder'>): Promise<void> {
  return rm(folder, { recursive: true, force: true });
}

/** Renaming and emptying need no free space, and stamp the file with the disk's own clock. */
export async function markFinished({ folder }: Backup): Promise<void> {
  const renamed = await rename(join(folder, RUNNING), join(folder, FINISHED)).then(
    () => true,
    () => false,
  );
  if (renamed) await writeFile(join(folder, FINISHED), '');
}

export function finishedAt({ folder }: Backup): Promise<number | undefined> {
  return stat(join(folder, FINISHED)).then(
    ({ mtimeMs }) => mtimeMs,
    () => undefined,
  );
}

async function backupFolders(git: Git): Promise<string[]> {
  const names = await readdir(backupsFolder(git)).catch(() => []);
  return names
    .filter((name) => /^\d{8}T/.test(name))
    .sort()
    .reverse()
    .map((name) => join(backupsFolder(git), name));
}

async function readBackup(folder: string): Promise<Backup | undefined> {
  try {
    const manifest = JSON.parse(await readFile(join(folder, MANIFEST), 'utf8')) as Manifest;
    return manifest.format === FORMAT ? { ...manifest, folder } : undefined;
  } catch {
    return undefined;
  }
}

/** Latest first. */
export async function listBackups(git: Git): Promise<Backup[]> {
  return (await forEachFile(await backupFolders(git), readBackup)).filter((backup) => backup !== undefined);
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** After the machine restarts, another program may have the process id. */
async function wasInterrupted(folder: string): Promise<boolean> {
  const marker = join(folder, RUNNING);
  const [pid, { mtimeMs }] = await Promise.all([readFile(marker, 'utf8'), stat(marker)]);
  return mtimeMs < Date.now() - uptime() * 1000 || !isAlive(Number(pid));
}

/** The latest backup whose action never finished, and whose window is gone. */
export async function findInterrupted(git: Git): Promise<Backup | undefined> {
  for (const folder of await backupFolders(git)) {
    const backup = (await wasInterrupted(folder).catch(() => false)) ? await readBackup(folder) : undefined;
    if (backup) return backup;
  }
  return undefined;
}

export async function pruneBackups(git: Git): Promise<void> {
  const folders = await backupFolders(git);
  const cutOff = compactTime(new Date(Date.now() - BACKUP_DAYS * 86_400_000).toISOString());
  const surplus = folders.filter((folder) => folder.endsWith(CLEAN)).slice(MOST_CLEAN_BACKUPS);
  for (const folder of [...folders.filter((each) => basename(each) < cutOff), ...surplus])
    await deleteBackup({ folder });
}
