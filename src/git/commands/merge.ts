// Git's own three-way merge of two commits, which touches neither the index nor the work tree.
import type { ConflictStyle } from '../../resolve/action';
import { type Git, offline } from '../git';
import { joinRecords, records } from '../records';
import { GitError } from '../runner';
import { type IndexEntry, literal, readIndex, writeIndex } from './entries';
import { copyIndex, inScratchTree, withScratchFolder } from './scratch';

export interface MergeSides {
  readonly base: string;
  readonly ours: string;
  readonly theirs: string;
}

export interface Merge {
  /** Conflicted files have their markers in it. These, and files set aside, are labelled with the commits' ids. */
  readonly tree: string;
  readonly conflicts: ReadonlyMap<string, readonly IndexEntry[]>;
}

const UNKNOWN_OPTION = 129;

function readStages(listed: readonly string[]): Merge['conflicts'] {
  const conflicts = new Map<string, IndexEntry[]>();
  for (const record of listed) {
    const [, mode = '', oid = '', stage, path] = /^(\d+) (\w+) (\d)\t(.*)$/s.exec(record) ?? [];
    if (path) conflicts.set(path, [...(conflicts.get(path) ?? []), { mode, oid, stage: Number(stage) }]);
  }
  return conflicts;
}

/** `base` must be the merge base that git finds: it cannot be told one before 2.40. */
export async function mergeCommits(git: Git, sides: MergeSides, style: ConflictStyle | undefined): Promise<Merge> {
  // A new file stays where the user put it, even if the other side renamed its folder.
  const settings = ['-c', 'merge.directoryRenames=false', ...(style ? ['-c', `merge.conflictStyle=${style}`] : [])];
  const args = [...settings, 'merge-tree', '--write-tree', '-z', '--no-messages', sides.ours, sides.theirs];
  const output = await git.run(args, { expect: [0, 1, UNKNOWN_OPTION], startsPrograms: true });
  // With the network, `merge-tree` would download every blob that a sparse partial clone lacks, needed or not.
  if (output.code === UNKNOWN_OPTION)
    return mergeInScratchTree(offline(git), sides, settings).catch(() => mergeInScratchTree(git, sides, settings));
  const [tree, ...stages] = records(output);
  if (!tree) throw new GitError(args, output);
  return { tree, conflicts: readStages(stages) };
}

/** Before 2.38 git merges only in a work tree. An empty one will do, since it writes just the files that it merges. */
function mergeInScratchTree(git: Git, { base, ours, theirs }: MergeSides, settings: readonly string[]): Promise<Merge> {
  return withScratchFolder(git, async (folder) => {
    const scratch = await inScratchTree(git, folder);
    await scratch.run(['read-tree', ours], { offline: true });
    const args = [...settings, 'merge-recursive', base, '--', ours, theirs];
    const output = await scratch.run(args, { expect: [0, 1], startsPrograms: true });
    const conflicts = new Map(readStages(records(await scratch.run(['ls-files', '-z', '--unmerged']))));
    if (output.code === 1 && !conflicts.size) throw new GitError(args, output);
    if (conflicts.size) {
      // The index has their sides, and the work tree what git made of them.
      await writeIndex(
        scratch,
        [...conflicts.keys()].map((path) => ({ path, index: [] })),
      );
      const made = records(await scratch.run(['ls-files', '-z', '--others']));
      const input = joinRecords(made);
      await scratch.run(['update-index', '--add', '--replace', '-z', '--stdin'], { input, startsPrograms: true });
      // A file that meets a folder is set aside as `name~commit`. Newer git lists its conflict there too.
      for (const [path, sides] of [...conflicts]) {
        const aside = made.find((each) => each === `${path}~${ours}` || each === `${path}~${theirs}`);
        if (aside && !made.includes(path) && conflicts.delete(path)) conflicts.set(aside, sides);
      }
    }
    return { tree: (await scratch.run(['write-tree', '--missing-ok'])).text, conflicts };
  });
}

/** Has git write the conflict markers of unmerged or resolved paths again, below `folder`. Returns their root and sides. */
export async function recreateConflicts(
  git: Git,
  folder: string,
  paths: readonly string[],
  style: ConflictStyle | undefined,
): Promise<{ root: string; index: ReadonlyMap<string, readonly IndexEntry[]> }> {
  const scratch = await inScratchTree(git, folder);
  await copyIndex(git, folder);
  const args = ['restore', style ? `--conflict=${style}` : '--merge', '--overlay', '--no-recurse-submodules'];
  const tracked = await readIndex(scratch, paths.map(literal));
  // Only newer git brings back a conflict that was resolved by removing the file.
  for (const isTracked of [true, false]) {
    const input = joinRecords(paths.filter((path) => tracked.has(path) === isTracked).map(literal));
    const options = { input, expect: isTracked ? [0] : [0, 1], startsPrograms: true };
    if (input.length) await scratch.run([...args, '--pathspec-from-file=-', '--pathspec-file-nul'], options);
  }
  return { root: scratch.root, index: await readIndex(scratch, paths.map(literal)) };
}
