// Has git merge edits into another commit, in a number of processes that does not depend on how many there are.
import { type Changes, diffTrees } from '../../git/commands/diff';
import { asIndex, sameEntry } from '../../git/commands/entries';
import { type PathChange, writeCommits } from '../../git/commands/fastImport';
import { type Merge, mergeCommits } from '../../git/commands/merge';
import { type Edit, changesTo } from '../../git/commands/stash';
import type { Git } from '../../git/git';
import { type PathWrite, contentOf } from '../workTree/pathWrite';
import { type MergeLabels, withLabels } from './labels';

/** Two commits, and the difference between them. */
export interface SwitchDiff {
  readonly from?: string;
  readonly to?: string;
  readonly changes: Changes;
  readonly labels: MergeLabels;
}

export interface MergedEdits {
  readonly writes: readonly PathWrite[];
  readonly conflicts: readonly string[];
}

/** The files of a merge that differ from the target's, and the sides of its conflicts. */
export interface Merged {
  readonly changes: Changes;
  readonly conflicts: Merge['conflicts'];
}

/**
 * Merges each set of changes to `from` with the target, after `onTarget` has been laid over that. The target is given
 * `from` as a second parent, which makes that the merge base.
 */
export async function mergeChanges(
  git: Git,
  { from, to, changes, labels }: SwitchDiff,
  sets: readonly (readonly PathChange[])[],
  onTarget: readonly PathChange[] = [],
): Promise<Merged[]> {
  const base = from ?? 0;
  const emptied = to ? [] : [...changes].map(([path, change]) => ({ path, ...change }));
  const [empty, ours, ...sides] = await writeCommits(git, [
    { parents: [], changes: [] },
    { parents: [...new Set([to ?? base, base])], changes: [...emptied, ...onTarget], message: 'target' },
    ...sets.map((set) => ({ parents: [base], changes: set })),
  ]);
  const merged: Merged[] = [];
  for (const theirs of sides) {
    const commits = { base: from ?? empty!, ours: ours!, theirs };
    const { tree, conflicts } = await mergeCommits(git, commits, labels.style);
    merged.push(await withLabels(git, { changes: await diffTrees(git, to, tree), conflicts }, commits, labels));
  }
  return merged;
}

/** Worked out in full before anything is written. What is staged is merged apart from the rest, and so stays staged. */
export async function mergeEdits(git: Git, edits: readonly Edit[], diff: SwitchDiff): Promise<MergedEdits> {
  const isSplit = edits.some(({ staged, work }) => !sameEntry(staged, work));
  const staged = changesTo('staged', edits);
  const [onDisk, apart] = await mergeChanges(git, diff, [
    changesTo('work', edits),
    ...(isSplit && staged.length ? [staged] : []),
  ]);
  const inIndex = isSplit ? apart : onDisk;
  const { conflicts } = onDisk!;
  // Where only the staged version conflicts, the merged file is left unstaged.
  const stagedChanges = new Map([...(inIndex?.changes ?? [])].filter(([path]) => !inIndex!.conflicts.has(path)));

  const paths = new Set([...onDisk!.changes.keys(), ...conflicts.keys(), ...stagedChanges.keys()]);
  const writes = [...paths].map((path): PathWrite => {
    const [work, index] = [onDisk!.changes.get(path), stagedChanges.get(path)];
    const target = work ? work.from : index ? index.from : conflicts.get(path)!.find(({ stage }) => stage === 2);
    const file = work ? contentOf(work.to) : ({ kind: 'keep' } as const);
    return { path, index: conflicts.get(path) ?? asIndex(index ? index.to : target), file };
  });
  return { writes, conflicts: [...conflicts.keys()].sort() };
}
