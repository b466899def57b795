// Lists, adds and prunes worktrees.
import { join, resolve } from 'node:path';
import type { Worktree } from '../../resolve/catalog';
import type { Git } from '../git';
import type { Output } from '../runner';
import { exists } from './operation';

/** The other work trees, by the branch each has checked out. */
export async function readWorktrees(git: Git): Promise<Map<string, Worktree>> {
  const held = new Map<string, Worktree>();
  if (!(await exists(join(git.commonDir, 'worktrees')))) return held;
  for (const block of (await git.run(['worktree', 'list', '--porcelain'])).text.split('\n\n')) {
    const [, listed, branch] = /^worktree (.+)\nHEAD \w+\nbranch refs\/heads\/(.+)/.exec(block) ?? [];
    const path = resolve(listed ?? git.root);
    // Git lists a submodule's main work tree by its git directory.
    if (branch && path !== git.root && path !== git.gitDir) held.set(branch, { path, missing: !(await exists(path)) });
  }
  return held;
}

/** Forgets one work tree whose folder is gone; `worktree prune` would forget them all. */
export async function pruneWorktree(git: Git, path: string): Promise<void> {
  await git.run(['worktree', 'remove', '--', path]);
}

export function addWorktree(git: Git, path: string, head: { branch?: string; oid: string }): Promise<Output> {
  const args = head.branch === undefined ? ['--detach', '--', path, head.oid] : ['--', path, head.branch];
  return git.run(['worktree', 'add', '--quiet', ...args], { expect: 'any', startsPrograms: true });
}
