// Writes chosen paths to the index and the disk, and touches no others.
import { constants } from 'node:fs';
import { chmod, copyFile, mkdir, symlink, writeFile } from 'node:fs/promises';
import {
  type Entry,
  type IndexedPath,
  SUBMODULE_MODE,
  asIndex,
  checkOutIndex,
  markIndex,
  sameEntry,
  writeIndex,
} from '../../git/commands/entries';
import type { Git } from '../../git/git';
import { encodeName } from '../../git/records';
import { Disk, forEachFile, onDisk, parentsOf, removeFiles } from './disk';

export type FileContent =
  | { readonly kind: 'absent' | 'folder' | 'keep' }
  | { readonly kind: 'blob'; readonly entry: Entry }
  | { readonly kind: 'copy'; readonly from: Buffer; readonly mode: number }
  | { readonly kind: 'link'; readonly target: string };

/** What one path is to hold, in the index and on disk. */
export interface PathWrite extends IndexedPath {
  readonly file: FileContent;
}

export function contentOf(entry: Entry | undefined): FileContent {
  return !entry ? { kind: 'absent' } : entry.mode === SUBMODULE_MODE ? { kind: 'folder' } : { kind: 'blob', entry };
}

/** The path as a commit has it, or gone if the commit has none. */
export function cleanWrite(path: string, entry: Entry | undefined): PathWrite {
  return { path, index: asIndex(entry), file: contentOf(entry) };
}

async function placeFile(root: string, { path, file }: PathWrite): Promise<void> {
  if (file.kind !== 'folder' && file.kind !== 'copy' && file.kind !== 'link') return;
  const target = onDisk(root, path);
  await mkdir(file.kind === 'folder' ? target : onDisk(root, parentsOf(path).at(-1) ?? ''), { recursive: true });
  if (file.kind === 'link') await symlink(encodeName(file.target), target);
  if (file.kind !== 'copy') return;
  await copyFile(file.from, target, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
  await chmod(target, file.mode);
}

/** Git only marks a path as to be added while a file is there, so one that was deleted since gets a stand-in. */
async function markPaths(git: Git, writes: readonly PathWrite[]): Promise<void> {
  const disk = new Disk(git.root);
  const standIns: string[] = [];
  const impossible = new Set<string>();
  for (const { path, index } of writes) {
    if (!index[0]?.intentToAdd || (await disk.hasFile(path))) continue;
    if ((await disk.stat(path)) ?? (await disk.fileAbove(path))) impossible.add(path);
    else standIns.push(path);
  }
  for (const path of standIns) {
    await mkdir(onDisk(git.root, parentsOf(path).at(-1) ?? ''), { recursive: true });
    await writeFile(onDisk(git.root, path), '');
  }
  await markIndex(
    git,
    writes.filter(({ path }) => !impossible.has(path)),
  );
  await removeFiles(git.root, standIns, new Set());
}

/** Makes exactly these paths so, and touches no other. The caller has backed them up. */
export async function writePaths(git: Git, writes: readonly PathWrite[]): Promise<void> {
  // Blobs reach the disk by way of the index, so that filters and line endings apply.
  const blobs = writes.flatMap(({ path, index, file }) =>
    file.kind === 'blob' ? [{ path, index, entry: file.entry }] : [],
  );
  const others = writes.filter(({ file }) => file.kind !== 'blob');
  // The index first: if it is locked, no file has changed yet.
  await writeIndex(git, [...others, ...blobs.map(({ path, entry }) => ({ path, index: asIndex(entry) }))]);

  const replaced = writes.filter(({ file }) => file.kind !== 'keep');
  const neededFolders = replaced.flatMap(({ path, file }) =>
    file.kind === 'absent' ? [] : [...parentsOf(path), ...(file.kind === 'folder' ? [path] : [])],
  );
  await removeFiles(
    git.root,
    replaced.map(({ path }) => path),
    new Set(neededFolders),
  );
  await checkOutIndex(
    git,
    blobs.map(({ path }) => path),
  );
  await forEachFile(others, (write) => placeFile(git.root, write));

  const isSettled = ({ index, entry }: (typeof blobs)[number]): boolean =>
    index.length === 1 && index[0]!.stage === 0 && sameEntry(index[0], entry);
  const unsettled = blobs.filter((blob) => !isSettled(blob));
  // A blob on its way through may have displaced an entry that has it as a folder, or lies in it.
  await writeIndex(git, unsettled.length ? [...unsettled, ...others] : []);
  await markPaths(git, writes);
}
