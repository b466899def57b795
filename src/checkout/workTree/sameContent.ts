// Compares files with each other, and with what git has or would make.
import { type PathLike, readlinkSync } from 'node:fs';
import { open, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { GitConfig } from '../../git/commands/config';
import { type Entry, asIndex, sameEntry } from '../../git/commands/entries';
import { isBlob, readObjects } from '../../git/commands/objects';
import { checkOutInto, hashFiles, withScratchFolder } from '../../git/commands/scratch';
import { filterFiltered, strippingFilters } from '../../git/commands/status';
import { type Git, offline } from '../../git/git';
import { encodeName } from '../../git/records';
import { type Disk, forEachFile, onDisk, statOf } from './disk';
import type { FileContent } from './pathWrite';

const COMPARED_BYTES = 256 * 1024;

export async function haveSameBytes(a: PathLike, b: PathLike, size: number): Promise<boolean> {
  if (statOf(b)?.size !== size) return false;
  const files = [await open(a)];
  try {
    files.push(await open(b));
    const buffers = files.map(() => Buffer.alloc(Math.min(size, COMPARED_BYTES)));
    for (let at = 0; at < size; at += COMPARED_BYTES) {
      await Promise.all(files.map((file, side) => file.read({ buffer: buffers[side]!, position: at })));
      if (!buffers[0]!.equals(buffers[1]!)) return false;
    }
    return true;
  } finally {
    await Promise.all(files.map((file) => file.close()));
  }
}

/** The plain files that have their entry's mode and its very bytes. It starts no process. */
export async function filterExactly(
  paths: readonly string[],
  entryOf: (path: string) => Entry | undefined,
  disk: Disk,
): Promise<string[]> {
  const same = await forEachFile(paths, async (path) => {
    const [stats, entry] = [disk.stat(path), entryOf(path)];
    if (!stats?.isFile() || !entry?.mode.startsWith('100')) return false;
    const hasMode = process.platform === 'win32' || entry.mode === (stats.mode & 0o100 ? '100755' : '100644');
    return hasMode && isBlob(onDisk(disk.root, path), stats.size, entry.oid);
  });
  return paths.filter((_, at) => same[at]);
}

/** The files that are their entry as git checks it out. Where a filter fails, only exact ones are known to be. */
export async function filterCheckedOut(
  git: Git,
  paths: readonly string[],
  entryOf: (path: string) => Entry | undefined,
  disk: Disk,
): Promise<string[]> {
  const exact = new Set(await filterExactly(paths, entryOf, disk));
  const rest = paths.filter((path) => !exact.has(path) && entryOf(path) && disk.hasFile(path));
  const indexed = rest.map((path) => ({ path, index: asIndex(entryOf(path)) }));
  const hashed = await hashFiles(git, indexed, false).catch(() => undefined);
  return [...exact, ...rest.filter((path) => sameEntry(hashed?.get(path), entryOf(path)))];
}

/** The paths that hold, on disk, the content given for them. */
export async function filterHolding(
  git: Git,
  contents: ReadonlyMap<string, FileContent>,
  disk: Disk,
): Promise<Set<string>> {
  const entries = new Map([...contents].flatMap(([path, file]) => (file.kind === 'blob' ? [[path, file.entry]] : [])));
  const blobs = new Set(await filterCheckedOut(git, [...entries.keys()], (path) => entries.get(path), disk));
  const holds = await forEachFile([...contents], async ([path, file]) => {
    const [stats, place] = [disk.stat(path), onDisk(disk.root, path)];
    switch (file.kind) {
      case 'keep':
        return true;
      case 'absent':
        return !disk.hasFile(path);
      case 'folder':
        return disk.hasFolder(path);
      case 'blob':
        return blobs.has(path);
      case 'link':
        return stats?.isSymbolicLink() && readlinkSync(place, 'buffer').equals(encodeName(file.target));
      case 'copy':
        if (!stats?.isFile() || (stats.mode & 0o7777) !== file.mode) return false;
        return haveSameBytes(place, onDisk(file.source, ''), stats.size);
      case 'move':
        return false;
    }
  });
  return new Set([...contents.keys()].filter((_, at) => holds[at]));
}

/** The files that hold only the start of their entry, as git leaves one when it is killed or the disk is full. */
export async function filterCutShort(
  git: Git,
  paths: readonly string[],
  entryOf: (path: string) => Entry | undefined,
  disk: Disk,
): Promise<string[]> {
  const files = paths.filter((path) => entryOf(path) && disk.stat(path)?.isFile());
  const textOf = (bytes: Buffer): string => bytes.toString('latin1').replaceAll('\r', '');
  const isCutShort = async (path: string): Promise<boolean> => {
    const [blob] = await readObjects(offline(git), [entryOf(path)!.oid]);
    const [whole, start] = [textOf(blob!.content), textOf(await readFile(onDisk(git.root, path)))];
    return start.length < whole.length && whole.startsWith(start);
  };
  const found = await forEachFile(files, async (path) => !disk.stat(path)!.size || isCutShort(path).catch(() => false));
  return files.filter((_, at) => found[at]);
}

/** The tracked files that hold something which a clean filter hides, so that git would not write them the same again. */
export async function findFilteredBytes(
  git: Git,
  paths: readonly string[],
  disk: Disk,
  config: GitConfig,
): Promise<string[]> {
  const filtered = (await filterFiltered(git, paths, strippingFilters(config))).filter((path) =>
    disk.stat(path)?.isFile(),
  );
  if (!filtered.length) return [];
  return withScratchFolder(git, async (folder) => {
    const root = join(folder, 'blobs');
    await checkOutInto(git, root, filtered, 'any');
    const same = await forEachFile(filtered, (path) =>
      haveSameBytes(onDisk(git.root, path), onDisk(root, path), disk.stat(path)!.size).catch(() => false),
    );
    return filtered.filter((_, at) => !same[at]);
  });
}
