// Tells, by their contents, which files are still as a step left them. Those may be replaced without a question.
import { type TreeDiff, diffTrees } from '../../git/commands/diff';
import { type Entry, asIndex, sameEntry, sameIndex } from '../../git/commands/entries';
import type { Git } from '../../git/git';
import { fold } from '../../resolve/search/nameList';
import { type FileChange, commitOf, headAfter } from '../change';
import { type FileContent, type FileState, KEEP, contentOf, needsRoom } from '../workTree/pathWrite';
import { filterCutShort, filterHolding } from '../workTree/sameContent';
import type { Snapshot } from '../workTree/snapshot';
import { holdsWork } from '../workTree/userWork';
import type { Backup } from './format';

export interface Comparison {
  /** What each path is to go back to. */
  readonly before: ReadonlyMap<string, FileState | undefined>;
  readonly untouched: ReadonlySet<string>;
}

export async function compareFinished(
  git: Git,
  changes: readonly FileChange[],
  snapshot: Snapshot,
): Promise<Comparison> {
  const { state, disk } = snapshot;
  // On a disk that ignores case, the file that was written as `A.txt` is now found as the tracked `a.txt`.
  const twins = new Map(
    changes.flatMap(({ path, after }) =>
      after && needsRoom(after) && !disk.stat(path) ? [[fold(path), after.file]] : [],
    ),
  );
  const contents = changes.flatMap(({ path, after }) => {
    if (!after || !sameIndex(state.get(path)?.index ?? [], after.index)) return [];
    return [
      [path, (after.file.kind === 'absent' && disk.hasFile(path) && twins.get(fold(path))) || after.file] as const,
    ];
  });
  return {
    before: new Map(changes.map(({ path, before }) => [path, before])),
    untouched: await filterHolding(git, new Map(contents), disk),
  };
}

/** The files that the step's own switch changes. Git may have stopped in the middle of them. */
export function readSwitched(git: Git, backup: Backup): Promise<TreeDiff> {
  return diffTrees(git, commitOf(backup.head), commitOf(headAfter(backup)));
}

/**
 * A step that stopped halfway has left each file in any state on its way. A file that is missing, or holds what a
 * commit or the backup has, or only the start of a commit's version, has no text that could be lost.
 */
export async function compareUnfinished(
  git: Git,
  changes: readonly FileChange[],
  switched: TreeDiff,
  snapshot: Snapshot,
): Promise<Comparison> {
  const { state, disk } = snapshot;
  const recorded = new Map(changes.map((change) => [change.path, change]));
  const paths = [...new Set([...recorded.keys(), ...switched.keys()])].filter((path) => holdsWork(path, snapshot));
  const entryIn =
    (side: 'from' | 'to') =>
    (path: string): Entry | undefined =>
      switched.has(path) ? switched.get(path)![side] : state.get(path)?.head;
  const untouched = new Set(paths.filter((path) => !disk.hasFile(path)));
  const findHolding = async (contentAt: (path: string) => FileContent | undefined): Promise<Set<string>> => {
    const open = paths.flatMap((path) =>
      untouched.has(path) || !contentAt(path) ? [] : [[path, contentAt(path)!] as const],
    );
    const found = await filterHolding(git, new Map(open), disk);
    for (const path of found) untouched.add(path);
    return found;
  };
  await findHolding((path) => recorded.get(path)?.before?.file);
  await findHolding((path) => recorded.get(path)?.after?.file);
  const stillOld = await findHolding((path) => contentOf(entryIn('from')(path)));
  await findHolding((path) => contentOf(entryIn('to')(path)));
  const rest = paths.filter((path) => !untouched.has(path));
  for (const path of await filterCutShort(git, rest, entryIn('to'), disk)) untouched.add(path);

  // Git writes the index in one step. Otherwise an entry that is the target's was staged by the user.
  const hasTargetEntry = (path: string): boolean => sameEntry(state.get(path)?.index[0], entryIn('to')(path));
  const wroteIndex = [...switched.keys()].every((path) => recorded.has(path) || hasTargetEntry(path));
  const before = new Map(changes.map(({ path, before }) => [path, before]));
  for (const path of paths.filter((each) => !recorded.has(each))) {
    const isStaged = state.get(path)?.staged;
    const onlyIndex = { index: asIndex(entryIn('from')(path)), file: KEEP };
    if (isStaged && !wroteIndex) continue;
    if (stillOld.has(path) || (isStaged && !untouched.has(path))) before.set(path, onlyIndex);
    // A switch back removes by itself a file that the first switch could not add.
    else if (untouched.has(path) && (isStaged || disk.hasFile(path) || entryIn('from')(path)))
      before.set(path, undefined);
  }
  for (const [path, wanted] of before) if (wanted?.file.kind === 'keep') untouched.add(path);
  return { before, untouched };
}
