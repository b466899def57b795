// What a path is to hold, in the index and on disk.
import type { PathLike } from 'node:fs';
import {
  type Entry,
  type IndexEntry,
  type IndexedPath,
  SUBMODULE_MODE,
  asIndex,
  withMarksOf,
} from '../../git/commands/entries';

export type FileContent =
  | { readonly kind: 'absent' | 'folder' | 'keep' }
  /** `mode` holds the user's own permissions, which are kept unless the blob changes whether it is executable. */
  | { readonly kind: 'blob'; readonly entry: Entry; readonly mode?: number }
  /** With `isEdit` it is known to differ from the index. */
  | { readonly kind: 'copy'; readonly from: PathLike; readonly mode: number; readonly isEdit?: boolean }
  | { readonly kind: 'move'; readonly from: PathLike }
  | { readonly kind: 'link'; readonly target: string };

export interface PathWrite extends IndexedPath {
  readonly file: FileContent;
}

export function contentOf(entry: Entry | undefined, mode?: number): FileContent {
  if (!entry) return { kind: 'absent' };
  return entry.mode === SUBMODULE_MODE ? { kind: 'folder' } : { kind: 'blob', entry, mode };
}

/** The path as a commit has it, or gone if the commit has none. */
export function cleanWrite(path: string, entry: Entry | undefined): PathWrite {
  return { path, index: asIndex(entry), file: contentOf(entry) };
}

export function needsRoom({ file }: PathWrite): boolean {
  return !['absent', 'keep'].includes(file.kind);
}

/** The paths whose present file goes. */
export function replacedBy(writes: readonly PathWrite[]): string[] {
  return writes.filter(({ file }) => file.kind !== 'keep').map(({ path }) => path);
}

/** With the marks of the user's own entry, and the permissions of their own file. */
export function withOwnBits(
  { path, index, file }: PathWrite,
  entry: IndexEntry | undefined,
  mode: number | undefined,
): PathWrite {
  return { path, index: withMarksOf(index, entry), file: file.kind === 'blob' ? { ...file, mode } : file };
}
