// Plans Undo, Redo and Put Back: the inverse of one step. It is a step like any other, so it can be undone.
import { findUnreached } from '../../git/commands/commits';
import { sameHead } from '../../git/commands/head';
import { holderOf } from '../../resolve/refs/branchName';
import type { Backup } from '../backup/format';
import { type Inverse, hasMovedOn, invert, withEarlierTips } from '../backup/invert';
import { bringBackCommits } from '../backup/open';
import { reversalOf } from '../backup/reversal';
import { type Change, type RefChange, headAfter, headName, ofKind } from '../change';
import { keepInBranch } from '../checks/checks';
import { NO_FILE_NEWS, type Outcome } from '../outcome';
import type { Plan } from '../plan';
import type { Session } from '../session';
import { planArriving } from '../switch/arriving';
import { planSwitch } from '../switch/switch';
import { askAboutRemoval } from '../worktrees/removeWorktrees';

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

export async function planUndo(session: Session, backup: Backup): Promise<Plan | Outcome> {
  const now = await session.read();
  const nothing = { ...NO_FILE_NEWS, kept: [], keptIn: [] };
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
    outcome: {
      kind: 'undone',
      ...news,
      head: headAfter(plan),
      kept,
      keptIn: keeping.map(({ name }) => name),
      keptFiles,
    },
  };
}
