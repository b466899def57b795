// Finds the edits and ignored files that are in the way of a switch, so that the user can be asked. This is no guard:
// whatever it misses, git refuses to overwrite.
import type { Changes } from '../../git/commands/diff';
import { type Entry, SUBMODULE_MODE, sameEntry } from '../../git/commands/entries';
import { type PathState, filterIgnored, isUnmerged } from '../../git/commands/status';
import { openSubmodule, readUnsavedPaths } from '../../git/commands/submodules';
import type { Git } from '../../git/git';
import { type Collisions, filesOfReplacedSubmodules, findCollisions, isSubmodule } from './collisions';
import { parentsOf } from './disk';
import { type PathWrite, cleanWrite } from './pathWrite';
import { type Snapshot, findAlwaysModified, isHidden, readSnapshot } from './snapshot';

/** What a switch is about to change, starting from HEAD's tree. Its commit will do, at the cost of a process. */
export interface Incoming {
  readonly fromTree?: string;
  readonly changes: Changes;
  readonly offPattern?: readonly string[];
}

export interface InTheWay {
  readonly snapshot: Snapshot;
  /** Edits that must be cleared before git can switch. Unmerged paths are among them. */
  readonly edited: readonly string[];
  /** Files that would be overwritten and must stay out of git: ignored ones, and work inside a submodule. */
  readonly ignored: readonly string[];
  /** All the files of submodules whose folder is needed. */
  readonly inSubmodules: readonly string[];
  /** Switched files that only look edited. */
  readonly alwaysModified: readonly string[];
  readonly unmerged: readonly string[];
  /** The paths that git itself will write or remove. */
  readonly switched: readonly string[];
  /** Those that it may write or remove only because of the sparse-checkout patterns. */
  readonly offPattern: readonly string[];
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

/** What git would refuse to switch over. `alsoClear` names more edits that are to go. */
export async function findInTheWay(
  git: Git,
  { fromTree, changes, offPattern = [] }: Incoming,
  alsoClear: readonly string[] = [],
): Promise<InTheWay> {
  const touched = [...new Set([...changes.keys(), ...alsoClear])];
  const snapshot = await readSnapshot(git, fromTree, [...new Set([...touched, ...offPattern])]);
  const { state, disk } = snapshot;
  const looksEdited = await findAlwaysModified(git, touched, snapshot);
  const cleared = new Set(alsoClear.filter((path) => !looksEdited.has(path)));
  const unmerged = [...state].filter(([, known]) => isUnmerged(known)).map(([path]) => path);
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

  const writes = switched.map((path) => cleanWrite(path, changes.get(path)!.to));
  const { tracked, untracked } = await findAllCollisions(writes, own, new Set([...switched, ...cleared]), snapshot);
  const submodules = [...state.keys()].filter((path) => isSubmodule(path, snapshot));
  const inSubmodules = new Set([
    ...untracked.filter((path) => submodules.some((root) => path.startsWith(`${root}/`))),
    ...(await filesOfReplacedSubmodules(writes, snapshot)),
  ]);
  const loose = untracked.filter((path) => !inSubmodules.has(path));
  const ignored = new Set(await filterIgnored(git, loose));
  return {
    snapshot,
    edited: [...new Set([...own, ...tracked, ...loose.filter((path) => !ignored.has(path))])].sort(),
    ignored: [...ignored, ...(await findWorkInSubmodules(git, [...inSubmodules], snapshot))].sort(),
    inSubmodules: [...inSubmodules],
    alwaysModified: switched.filter((path) => looksEdited.has(path)),
    unmerged,
    switched,
    offPattern,
  };
}

/** Takes the files that git is about to remove for lying outside the sparse-checkout patterns. It leaves edited ones. */
export function sparseRemovals(offPattern: readonly string[], { state, disk }: Snapshot): PathWrite[] {
  return offPattern.flatMap((path): PathWrite[] => {
    const { index = [], work } = state.get(path) ?? {};
    const goes = work === 'clean' && !index[0]?.skipWorktree && disk.hasFile(path);
    return goes ? [{ path, index, file: { kind: 'absent' } }] : [];
  });
}

/**
 * The writes after which git can switch. Every file that it will replace is taken, edited or not, since git cannot give
 * back what its filters changed. Git takes a missing file as unedited.
 */
export function writesBeforeSwitch(inTheWay: InTheWay): PathWrite[] {
  const { edited, ignored, inSubmodules, switched, offPattern, snapshot } = inTheWay;
  const { state, disk } = snapshot;
  const cleared = new Set([...edited, ...ignored, ...inSubmodules]);
  const asInHead = (path: string): PathWrite => cleanWrite(path, state.get(path)?.head);
  const writes = new Map(
    [...sparseRemovals(offPattern, snapshot), ...[...cleared].map(asInHead)].map((write) => [write.path, write]),
  );
  for (const path of switched.filter((each) => cleared.has(each) || disk.hasFile(each))) {
    // A mark would keep git from seeing a file that is saved again.
    const index =
      cleared.has(path) || isHidden(state.get(path)) ? asInHead(path).index : (state.get(path)?.index ?? []);
    // An untracked file at a path that both sides lack is none of git's business.
    if (cleared.has(path) || index.length) writes.set(path, { path, index, file: { kind: 'vacant' } });
  }
  return [...writes.values()];
}
