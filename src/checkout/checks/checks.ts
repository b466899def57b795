// Checks that several actions share: the index lock, unsaved editors, detached commits and newer edits.
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { readLocalBranches } from '../../git/catalog/names';
import { moveBranch } from '../../git/commands/branches';
import { findUnreached } from '../../git/commands/commits';
import { exists } from '../../git/commands/operation';
import type { Git } from '../../git/git';
import { LOCK_PATIENCE_MS, LOCK_RETRY_MS } from '../../git/runner';
import type { Head } from '../../resolve/catalog';
import { checkNewName } from '../../resolve/refs/branchName';
import { refuse } from '../outcome';
import { type Session, orCancel } from '../session';
import { type Snapshot, stampFiles } from '../workTree/snapshot';

/** The lock is never deleted: the program that made it may still be writing. */
export async function awaitIndex(git: Git): Promise<void> {
  const path = join(git.gitDir, 'index.lock');
  const deadline = Date.now() + LOCK_PATIENCE_MS;
  while (await exists(path)) {
    if (Date.now() > deadline) refuse({ kind: 'locked', path });
    await setTimeout(LOCK_RETRY_MS);
  }
}

/** Unsaved text is invisible to git, and would be saved over the result. `paths` undefined stands for all. */
export async function saveEditors(session: Session, paths?: Iterable<string>): Promise<void> {
  const unsaved = session.user.unsavedFiles();
  const affected = new Set(unsaved.length ? (paths ?? unsaved) : []);
  const files = unsaved.filter((path) => affected.has(path));
  if (!files.length) return;
  orCancel(await session.user.choose({ kind: 'unsaved', files, choices: ['save'] }));
  await session.user.save(files);
  session.replan();
}

export async function askBranchName(
  { git, user, settings }: Session,
  suggestion?: string,
): Promise<string | undefined> {
  const local = await readLocalBranches(git);
  return user.branchName(suggestion, (name) => checkNewName(name, local, settings.naming.pattern));
}

/** Returns HEAD's commit, if the user chose to leave it without a branch. */
export async function checkDetachedCommits(
  session: Session,
  head: Head,
  target: string | undefined,
): Promise<string | undefined> {
  if (head.branch !== undefined || head.oid === undefined || head.oid === target) return undefined;
  const unreached = await findUnreached(session.git, [head.oid], target ? [target] : []);
  if (unreached.count === 0) return undefined;
  const choice = await session.ask(
    { kind: 'detachedCommits', count: unreached.count, choices: ['keepInBranch', 'goOn'] },
    head.oid,
  );
  if (choice === 'goOn') return head.oid;
  const name = orCancel(await askBranchName(session));
  await moveBranch(session.git, name, undefined, head.oid, 'branch: Created from HEAD');
  return session.replan();
}

export async function confirmOverwrite(session: Session, files: readonly string[], snapshot: Snapshot): Promise<void> {
  if (files.length)
    await session.ask({ kind: 'overwriteEdits', files, choices: ['overwrite'] }, await stampFiles(files, snapshot));
}
