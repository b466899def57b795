// Finds a step that the editor was killed in the middle of.
import { setTimeout } from 'node:timers/promises';
import { indexFile } from '../../git/commands/entries';
import { sameHead } from '../../git/commands/head';
import { exists } from '../../git/commands/operation';
import { LOCK_RETRY_MS } from '../../git/runner';
import { compareUnfinished, readSwitched } from '../backup/compare';
import type { Backup } from '../backup/format';
import { invert } from '../backup/invert';
import { deleteBackup, findUnfinished, markFinished } from '../backup/store';
import { commitOf, headAfter } from '../change';
import type { Session } from '../session';
import { readSnapshot } from '../workTree/snapshot';

/** How long a git that has outlived the editor is waited for. */
const PATIENCE_MS = 20_000;

/** A switch that ends in git's own command has finished without us, or never began. Neither needs a word. */
async function settleQuietly(session: Session, backup: Backup): Promise<boolean> {
  const { git } = session;
  const { head, changes } = backup;
  const endsWithGit = changes.every(
    (change) =>
      change.kind === 'head' ||
      change.kind === 'config' ||
      (change.kind === 'ref' && change.name === headAfter(backup).branch),
  );
  if (!endsWithGit || sameHead(head, headAfter(backup))) return false;
  const deadline = Date.now() + PATIENCE_MS;
  while (Date.now() < deadline && (await exists(`${indexFile(git)}.lock`))) await setTimeout(LOCK_RETRY_MS);
  if (!sameHead((await session.read()).head, head)) return markFinished(backup).then(() => true);
  const switched = await readSwitched(git, backup);
  const { before } = await compareUnfinished(
    git,
    [],
    switched,
    await readSnapshot(git, commitOf(head), [...switched.keys()]),
  );
  if (before.size || (await invert(session, backup)).changes.length) return false;
  return deleteBackup(backup).then(() => true);
}

/** Call it under the work tree's lock: a step holds that while it runs, so no process id has to be trusted. */
export async function findInterruptedStep(session: Session): Promise<Backup | undefined> {
  const backup = await findUnfinished(session.git);
  return backup && (await settleQuietly(session, backup)) ? findInterruptedStep(session) : backup;
}
