// Looks at and removes files, never through a symbolic link.
import type { Stats } from 'node:fs';
import { lstat, readdir, rmdir, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import { decodeName, encodeName } from '../../git/records';

const FILES_AT_ONCE = 32;

/** A path for `fs`, as bytes, so that names that are not UTF-8 survive. */
export function onDisk(root: string, path: string): Buffer {
  return encodeName(join(root, path));
}

/** The folders a path lies in, outermost first. */
export function parentsOf(path: string): string[] {
  const parents: string[] = [];
  for (let slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
    parents.push(path.slice(0, slash));
  }
  return parents;
}

/** `Promise.all` that cannot run out of file handles, and that fails only once nothing is still running. */
export async function forEachFile<T, R>(items: readonly T[], visit: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  for (let at = 0; at < items.length; at += FILES_AT_ONCE) {
    for (const settled of await Promise.allSettled(items.slice(at, at + FILES_AT_ONCE).map(visit))) {
      if (settled.status === 'rejected') throw settled.reason;
      results.push(settled.value);
    }
  }
  return results;
}

async function listFolder(root: string, folder: string): Promise<string[]> {
  return (await readdir(onDisk(root, folder), 'buffer')).map((name) => `${folder}/${decodeName(name)}`);
}

function isMissing(error: unknown): boolean {
  return ['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
}

/** The work tree at one moment. It never looks through a symbolic link. */
export class Disk {
  private readonly seen = new Map<string, Promise<Stats | undefined>>();

  constructor(readonly root: string) {}

  stat(path: string): Promise<Stats | undefined> {
    const known = this.seen.get(path) ?? this.look(path);
    this.seen.set(path, known);
    return known;
  }

  /** Whether a file or a link is there. */
  async hasFile(path: string): Promise<boolean> {
    return (await this.stat(path))?.isDirectory() === false;
  }

  /** The file that stands where one of the path's folders should be. */
  async fileAbove(path: string): Promise<string | undefined> {
    for (const parent of parentsOf(path)) if (await this.hasFile(parent)) return parent;
    return undefined;
  }

  /** Every file below a folder. A `.git` is listed but not entered. */
  async filesBelow(folder: string): Promise<string[]> {
    const files: string[] = [];
    for (const path of await listFolder(this.root, folder)) {
      const enter = !path.endsWith('/.git') && !(await this.hasFile(path));
      for (const file of enter ? await this.filesBelow(path) : [path]) files.push(file);
    }
    return files;
  }

  private async look(path: string): Promise<Stats | undefined> {
    const parent = parentsOf(path).at(-1);
    if (parent !== undefined && !(await this.stat(parent))?.isDirectory()) return undefined;
    return lstat(onDisk(this.root, path)).catch((error) => {
      if (isMissing(error)) return undefined;
      throw error;
    });
  }
}

/** Removes a folder if it holds nothing but empty folders. */
async function removeIfEmpty(root: string, folder: string): Promise<void> {
  const disk = new Disk(root);
  const entries = await listFolder(root, folder).catch(() => []);
  for (const path of entries) if (path.endsWith('/.git') || (await disk.hasFile(path))) return;
  for (const path of entries) await removeIfEmpty(root, path);
  await rmdir(onDisk(root, folder)).catch(() => undefined);
}

/** Removes files, and as git does, the folders that this empties. A folder with files in it is left alone. */
export async function removeFiles(
  root: string,
  paths: readonly string[],
  keepFolders: ReadonlySet<string>,
): Promise<void> {
  const disk = new Disk(root);
  const stats = await forEachFile(paths, (path) => disk.stat(path));
  const files = paths.filter((_, index) => stats[index]?.isDirectory() === false);
  await forEachFile(files, (path) => unlink(onDisk(root, path)));
  for (const [index, path] of paths.entries()) {
    if (stats[index]?.isDirectory() && !keepFolders.has(path)) await removeIfEmpty(root, path);
  }
  const parents = new Set(paths.filter((_, index) => stats[index]).flatMap(parentsOf));
  for (const folder of [...parents].sort().reverse()) {
    if (!keepFolders.has(folder)) await rmdir(onDisk(root, folder)).catch(() => undefined);
  }
}
