// The index and the disk around some paths, at one moment. The disk is looked at before git is asked, so that a file
// which is saved in between counts as changed when it is taken.
import { createHash } from 'node:crypto';
import { type Entry, SUBMODULE_MODE, asIndex, indexFile, sameEntry } from '../../git/commands/entries';
import { hashFiles } from '../../git/commands/scratch';
import type { PathState, WorkState } from '../../git/commands/status';
import type { Git } from '../../git/git';
import { Disk, forEachFile, statOf, versionOf } from './disk';
import { filterExactly } from './sameContent';
import { type Extent, readWorkState } from './workState';

export interface Snapshot {
  readonly state: WorkState;
  readonly disk: Disk;
  /** The paths that were looked at before git was asked. Only these can be trusted to be unedited. */
  readonly asked: ReadonlySet<string>;
  /** Whether the index, and every file that has been looked at, is still the same. */
  isCurrent(): Promise<boolean>;
}

/** Whether it is marked assume-unchanged or skip-worktree, which hides its edits from git. */
export function isMarked(state: Pick<PathState, 'index'> | undefined): boolean {
  return Boolean(state?.index[0]?.assumeUnchanged ?? state?.index[0]?.skipWorktree);
}

export function isTracked(path: string, { state }: Snapshot): boolean {
  return Boolean(state.get(path)?.index.length);
}

/** Where the disk ignores case or Unicode form, one file answers to several names. It keeps the one that the index has. */
export function settleAliases(paths: Iterable<string>, snapshot: Snapshot): void {
  const { disk } = snapshot;
  const byInode = new Map<number, string[]>();
  for (const path of new Set(paths)) {
    const ino = disk.hasFile(path) && disk.stat(path)!.ino;
    if (ino !== false && !byInode.get(ino)?.push(path)) byInode.set(ino, [path]);
  }
  for (const names of byInode.values()) {
    if (names.length === 1) continue;
    const spellings = new Set<string>();
    for (const path of names.sort((a, b) => Number(isTracked(b, snapshot)) - Number(isTracked(a, snapshot)))) {
      const spelling = path.normalize().toLowerCase();
      if (spellings.has(spelling)) disk.countAsAbsent(path);
      spellings.add(spelling);
    }
  }
}

export function indexVersion(git: Git): string {
  return versionOf(statOf(indexFile(git)));
}

async function lookAt(git: Git, paths: readonly string[], state: WorkState): Promise<Snapshot> {
  const [before, disk] = [indexVersion(git), await new Disk(git.root).load(paths)];
  const isCurrent = async (): Promise<boolean> => indexVersion(git) === before && !(await disk.findChanged()).length;
  return { state, disk, asked: new Set(paths), isCurrent };
}

/** The files that stand where a folder of one of the paths would be, or lie below one. A submodule is not entered. */
async function findNeighbours(paths: readonly string[], disk: Disk): Promise<string[]> {
  const folders = paths.filter((path) => disk.hasFolder(path) && !disk.stat(`${path}/.git`));
  const below = await forEachFile(folders, (folder) => disk.filesBelow(folder));
  return [...paths.flatMap((path) => disk.fileAbove(path) ?? []), ...below.flat()];
}

export async function readSnapshot(
  git: Git,
  tree: string | undefined,
  paths: readonly string[],
  extent: Extent = 'paths',
): Promise<Snapshot> {
  const state = new Map<string, PathState>();
  const seen = await lookAt(git, paths, state);
  const { disk } = seen;
  const asked = new Set([...paths, ...(extent === 'paths' ? [] : await findNeighbours(paths, disk))]);
  const snapshot = { ...seen, asked };
  for (const [path, known] of await readWorkState(git, tree, paths, extent)) state.set(path, known);
  settleAliases(paths, snapshot);
  // Status does not look at files marked assume-unchanged or skip-worktree, yet their edits can be lost like any other.
  const marked = paths.filter((path) => isMarked(state.get(path)) && disk.hasFile(path));
  const hashed = await hashFiles(
    git,
    marked.map((path) => ({ path, index: state.get(path)!.index })),
    false,
  );
  for (const [path, entry] of hashed) {
    const known = state.get(path)!;
    if (!sameEntry(entry, known.index[0])) state.set(path, { ...known, work: 'modified' });
  }
  // Nor does status see that such a file is gone. Only a skip-worktree file may rightly be missing.
  for (const path of paths.filter((each) => isMarked(state.get(each)) && !disk.hasFile(each))) {
    const known = state.get(path)!;
    const { mode, skipWorktree } = known.index[0]!;
    if (mode !== SUBMODULE_MODE && (!skipWorktree || disk.hasFolder(path)))
      state.set(path, { ...known, work: 'deleted' });
  }
  return snapshot;
}

/**
 * For paths whose index entries are known to be `committed`, without a process. Undefined unless the files of the
 * paths `checked` are plainly the same.
 */
export async function confirmClean(
  git: Git,
  committed: ReadonlyMap<string, Entry | undefined>,
  checked: readonly string[],
): Promise<Snapshot | undefined> {
  const state = new Map<string, PathState>();
  const snapshot = await lookAt(git, checked, state);
  for (const [path, head] of committed)
    if (head) state.set(path, { head, index: asIndex(head), staged: false, work: 'clean' });
  const same = new Set(await filterExactly(checked, (path) => committed.get(path), snapshot.disk));
  return checked.every((path) => (state.has(path) ? same.has(path) : !snapshot.disk.isOccupied(path)))
    ? snapshot
    : undefined;
}

/** The permissions of a plain file. */
export function permissionsOf(path: string, { disk }: Snapshot): number | undefined {
  const stats = disk.stat(path);
  return stats?.isFile() ? stats.mode & 0o7777 : undefined;
}

/** Changes whenever one of the files, or its index entry, does. */
export function stampFiles(paths: readonly string[], { state, disk }: Snapshot): string {
  const stamp = createHash('sha1');
  for (const path of paths) stamp.update(JSON.stringify([path, versionOf(disk.stat(path)), state.get(path)?.index]));
  return stamp.digest('hex');
}
