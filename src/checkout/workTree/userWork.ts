// The one answer to "is this the user's work": whatever a path holds that git could not give back from HEAD.
import { readlinkSync } from 'node:fs';
import type { GitConfig } from '../../git/commands/config';
import type { TreeDiff } from '../../git/commands/diff';
import { type Entry, asIndex, sameEntry, sameIndex, withMarksOf } from '../../git/commands/entries';
import type { Git } from '../../git/git';
import { decodeName } from '../../git/records';
import type { FileChange } from '../change';
import { type Disk, onDisk } from './disk';
import { type FileContent, type FileState, KEEP, contentOf } from './pathWrite';
import { filterExactly, findFilteredBytes } from './sameContent';
import { type Snapshot, isMarked } from './snapshot';

/** Whether the path is staged, edited, deleted, untracked or ignored. */
export function holdsWork(path: string, { state, disk }: Snapshot): boolean {
  const known = state.get(path);
  return known ? known.staged || known.work !== 'clean' : disk.hasFile(path);
}

/** Whether that work is more than a deletion, so that replacing it would lose text. */
export function holdsText(path: string, snapshot: Snapshot): boolean {
  const known = snapshot.state.get(path);
  return holdsWork(path, snapshot) && (snapshot.disk.hasFile(path) || Boolean(known?.staged && known.index.length));
}

/** Whether a recorded state is work, and not just a mark such as assume-unchanged on a file without edits. */
export function isWork(state: FileState | undefined): state is FileState {
  if (!state || state.isStaged) return state !== undefined;
  const { index, file } = state;
  if (file.kind === 'absent') return !index[0]?.skipWorktree;
  return file.kind === 'blob' ? !sameEntry(file.entry, index[0]) : file.kind !== 'keep';
}

/**
 * Files that git calls modified although their bytes are the index's own: a line-ending rule or a filter came after
 * the commit. Nobody is asked about them, but their bytes are backed up.
 */
export async function findAlwaysModified(paths: readonly string[], { state, disk }: Snapshot): Promise<Set<string>> {
  const modified = paths.filter((path) => state.get(path)?.work === 'modified' && !state.get(path)!.staged);
  return new Set(await filterExactly(modified, (path) => state.get(path)!.index[0], disk));
}

export function describeFile(path: string, disk: Disk, isEdit?: boolean): FileContent {
  const stats = disk.stat(path);
  if (stats?.isDirectory()) return { kind: 'folder' };
  if (stats?.isSymbolicLink())
    return { kind: 'link', target: decodeName(readlinkSync(onDisk(disk.root, path), 'buffer')) };
  // A socket or a pipe has no content.
  if (!stats?.isFile()) return { kind: 'absent' };
  return { kind: 'copy', source: `${disk.root}/${path}`, mode: stats.mode & 0o7777, isEdit };
}

function stateNow(path: string, snapshot: Snapshot, isReplaced: boolean, isFiltered: boolean): FileState | undefined {
  const { state, disk, asked } = snapshot;
  const known = state.get(path);
  const [index, isStaged] = [known?.index ?? [], known?.staged || undefined];
  if (!isReplaced) return { index, isStaged, file: KEEP };
  // A file that was not looked at before git was asked may have been saved in between.
  if (!holdsWork(path, snapshot) && !isFiltered && (asked.has(path) || !disk.hasFile(path)))
    return isMarked(known) ? { index, file: contentOf(disk.stat(path) && index[0]) } : undefined;
  const file = describeFile(path, disk, known?.work !== 'clean');
  // A folder in a file's place is not this path's: its files have paths of their own.
  return {
    index,
    isStaged,
    file: file.kind === 'folder' && contentOf(index[0]).kind !== 'folder' ? { kind: 'absent' } : file,
  };
}

/** A file that is to be as committed keeps its marks, and one that a sparse checkout leaves out stays out. */
function stateAfter(
  path: string,
  wanted: FileState | undefined,
  committed: Entry | undefined,
  { state, disk }: Snapshot,
): FileState | undefined {
  const [now] = state.get(path)?.index ?? [];
  const isOutside = now?.skipWorktree && !disk.stat(path);
  const { index, file } = wanted ?? {
    index: withMarksOf(asIndex(committed), now),
    file: contentOf(isOutside ? undefined : committed),
  };
  const isStaged =
    index.length > 1 || Boolean(index[0]?.stage || index[0]?.intentToAdd) || !sameEntry(index[0], committed);
  const after = { index, file, isStaged: isStaged || undefined };
  const isPlain =
    file.kind === 'blob' ? file.mode === undefined && !isWork(after) : file.kind === contentOf(committed).kind;
  return isPlain && sameIndex(index, asIndex(committed)) ? undefined : after;
}

/** What is to become of some paths. Undefined stands for "as HEAD has it afterwards". */
export type Wanted = ReadonlyMap<string, FileState | undefined>;

/**
 * The changes that take each path from what it holds to what is wanted. `diff` is the switch's, and `switched` are the
 * further files that git will replace: what a clean filter hides in one of them is work too.
 */
export async function describeChanges(
  git: Git,
  config: GitConfig,
  wanted: Wanted,
  snapshot: Snapshot,
  diff: TreeDiff = new Map(),
  switched: readonly string[] = [],
): Promise<FileChange[]> {
  const { state, disk } = snapshot;
  const isReplaced = (path: string): boolean => wanted.get(path)?.file.kind !== 'keep';
  const unedited = [...new Set([...wanted.keys(), ...switched])].filter(
    (path) => isReplaced(path) && disk.hasFile(path) && !holdsWork(path, snapshot),
  );
  const filtered = new Set(await findFilteredBytes(git, unedited, disk, config));
  return [...new Set([...wanted.keys(), ...filtered])].flatMap((path): FileChange | [] => {
    const committed = diff.has(path) ? diff.get(path)!.to : state.get(path)?.head;
    const before = stateNow(path, snapshot, isReplaced(path), filtered.has(path));
    const after = stateAfter(path, wanted.get(path), committed, snapshot);
    return before || after ? { kind: 'file', path, before, after } : [];
  });
}
