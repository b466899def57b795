// What a path holds, or is to hold, in the index and on disk.
import { type Entry, type IndexEntry, SUBMODULE_MODE, asIndex, withMarksOf } from '../../git/commands/entries';

export type FileContent =
  /** `keep` leaves the disk alone, whatever is there. */
  | { readonly kind: 'absent' | 'folder' | 'keep' }
  /** `mode` holds the user's own permissions, which are kept unless the blob changes whether it is executable. */
  | { readonly kind: 'blob'; readonly entry: Entry; readonly mode?: number }
  /** The bytes of the file `source`. With `isEdit` they are known to differ from the index. */
  | { readonly kind: 'copy'; readonly source: string; readonly mode: number; readonly isEdit?: boolean }
  /** The file `source` itself, which needs no room and keeps its times. */
  | { readonly kind: 'move'; readonly source: string; readonly isEdit?: boolean }
  | { readonly kind: 'link'; readonly target: string };

export interface FileState {
  readonly index: readonly IndexEntry[];
  readonly file: FileContent;
  /** The index differs from HEAD, so a backup copies its blobs too. */
  readonly isStaged?: boolean;
}

export interface PathWrite extends FileState {
  readonly path: string;
}

export const KEEP: FileContent = { kind: 'keep' };

export function contentOf(entry: Entry | undefined, mode?: number): FileContent {
  if (!entry) return { kind: 'absent' };
  return entry.mode === SUBMODULE_MODE ? { kind: 'folder' } : { kind: 'blob', entry, mode };
}

/** The path as a commit has it, or gone if the commit has none. */
export function cleanWrite(path: string, entry: Entry | undefined): PathWrite {
  return { path, index: asIndex(entry), file: contentOf(entry) };
}

export function needsRoom({ file }: FileState): boolean {
  return !['absent', 'keep'].includes(file.kind);
}

export function pathsOf(items: readonly { readonly path: string }[]): string[] {
  return items.map(({ path }) => path);
}

/** The paths whose present file goes. */
export function replacedBy(writes: readonly PathWrite[]): string[] {
  return pathsOf(writes.filter(({ file }) => file.kind !== 'keep'));
}

/** With the marks of the user's own entry, and the permissions of their own file. */
export function withOwnBits(
  { path, index, file }: PathWrite,
  entry: IndexEntry | undefined,
  mode: number | undefined,
): PathWrite {
  return { path, index: withMarksOf(index, entry), file: file.kind === 'blob' ? { ...file, mode } : file };
}
