// Opens, updates and removes submodules.
import { rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { type Git, openGit } from '../git';
import { records } from '../records';
import { literal } from './entries';
import { exists } from './operation';
import { runOnline } from './remotes';

/** A submodule that a switch moved, added or removed. */
export interface MovedSubmodule {
  readonly path: string;
  /** The commit that was recorded before. */
  readonly from?: string;
  readonly isRemoved?: boolean;
}

/** Undefined while it is not checked out. */
export async function openSubmodule(git: Git, path: string): Promise<Git | undefined> {
  const folder = join(git.root, path);
  return (await exists(join(folder, '.git'))) ? openGit(git.launcher, folder) : undefined;
}

/** Its own submodules' edits count too. */
export async function hasEdits(submodule: Git, withUntracked = false): Promise<boolean> {
  const extent = withUntracked ? ['-unormal', '--ignore-submodules=none'] : ['-uno', '--ignore-submodules=untracked'];
  const args = ['status', '--porcelain', ...extent];
  return (await submodule.run(['--no-optional-locks', ...args])).text !== '';
}

export async function fetchSubmodule(submodule: Git): Promise<void> {
  await runOnline(submodule, ['fetch', '--quiet', '--no-recurse-submodules']);
}

export async function updateSubmodule(git: Git, path: string): Promise<void> {
  await runOnline(git, ['submodule', '--quiet', 'update', '--init', '--recursive', '--', literal(path)]);
}

/** As `git switch --recurse-submodules` does: its tracked files go, and its history stays in the git directory. */
export async function removeSubmodule(submodule: Git): Promise<void> {
  await submodule.run(['read-tree', '-m', '-u', '--recurse-submodules', 'HEAD', submodule.emptyTree]);
  await submodule.run(['config', '--unset', 'core.worktree'], { expect: 'any' });
  await rm(join(submodule.root, '.git'));
  await rmdir(submodule.root).catch(() => undefined);
}

/** Its files that no commit of its own has: edited, untracked or ignored. A folder stands for all that is in it. */
export async function readUnsavedPaths(submodule: Git): Promise<string[]> {
  const args = [
    '--no-optional-locks',
    'status',
    '--porcelain',
    '-z',
    '--no-renames',
    '--ignored',
    '--untracked-files=normal',
  ];
  return records(await submodule.run(args)).map((record) => record.slice(3));
}

/** Has the submodules of a submodule follow it, with what is already there. */
export async function updateNested(submodule: Git): Promise<void> {
  await submodule.run(['submodule', '--quiet', 'update', '--recursive', '--no-fetch'], { startsPrograms: true });
}
