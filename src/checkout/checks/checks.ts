// Checks that several actions share: the index lock, a damaged HEAD, unsaved editors and a new branch's name.
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { findDamage, repair } from '../../git/commands/damage';
import { exists } from '../../git/commands/operation';
import type { Git } from '../../git/git';
import { LOCK_PATIENCE_MS, LOCK_RETRY_MS } from '../../git/runner';
import { checkNewName } from '../../resolve/refs/branchName';
import { fold } from '../../resolve/search/nameList';
import type { RefChange } from '../change';
import { refuse } from '../outcome';
import { type Session, orCancel } from '../session';
import { Disk } from '../workTree/disk';

/** The lock is never deleted: the program that made it may still be writing. */
export async function awaitIndex(git: Git): Promise<void> {
  const path = join(git.gitDir, 'index.lock');
  const deadline = Date.now() + LOCK_PATIENCE_MS;
  while (await exists(path)) {
    if (Date.now() > deadline) refuse({ kind: 'locked', path });
    await setTimeout(LOCK_RETRY_MS);
  }
}

/** Those of the paths that the user has unsaved text in. Undefined stands for all. */
export function filterUnsaved(session: Session, paths?: readonly string[]): string[] {
  const unsaved = session.user.unsavedFiles().filter((path) => !session.mergeEditorText.includes(path));
  if (!unsaved.length) return [];
  // An editor keeps the spelling that a file was opened with, which may differ from the index's.
  const disk = new Disk(session.git.root);
  const spellings = new Map([...(paths ?? unsaved)].map((path) => [fold(path), path]));
  const exact = new Set(paths ?? unsaved);
  return unsaved.filter((path) => {
    const other = spellings.get(fold(path));
    return (
      exact.has(path) || (other !== undefined && disk.hasFile(other) && disk.stat(other)?.ino === disk.stat(path)?.ino)
    );
  });
}

/** Unsaved text is invisible to git, and would be saved over the result. */
export function saveEditors(session: Session, paths?: readonly string[]): void {
  const files = filterUnsaved(session, paths);
  if (!files.length) return;
  session.waitFor(async () => {
    orCancel(await session.user.choose({ kind: 'unsaved', files, choices: ['save'] }));
    await session.user.save(files);
  });
}

/**
 * A crash can leave HEAD, or its branch, empty. Git then refuses nearly everything, so this comes before any plan, and is
 * not undone.
 */
export async function repairDamage({ git, user }: Session): Promise<void> {
  const damage = await findDamage(git);
  if (!damage || (!damage.last && damage.branch === undefined)) return;
  const { branch, last } = damage;
  orCancel(await user.choose({ kind: 'damaged', branch, last, choices: [last ? 'repair' : 'goOn'] }));
  // It may have been mended while the question was open.
  if ((await findDamage(git))?.file === damage.file) await repair(damage);
}

export async function askBranchName(session: Session, suggestion?: string): Promise<string | undefined> {
  const { user, settings } = session;
  const branches = await session.read();
  return user.branchName(suggestion, (name) => checkNewName(name, branches, settings.naming.pattern));
}

/** The branch that gives a commit a name, after asking what it is to be called. */
export async function keepInBranch(session: Session, oid: string, suggestion?: string): Promise<RefChange> {
  const name = await session.once(['keepInBranch', oid], () => askBranchName(session, suggestion));
  return { kind: 'ref', name, after: oid, reason: `branch: Created from ${oid}` };
}
