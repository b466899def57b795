import { runCheckoutHook } from '../../git/commands/switch';
import { guardOperation } from '../checks/abort';
import type { Backup } from '../backup/format';
import { finishedAt, markFinished } from '../backup/store';
import { confirmOverwrite, guardDetachedCommits, saveEditors } from '../checks/checks';
import type { Outcome } from '../outcome';
import { type Rewind, applyRewind, changesNothing, planRewind } from '../backup/rollback';
import type { Plan, Session } from '../session';
import { filterAsync, holdsWork } from '../workTree/snapshot';
import { transaction } from '../backup/transaction';

/**
 * The files that the user changed after the action, and that undoing it replaces. Their `ctime` tells, since a file
 * that is moved into place keeps its `mtime`.
 */
async function workSince({ backup, writes, footprint: { survey } }: Rewind): Promise<string[]> {
  const finished = (await finishedAt(backup)) ?? Infinity;
  const own = new Set(backup.paths.map(({ path }) => path));
  return filterAsync(
    writes.filter(({ file }) => file.kind !== 'keep').map(({ path }) => path),
    async (path) =>
      (await survey.disk.hasFile(path)) &&
      (await holdsWork(path, survey)) &&
      (!own.has(path) || (await survey.disk.stat(path))!.ctimeMs > finished),
  );
}

/** Undo is an action like any other, so it can be undone. */
export async function planUndo(session: Session, backup: Backup): Promise<Plan> {
  const { git } = session;
  const rewind = await planRewind(git, backup, { kind: 'undo', target: backup.label.target });
  const { head, target, footprint, keptBranches } = rewind;
  if (changesNothing(rewind)) {
    return async () => {
      await markFinished(backup);
      return { kind: 'unchanged' };
    };
  }
  if (footprint.movedTo && !backup.operation) {
    await guardOperation(session);
    // Commits that the action itself went to are no news.
    if (head.oid !== backup.movedTo?.oid) await guardDetachedCommits(session, head, target.oid);
  }
  await saveEditors(
    session,
    rewind.writes.map(({ path }) => path),
  );
  await confirmOverwrite(session, await workSince(rewind), footprint.survey);

  return transaction(session, footprint, async (): Promise<Outcome> => {
    await applyRewind(git, rewind);
    await markFinished(backup);
    const hookFailure = footprint.movedTo && (await runCheckoutHook(git, head, target));
    return { kind: 'undone', head: target, keptBranches, hookFailure };
  });
}
