// The index and the disk around some paths, and what a write there would collide with.
import { SUBMODULE_MODE, sameEntry } from '../../git/commands/entries';
import { hashFiles } from '../../git/commands/scratch';
import type { PathState, WorkState } from '../../git/commands/status';
import type { Git } from '../../git/git';
import { refuse } from '../outcome';
import { Disk, forEachFile, parentsOf } from './disk';
import { readWorkState } from './workState';
import { type PathWrite, cleanWrite } from './writePaths';

/** The index and the disk around some paths, at one moment. */
export interface Snapshot {
  readonly state: WorkState;
  readonly disk: Disk;
}

export interface Collisions {
  /** Ignored files included. */
  readonly untracked: readonly string[];
  /** Tracked files that stand where a folder must go, or lie in a folder where a file must go. */
  readonly tracked: readonly string[];
}

export function isHidden(state: PathState | undefined): boolean {
  return Boolean(state?.index[0]?.assumeUnchanged ?? state?.index[0]?.skipWorktree);
}

export async function readSnapshot(
  git: Git,
  tree: string | undefined,
  paths: readonly string[],
  withParents = false,
): Promise<Snapshot> {
  const disk = new Disk(git.root);
  const state = new Map(await readWorkState(git, tree, paths, disk, withParents));
  // Status does not look at files marked assume-unchanged or skip-worktree, yet their edits can be lost like any other.
  const marked = paths.filter((path) => isHidden(state.get(path)));
  const present = await forEachFile(marked, (path) => disk.hasFile(path));
  const hidden = marked.filter((_, index) => present[index]).map((path) => ({ path, index: state.get(path)!.index }));
  for (const [path, entry] of await hashFiles(git, hidden, false)) {
    const known = state.get(path)!;
    if (!sameEntry(entry, known.index[0])) state.set(path, { ...known, work: 'modified' });
  }
  return { state, disk };
}

/** Whether the path holds anything that HEAD does not. */
export async function holdsWork(path: string, { state, disk }: Snapshot): Promise<boolean> {
  const known = state.get(path);
  return known ? known.staged || known.work !== 'clean' : disk.hasFile(path);
}

export async function filterAsync<T>(items: readonly T[], keep: (item: T) => Promise<boolean>): Promise<T[]> {
  const kept = await forEachFile(items, keep);
  return items.filter((_, index) => kept[index]);
}

/** Changes whenever one of the files, or its index entry, does. */
export function stampFiles(paths: readonly string[], { state, disk }: Snapshot): Promise<unknown> {
  return forEachFile(paths, async (path) => {
    const stats = await disk.stat(path);
    return [stats?.mtimeMs, stats?.ctimeMs, stats?.size, state.get(path)?.index];
  });
}

async function filesInTheWay({ path, file }: PathWrite, { state, disk }: Snapshot): Promise<string[]> {
  const known = state.get(path);
  const isSubmodule = known?.index[0]?.mode === SUBMODULE_MODE;
  if (known?.index.length && known.work === 'clean' && !isSubmodule && !isHidden(known)) return [];
  const stats = await disk.stat(path);
  if (!stats) return [(await disk.fileAbove(path)) ?? []].flat();
  if (!stats.isDirectory()) return [path];
  if (file.kind === 'folder' || (isSubmodule && file.kind === 'absent')) return [];
  const files = await disk.filesBelow(path);
  const repository = files.find((each) => each.endsWith('/.git'));
  return repository ? refuse({ kind: 'nestedRepository', path: repository.slice(0, -'/.git'.length) }) : files;
}

/** The index cannot hold a file and a folder of one name, whether or not either is on disk. */
function entriesInTheWay(writes: readonly PathWrite[], state: WorkState): string[] {
  const isTracked = (path: string): boolean => Boolean(state.get(path)?.index.length);
  const added = new Set(writes.filter(({ path, index }) => index.length && !isTracked(path)).map(({ path }) => path));
  if (!added.size) return [];
  const below = [...state.keys()].filter((path) => parentsOf(path).some((parent) => added.has(parent)));
  return [...[...added].flatMap(parentsOf), ...below].filter(isTracked);
}

/** What writing would destroy beside the `touched` tracked files themselves. Only `onDisk` writes need room there. */
export async function findCollisions(
  writes: readonly PathWrite[],
  touched: ReadonlySet<string>,
  snapshot: Snapshot,
  onDisk = writes,
): Promise<Collisions> {
  const { state, disk } = snapshot;
  const isTracked = (path: string): boolean => Boolean(state.get(path)?.index.length);
  const files = (await forEachFile(onDisk, (write) => filesInTheWay(write, snapshot))).flat();
  const found = new Set([...files, ...entriesInTheWay(writes, state)]);

  // Where the disk ignores case, a file renamed from `a` to `A` is found under both names.
  const twins = new Map([...touched].filter(isTracked).map((path) => [path.toLowerCase(), path]));
  const isOwnFile = async (path: string): Promise<boolean> => {
    const twin = twins.get(path.toLowerCase());
    return twin === undefined || (await disk.stat(twin))?.ino !== (await disk.stat(path))?.ino;
  };
  return {
    untracked: await filterAsync(
      [...found].filter((path) => !isTracked(path)),
      isOwnFile,
    ),
    tracked: [...found].filter((path) => isTracked(path) && !touched.has(path)),
  };
}

/** The writes, after those that clear their way. */
export async function withClearedWay(writes: readonly PathWrite[], snapshot: Snapshot): Promise<PathWrite[]> {
  const touched = new Set(writes.map(({ path }) => path));
  const placed = writes.filter(({ file }) => file.kind !== 'absent' && file.kind !== 'keep');
  const { untracked, tracked } = await findCollisions(writes, touched, snapshot, placed);
  const cleared = [...untracked, ...tracked].filter((path) => !touched.has(path));
  return [...cleared.map((path) => cleanWrite(path, undefined)), ...writes];
}
