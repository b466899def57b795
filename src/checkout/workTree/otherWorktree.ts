// Whether another worktree may be removed, and which files that would cost.
import { readlinkSync } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';
import { readIndex } from '../../git/commands/entries';
import { readOperation } from '../../git/commands/operation';
import { isDirty, listIgnored } from '../../git/commands/status';
import { hasOwnCommits, listCheckedOutSubmodules } from '../../git/commands/submodules';
import { type Git, openGit } from '../../git/git';
import type { Worktree } from '../../resolve/catalog';
import type { Obstacle } from '../refusal';
import { Disk, onDisk } from './disk';
import { haveSameBytes } from './sameContent';

/** The work tree and its submodules at any depth, each with its path from the first. */
async function withSubmodules(git: Git, prefix = ''): Promise<{ git: Git; prefix: string }[]> {
  const nested = (await listCheckedOutSubmodules(git)).map(async (path) =>
    withSubmodules(await openGit(git.launcher, join(git.root, path)), `${prefix}${path}/`),
  );
  return [{ git, prefix }, ...(await Promise.all(nested)).flat()];
}

/** A submodule's history goes with the worktree, so its unpushed commits count too. */
async function hasChanges(git: Git): Promise<boolean> {
  if ((await isDirty(git)) || (await readOperation(git))) return true;
  const submodules = (await withSubmodules(git)).slice(1);
  return (await Promise.all(submodules.map((each) => hasOwnCommits(each.git)))).includes(true);
}

/** Why the worktree has to stay, if it has to. `open` are the folders in this window. */
export async function findObstacle(
  git: Git,
  worktree: Worktree,
  open: readonly string[] = [],
): Promise<Obstacle | undefined> {
  const { path, isMain, isLocked, isUnlinked, missing } = worktree;
  const isInside = (folder: string): boolean => {
    const way = relative(path, folder);
    return !isAbsolute(way) && way.split(sep)[0] !== '..';
  };
  if (isMain || isLocked) return isMain ? 'main' : 'locked';
  if ([git.root, ...open].some(isInside)) return 'open';
  // It may only have been moved, with work in it.
  if (missing || isUnlinked) return 'unreadable';
  return openGit(git.launcher, path)
    .then(hasChanges)
    .then(
      (holds) => (holds ? 'edits' : undefined),
      () => 'unreadable',
    );
}

async function isCopy(path: string, there: Disk, here: Disk): Promise<boolean> {
  const stats = there.stat(path);
  const [theirs, ours] = [onDisk(there.root, path), onDisk(here.root, path)];
  if (stats?.isSymbolicLink())
    return here.stat(path)?.isSymbolicLink() === true && readlinkSync(theirs) === readlinkSync(ours);
  if (stats?.isFile()) return here.stat(path)?.isFile() === true && haveSameBytes(theirs, ours, stats.size);
  for (const inside of stats?.isDirectory() ? await there.list(path) : [])
    if (!(await isCopy(inside, there, here))) return false;
  return true;
}

/** The files that `git status` does not show, being ignored or marked: `copies` of this work tree's, and its `own`. */
export async function sortIgnored(git: Git, root: string): Promise<{ own: string[]; copies: string[] }> {
  const [there, here] = [new Disk(root), new Disk(git.root)];
  const [own, copies]: [string[], string[]] = [[], []];
  for (const { git: part, prefix } of await withSubmodules(await openGit(git.launcher, root))) {
    const marked = [...(await readIndex(part, []))].filter(
      ([, [entry]]) => entry?.assumeUnchanged ?? entry?.skipWorktree,
    );
    for (const path of [...(await listIgnored(part, [], { folders: true })), ...marked.map(([each]) => each)])
      ((await isCopy(prefix + path.replace(/\/$/, ''), there, here)) ? copies : own).push(prefix + path);
  }
  return { own, copies };
}
