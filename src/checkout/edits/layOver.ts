// Writes planned work over the files that a switch has just written. One that a hook or an editor has saved since is
// merged in too.
import { type Entry, asIndex } from '../../git/commands/entries';
import { hashFiles } from '../../git/commands/scratch';
import type { Git } from '../../git/git';
import type { Head } from '../../resolve/catalog';
import { writeAgain } from '../backup/transaction';
import type { Session } from '../session';
import { withClearedWay } from '../workTree/collisions';
import { parentsOf } from '../workTree/disk';
import { type PathWrite, contentOf, needsRoom, replacedBy } from '../workTree/pathWrite';
import { type Snapshot, findAlwaysModified, permissionsOf, readSnapshot, isEditedOnDisk } from '../workTree/snapshot';
import { type MergedEdits, mergeChanges } from './mergeEdits';
import type { WorkPlan } from './work';

/** The rest go to Recover…: a save where the writes need a folder, below one of their files, or on an exact copy. */
function filterMergeable(writes: readonly PathWrite[], saved: readonly string[]): string[] {
  if (!saved.length) return [];
  const files = new Set(writes.filter((write) => needsRoom(write) || write.index.length).map(({ path }) => path));
  const folders = new Set([...files].flatMap(parentsOf));
  const blobs = new Set(writes.filter(({ file }) => file.kind === 'blob').map(({ path }) => path));
  return saved.filter(
    (path) => blobs.has(path) && !folders.has(path) && !parentsOf(path).some((parent) => files.has(parent)),
  );
}

async function mergeSaves(
  git: Git,
  plan: WorkPlan,
  saved: readonly string[],
  snapshot: Snapshot,
): Promise<MergedEdits> {
  const { diff } = plan;
  const isSaved = new Set(saved);
  const entryIn = (side: 'from' | 'to', path: string): Entry | undefined =>
    diff.changes.has(path) ? diff.changes.get(path)![side] : snapshot.state.get(path)?.head;
  const hashed = await hashFiles(
    git,
    saved.map((path) => ({ path, index: asIndex(entryIn('to', path)) })),
    true,
  );
  const brought = plan.writes.flatMap(({ path, file }) =>
    isSaved.has(path) && file.kind === 'blob' ? [{ path, from: entryIn('to', path), to: file.entry }] : [],
  );
  const saves = saved.map((path) => ({ path, from: entryIn('from', path), to: hashed.get(path) }));
  const { changes, conflicts } = (await mergeChanges(git, diff, [saves], brought)).merged[0]!;
  const writes = plan.writes.map((write): PathWrite => {
    const { path } = write;
    if (!isSaved.has(path)) return write;
    const entry = changes.has(path) ? changes.get(path)!.to : entryIn('to', path);
    return { path, index: conflicts.get(path) ?? write.index, file: contentOf(entry, permissionsOf(path, snapshot)) };
  });
  return {
    writes,
    conflicts: [...new Set([...plan.conflicts, ...saved.filter((path) => conflicts.has(path))])].sort(),
  };
}

/** `clean` is the state of the plan's paths, if that is known. Returns the conflicts, and the files saved at the last moment. */
export async function layOver(
  session: Session,
  plan: WorkPlan,
  head: Head,
  clean?: Snapshot,
): Promise<{ conflicts: readonly string[]; unsettled: string[] }> {
  const { git } = session;
  const snapshot =
    clean ??
    (await readSnapshot(
      git,
      plan.diff.to,
      plan.writes.map(({ path }) => path),
      'near',
    ));
  const cleared = await withClearedWay(plan.writes, snapshot);
  const isInDoubt = (path: string): boolean =>
    isEditedOnDisk(path, snapshot) || (snapshot.disk.hasFile(path) && !snapshot.asked.has(path));
  const edited = replacedBy(cleared).filter(isInDoubt);
  const looksEdited = await findAlwaysModified(edited, snapshot);
  const saved = edited.filter((path) => !looksEdited.has(path));
  const mergeable = filterMergeable(plan.writes, saved);
  const { writes, conflicts } = mergeable.length ? await mergeSaves(git, plan, mergeable, snapshot) : plan;
  const planned = new Set(plan.writes);
  const room = cleared.filter((write) => !planned.has(write));
  return { conflicts, unsettled: await writeAgain(session, head, snapshot, [...room, ...writes], saved) };
}
