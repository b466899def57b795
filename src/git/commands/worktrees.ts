// Lists, adds, repairs and removes worktrees.
import { readFile, readdir, realpath, rmdir } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve } from 'node:path';
import type { Head, Worktree } from '../../resolve/catalog';
import type { Git } from '../git';
import type { Output } from '../runner';
import { exists } from './operation';

/** The git directory of each linked work tree, by the work tree's path. */
async function readLinkedGitDirs({ commonDir }: Git): Promise<Map<string, string>> {
  const linked = new Map<string, string>();
  for (const name of await readdir(join(commonDir, 'worktrees')).catch(() => [])) {
    const gitDir = join(commonDir, 'worktrees', name);
    const dotGit = await readFile(join(gitDir, 'gitdir'), 'utf8').catch(() => undefined);
    if (dotGit) linked.set(dirname(resolve(gitDir, dotGit.trim())), gitDir);
  }
  return linked;
}

/** Git lists a work tree that is rebasing or bisecting a branch as detached, yet counts the branch as held. */
export async function readBusyBranches({ gitDir }: Pick<Git, 'gitDir'>): Promise<string[]> {
  const files = ['rebase-merge/head-name', 'rebase-apply/head-name', 'BISECT_START'];
  const names = await Promise.all(files.map((file) => readFile(join(gitDir, file), 'utf8').catch(() => '')));
  return names.map((name) => name.trim().replace(/^refs\/heads\//, '')).filter(Boolean);
}

/** Git lists the main work tree by its git directory if the two lie apart. */
async function findMainRoot(git: Git, listed: string): Promise<string> {
  const { text } = await git.run(['config', '--file', join(git.commonDir, 'config'), 'core.worktree'], {
    expect: 'any',
  });
  return text ? resolve(git.commonDir, text) : listed;
}

async function lookAt(path: string, gitDir: string | undefined): Promise<Worktree> {
  const hasLink = await exists(join(path, '.git'));
  const missing = !hasLink && !(await readdir(path).catch(() => [])).length;
  const isLocked = gitDir !== undefined && (await exists(join(gitDir, 'locked')));
  return { path, missing, ...(isLocked && { isLocked }), ...(!hasLink && !missing && { isUnlinked: true }) };
}

/** The folders of the linked work trees, this one's too. */
export async function readLinkedRoots(git: Git): Promise<string[]> {
  return [...(await readLinkedGitDirs(git)).keys()];
}

export interface ListedWorktree extends Worktree {
  readonly head: Head;
  /** The branch that is checked out there, and any that is being rebased or bisected. */
  readonly branches: readonly string[];
}

/** The other work trees. */
export async function listWorktrees(git: Git): Promise<ListedWorktree[]> {
  const linked = await readLinkedGitDirs(git);
  if (!linked.size) return [];
  const worktrees: ListedWorktree[] = [];
  const blocks = (await git.run(['worktree', 'list', '--porcelain'])).text.split('\n\n');
  for (const [position, block] of blocks.entries()) {
    const [, listed, oid = '', branch] = /^worktree (.+)\nHEAD (\w+)\n(?:branch refs\/heads\/(.+))?/.exec(block) ?? [];
    const gitDir = position === 0 ? git.commonDir : linked.get(resolve(listed ?? ''));
    if (listed === undefined || gitDir === git.gitDir) continue;
    const path = position === 0 ? await findMainRoot(git, resolve(listed)) : resolve(listed);
    if (path === git.root) continue;
    worktrees.push({
      ...(position === 0 ? { path, missing: !(await exists(path)), isMain: true } : await lookAt(path, gitDir)),
      head: { branch, oid: /^0+$/.test(oid) ? undefined : oid },
      branches: [branch ?? [], gitDir ? await readBusyBranches({ gitDir }) : []].flat(),
    });
  }
  return worktrees;
}

/** `path` is a real path. On Windows any letter case will do. */
export async function findWorktree(git: Git, path: string): Promise<ListedWorktree | undefined> {
  return (await listWorktrees(git)).find((each) => relative(each.path, path) === '');
}

/** The other work trees, by the branch each holds. */
export async function readWorktrees(git: Git): Promise<Map<string, ListedWorktree>> {
  return new Map((await listWorktrees(git)).flatMap((each) => each.branches.map((branch) => [branch, each] as const)));
}

/** The branch of the work tree that `folder`'s `.git` file belongs to, if that is one of this repository's. */
export async function readBranchIn(git: Git, folder: string): Promise<string | undefined> {
  const link = (await readFile(join(folder, '.git'), 'utf8').catch(() => '')).replace(/^gitdir: /, '').trim();
  const named = resolve(folder, link);
  // The repository may have moved along with it, and then only the name is left to go by.
  const wanted = (await exists(named)) ? await realpath(named) : join(git.commonDir, 'worktrees', basename(named));
  const [root] = [...(await readLinkedGitDirs(git))].find(([, gitDir]) => gitDir === wanted) ?? [];
  return [...(await readWorktrees(git))].find(([, { path }]) => path === root)?.[0];
}

/** Forgets one work tree whose folder is gone, locked or not; `worktree prune` would forget them all. */
export async function pruneWorktree(git: Git, path: string): Promise<void> {
  // Git refuses a folder without a `.git`, even an empty one.
  await rmdir(path).catch(() => undefined);
  if (await exists(path)) throw new Error(`${path} is there again.`);
  await git.run(['worktree', 'remove', '--force', '--force', '--', path]);
}

/** Deletes the folder with all that git ignores in it. Git refuses one with edits, and without `force` with submodules. */
export async function removeWorktree(git: Git, path: string, force: boolean): Promise<void> {
  await git.run(['worktree', 'remove', ...(force ? ['--force'] : []), '--', path]);
}

/** Writes lost `.git` files again, and tells git of a work tree that was moved to `path`. Callers look whether it worked. */
export async function repairWorktrees(git: Git, path?: string): Promise<void> {
  await git.run(['worktree', 'repair', ...(path ? ['--', path] : [])], { expect: 'any' });
}

/** With `force`, a worktree whose folder is gone does not keep it from that worktree's branch or place. */
export function addWorktree(git: Git, path: string, { branch, oid }: Head, force: boolean): Promise<Output> {
  const args = [
    ...(force ? ['--force', '--force'] : []),
    ...(branch ? ['--', path, branch] : ['--detach', '--', path, oid!]),
  ];
  return git.run(['worktree', 'add', '--quiet', ...args], { expect: 'any', startsPrograms: true });
}
