// Lists the worktrees that have no branch and no changes, for Clean Up.
import { findUnreached } from '../../git/commands/commits';
import { type ListedWorktree, listWorktrees } from '../../git/commands/worktrees';
import type { Git } from '../../git/git';
import { findObstacle } from '../workTree/otherWorktree';

export interface SpareWorktree extends ListedWorktree {
  /** How many commits only its HEAD holds. */
  readonly ownCommits: number;
}

export async function listSpareWorktrees(git: Git, openFolders?: readonly string[]): Promise<SpareWorktree[]> {
  const spare: SpareWorktree[] = [];
  for (const worktree of await listWorktrees(git)) {
    const { branches, head, missing, isLocked } = worktree;
    if (branches.length || !head.oid || (missing ? isLocked : await findObstacle(git, worktree, openFolders))) continue;
    spare.push({ ...worktree, ownCommits: (await findUnreached(git, [head.oid], [])).count });
  }
  return spare;
}
