// Moves files out of and into the work tree, each in one step. Nothing here ever replaces a file.
import { createHash, randomUUID } from 'node:crypto';
import { type PathLike, type Stats, constants, mkdirSync, renameSync } from 'node:fs';
import { copyFile, link, lstat, open, readlink, rename, rm, rmdir, symlink, unlink, utimes } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { inTurns } from '../../git/turns';
import { Disk, folderOf, forEachFile, hasCode, isSameVersion, onDisk, parentsOf, statOf } from './disk';

/** On Windows a virus scanner or an indexer holds a file for a moment. Git waits for them too. */
const BUSY_WAITS_MS = [10, 20, 40, 80, 160, 320, 640];

export async function whenFree<T>(work: () => Promise<T>): Promise<T> {
  const busy = process.platform === 'win32' ? ['EBUSY', 'EPERM', 'EACCES'] : ['EBUSY'];
  for (const wait of BUSY_WAITS_MS) {
    try {
      return await work();
    } catch (error) {
      if (!hasCode(error, ...busy)) throw error;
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

/** Where a file waits, on its own disk, while it is copied to a backup on another. */
function waitingPlace(root: string, path: string, into: string): string | Buffer {
  const id = createHash('sha1')
    .update(`${basename(dirname(into))} ${path}`)
    .digest('hex');
  return onDisk(root, `${folderOf(path)}/.guided-checkout-${id.slice(0, 12)}`);
}

/** Also completes a take that a crash cut short. Returns the file as it was taken, if it was waiting. */
export async function finishTaking(root: string, path: string, into: string): Promise<Stats | undefined> {
  const waiting = waitingPlace(root, path, into);
  const stats = statOf(waiting);
  if (!stats) return undefined;
  const draft = join(dirname(into), `draft-${randomUUID()}`);
  try {
    await copyExactly(waiting, draft, stats);
    if (statOf(draft)) await rename(draft, onDisk(into, path));
  } finally {
    await rm(draft, { force: true });
  }
  await flushFolders(into, [path]);
  const taken = statOf(waiting);
  await whenFree(() => unlink(waiting));
  return taken;
}

/** Waits for a busy file, and copies to another disk. */
async function takeSlowly(root: string, path: string, into: string): Promise<Stats | undefined> {
  const [from, to] = [onDisk(root, path), onDisk(into, path)];
  try {
    await whenFree(() => rename(from, to));
    return statOf(to);
  } catch (error) {
    if (hasCode(error, 'ENOENT') && !statOf(from)) return undefined;
    if (!hasCode(error, 'EXDEV')) throw error;
  }
  const waiting = waitingPlace(root, path, into);
  await whenFree(() => rename(from, waiting));
  return finishTaking(root, path, into).catch(async (error) => {
    await placeFile(waiting, from);
    throw error;
  });
}

/** Moves those files that are still as `seen` to the same paths below `into`. Returns each as it was when moved. */
export async function takeFiles(
  seen: Disk,
  paths: readonly string[],
  into: string,
): Promise<Map<string, Stats | undefined>> {
  const { root } = seen;
  const taken = new Map<string, Stats | undefined>();
  const rest: string[] = [];
  await makeFolders(into, paths, 0o700);
  await inTurns(paths.length, (at) => {
    const path = paths[at]!;
    const [from, to] = [onDisk(root, path), onDisk(into, path)];
    const [expected, now] = [seen.stat(path), statOf(from)];
    if (!isSameVersion(expected, now) || expected?.ino !== now?.ino) return;
    try {
      renameSync(from, to);
    } catch {
      return rest.push(path);
    }
    return taken.set(path, statOf(to));
  });
  await forEachFile(rest, async (path) => taken.set(path, await takeSlowly(root, path, into)));
  return taken;
}

/** Moves a file to where nothing is. Returns false, and leaves both alone, if something is. */
export async function placeFile(from: PathLike, to: PathLike): Promise<boolean> {
  const stats = await lstat(from);
  const copy = (): Promise<void> => copyExactly(from, to, stats);
  try {
    // A rename would replace what is there, and a hard link cannot. On macOS it would follow a symbolic link.
    await (stats.isSymbolicLink() ? copy() : link(from, to).catch(copy));
  } catch (error) {
    if (hasCode(error, 'EEXIST')) return false;
    throw error;
  }
  await whenFree(() => unlink(from));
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
