// Wraps a write in a backup, and puts everything back if it fails.
import { readHead } from '../../git/commands/head';
import { type Outcome, Stop, messageOf, refuse } from '../outcome';
import type { Session } from '../session';
import { type Affected, type Draft, draftBackup, saveBackup, withoutCopies } from './capture';
import { type Backup, hasUserWork } from './format';
import { applyRollback, changesNothing, planRollback } from './rollback';
import { deleteBackup, markFinished, pruneBackups } from './store';

async function draftWithinLimit(session: Session, affected: Affected): Promise<Draft> {
  const draft = await draftBackup(session.git, affected);
  const bytes = [...draft.sizes.values()].reduce((sum, size) => sum + size, 0);
  // The largest files, as few as bring the rest under the limit.
  const files: string[] = [];
  let rest = bytes;
  for (const [path, size] of [...draft.sizes].sort(([, a], [, b]) => b - a)) {
    if (rest <= session.settings.backupBytes) break;
    files.push(path);
    rest -= size;
  }
  if (!files.length) return draft;
  const choice = await session.ask({ kind: 'largeBackup', bytes, files, choices: ['backUp', 'skipBackup'] });
  return choice === 'backUp' ? draft : withoutCopies(draft, files);
}

/** Puts the repository back after a failed write. If that fails too, the backup stays unfinished and is offered later. */
async function putBack({ git, group }: Session, backup: Backup, detail: string): Promise<Outcome> {
  try {
    const rollback = await planRollback(git, backup, { kind: 'putBack' });
    if (!changesNothing(rollback)) {
      // The user may have saved a file in the meantime.
      const halfway = await saveBackup(git, await draftBackup(git, rollback.affected), group);
      await markFinished(halfway);
      await applyRollback(git, rollback);
      if (!hasUserWork(halfway)) await deleteBackup(halfway);
    }
    await deleteBackup(backup);
    return { kind: 'failed', detail };
  } catch {
    return { kind: 'failed', detail, unfinished: backup, head: await readHead(git).catch(() => undefined) };
  }
}

/** Measures the backup now, during planning. The function returned backs up, writes, and rolls back if that fails. */
export async function transaction<T>(
  session: Session,
  affected: Affected,
  write: () => Promise<T>,
): Promise<() => Promise<T>> {
  const { git, user } = session;
  const draft = await draftWithinLimit(session, affected);
  return () =>
    user.writing(async () => {
      const backup = await saveBackup(git, draft, session.group).catch((error) =>
        refuse({ kind: 'backupFailed', detail: messageOf(error) }),
      );
      const result = await write().catch(async (error) => {
        throw new Stop(await putBack(session, backup, messageOf(error)));
      });
      session.backups.push(backup);
      await markFinished(backup);
      // Housekeeping must not turn a success into a failure.
      await pruneBackups(git).catch(() => undefined);
      return result;
    });
}
