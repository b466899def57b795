// Finds the edits and ignored files that are in the way of a switch.
import type { Changes } from '../../git/commands/diff';
import { type Entry, SUBMODULE_MODE, sameEntry } from '../../git/commands/entries';
import { type PathState, filterIgnored, isUnmerged } from '../../git/commands/status';
import type { Git } from '../../git/git';
import { parentsOf } from './disk';
import { type Collisions, type Snapshot, filterAsync, findCollisions, isHidden, readSnapshot } from './snapshot';
import { type PathWrite, cleanWrite } from './writePaths';

export interface InTheWay {
  readonly snapshot: Snapshot;
  /** Edits that must be cleared before git can switch. Unmerged paths are among them. */
  readonly blockers: readonly string[];
  /** Ignored files that would be overwritten. */
  readonly ignored: readonly string[];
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
async function stagedInPlaceOf(removed: readonly string[], { state, disk }: Snapshot): Promise<string[]> {
  const replaced = removed.filter((path) => state.get(path)?.staged);
  const folders = new Set(await filterAsync(replaced, async (path) => (await disk.stat(path))?.isDirectory() === true));
  if (!folders.size) return [];
  return [...state]
    .filter(([path, { index }]) => index.length && parentsOf(path).some((parent) => folders.has(parent)))
    .map(([path]) => path);
}

/** EditsPlan a path puts it back as HEAD has it, which can meet collisions of its own. */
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

/**
 * What git would refuse to switch over, by the rules of its two-way merge. `alsoClear` names more edits that are to
 * go.
 */
export async function findInTheWay(
  git: Git,
  head: string | undefined,
  changes: Changes,
  alsoClear: readonly string[] = [],
): Promise<InTheWay> {
  const touched = new Set([...changes.keys(), ...alsoClear]);
  const snapshot = await readSnapshot(git, head, [...touched]);
  const { state, disk } = snapshot;
  const cleared = new Set(alsoClear);
  const unmerged = [...state].filter(([, known]) => isUnmerged(known)).map(([path]) => path);
  // Where the index already has the target's version, git keeps the file as it is.
  const isKept = (path: string): boolean => {
    const [entry] = state.get(path)?.index ?? [];
    return entry !== undefined && !entry.intentToAdd && !cleared.has(path) && sameEntry(entry, changes.get(path)!.to);
  };
  const switched = [...changes.keys()].filter((path) => !isKept(path));
  // A deleted file is no obstacle, unless something else has taken its place.
  const displaced = await filterAsync(
    switched.filter((path) => state.get(path)?.work === 'deleted'),
    async (path) => Boolean((await disk.stat(path)) ?? (await disk.fileAbove(path))),
  );
  const edited = switched.filter((path) => blocks(state.get(path), changes.get(path)!.to !== undefined));
  const removed = switched.filter((path) => !changes.get(path)!.to);
  const dropped = (await stagedInPlaceOf(removed, snapshot)).filter((path) => !changes.has(path));
  const own = [...new Set([...edited, ...displaced, ...dropped, ...unmerged, ...alsoClear])];

  const writes = switched.map((path) => cleanWrite(path, changes.get(path)!.to));
  const collisions = await findAllCollisions(writes, new Set(own), new Set([...switched, ...alsoClear]), snapshot);
  const ignored = await filterIgnored(git, collisions.untracked);
  const isIgnored = new Set(ignored);
  const blockers = [
    ...new Set([...own, ...collisions.tracked, ...collisions.untracked.filter((path) => !isIgnored.has(path))]),
  ];
  return { snapshot, blockers: blockers.sort(), ignored: ignored.sort(), unmerged, switched };
}

/**
 * The writes after which git can switch. It takes a file marked assume-unchanged or skip-worktree for edited as soon
 * as its time differs, so those are written afresh too.
 */
export async function writesBeforeSwitch({ blockers, ignored, switched, snapshot }: InTheWay): Promise<PathWrite[]> {
  const { state, disk } = snapshot;
  const cleared = new Set([...blockers, ...ignored]);
  const hidden = await filterAsync(
    switched.filter((path) => isHidden(state.get(path)) && !cleared.has(path)),
    (path) => disk.hasFile(path),
  );
  return [
    ...[...cleared].map((path) => cleanWrite(path, state.get(path)?.head)),
    ...hidden.map((path) => ({ ...cleanWrite(path, state.get(path)!.head), index: state.get(path)!.index })),
  ];
}
