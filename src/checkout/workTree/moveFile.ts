// Moves files out of and into the work tree, each in one step. Nothing here ever replaces a file.
import { createHash, randomUUID } from 'node:crypto';
import { type PathLike, type Stats, chmodSync, constants, linkSync, mkdirSync, renameSync, unlinkSync } from 'node:fs';
import { copyFile, open, readlink, rename, rm, rmdir, symlink, utimes } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { inTurns } from '../../git/turns';
import { Disk, folderOf, forEachFile, hasCode, onDisk, parentsOf, statOf, versionOf } from './disk';

/** On Windows a virus scanner or an indexer holds a file for a moment. Git waits for them too. */
const BUSY_WAITS_MS = [10, 20, 40, 80, 160, 320, 640];

export function isBusy(error: unknown): boolean {
  return hasCode(error, 'EBUSY', ...(process.platform === 'win32' ? ['EPERM', 'EACCES'] : []));
}

export async function whenFree<T>(work: () => Promise<T> | T): Promise<T> {
  for (const wait of BUSY_WAITS_MS) {
    try {
      return await work();
    } catch (error) {
      if (!isBusy(error)) throw error;
      await setTimeout(wait);
    }
  }
  return work();
}

/** Windows cannot flush a folder, nor a file that is read-only; nor can some network disks. */
export async function flush(path: PathLike): Promise<void> {
  const mode = process.platform === 'win32' ? 'r+' : 'r';
  try {
    const file = await open(path, mode);
    await file.sync().finally(() => file.close());
  } catch (error) {
    if (!hasCode(error, 'EISDIR', 'EPERM', 'EACCES', 'EINVAL', 'ENOTSUP')) throw error;
  }
}

/** Flushes the names of files below `root`. */
export async function flushFolders(root: string, paths: readonly string[]): Promise<void> {
  const folders = new Set(paths.flatMap((path) => ['..', '', ...parentsOf(path)]));
  await forEachFile([...folders], (folder) => flush(onDisk(root, folder)));
}

export async function makeFolders(root: string, paths: readonly string[], mode?: number): Promise<void> {
  const folders = [...new Set(paths.map(folderOf))];
  await inTurns(folders.length, (at) => mkdirSync(onDisk(root, folders[at]!), { recursive: true, mode }));
}

/** Fails with EEXIST if something is there. */
export async function copyExactly(from: PathLike, to: PathLike, stats: Stats): Promise<void> {
  if (stats.isSymbolicLink()) return symlink(await readlink(from, 'buffer'), to);
  // A socket or a pipe has no content.
  if (!stats.isFile()) return;
  await copyFile(from, to, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
  await flush(to);
  await utimes(to, stats.atime, stats.mtime);
}

/** Puts a flushed copy at `path` below a backup's folder `into`, in one step. */
export async function copyInto(from: PathLike, into: string, path: string): Promise<void> {
  const draft = join(dirname(into), `draft-${randomUUID()}`);
  try {
    await copyExactly(from, draft, statOf(from)!);
    if (statOf(draft)) await rename(draft, onDisk(into, path));
  } finally {
    await rm(draft, { force: true });
  }
}

/** Where a file passes, on its own disk, on the way to a backup on another. */
function waitingPlace(root: string, path: string, into: string): string | Buffer {
  const id = createHash('sha1')
    .update(`${basename(dirname(into))} ${path}`)
    .digest('hex');
  return onDisk(root, `${folderOf(path)}/.guided-checkout-${id.slice(0, 12)}`);
}

/** Also completes a take that a crash cut short. Returns whether a file was waiting. */
export async function finishTaking(root: string, path: string, into: string): Promise<boolean> {
  const waiting = waitingPlace(root, path, into);
  if (!statOf(waiting)) return false;
  await copyInto(waiting, into, path);
  await flushFolders(into, [path]);
  await whenFree(() => unlinkSync(waiting));
  return true;
}

/** It is copied while it is still in place, so that it is not missing for that long. */
async function takeToOtherDisk(root: string, path: string, into: string, seen: Stats): Promise<Stats | undefined> {
  const [from, waiting] = [onDisk(root, path), waitingPlace(root, path, into)];
  await copyInto(from, into, path);
  await flushFolders(into, [path]);
  await whenFree(() => renameSync(from, waiting));
  const taken = statOf(waiting);
  if (versionOf(taken, true) === versionOf(seen, true)) await whenFree(() => unlinkSync(waiting));
  else await finishTaking(root, path, into);
  return taken;
}

/** Moves a file to the same path below `into`. Returns it as it was when it was moved. */
export async function takeFile(root: string, path: string, into: string, seen: Stats): Promise<Stats | undefined> {
  const [from, to] = [onDisk(root, path), onDisk(into, path)];
  try {
    await whenFree(() => renameSync(from, to));
    return statOf(to);
  } catch (error) {
    if (hasCode(error, 'EXDEV')) return takeToOtherDisk(root, path, into, seen);
    if (hasCode(error, 'ENOENT') && !statOf(from)) return undefined;
    throw error;
  }
}

/** Moves a file to where nothing is. Returns false, and leaves both alone, if something is. */
export async function placeFile(from: PathLike, to: PathLike): Promise<boolean> {
  const stats = statOf(from)!;
  // A rename would replace what is there, and a hard link cannot. On macOS it would follow a symbolic link.
  const link = (): boolean => {
    try {
      if (!stats.isSymbolicLink()) linkSync(from, to);
      return !stats.isSymbolicLink();
    } catch {
      return false;
    }
  };
  try {
    if (!link()) await copyExactly(from, to, stats);
  } catch (error) {
    if (hasCode(error, 'EEXIST')) return false;
    throw error;
  }
  await whenFree(() => unlinkSync(from));
  // On Windows, removing one name of a file clears the read-only attribute of the others.
  if (process.platform === 'win32' && stats.isFile() && !(stats.mode & 0o200)) chmodSync(to, stats.mode);
  return true;
}

/** Removes a folder if it holds nothing but empty folders. */
export async function removeIfEmpty(root: string, folder: string): Promise<void> {
  const disk = new Disk(root);
  if (!statOf(onDisk(root, folder))?.isDirectory() || !disk.hasFolder(folder)) return;
  const entries = await disk.list(folder).catch(() => []);
  if (entries.some((path) => path.endsWith('/.git') || disk.hasFile(path))) return;
  for (const path of entries) await removeIfEmpty(root, path);
  await rmdir(onDisk(root, folder)).catch(() => undefined);
}

/** As git does, removes the folders that these files' going has emptied. */
export async function removeEmptied(root: string, paths: readonly string[], keep: ReadonlySet<string>): Promise<void> {
  const folders = [...new Set(paths.flatMap(parentsOf))].filter((folder) => !keep.has(folder));
  for (const folder of folders.sort().reverse()) {
    // On Windows this would remove a junction, whatever is behind it.
    if (statOf(onDisk(root, folder))?.isDirectory()) await rmdir(onDisk(root, folder)).catch(() => undefined);
  }
}
