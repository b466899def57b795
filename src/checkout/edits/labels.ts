// Names the sides of conflicts. Git labels them with the ids of the commits that it was given to merge.
import type { TreeDiff } from '../../git/commands/diff';
import { SUBMODULE_MODE } from '../../git/commands/entries';
import { writeBlobs } from '../../git/commands/fastImport';
import type { Merge, MergeSides } from '../../git/commands/merge';
import { readObjects, readSizes } from '../../git/commands/objects';
import type { Git } from '../../git/git';
import type { ConflictStyle } from '../../resolve/action';
import { onDisk, statOf } from '../workTree/disk';

/** The files of a merge that differ from the target's, and the sides of its conflicts. */
export interface Merged {
  readonly changes: TreeDiff;
  readonly conflicts: Merge['conflicts'];
}

export interface MergeLabels {
  readonly target: string;
  readonly base: string;
  readonly style?: ConflictStyle;
}

/** A larger file keeps git's labels, so that it is never held in memory. */
const MOST_BYTES = 4 * 1024 * 1024;
const MARKER = /^(<{2,}|\|{2,}|>{2,}) ([0-9a-f]{4,})\b/gm;

function namer({ base, ours, theirs }: MergeSides, labels: MergeLabels): (oid: string) => string | undefined {
  const names = [
    [ours, labels.target],
    [theirs, 'local'],
    [base, labels.base],
  ] as const;
  return (oid) => names.find(([full]) => full.startsWith(oid))?.[1];
}

/** Where a file meets a folder, git sets the file aside as `name~label`. The name must be free on disk and in `taken`. */
export function pathWithLabel(git: Git, path: string, sides: MergeSides, labels: MergeLabels, taken: TreeDiff): string {
  const [, name, oid] = /^(.*)~([0-9a-f]{40,64})$/s.exec(path) ?? [];
  const label = oid && namer(sides, labels)(oid);
  if (!label) return path;
  let free = `${name}~${label.replace(/[^\p{L}\p{N}-]/gu, '_')}`;
  while (statOf(onDisk(git.root, free)) || taken.has(free)) free += '_';
  return free;
}

/** The changes, with names in place of the ids in their conflict markers. */
export async function withLabelledMarkers(
  git: Git,
  merged: Merged,
  sides: MergeSides,
  labels: MergeLabels,
): Promise<TreeDiff> {
  const { conflicts } = merged;
  const nameOf = namer(sides, labels);
  const marked = [...merged.changes].filter(
    ([path, { to }]) => to && conflicts.get(path)?.every(({ oid }) => oid !== to.oid) && to.mode !== SUBMODULE_MODE,
  );
  const sizes = await readSizes(
    git,
    marked.map(([, { to }]) => to!.oid),
  );
  const small = marked.filter(([, { to }]) => sizes.get(to!.oid)! <= MOST_BYTES);
  const contents = (
    await readObjects(
      git,
      small.map(([, { to }]) => to!.oid),
    )
  ).map((object) => {
    const relabel = (line: string, marker: string, oid: string): string =>
      nameOf(oid) === undefined ? line : `${marker} ${Buffer.from(nameOf(oid)!).toString('latin1')}`;
    return Buffer.from(object!.content.toString('latin1').replace(MARKER, relabel), 'latin1');
  });
  const changes = new Map(merged.changes);
  for (const [at, oid] of (await writeBlobs(git, contents)).entries()) {
    const [path, { from, to }] = small[at]!;
    changes.set(path, { from, to: { mode: to!.mode, oid } });
  }
  return changes;
}
