// Bring Changes Along: merges the edits before the switch, and writes the result after it.
import { type Entry, asIndex, sameEntry, sameIndex } from '../../git/commands/entries';
import { hashFiles } from '../../git/commands/scratch';
import type { Git } from '../../git/git';
import type { Head } from '../../resolve/catalog';
import { writeAgain } from '../backup/transaction';
import type { Session } from '../session';
import { withClearedWay } from '../workTree/collisions';
import { parentsOf } from '../workTree/disk';
import type { InTheWay } from '../workTree/inTheWay';
import { type PathWrite, contentOf, needsRoom, replacedBy, withOwnBits } from '../workTree/pathWrite';
import { type Snapshot, findAlwaysModified, isEditedOnDisk, permissionsOf, readSnapshot } from '../workTree/snapshot';
import { captureEdits, captureInTheWay } from './captureEdits';
import { type MergedEdits, type SwitchDiff, mergeChanges, mergeEdits } from './mergeEdits';

export interface Bring extends MergedEdits {
  /** Edits that are not in the way, but that the merge changes. */
  readonly alsoClear: readonly string[];
}

const MOST_ROUNDS = 6;

/** The staged new files that are not in the way, and the deleted ones that made room for them. */
function findNewNames({ edited, snapshot }: InTheWay, { changes }: SwitchDiff): string[] {
  const listed = new Set(edited);
  const staged = [...snapshot.state].filter(([path, known]) => known.staged && !listed.has(path));
  const added = new Set(staged.filter(([path, { head }]) => !head && !changes.has(path)).map(([path]) => path));
  const folders = new Set([...added].flatMap(parentsOf));
  const madeRoom = (path: string): boolean => folders.has(path) || parentsOf(path).some((parent) => added.has(parent));
  return [...added, ...staged.map(([path]) => path).filter(madeRoom)];
}

export async function planBring(git: Git, inTheWay: InTheWay, diff: SwitchDiff): Promise<Bring> {
  const edits = await captureInTheWay(git, inTheWay);
  // A file that is gone may have been renamed, and the target's changes then belong in its new name.
  const newNames = edits.some(({ base, work }) => base && !work)
    ? await captureEdits(git, findNewNames(inTheWay, diff), inTheWay.snapshot)
    : [];
  const { writes, conflicts } = await mergeEdits(git, [...edits, ...newNames], diff);

  const byPath = new Map(newNames.map((edit) => [edit.path, edit]));
  const isAsItIs = ({ path, index, file }: PathWrite): boolean => {
    const edit = byPath.get(path);
    return (
      edit !== undefined &&
      sameIndex(index, asIndex(edit.staged)) &&
      sameEntry(file.kind === 'blob' ? file.entry : undefined, edit.work)
    );
  };
  const needed = writes.filter((write) => !isAsItIs(write));
  return { writes: needed, conflicts, alsoClear: needed.map(({ path }) => path).filter((path) => byPath.has(path)) };
}

/** A merge can write to paths that were neither edited nor switched, and the backup must know what those hold. */
export async function withBring(
  git: Git,
  inTheWay: InTheWay,
  bring: Bring,
  diff: SwitchDiff,
): Promise<InTheWay & { bring: Bring }> {
  const edited = [...inTheWay.edited, ...bring.alsoClear];
  const read = new Set([...edited, ...diff.changes.keys()]);
  const unread = bring.writes.map(({ path }) => path).filter((path) => !read.has(path));
  const more = unread.length ? (await readSnapshot(git, diff.from, unread)).state : [];
  const snapshot = { ...inTheWay.snapshot, state: new Map([...more, ...inTheWay.snapshot.state]) };
  const writes = bring.writes.map((write) =>
    withOwnBits(write, snapshot.state.get(write.path)?.index[0], permissionsOf(write.path, snapshot)),
  );
  return { ...inTheWay, edited, snapshot, bring: { ...bring, writes } };
}

/** A save where the writes need a folder, or below one of their files, cannot stay. It goes to Recover…. */
function withRoomBeside(writes: readonly PathWrite[], saved: readonly string[]): string[] {
  if (!saved.length) return [];
  const files = new Set(writes.filter((write) => needsRoom(write) || write.index.length).map(({ path }) => path));
  const folders = new Set([...files].flatMap(parentsOf));
  return saved.filter((path) => !folders.has(path) && !parentsOf(path).some((parent) => files.has(parent)));
}

/** Merges files that were saved during the switch, by the editor or a hook, with what was to replace them. */
async function mergeSaves(
  git: Git,
  merged: MergedEdits,
  saved: readonly string[],
  snapshot: Snapshot,
  diff: SwitchDiff,
): Promise<MergedEdits> {
  const isSaved = new Set(saved);
  const entryIn = (side: 'from' | 'to', path: string): Entry | undefined =>
    diff.changes.has(path) ? diff.changes.get(path)![side] : snapshot.state.get(path)?.head;
  const hashed = await hashFiles(
    git,
    saved.map((path) => ({ path, index: asIndex(entryIn('to', path)) })),
    true,
  );
  const brought = merged.writes.flatMap(({ path, file }) =>
    isSaved.has(path) ? [{ path, from: entryIn('to', path), to: file.kind === 'blob' ? file.entry : undefined }] : [],
  );
  const saves = saved.map((path) => ({ path, from: entryIn('from', path), to: hashed.get(path) }));
  const [again] = await mergeChanges(git, diff, [saves], brought);
  const writes = merged.writes.map((write): PathWrite => {
    const { path } = write;
    if (!isSaved.has(path)) return write;
    const entry = again!.changes.has(path) ? again!.changes.get(path)!.to : entryIn('to', path);
    return {
      path,
      index: again!.conflicts.get(path) ?? write.index,
      file: contentOf(entry, permissionsOf(path, snapshot)),
    };
  });
  return {
    writes,
    conflicts: [...new Set([...merged.conflicts, ...saved.filter((path) => again!.conflicts.has(path))])].sort(),
  };
}

/** Writes the merged edits over the target's files. Returns the conflicts, and the files that never stood still. */
export async function applyBring(
  session: Session,
  bring: Bring,
  diff: SwitchDiff,
  head: Head,
): Promise<{ conflicts: readonly string[]; unsettled: string[] }> {
  const { git } = session;
  let merged: MergedEdits = bring;
  let unsettled: string[] = [];
  for (let round = 0; round < MOST_ROUNDS && merged.writes.length; round++) {
    const snapshot = await readSnapshot(
      git,
      diff.to,
      merged.writes.map(({ path }) => path),
      true,
    );
    const edited = replacedBy(merged.writes).filter((path) =>
      round ? snapshot.disk.hasFile(path) : isEditedOnDisk(path, snapshot),
    );
    const looksEdited = round ? new Set() : await findAlwaysModified(git, edited, snapshot);
    const saved = edited.filter((path) => !looksEdited.has(path));
    const mergeable = withRoomBeside(merged.writes, saved);
    if (mergeable.length) merged = await mergeSaves(git, merged, mergeable, snapshot, diff);
    const writes = await withClearedWay(merged.writes, snapshot);
    const isUsers = (path: string): boolean =>
      saved.includes(path) || (isEditedOnDisk(path, snapshot) && !looksEdited.has(path));
    unsettled = await writeAgain(session, head, snapshot, writes, isUsers);
    merged = { ...merged, writes: merged.writes.filter(({ path }) => unsettled.includes(path)) };
  }
  return { conflicts: merged.conflicts, unsettled };
}
