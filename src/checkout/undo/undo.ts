// Undo: goes back to a backup, asking about work done since.
import { runCheckoutHook } from '../../git/commands/switch';
import type { Backup } from '../backup/format';
import { type Rollback, applyRollback, changesNothing, planRollback } from '../backup/rollback';
import { finishedAt, markFinished } from '../backup/store';
import { transaction } from '../backup/transaction';
import { checkOperation } from '../checks/abort';
import { checkDetachedCommits, confirmOverwrite, saveEditors } from '../checks/checks';
import type { Outcome } from '../outcome';
import type { Plan, Session } from '../session';
import { filterAsync, holdsWork } from '../workTree/snapshot';

/**
 * The files that the user changed after the action, and that undoing it replaces. Their `ctime` tells, since a file
 * that is moved into place keeps its `mtime`.
 */
async function workSince({ backup, writes, affected: { snapshot } }: Rollback): Promise<string[]> {
  const finished = (await finishedAt(backup)) ?? Infinity;
  const own = new Set(backup.paths.map(({ path }) => path));
  return filterAsync(
    writes.filter(({ file }) => file.kind !== 'keep').map(({ path }) => path),
    async (path) =>
      (await snapshot.disk.hasFile(path)) &&
      (await holdsWork(path, snapshot)) &&
      (!own.has(path) || (await snapshot.disk.stat(path))!.ctimeMs > finished),
  );
}

/** Undo is an action like any other, so it can be undone. */
export async function planUndo(session: Session, backup: Backup): Promise<Plan> {
  const { git } = session;
  const rollback = await planRollback(git, backup, { kind: 'undo', target: backup.label.target });
  const { head, target, affected, keptBranches } = rollback;
  if (changesNothing(rollback)) {
    return async () => {
      await markFinished(backup);
      return { kind: 'unchanged' };
    };
  }
  if (affected.movedTo && !backup.operation) {
    await checkOperation(session);
    // Commits that the action itself went to are no news.
    if (head.oid !== backup.movedTo?.oid) await checkDetachedCommits(session, head, target.oid);
  }
  await saveEditors(
    session,
    rollback.writes.map(({ path }) => path),
  );
  await confirmOverwrite(session, await workSince(rollback), affected.snapshot);

  return transaction(session, affected, async (): Promise<Outcome> => {
    await applyRollback(git, rollback);
    await markFinished(backup);
    const hookFailure = affected.movedTo && (await runCheckoutHook(git, head, target));
    return { kind: 'undone', head: target, keptBranches, hookFailure };
  });
}
