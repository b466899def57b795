// Finds the edits and ignored files that are in the way of a switch, or of work that is put back, so
// that the user can be asked.
import type { TreeDiff } from '../../git/commands/diff';
import { type Entry, SUBMODULE_MODE, sameEntry } from '../../git/commands/entries';
import { filterOutside } from '../../git/commands/sparse';
import { type PathState, filterIgnored, isUnmerged } from '../../git/commands/status';
import { openSubmodule, readUnsavedPaths } from '../../git/commands/submodules';
import type { Git } from '../../git/git';
import { type Collisions, filesOfReplacedSubmodules, findCollisions, isSubmodule, withClearedWay } from './collisions';
import { parentsOf } from './disk';
import { requireReadable } from './interference';
import { type PathWrite, cleanWrite, pathsOf } from './pathWrite';
import { type Snapshot, isTracked, readSnapshot } from './snapshot';
import { type Wanted, findAlwaysModified, holdsWork } from './userWork';

/** What a switch is about to change. */
export interface Incoming {
  readonly from?: string;
  readonly changes: TreeDiff;
  readonly isSparse?: boolean;
  /** The work that is to be there afterwards. */
  readonly wanted?: Wanted;
  /** `git switch` does not run, so conflicts in other files do not matter. */
  readonly isInPlace?: boolean;
}

export interface InTheWay {
  readonly snapshot: Snapshot;
  /** Edits that must be cleared before git can switch. Unmerged paths are among them. */
  readonly edited: readonly string[];
  /** Files that would be overwritten and must stay out of git: ignored ones, and work inside a submodule. */
  readonly ignored: readonly string[];
  /** All the files of submodules whose folder is needed. */
  readonly inSubmodules: readonly string[];
  /** Files to be replaced that only look edited. */
  readonly alwaysModified: readonly string[];
  readonly unmerged: readonly string[];
  /** The paths that git itself will write or remove. */
  readonly switched: readonly string[];
}

function blocks(state: PathState | undefined, arrives: boolean): boolean {
  if (!state) return false;
  if (state.staged) return arrives || state.index.length > 0;
  return state.work === 'modified' && state.head?.mode !== SUBMODULE_MODE;
}

/** Git silently drops the index entries in a folder that stands where it removes a file. */
function stagedInPlaceOf(removed: readonly string[], { state, disk }: Snapshot): string[] {
  const folders = new Set(removed.filter((path) => state.get(path)?.staged && disk.hasFolder(path)));
  if (!folders.size) return [];
  return [...state]
    .filter(([path, { index }]) => index.length && parentsOf(path).some((parent) => folders.has(parent)))
    .map(([path]) => path);
}

/** Clearing a path puts it back as HEAD has it, which can meet collisions of its own. */
async function findAllCollisions(
  writes: readonly PathWrite[],
  cleared: ReadonlySet<string>,
  touched: ReadonlySet<string>,
  snapshot: Snapshot,
): Promise<Collisions> {
  const headOf = (path: string): Entry | undefined => snapshot.state.get(path)?.head;
  const resets = [...cleared].filter(headOf).map((path) => cleanWrite(path, headOf(path)));
  const collisions = await findCollisions([...writes, ...resets], touched, snapshot);
  const more = [...collisions.untracked, ...collisions.tracked].filter((path) => headOf(path) && !cleared.has(path));
  return more.length ? findAllCollisions(writes, new Set([...cleared, ...more]), touched, snapshot) : collisions;
}

/** Those of a submodule's files that its own commits do not have. */
async function findWorkInSubmodules(git: Git, files: readonly string[], snapshot: Snapshot): Promise<string[]> {
  const unsaved = new Set<string>();
  for (const root of new Set(files.map((path) => parentsOf(path).find((parent) => isSubmodule(parent, snapshot))!))) {
    const submodule = await openSubmodule(git, root);
    for (const path of submodule ? await readUnsavedPaths(submodule) : [''])
      unsaved.add(`${root}/${path}`.replace(/\/$/, ''));
  }
  return files.filter((path) => [path, ...parentsOf(path)].some((each) => unsaved.has(each)));
}

