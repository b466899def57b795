// Looks at the files of a work tree, never through a symbolic link.
import { type PathLike, type Stats, lstatSync, readlinkSync, statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { isAbsolute, join, toNamespacedPath } from 'node:path';
import { decodeName, encodeName, hasRawBytes } from '../../git/records';
import { inTurns } from '../../git/turns';

const FILES_AT_ONCE = 32;
/** From this many files in one folder, listing it is quicker than looking at each. */
const WORTH_LISTING = 16;

/** A path for `fs` that survives a name which is not UTF-8, and on Windows one which is very long. */
export function onDisk(root: string, path: string): string | Buffer {
  // Paths from git need no tidying, which would take as long as the call that they are for.
  const full = process.platform === 'win32' ? toNamespacedPath(join(root, path)) : path ? `${root}/${path}` : root;
  return hasRawBytes(full) ? encodeName(full) : full;
}

/** The folders a path lies in, outermost first. */
export function parentsOf(path: string): string[] {
  const parents: string[] = [];
  for (let slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
    parents.push(path.slice(0, slash));
  }
  return parents;
}

/** Whether the two are one path, or one lies in a folder that has the other's name. */
export function overlaps(a: string, b: string): boolean {
  return a === b || a.startsWith(`${b}/`) || b.startsWith(`${a}/`);
}

/** The files of this name, such as `.gitignore`, whose rules can apply to the paths. */
export function ruleFilesFor(paths: readonly string[], name: string): string[] {
  return [name, ...new Set(paths.flatMap(parentsOf).map((folder) => `${folder}/${name}`))];
}

/** The folder a path lies in, which is the empty string at the root. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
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

export function hasCode(error: unknown, ...codes: readonly string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException).code ?? '');
}

/** Synchronous, because a trip through the thread pool costs ten times the call. */
export function statOf(file: PathLike): Stats | undefined {
  try {
    return lstatSync(file, { throwIfNoEntry: false });
  } catch (error) {
    if (hasCode(error, 'ENOTDIR')) return undefined;
    throw error;
  }
}

/** Differs whenever a file has been saved. Moving it changes its `ctime`, and on some disks its inode. */
export function versionOf(stats: Stats | undefined, wasMoved = false): string {
  if (!stats) return '';
  return [stats.size, stats.mtimeMs, stats.mode, ...(wasMoved ? [] : [stats.ctimeMs, stats.ino])].join();
}

/** Node calls a junction a link, and git calls it a folder. Unlike the links that git makes, its target is absolute. */
function throughJunction(file: PathLike, stats: Stats | undefined): Stats | undefined {
  if (process.platform !== 'win32' || !stats?.isSymbolicLink() || !isAbsolute(readlinkSync(file))) return stats;
  const target = statSync(file, { throwIfNoEntry: false });
  return target?.isDirectory() ? target : stats;
}

/** The work tree as it was when each path was first looked at. */
export class Disk {
  private readonly seen = new Map<string, Stats | undefined>();

  constructor(readonly root: string) {}

  stat(path: string): Stats | undefined {
    if (this.seen.has(path)) return this.seen.get(path);
    const folder = folderOf(path);
    const file = onDisk(this.root, path);
    const stats = folder === '' || this.hasFolder(folder) ? throughJunction(file, statOf(file)) : undefined;
    this.seen.set(path, stats);
    return stats;
  }

  /** Looks at many paths, letting other extensions run in between. */
  async load(paths: readonly string[]): Promise<this> {
    await inTurns(paths.length, (at) => this.stat(paths[at]!));
    return this;
  }

  /** Whether something is at each of the paths. */
  async hasAll(paths: readonly string[]): Promise<boolean> {
    const folders = new Map(paths.map((path): [string, string[]] => [folderOf(path), []]));
    for (const path of paths) folders.get(folderOf(path))!.push(path);
    const unlisted: string[] = [];
    for (const [folder, inside] of folders) {
      const isWorthIt = inside.length >= WORTH_LISTING && (folder === '' || this.hasFolder(folder));
      const names = new Set(isWorthIt ? await readdir(onDisk(this.root, folder)).catch(() => []) : []);
      for (const path of inside) if (!names.has(path.slice(path.lastIndexOf('/') + 1))) unlisted.push(path);
    }
    await this.load(unlisted);
    return unlisted.every((path) => this.stat(path));
  }

  /** The paths that have been looked at, and are different now. */
  async findChanged(): Promise<string[]> {
    const paths = [...this.seen.keys()];
    const now = await new Disk(this.root).load(paths);
    return paths.filter((path) => versionOf(this.stat(path)) !== versionOf(now.stat(path)));
  }

  /** For a name that only leads to another's file, on a disk that ignores case. */
  countAsAbsent(path: string): void {
    this.seen.set(path, undefined);
  }

  /** Whether a file or a link is there. */
  hasFile(path: string): boolean {
    return this.stat(path)?.isDirectory() === false;
  }

  hasFolder(path: string): boolean {
    return this.stat(path)?.isDirectory() === true;
  }

  /** The file that stands where one of the path's folders should be. */
  fileAbove(path: string): string | undefined {
    return parentsOf(path).find((parent) => this.hasFile(parent));
  }

  /** Whether anything stands at the path, or in the way of its folders. */
  isOccupied(path: string): boolean {
    return this.stat(path) !== undefined || this.fileAbove(path) !== undefined;
  }

  async list(folder: string): Promise<string[]> {
    const paths = (await readdir(onDisk(this.root, folder), 'buffer')).map((name) => `${folder}/${decodeName(name)}`);
    await this.load(paths);
    return paths;
  }

  /** The path of a file that is there, as a disk that ignores case spells it. */
  async spellingOf(path: string): Promise<string> {
    let spelt = '';
    for (const part of path.split('/')) {
      const names = await readdir(onDisk(this.root, spelt));
      const name = names.includes(part) ? part : names.find((each) => each.toLowerCase() === part.toLowerCase());
      spelt += `${spelt && '/'}${name ?? part}`;
    }
    return spelt;
  }

  /** Every file below a folder. A `.git` is listed but not entered. */
  async filesBelow(folder: string, files: string[] = []): Promise<string[]> {
    for (const path of await this.list(folder)) {
      if (this.hasFolder(path) && !path.endsWith('/.git')) await this.filesBelow(path, files);
      else files.push(path);
    }
    return files;
  }
}
