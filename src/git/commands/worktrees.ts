// Lists, adds and prunes worktrees.
import { readFile, readdir } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { Worktree } from '../../resolve/catalog';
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
async function readBusyBranches(gitDir: string): Promise<string[]> {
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

/** The other work trees, by the branch each holds. */
export async function readWorktrees(git: Git): Promise<Map<string, Worktree>> {
  const held = new Map<string, Worktree>();
  const linked = await readLinkedGitDirs(git);
  if (!linked.size) return held;
  const blocks = (await git.run(['worktree', 'list', '--porcelain'])).text.split('\n\n');
  for (const [position, block] of blocks.entries()) {
    const [, listed, branch] = /^worktree (.+)\nHEAD \w+\n(?:branch refs\/heads\/(.+))?/.exec(block) ?? [];
    const gitDir = position === 0 ? git.commonDir : linked.get(resolve(listed ?? ''));
    if (listed === undefined || gitDir === git.gitDir) continue;
    const path = position === 0 ? await findMainRoot(git, resolve(listed)) : resolve(listed);
    if (path === git.root) continue;
    const worktree = { path, missing: !(await exists(path)) };
    for (const name of [branch ?? [], gitDir ? await readBusyBranches(gitDir) : []].flat()) held.set(name, worktree);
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
