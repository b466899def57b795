// Plans Undo, Redo and Put Back: the inverse of one step. It is a step like any other, so it can be undone.
import { findUnreached } from '../../git/commands/commits';
import { diffTrees } from '../../git/commands/diff';
import { sameHead } from '../../git/commands/head';
import { holderOf } from '../../resolve/refs/branchName';
import { compareFinished, compareUnfinished, readSwitched } from '../backup/compare';
import type { Backup } from '../backup/format';
import { type Inverse, hasMovedOn, invert, withEarlierTips } from '../backup/invert';
import { bringBackCommits, openFiles } from '../backup/open';
import { isUnfinished } from '../backup/store';
import { type Change, type FileChange, type RefChange, commitOf, headAfter, headName, ofKind } from '../change';
import type { Plan } from '../plan';
import { keepInBranch } from '../checks/checks';
import type { Arriving } from '../edits/choose';
import { lookAt } from '../edits/planFiles';
import { planWork } from '../edits/work';
import type { Outcome } from '../outcome';
import type { Session } from '../session';
import { diffOf, planSwitch, staysInPlace } from '../switch/switch';
import { type FileState, pathsOf } from '../workTree/pathWrite';
import type { Snapshot } from '../workTree/snapshot';
import { holdsWork, isWork } from '../workTree/userWork';
import { askAboutRemoval } from '../worktrees/removeWorktrees';
import { isUndone, reversalOf } from './history';

/** A branch that has moved stays, so the commits that it had before are offered a name of their own. */
async function keepEarlierTips(session: Session, backup: Backup, inverse: Inverse): Promise<RefChange[]> {
  const { git } = session;
  const now = await session.read();
  const changes: RefChange[] = [];
  for (const { name, before } of withEarlierTips(inverse)) {
    const { count } = (await bringBackCommits(git, backup, [before]))
      ? await findUnreached(git, [before], [])
      : { count: 0 };
    if (!count) continue;
    const choice = await session.ask(
      { kind: 'earlierTip', branch: name, count, choices: ['keepInBranch', 'goOn'] },
      before,
    );
    let suggestion = `${name}-earlier`;
    for (let number = 2; holderOf(suggestion, now) === suggestion; number++) suggestion = `${name}-earlier-${number}`;
    if (choice === 'keepInBranch') changes.push(await keepInBranch(session, before, suggestion));
  }
  return changes;
}

/**
 * The work that has left the place where the step put it, and whose file a commit has changed since. It may well be in
 * that commit, so putting it back could apply it twice.
 */
async function findCommitted(
  session: Session,
  backup: Backup,
  files: readonly FileChange[],
  { from, to }: Inverse,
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
    (change) => change.after && !stashes.some(({ oid }) => oid === change.after!.oid),
  );
  const hasLeft = isStashGone || (await isUndone(git, backup));
  const diffs = await Promise.all(pairs.map((pair) => diffTrees(git, ...pair).catch(() => undefined)));
  const isChanged = (path: string): boolean => diffs.some((diff) => diff?.has(path));
  return pathsOf(
    files.filter(({ path, after }) => isChanged(path) && (hasLeft || (isWork(after) && !holdsWork(path, snapshot)))),
  );
}

async function planArriving(
  session: Session,
  backup: Backup,
  inverse: Inverse,
): Promise<Arriving & { committed: string[] }> {
  const { git } = session;
  const { from, to } = inverse;
  const left = await openFiles(git, backup);
  const switched = isUnfinished(backup) ? await readSwitched(git, backup) : undefined;
  if (!left.length && !switched) return { wanted: new Map(), conflicts: [], committed: [] };
  const paths = [...(await diffOf(session, from, to)).keys(), ...pathsOf(left), ...(switched?.keys() ?? [])];
  const snapshot = await lookAt(session, { from, isInPlace: staysInPlace({ ...inverse, options: {} }) }, paths);
  const { before, asLeft } = await (switched
    ? compareUnfinished(git, left, switched, snapshot)
    : compareFinished(git, left, snapshot));
  const committed = switched ? [] : await findCommitted(session, backup, left, inverse, snapshot);
  const returning = [...before].filter(([path]) => !committed.includes(path));
  const exact = returning.flatMap(([path, state]) => (state ? { ...state, path } : []));
  const { writes, conflicts } = await session.remember(['work', backup.folder, to, exact], () =>
    planWork(git, { base: commitOf(backup.head), exact }, commitOf(to), headName(to)),
  );
  const wanted = new Map<string, FileState | undefined>([
    ...returning.map(([path]) => [path, undefined] as const),
    ...writes.map((write) => [write.path, write] as const),
  ]);
  return { wanted, conflicts, left, asLeft: new Set([...asLeft].filter((path) => wanted.has(path))), committed };
}

export async function planUndo(session: Session, backup: Backup): Promise<Plan | Outcome> {
  const now = await session.read();
  const nothing = { conflicts: [], overwritten: [], alwaysModified: [], keptFiles: [], kept: [], keptIn: [] };
  if (hasMovedOn(backup, now)) {
    const [{ before, after } = {}] = ofKind('operation', backup.changes);
    const isBack = sameHead(now.head, backup.head) && Boolean(now.operation) === Boolean(before);
    return isBack
      ? { kind: 'unchanged' }
      : { kind: 'undone', head: now.head, ...nothing, notResumed: (before ?? after)!.kind };
  }
  const inverse = await invert(session, backup);
  const { from, to } = inverse;
  const { committed, ...arriving } = await planArriving(session, backup, inverse);
  const removed = ofKind('worktree', inverse.changes).filter(({ after }) => !after);
  const isStashNeeded = (change: Change): boolean => committed.length > 0 && change.kind === 'stash';
  const keeping = await keepEarlierTips(session, backup, inverse);
  const changes = [
    ...inverse.changes.filter((change) => !(removed as Change[]).includes(change) && !isStashNeeded(change)),
    ...(await askAboutRemoval(session, removed, true)),
    ...keeping,
  ];
  const { news, ...plan } = await planSwitch(session, {
    label: reversalOf(backup),
    from,
    to,
    name: headName(to),
    // A worktree whose folder is still there has been refused.
    options: { ignoreOtherWorktrees: true },
    changes,
    arriving,
    mayStrand: headAfter(backup).oid,
  });
  if (!news) return plan;
  const [kept, keptFiles] = [inverse.kept, [...committed, ...news.keptFiles]];
  if (!plan.changes.length && !kept.length && !keptFiles.length) return { kind: 'unchanged' };
  return {
    ...plan,
    outcome: { kind: 'undone', ...news, head: to, kept, keptIn: keeping.map(({ name }) => name), keptFiles },
  };
}
