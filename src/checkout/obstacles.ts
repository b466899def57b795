import type { Changes } from '../git/diff';
import { SUBMODULE_MODE, sameEntry } from '../git/entries';
import type { Git } from '../git/git';
import { type PathState, filterIgnored, isUnmerged } from '../git/status';
import { type Survey, filterAsync, findIntruders, surveyPaths } from './survey';
import { cleanWrite } from './writePaths';

export interface Obstacles {
  readonly survey: Survey;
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

/**
 * What git would refuse to switch over, by the rules of its two-way merge. `alsoClear` names more edits that are to
 * go, since putting those back to HEAD can have obstacles of its own.
 */
export async function findObstacles(
  git: Git,
  head: string | undefined,
  changes: Changes,
  alsoClear: readonly string[] = [],
): Promise<Obstacles> {
  const touched = new Set([...changes.keys(), ...alsoClear]);
  const survey = await surveyPaths(git, head, [...touched]);
  const { state, disk } = survey;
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
  const own = [...new Set([...edited, ...displaced, ...unmerged, ...alsoClear])];

  const writes = [
    ...switched.map((path) => cleanWrite(path, changes.get(path)!.to)),
    ...own.flatMap((path) => (state.get(path)?.head ? [cleanWrite(path, state.get(path)!.head)] : [])),
  ];
  const intruders = await findIntruders(writes, new Set([...switched, ...alsoClear]), survey);
  const ignored = await filterIgnored(git, intruders.untracked);
  const isIgnored = new Set(ignored);
  const blockers = [
    ...new Set([...own, ...intruders.tracked, ...intruders.untracked.filter((path) => !isIgnored.has(path))]),
  ];
  return { survey, blockers: blockers.sort(), ignored: ignored.sort(), unmerged, switched };
}
