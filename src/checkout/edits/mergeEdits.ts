// Merges edits into another commit.
import { type Changes, findRenames } from '../../git/commands/diff';
import { type Entry, asIndex, sameEntry } from '../../git/commands/entries';
import { type MergeLabels, mergeBlobs } from '../../git/commands/mergeFile';
import type { Edit } from '../../git/commands/stash';
import type { Git } from '../../git/git';
import { type Disk, parentsOf } from '../workTree/disk';
import { type PathWrite, contentOf } from '../workTree/writePaths';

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

interface Merged {
  readonly entry?: Entry;
  readonly clean: boolean;
}

const isPlainFile = (entry: Entry | undefined): entry is Entry => entry?.mode.startsWith('100') ?? false;

async function mergeEntry(
  git: Git,
  path: string,
  [base, target, mine]: readonly (Entry | undefined)[],
  labels: MergeLabels,
): Promise<Merged> {
  if (sameEntry(mine, base) || sameEntry(mine, target)) return { entry: target, clean: true };
  if (sameEntry(target, base)) return { entry: mine, clean: true };
  if (!isPlainFile(target) || !isPlainFile(mine)) return { entry: target ?? mine, clean: false };
  const mode = mine.mode === base?.mode ? target.mode : mine.mode;
  if (mine.oid === base?.oid || mine.oid === target.oid) return { entry: { mode, oid: target.oid }, clean: true };
  if (target.oid === base?.oid) return { entry: { mode, oid: mine.oid }, clean: true };
  const merged = await mergeBlobs(
    git,
    path,
    { target: target.oid, base: isPlainFile(base) ? base.oid : undefined, mine: mine.oid },
    labels,
  );
  return { entry: merged ? { mode, oid: merged.oid } : target, clean: merged?.clean ?? false };
}

/** An edit follows its file to the name it has in the target. */
async function followRenames(git: Git, edits: readonly Edit[], { from, to, changes }: SwitchDiff): Promise<Edit[]> {
  const mayHaveMoved = ({ path, base, work }: Edit): boolean =>
    Boolean(base && work && changes.has(path) && !changes.get(path)!.to);
  const renames = from && to && edits.some(mayHaveMoved) ? await findRenames(git, from, to) : new Map<string, string>();
  const edited = new Set(edits.map(({ path }) => path));
  return edits.map((edit) => {
    const path = mayHaveMoved(edit) ? renames.get(edit.path) : undefined;
    return path === undefined || edited.has(path) ? edit : { ...edit, path };
  });
}

/**
 * A three-way merge of edits into another commit, worked out in full before anything is written. `git checkout -m`
 * cannot be asked beforehand, and refuses staged changes.
 */
export async function mergeEdits(
  git: Git,
  original: readonly Edit[],
  diff: SwitchDiff,
  disk: Disk,
): Promise<MergedEdits> {
  const { changes, labels } = diff;
  const arriving = [...changes].filter(([, change]) => change.to).map(([path]) => path);
  const arrivingFiles = new Set(arriving);
  const arrivingFolders = new Set(arriving.flatMap(parentsOf));
  const edits = await followRenames(git, original, diff);
  const taken = new Set([...arrivingFiles, ...arrivingFolders, ...edits.map(({ path }) => path)]);
  const writes: PathWrite[] = [];
  const conflicts: string[] = [];

  for (const { path, base, staged, work } of edits) {
    const target = changes.get(path) ? changes.get(path)!.to : base;
    const clash = arrivingFolders.has(path) ? path : parentsOf(path).find((parent) => arrivingFiles.has(parent));
    if (clash !== undefined) {
      // A file and a folder cannot share a name, so like git we set the user's aside.
      if (!work || sameEntry(work, base)) continue;
      let aside = `${clash}~local`;
      while (taken.has(aside) || (await disk.stat(aside))) aside += '_';
      conflicts.push(aside + path.slice(clash.length));
      writes.push({ path: conflicts.at(-1)!, index: [], file: contentOf(work) });
      continue;
    }
    const onDisk = await mergeEntry(git, path, [base, target, work], labels);
    const inIndex = sameEntry(staged, work) ? onDisk : await mergeEntry(git, path, [base, target, staged], labels);
    const stages = [base, target, work].flatMap((entry, side) => asIndex(entry, side + 1));
    writes.push({
      path,
      index: !onDisk.clean ? stages : asIndex(inIndex.clean ? inIndex.entry : target),
      file: contentOf(onDisk.entry),
    });
    if (!onDisk.clean) conflicts.push(path);
  }
  return { writes, conflicts };
}
