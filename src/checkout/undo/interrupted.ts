// Finds an action that the editor was killed in the middle of.
import { setTimeout } from 'node:timers/promises';
import { indexFile } from '../../git/commands/entries';
import { readHead, sameHead } from '../../git/commands/head';
import { exists } from '../../git/commands/operation';
import { LOCK_RETRY_MS } from '../../git/runner';
import type { Backup } from '../backup/format';
import { changesNothing, planRollback } from '../backup/rollback';
import { planRefRollback } from '../backup/rollbackRefs';
import { deleteBackup, findRunning, markFinished } from '../backup/store';
import type { Session } from '../session';

/** How long a git that has outlived the editor is waited for. */
const PATIENCE_MS = 20_000;

/** A switch with nothing in the way is one git command, which has finished without us or never began. */
async function settleQuietly(session: Session, backup: Backup): Promise<boolean> {
  const { git } = session;
  const { head, movedTo, paths, stashes, operation } = backup;
  if (!movedTo || paths.length || stashes.length || operation) return false;
  const deadline = Date.now() + PATIENCE_MS;
  while (Date.now() < deadline && (await exists(`${indexFile(git)}.lock`))) await setTimeout(LOCK_RETRY_MS);
  const now = await readHead(git);
  if (!sameHead(now, head)) return markFinished(backup).then(() => true);
  if (!changesNothing(await planRollback(git, backup, await planRefRollback(session, backup)))) return false;
  return deleteBackup(backup).then(() => true);
}

/** Call it under the work tree's lock: an action holds that while it runs, so no process id has to be trusted. */
export async function findUnfinished(session: Session): Promise<Backup | undefined> {
  const backup = await findRunning(session.git);
  return backup && (await settleQuietly(session, backup)) ? findUnfinished(session) : backup;
}
