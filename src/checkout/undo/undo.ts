// Undo: goes back to a backup, asking about work done since.
import { readHead, sameHead } from '../../git/commands/head';
import { runCheckoutHook } from '../../git/commands/hooks';
import { readOperation } from '../../git/commands/operation';
import { openSubmodule, updateNested } from '../../git/commands/submodules';
import { switchTo } from '../../git/commands/switch';
import type { Git } from '../../git/git';
import type { Backup, SubmoduleChange } from '../backup/format';
import { type Rollback, applyRollback, changesNothing, planRollback } from '../backup/rollback';
import { finishedAt, markFinished, noteSubmodules, readBackup } from '../backup/store';
import { transaction } from '../backup/transaction';
import { checkOperation } from '../checks/abort';
import { checkDetachedCommits, confirmOverwrite, saveEditors } from '../checks/checks';
import type { Plan, Session } from '../session';
import { replacedBy } from '../workTree/pathWrite';
import { holdsWork } from '../workTree/snapshot';

/**
 * The files that the user changed after the action, and that undoing it replaces. Their `ctime` tells, since a file
 * that is moved into place keeps its `mtime`.
 */
async function workSince({ backup, writes, affected: { snapshot } }: Rollback): Promise<string[]> {
  const finished = (await finishedAt(backup)) ?? Infinity;
  const own = new Set(backup.paths.map(({ path }) => path));
  return replacedBy(writes).filter(
    (path) =>
      snapshot.disk.hasFile(path) &&
      holdsWork(path, snapshot) &&
      (!own.has(path) || snapshot.disk.stat(path)!.ctimeMs > finished),
  );
}

/** Takes submodules back where they are still as we left them. Git refuses if work inside is in the way. */
async function undoSubmodules(git: Git, { folder }: Backup): Promise<{ moved: SubmoduleChange[]; kept: string[] }> {
  const [moved, kept]: [SubmoduleChange[], string[]] = [[], []];
  for (const { path, before, after } of (await readBackup(folder))?.submodules ?? []) {
    const inner = await openSubmodule(git, path);
    if (!inner || sameHead(await readHead(inner), before)) continue;
    if (sameHead(await readHead(inner), after)) await switchTo(inner, before);
    const now = await readHead(inner);
    if (now.branch !== before.branch || (before.branch === undefined && now.oid !== before.oid)) {
      kept.push(path);
    } else {
      moved.push({ path, before: after, after: now });
      await updateNested(inner).catch(() => kept.push(path));
    }
  }
  return { moved, kept };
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
    await checkOperation(session, await readOperation(git));
    // Commits that the action itself went to are no news.
    if (head.oid !== backup.movedTo?.oid) await checkDetachedCommits(session, head, target.oid);
  }
  saveEditors(session, replacedBy(rollback.writes));
  await confirmOverwrite(session, await workSince(rollback), affected.snapshot);

  const write = await transaction(session, affected, (writer) =>
    applyRollback(git, rollback, () => writer.write(rollback.writes)),
  );
  return async () => {
    await write();
    await markFinished(backup);
    const { moved, kept } = await undoSubmodules(git, backup);
    await noteSubmodules(session.backups.at(-1)!, moved);
    const hookFailure = affected.movedTo && (await runCheckoutHook(git, head, target, 'branch'));
    return { kind: 'undone', head: target, keptBranches: [...keptBranches, ...kept], hookFailure };
  };
}