/** What git would refuse to switch over. `alsoClear` names more edits that are to go, and is among the snapshot's paths. */
export async function findInTheWay(
  git: Git,
  { from, changes, isSparse, wanted = new Map(), isInPlace }: Incoming,
  alsoClear: readonly string[] = [],
  known?: Snapshot,
): Promise<InTheWay> {
  const touched = [...new Set([...changes.keys(), ...alsoClear, ...wanted.keys()])];
  const snapshot = known ?? (await readSnapshot(git, from, touched, 'all'));
  const { state, disk } = snapshot;
  await requireReadable(
    touched.filter((path) => holdsWork(path, snapshot)),
    disk,
  );
  const looksEdited = await findAlwaysModified(touched, snapshot);
  const arriving = [...wanted].flatMap(([path, content]) => (content ? { ...content, path } : []));
  const replaced = [...wanted.keys(), ...pathsOf(await withClearedWay(arriving, snapshot))].filter((path) =>
    holdsWork(path, snapshot),
  );
  const cleared = new Set(
    [...alsoClear, ...replaced.filter((path) => state.has(path))].filter((path) => !looksEdited.has(path)),
  );
  const unmerged = [...(isInPlace ? cleared : state.keys())].filter((path) => isUnmerged(state.get(path)));
  // Where the index already has the target's version, git keeps the file as it is.
  const isKept = (path: string): boolean => {
    const [entry] = state.get(path)?.index ?? [];
    return entry !== undefined && !entry.intentToAdd && !cleared.has(path) && sameEntry(entry, changes.get(path)!.to);
  };
  const switched = [...changes.keys()].filter((path) => !isKept(path));
  // A deleted file is not in the way, unless something else has taken its place.
  const displaced = switched.filter((path) => state.get(path)?.work === 'deleted' && disk.isOccupied(path));
  const blocking = switched.filter(
    (path) => !looksEdited.has(path) && blocks(state.get(path), changes.get(path)!.to !== undefined),
  );
  const removed = switched.filter((path) => !changes.get(path)!.to);
  const dropped = stagedInPlaceOf(removed, snapshot).filter((path) => !changes.has(path));
  const own = new Set([...blocking, ...displaced, ...dropped, ...unmerged, ...cleared]);

  // Git writes nothing outside a sparse checkout, so what is there can stay.
  const occupied = isSparse ? switched.filter((path) => !state.has(path) && disk.hasFile(path)) : [];
  const outside = new Set(await filterOutside(git, occupied));
  const writes = switched.filter((path) => !outside.has(path)).map((path) => cleanWrite(path, changes.get(path)!.to));
  // Before `git switch` each of them is made as HEAD has it. Without one, a path is written once, as it is wanted.
  const reset = new Set([...own].filter((path) => !isInPlace || !wanted.get(path)));
  const collisions = await findAllCollisions(writes, reset, new Set([...switched, ...cleared]), snapshot);
  const isUntracked = (path: string): boolean =>
    !isTracked(path, snapshot) && disk.hasFile(path) && wanted.get(path)?.file.kind !== 'keep';
  const untracked = [...new Set([...collisions.untracked, ...replaced.filter(isUntracked)])];
  const submodules = [...state.keys()].filter((path) => isSubmodule(path, snapshot));
  const inSubmodules = new Set([
    ...untracked.filter((path) => submodules.some((root) => path.startsWith(`${root}/`))),
    ...(await filesOfReplacedSubmodules(writes, snapshot)),
  ]);
  const loose = untracked.filter((path) => !inSubmodules.has(path));
  const ignored = new Set(await filterIgnored(git, loose));
  const edited = new Set([...own, ...collisions.tracked, ...loose.filter((path) => !ignored.has(path))]);
  const unfit = [...ignored, ...(await findWorkInSubmodules(git, [...inSubmodules], snapshot))];
  return {
    snapshot,
    edited: [...edited].sort(),
    ignored: unfit.sort(),
    inSubmodules: [...inSubmodules],
    alwaysModified: [...new Set([...switched, ...replaced])].filter((path) => looksEdited.has(path)),
    unmerged,
    switched,
  };
}
