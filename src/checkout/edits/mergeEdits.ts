// Has git merge edits into another commit, in a number of processes that does not depend on how many there are.
import { type Changes, diffTrees } from '../../git/commands/diff';
import { asIndex, sameEntry } from '../../git/commands/entries';
import { type NewCommit, type PathChange, writeCommits } from '../../git/commands/fastImport';
import { mergeCommits } from '../../git/commands/merge';
import { type Edit, changesTo } from '../../git/commands/stash';
import type { Git } from '../../git/git';
import { type PathWrite, contentOf } from '../workTree/pathWrite';
import { type MergeLabels, type Merged, withLabels } from './labels';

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
  /** The last of the commits that were written `alongside`. */
  readonly written?: string;
}

/**
 * Merges each set of changes to `from` with the target, after `onTarget` has been laid over that. The target is given
 * `from` as a second parent, which makes that the merge base. The commits `alongside` are written by the same process.
 */
export async function mergeChanges(
  git: Git,
  { from, to, changes, labels }: SwitchDiff,
  sets: readonly (readonly PathChange[])[],
  onTarget: readonly PathChange[] = [],
  alongside: readonly NewCommit[] = [],
): Promise<{ merged: Merged[]; written?: string }> {
  const base = from ?? alongside.length;
  const emptied = to ? [] : [...changes].map(([path, change]) => ({ path, ...change }));
  const oids = await writeCommits(git, [
    ...alongside,
    { parents: [], changes: [] },
    { parents: [...new Set([to ?? base, base])], changes: [...emptied, ...onTarget], message: 'target' },
    ...sets.map((set) => ({ parents: [base], changes: set })),
  ]);
  const [empty, ours, ...sides] = oids.slice(alongside.length);
  const merged: Merged[] = [];
  for (const theirs of sides) {
    const commits = { base: from ?? empty!, ours: ours!, theirs };
    const { tree, conflicts } = await mergeCommits(git, commits, labels.style);
    merged.push(await withLabels(git, { changes: await diffTrees(git, to, tree), conflicts }, commits, labels));
  }
  return { merged, written: oids[alongside.length - 1] };
}

/** Worked out in full before anything is written. What is staged is merged apart from the rest, and so stays staged. */
export async function mergeEdits(
  git: Git,
  edits: readonly Edit[],
  diff: SwitchDiff,
  alongside?: readonly NewCommit[],
): Promise<MergedEdits> {
  const isSplit = edits.some(({ staged, work }) => !sameEntry(staged, work));
  const staged = changesTo('staged', edits);
  const sets = [changesTo('work', edits), ...(isSplit && staged.length ? [staged] : [])];
  const { merged, written } = await mergeChanges(git, diff, sets, [], alongside);
  const [onDisk, apart] = merged;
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
  return { writes, conflicts: [...conflicts.keys()].sort(), written };
}
