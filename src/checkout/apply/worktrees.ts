// Adds, removes and detaches worktrees.
import { readdir, unlink } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { pointHead } from '../../git/commands/head';
import { exists } from '../../git/commands/operation';
import { initSubmodulesLike, listCheckedOutSubmodules } from '../../git/commands/submodules';
import { addWorktree, findWorktree, pruneWorktree, removeWorktree } from '../../git/commands/worktrees';
import { type Git, openGit } from '../../git/git';
import { GitError } from '../../git/runner';
import type { Head } from '../../resolve/catalog';
import type { WorktreeChange } from '../change';
import { messageOf } from '../outcome';
import type { Session } from '../session';
import { findObstacle } from '../workTree/otherWorktree';
import { noteHook } from './hook';
import { copyIgnored } from './includedFiles';

/** Moves the worktree's HEAD between a branch and that branch's commit. No file changes. */
export async function pointWorktree({ launcher }: Git, path: string, from: Head, to: Head): Promise<void> {
  await pointHead(await openGit(launcher, path), from, to);
}

/** The worktree is there whatever becomes of this, so a failure is only reported. */
async function setUp({ git, user, incidents }: Session, { path, includes }: WorktreeChange): Promise<void> {
  if (!includes && !(await listCheckedOutSubmodules(git)).length) return;
  await user.settingUp(basename(path), async (signal, report) => {
    try {
      if (includes) await copyIgnored(git, path, includes, { copied: incidents.copied, signal, report });
      await initSubmodulesLike(git, await openGit(git.launcher, path), signal);
    } catch (error) {
      incidents.shortfalls.push({ kind: 'setUpStopped', path, detail: signal.aborted ? undefined : messageOf(error) });
    }
  });
}

export async function add(session: Session, change: WorktreeChange, force: boolean): Promise<void> {
  const output = await addWorktree(session.git, change.path, change.after!, force);
  if (!(await exists(join(change.path, '.git')))) throw new GitError(['worktree'], output);
  await noteHook(session, output);
  await setUp(session, change);
}

/** Up to 2.53, Git for Windows empties the folder that a junction leads to. Node lists a junction as a link. */
async function unlinkJunctions(folder: string): Promise<void> {
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) await unlinkJunctions(path);
    else if (entry.isSymbolicLink()) await unlink(path);
  }
}

/** Returns whether git has let go of it. */
export async function remove(
  { git, settings, incidents }: Session,
  { path, isPruned }: WorktreeChange,
): Promise<boolean> {
  try {
    const worktree = await findWorktree(git, path);
    if (!worktree) return true;
    if (isPruned) return await pruneWorktree(git, path).then(() => true);
    if (await findObstacle(git, worktree, settings.openFolders)) {
      incidents.shortfalls.push({ kind: 'worktreeStays', path });
      return false;
    }
    // Git looks for changes once more. It would refuse submodules outright, and take unlinked links for changes.
    const force =
      process.platform === 'win32' || (await listCheckedOutSubmodules(await openGit(git.launcher, path))).length > 0;
    if (process.platform === 'win32') await unlinkJunctions(path);
    await removeWorktree(git, path, force);
    return true;
  } catch (error) {
    // Git forgets a worktree even when it cannot delete the folder.
    const isForgotten = !(await findWorktree(git, path));
    incidents.shortfalls.push({ kind: isForgotten ? 'folderStays' : 'worktreeStays', path, detail: messageOf(error) });
    return isForgotten;
  }
}
