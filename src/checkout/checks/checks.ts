// Checks that several actions share: the index lock, a damaged HEAD, unsaved editors, detached commits and newer edits.
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { readLocalBranches } from '../../git/catalog/names';
import { moveBranch } from '../../git/commands/branches';
import { findUnreached } from '../../git/commands/commits';
import { findDamage, repair } from '../../git/commands/damage';
import { exists } from '../../git/commands/operation';
import type { Git } from '../../git/git';
import { LOCK_PATIENCE_MS, LOCK_RETRY_MS } from '../../git/runner';
import type { Head } from '../../resolve/catalog';
import { checkNewName } from '../../resolve/refs/branchName';
import { fold } from '../../resolve/search/nameList';
import { refuse } from '../outcome';
import { type Session, orCancel } from '../session';
import { Disk } from '../workTree/disk';
import { type Snapshot, holdsWork, isTracked, stampFiles } from '../workTree/snapshot';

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
export function saveEditors(session: Session, paths?: readonly string[]): void {
  const unsaved = session.user.unsavedFiles();
  if (!unsaved.length) return;
  // An editor keeps the spelling that a file was opened with, which may differ from the index's.
  const disk = new Disk(session.git.root);
  const spellings = new Map([...(paths ?? unsaved)].map((path) => [fold(path), path]));
  const exact = new Set(paths ?? unsaved);
  const files = unsaved.filter((path) => {
    const other = spellings.get(fold(path));
    return (
      exact.has(path) || (other !== undefined && disk.hasFile(other) && disk.stat(other)?.ino === disk.stat(path)?.ino)
    );
  });
  if (!files.length) return;
  session.replan(async () => {
    orCancel(await session.user.choose({ kind: 'unsaved', files, choices: ['save'] }));
    await session.user.save(files);
  });
}

/** A crash can leave HEAD, or its branch, empty. Git then refuses nearly everything. */
export async function checkDamage(session: Session): Promise<void> {
  const damage = await findDamage(session.git);
  if (!damage || (!damage.last && damage.branch === undefined)) return;
  const { branch, last } = damage;
  await session.ask({ kind: 'damaged', branch, last, choices: [last ? 'repair' : 'goOn'] });
  await repair(damage);
  session.replan();
}

export async function askBranchName(session: Session, suggestion?: string): Promise<string | undefined> {
  const { git, user, settings } = session;
  const [local, config] = await Promise.all([readLocalBranches(git), session.readConfig()]);
  return user.branchName(suggestion, (name) => checkNewName(name, { local, config }, settings.naming.pattern));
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
  const name = await session.once(['keepInBranch', head.oid], () => askBranchName(session));
  await moveBranch(session.git, name, undefined, head.oid, 'branch: Created from HEAD');
  return session.replan();
}

/** What a finished action has left behind: the paths that it wrote, and when it ended. */
export interface LeftBehind {
  readonly paths: ReadonlySet<string>;
  readonly at: number;
}

/**
 * The paths that hold work, apart from what the action being undone has left there. Their `ctime` tells, since a file
 * that is moved into place keeps its `mtime`.
 */
export function findLaterEdits(paths: readonly string[], snapshot: Snapshot, left?: LeftBehind): string[] {
  const isAsLeft = (path: string): boolean =>
    left?.paths.has(path) === true && !(snapshot.disk.hasFile(path) && snapshot.disk.stat(path)!.ctimeMs > left.at);
  // A file that was only deleted, staged or not, has nothing to lose.
  const hasContent = (path: string): boolean =>
    snapshot.disk.hasFile(path) || (isTracked(path, snapshot) && snapshot.state.get(path)!.staged);
  return paths.filter((path) => holdsWork(path, snapshot) && hasContent(path) && !isAsLeft(path));
}

export async function confirmOverwrite(session: Session, files: readonly string[], snapshot: Snapshot): Promise<void> {
  if (files.length)
    await session.ask({ kind: 'overwriteEdits', files, choices: ['overwrite'] }, stampFiles(files, snapshot));
}
