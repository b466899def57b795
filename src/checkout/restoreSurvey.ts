import { diffIndex } from '../git/diff';
import { type Entry, SUBMODULE_MODE, readIndex, readResolvedPaths } from '../git/entries';
import type { Git } from '../git/git';
import { objectAt, readHead } from '../git/head';
import { isUnmerged } from '../git/status';
import type { Restore } from '../resolve/action';
import type { Head } from '../resolve/catalog';
import { refuse } from './outcome';
import { type Survey, filterAsync, surveyPaths, withClearedWay } from './survey';
import { cleanWrite } from './writePaths';

export interface RestoreSurvey {
  readonly head: Head;
  /** Undefined for the index. */
  readonly tree?: string;
  readonly survey: Survey;
  /** Every file the pathspecs match, changed or not. */
  readonly matched: readonly string[];
  /** The files that change, with the source's version of each. */
  readonly changed: ReadonlyMap<string, Entry | undefined>;
  /** Files that go because a folder or a file of the source takes their place. */
  readonly displaced: readonly string[];
  /** The files whose edits go. */
  readonly losing: readonly string[];
}

/** Exactly what a restore would change. */
export async function surveyRestore(git: Git, action: Restore): Promise<RestoreSurvey> {
  const { source, pathspecs, side } = action;
  const tree = source && ((await objectAt(git, `${source.rev}^{tree}`)) ?? refuse({ kind: 'gone', name: source.name }));
  const [head, index, differences, resolved] = await Promise.all([
    readHead(git),
    readIndex(git, pathspecs),
    tree ? diffIndex(git, tree, pathspecs) : undefined,
    side === 'conflict' ? readResolvedPaths(git, pathspecs) : ([] as string[]),
  ]);
  const matched = [...new Set([...index.keys(), ...(differences?.keys() ?? []), ...resolved])].sort();
  const survey = await surveyPaths(git, head.oid, matched, matched.length > index.size);
  const { state, disk } = survey;

  const changed = new Map<string, Entry | undefined>();
  for (const path of matched) {
    const known = state.get(path);
    const difference = differences?.get(path);
    const sideEntry = known?.index.find(({ stage }) => stage === (side === 'theirs' ? 3 : 2));
    const entry = difference ? difference.from : isUnmerged(known) ? sideEntry : known?.index[0];
    const isLeftAlone = difference
      ? !entry && action.overlay
      : known?.index[0]?.skipWorktree || (isUnmerged(known) && !side);
    const differs = difference !== undefined || resolved.includes(path) || (action.worktree && known?.work !== 'clean');
    if (differs && !isLeftAlone) changed.set(path, entry);
  }

  const writes = [...changed].map(([path, entry]) => cleanWrite(path, entry));
  const cleared = (await withClearedWay(writes, survey)).map(({ path }) => path).filter((path) => !changed.has(path));
  const displaced = action.worktree ? cleared : cleared.filter((path) => state.get(path)?.index.length);
  const losing = await filterAsync([...changed.keys(), ...displaced], async (path) => {
    const known = state.get(path);
    if (known?.index[0]?.mode === SUBMODULE_MODE) return false;
    const isOnlyOnDisk = known?.index.length ? known.work === 'modified' : await disk.hasFile(path);
    // Unstaging loses nothing while the file still holds the same text.
    const isUnstaged =
      (action.staged || !changed.has(path)) && known?.staged && known.index.length && (differences?.has(path) ?? true);
    return Boolean((action.worktree && isOnlyOnDisk) || (isUnstaged && (action.worktree || known.work !== 'clean')));
  });
  return { head, tree, survey, matched, changed, displaced, losing };
}
