import { join } from 'node:path';
import { findUnreached } from './commits';
import { literal } from './entries';
import { type Git, openGit } from './git';
import { exists } from './operation';
import { runOnline } from './remotes';

/** A submodule that a switch moved or added. */
export interface MovedSubmodule {
  readonly path: string;
  /** The commit that was recorded before. */
  readonly from?: string;
}

/** Whether it has edits, or commits that only its HEAD reaches. */
export async function holdsWork(git: Git, { path, from }: MovedSubmodule): Promise<boolean> {
  const folder = join(git.root, path);
  if (!(await exists(join(folder, '.git')))) return false;
  const inner = await openGit(git.launcher, folder);
  const edits = await inner.run([
    '--no-optional-locks',
    'status',
    '--porcelain',
    '--untracked-files=no',
    '--ignore-submodules=untracked',
  ]);
  return edits.text !== '' || (await findUnreached(inner, ['HEAD'], from ? [from] : [])).count > 0;
}

export async function updateSubmodule(git: Git, path: string): Promise<void> {
  await runOnline(git, ['submodule', '--quiet', 'update', '--init', '--recursive', '--', literal(path)]);
}
