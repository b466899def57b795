// Undo: goes back to a backup. It is an action like any other, so it can be undone.
import { findRefAt, readCheckouts, sameHead } from '../../git/commands/head';
import { hasCheckoutHook, runCheckoutHook } from '../../git/commands/hooks';
import { readOperation } from '../../git/commands/operation';
import { affectedByWrites } from '../backup/capture';
import { openBackup, readSavedWork } from '../backup/content';
import { type Backup, commitOf } from '../backup/format';
import { applyRollback, changesNothing, planRollback, restoreOperation } from '../backup/rollback';
import { type RefRollback, planRefRollback, releasedBy } from '../backup/rollbackRefs';
import { finishedAt, markFinished, noteSubmodules } from '../backup/store';
import { transaction } from '../backup/transaction';
import { checkOperation } from '../checks/abort';
import { type LeftBehind, checkDetachedCommits, confirmOverwrite, findLaterEdits, saveEditors } from '../checks/checks';
import { type WorkPlan, diffFor, planWork } from '../edits/work';
import { reportHook } from '../hookReport';
import type { Plan, Session } from '../session';
import { planSwitch } from '../switch/switch';
import { replacedBy } from '../workTree/pathWrite';
import { undoSubmodules } from './undoSubmodules';

interface Undo {
  readonly backup: Backup;
  readonly refs: RefRollback;
  readonly work: WorkPlan;
  /** Undefined if the action never finished. */
  readonly left?: LeftBehind;
  /** HEAD is still where the action took it, so leaving its commits needs no question. */
  readonly knowsCommits: boolean;
}

const labelOf = ({ label }: Backup): Backup['label'] => ({ kind: 'undo', target: label.target });

/** A switch back, with the usual questions. */
async function planSwitchBack(session: Session, { backup, refs, work, left, knowsCommits }: Undo): Promise<Plan> {
  const { git } = session;
  const { head: from, target: to, keptBranches } = refs;
  const isMoved = refs.branches.some(({ name, before }) => name === to.branch && before);
  const cameFrom = to.branch === undefined ? (await readCheckouts(git))[1]?.to : undefined;
  const plan = await planSwitch(session, {
    ...refs,
    ...{ label: labelOf(backup), position: await session.readPosition(), from, to },
    // The rollback has refused a work tree that is still there.
    options: { ignoreOtherWorktrees: true },
    name: to.branch ?? to.oid!.slice(0, 7),
    how: !to.oid ? 'orphan' : isMoved ? 'reset' : undefined,
    ref: await findRefAt(git, cameFrom, to.oid ?? ''),
    undo: { work, left: left!, knowsCommits },
  });
  return async () => {
    const outcome = await plan();
    // Where a merge is still under way, its message is the current one.
    if (!(await readOperation(git, false))) await restoreOperation(git, backup);
    return outcome.kind === 'moved' ? { ...outcome, kind: 'undone', keptBranches } : outcome;
  };
}

/** Where HEAD stays, where git would refuse, and for the formats that hold every file. */
async function planRewrite(session: Session, { backup, refs, work, left, knowsCommits }: Undo): Promise<Plan> {
  const { git } = session;
  const { head, target, branches, config, stashes, keptBranches } = refs;
  const rollback = await planRollback(git, backup, refs, work.writes);
  if (changesNothing(rollback)) return () => Promise.resolve({ kind: 'unchanged' });
  const { writes, snapshot, gitsOwn } = rollback;
  const moves = !sameHead(head, target);
  if (moves && !backup.operation) {
    await checkOperation(session, await readOperation(git));
    if (!knowsCommits) await checkDetachedCommits(session, head, target.oid);
  }
  const replaced = replacedBy(writes).filter((path) => !gitsOwn.has(path));
  saveEditors(session, replaced);
  await confirmOverwrite(session, findLaterEdits(replaced, snapshot, left), snapshot);

  const position = await session.readPosition();
  const hasHook = moves && hasCheckoutHook(position, await session.readConfig());
  const affected = {
    ...{ label: labelOf(backup), head, movedTo: moves ? target : undefined, branches, config, stashes },
    ...{ ...affectedByWrites(writes), snapshot, gitsOwn, operation: backup.operation, released: releasedBy(refs) },
  };
  const write = await transaction(session, affected, async (writer) => {
    await applyRollback(git, rollback, () => writer.write(writes));
    await writer.refresh();
  });
  return async () => {
    await write();
    const hook = await reportHook(git, hasHook ? await runCheckoutHook(git, position, target, 'branch') : undefined);
    return { kind: 'undone', head: target, keptBranches, conflicts: work.conflicts, unsettled: [], ...hook };
  };
}

export async function planUndo(session: Session, stored: Backup): Promise<Plan> {
  const { git } = session;
  const backup = await openBackup(git, stored);
  const refs = await planRefRollback(session, backup);
  const { head, target } = refs;
  const saved = { base: commitOf(backup.head), exact: await readSavedWork(git, backup) };
  const labels = { target: target.branch ?? 'HEAD', base: 'base' };
  const work = await session.remember(['work', backup.folder, target], async () =>
    planWork(git, saved, await diffFor(git, saved, commitOf(target), labels)),
  );
  const at = finishedAt(backup.folder);
  const left =
    at === undefined
      ? undefined
      : { at, paths: new Set([...backup.paths.map(({ path }) => path), ...(backup.written ?? [])]) };
  const undo = { backup, refs, work, left, knowsCommits: head.oid === backup.movedTo?.oid };

  // Git cannot make the current branch unborn again.
  const isSwitch = !sameHead(head, target) && (target.oid !== undefined || target.branch !== head.branch);
  const canSwitch = isSwitch && left && backup.format >= 3 && !backup.operation;
  const plan = await (canSwitch ? planSwitchBack : planRewrite)(session, undo);
  return async () => {
    const outcome = await plan();
    await markFinished(backup);
    if (outcome.kind !== 'undone') return outcome;
    const { moved, kept } = await undoSubmodules(git, backup);
    await noteSubmodules(session.backups.at(-1)!, moved);
    const undeleted =
      backup.label.kind === 'delete'
        ? { branches: refs.branches.map(({ name }) => name), worktrees: backup.removedWorktrees ?? [] }
        : undefined;
    return { ...outcome, undeleted, keptBranches: [...outcome.keptBranches, ...kept] };
  };
}
