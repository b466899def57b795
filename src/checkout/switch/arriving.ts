// Works out the files that go back to how they were before a step: in its Undo, and on the way back from its conflicts.
import { diffTrees } from '../../git/commands/diff';
import { sameIndex } from '../../git/commands/entries';
import { sameHead } from '../../git/commands/head';
import { findStash, placeOf } from '../../git/commands/stash';
import { compareFinished, compareUnfinished, readSwitched } from '../backup/compare';
import type { Backup } from '../backup/format';
import { openFiles } from '../backup/open';
import { isUndone } from '../backup/reversal';
import { isUnfinished, readBackups } from '../backup/store';
import { type FileChange, commitOf, headAfter, headName, ofKind } from '../change';
import { filterMergeEditorText } from '../checks/mergeEditorText';
import type { Arriving } from '../edits/choose';
import { lookAt } from '../edits/planFiles';
import { planWork } from '../edits/work';
import type { Session } from '../session';
import { type FileState, pathsOf } from '../workTree/pathWrite';
import type { Snapshot } from '../workTree/snapshot';
import { holdsWork, isWork } from '../workTree/userWork';
import { type Route, diffOf, staysInPlace } from './switch';

type Way = Pick<Route, 'from' | 'to' | 'changes'>;

/**
 * The work that has left the place where the step put it, and whose file a commit has changed since. It may well be in
 * that commit, so putting it back could apply it twice.
 */
async function findCommitted(
  session: Session,
  backup: Backup,
  files: readonly FileChange[],
  { from, to }: Way,
  snapshot: Snapshot,
): Promise<string[]> {
  const { git } = session;
  const { stashes, local } = await session.read();
  const after = headAfter(backup);
  const tipNow = after.branch === from.branch ? from.oid : local.tipOf(after.branch ?? '')?.oid;
  const pairs = [
    [commitOf(after), tipNow ?? commitOf(after)],
    [commitOf(backup.head), commitOf(to)],
  ] as const;
  if (!files.length || pairs.every(([then, now]) => then === now)) return [];
  const isStashGone = ofKind('stash', backup.changes).some(
    (change) => change.after && !findStash(change.after.oid, stashes),
  );
  const isGone = isStashGone || (await isUndone(git, backup));
  const diffs = await Promise.all(pairs.map((pair) => diffTrees(git, ...pair).catch(() => undefined)));
  const isChanged = (path: string): boolean => diffs.some((diff) => diff?.has(path));
  return pathsOf(
    files.filter(({ path, after }) => isChanged(path) && (isGone || (isWork(after) && !holdsWork(path, snapshot)))),
  );
}

export async function planArriving(
  session: Session,
  backup: Backup,
  way: Way,
): Promise<Arriving & { committed: string[] }> {
  const { git } = session;
  const { from, to } = way;
  const recorded = await openFiles(git, backup);
  const switched = isUnfinished(backup) ? await readSwitched(git, backup) : undefined;
  if (!recorded.length && !switched) return { wanted: new Map(), conflicts: [], committed: [] };
  const paths = [...(await diffOf(session, from, to)).keys(), ...pathsOf(recorded), ...(switched?.keys() ?? [])];
  const snapshot = await lookAt(session, { from, isInPlace: staysInPlace({ ...way, options: {} }) }, paths);
  const { before, untouched } = await (switched
    ? compareUnfinished(git, recorded, switched, snapshot)
    : compareFinished(git, recorded, snapshot));
  const unresolved = recorded.filter(
    ({ path, after }) =>
      !untouched.has(path) && after?.index[0]?.stage && sameIndex(after.index, snapshot.state.get(path)?.index ?? []),
  );
  const all = [...untouched, ...(await filterMergeEditorText(session, pathsOf(unresolved), 'disk'))];
  const committed = switched ? [] : await findCommitted(session, backup, recorded, way, snapshot);
  const returning = [...before].filter(([path]) => !committed.includes(path));
  const exact = returning.flatMap(([path, state]) => (state ? { ...state, path } : []));
  const { writes, conflicts } = await session.remember(['work', backup.folder, to, exact], () =>
    planWork(git, { base: commitOf(backup.head), exact }, commitOf(to), headName(to)),
  );
  const wanted = new Map<string, FileState | undefined>([
    ...returning.map(([path]) => [path, undefined] as const),
    ...writes.map((write) => [write.path, write] as const),
  ]);
  return { wanted, conflicts, recorded, untouched: new Set(all.filter((path) => wanted.has(path))), committed };
}

/** The changes as they were, if this goes back to where they were brought from and nobody has touched their conflicts. */
export async function findWayBack(session: Session, route: Route): Promise<Arriving | undefined> {
  const { from, to, options } = route;
  // The reflog only saves reading the backups. It may have expired, or be turned off.
  const [previous = placeOf(to)] = (await session.read()).visits;
  if (options.force || previous !== placeOf(to)) return undefined;
  for await (const backup of readBackups(session.git)) {
    const [move] = ofKind('head', backup.changes);
    if (!move) continue;
    const conflicts = pathsOf(ofKind('file', backup.changes).filter(({ after }) => after?.index[0]?.stage));
    if (!conflicts.length || !sameHead(move.after, from) || placeOf(move.before) !== placeOf(to)) return undefined;
    const arriving = await planArriving(session, backup, route);
    return conflicts.every((path) => arriving.untouched?.has(path)) ? arriving : undefined;
  }
  return undefined;
}
