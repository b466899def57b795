// Has git merge edits into another commit, in a number of processes that does not depend on how many there are.
import { type TreeDiff, diffTrees } from '../../git/commands/diff';
import { asIndex, sameEntry } from '../../git/commands/entries';
import { type NewCommit, writeCommits } from '../../git/commands/fastImport';
import { type Merge, type MergeSides, mergeCommits } from '../../git/commands/merge';
import { type Edit, changesTo } from '../../git/commands/stash';
import type { Git } from '../../git/git';
import { type PathWrite, contentOf } from '../workTree/pathWrite';
import { type MergeLabels, type Merged, pathWithLabel, withLabelledMarkers } from './labels';

/** From the commit that edits were made on, to the one that they are to go to. */
export interface SwitchDiff {
  readonly from?: string;
  readonly to?: string;
  readonly changes: TreeDiff;
  readonly labels: MergeLabels;
  /** Earlier edits on `from`, which these were made on top of and which do not come along. */
  readonly onFrom?: readonly Edit[];
  /** Edits on `to`, which these are to join. */
  readonly onTo?: readonly Edit[];
}

/** The files on disk have been merged, which is enough to tell the conflicts. */
export interface Forecast {
  readonly conflicts: readonly string[];
  readonly merge: Merge;
  readonly sides: MergeSides;
  /** What is staged is merged apart from the rest, and so stays staged. Undefined where the two are the same. */
  readonly stagedSides?: MergeSides;
  readonly hasStaged: boolean;
  /** The last of the commits that were written `alongside`. */
  readonly written?: string;
}

/** A base, and a commit for each side. Both are given the base as a parent, which makes it the merge base. */
function commitsFor(version: 'work' | 'staged', edits: readonly Edit[], diff: SwitchDiff, first: number): NewCommit[] {
  const { from, to, onFrom = [], onTo = [] } = diff;
  const on = (commit: string | undefined): string[] => (commit ? [commit] : []);
  const [empty, base] = [first, first + 1];
  return [
    { parents: [], changes: [] },
    { parents: on(from), changes: changesTo(version, onFrom), message: 'base' },
    { parents: [to ?? empty, base], changes: changesTo(version, onTo), message: 'target' },
    { parents: [from ?? empty, base], changes: changesTo(version, edits) },
  ];
}

/** The commits `alongside` are written by the same process. */
export async function forecastMerge(
  git: Git,
  edits: readonly Edit[],
  diff: SwitchDiff,
  alongside: readonly NewCommit[] = [],
): Promise<Forecast> {
  const all = [...edits, ...(diff.onFrom ?? []), ...(diff.onTo ?? [])];
  const hasStaged = changesTo('staged', all).length > 0;
  const isSplit = hasStaged && all.some(({ staged, work }) => !sameEntry(staged, work));
  const commits = [...alongside, ...commitsFor('work', edits, diff, alongside.length)];
  const oids = await writeCommits(
    git,
    isSplit ? [...commits, ...commitsFor('staged', edits, diff, commits.length)] : commits,
  );
  const sidesAt = (first: number): MergeSides => ({
    base: oids[first + 1]!,
    ours: oids[first + 2]!,
    theirs: oids[first + 3]!,
  });
  const sides = sidesAt(alongside.length);
  const merge = await mergeCommits(git, sides, diff.labels.style);
  return {
    conflicts: [...merge.conflicts.keys()]
      .map((path) => pathWithLabel(git, path, sides, diff.labels, diff.changes))
      .sort(),
    merge,
    sides,
    stagedSides: isSplit ? sidesAt(commits.length) : undefined,
    hasStaged,
    written: oids[alongside.length - 1],
  };
}

async function readMerged(
  git: Git,
  { tree, conflicts }: Merge,
  sides: MergeSides,
  { labels, changes: taken }: SwitchDiff,
): Promise<Merged> {
  const merged = { changes: await diffTrees(git, sides.ours, tree), conflicts };
  const renamed = <T>(byPath: ReadonlyMap<string, T>): Map<string, T> =>
    new Map([...byPath].map(([path, value]) => [pathWithLabel(git, path, sides, labels, taken), value]));
  return { changes: renamed(await withLabelledMarkers(git, merged, sides, labels)), conflicts: renamed(conflicts) };
}

/** The paths that the merge makes different from `diff.to` with its `onTo`. */
export async function finishMerge(
  git: Git,
  { merge, sides, stagedSides, hasStaged }: Forecast,
  diff: SwitchDiff,
): Promise<PathWrite[]> {
  const onDisk = await readMerged(git, merge, sides, diff);
  const apart =
    stagedSides && (await readMerged(git, await mergeCommits(git, stagedSides, diff.labels.style), stagedSides, diff));
  const inIndex = apart ?? (hasStaged ? onDisk : undefined);
  const { conflicts } = onDisk;
  // Where only the staged version conflicts, the merged file is left unstaged.
  const stagedChanges = new Map([...(inIndex?.changes ?? [])].filter(([path]) => !inIndex!.conflicts.has(path)));
  const onTo = new Map(diff.onTo?.map((edit) => [edit.path, edit]));

  return [...new Set([...onDisk.changes.keys(), ...conflicts.keys(), ...stagedChanges.keys()])].map((path) => {
    const [work, index] = [onDisk.changes.get(path), stagedChanges.get(path)];
    const committed = (work ?? index) ? (work ?? index)!.from : conflicts.get(path)!.find(({ stage }) => stage === 2);
    const unchanged = onTo.get(path) ?? { staged: committed, work: committed };
    return {
      path,
      index: conflicts.get(path) ?? asIndex(index ? index.to : unchanged.staged),
      file: contentOf(work ? work.to : unchanged.work),
    };
  });
}
