// Plans the deletion of local branches, with their settings and their clean worktrees.
import { findUnreached } from '../../git/commands/commits';
import { waitingOn } from '../../git/commands/waiting';
import { readBusyBranches } from '../../git/commands/worktrees';
import type { Git } from '../../git/git';
import type { DeleteBranches } from '../../resolve/action';
import { HEADS } from '../../resolve/refs/upstream';
import { withoutSettings } from '../backup/invert';
import { type Change, type WorktreeChange, ofKind } from '../change';
import type { Plan } from '../plan';
import { type Outcome, refuse } from '../outcome';
import type { Session } from '../session';
import { findObstacle } from '../workTree/otherWorktree';
import { askAboutRemoval } from '../worktrees/removeWorktrees';

/** How many of the branches its label names. */
export const MOST_NAMED = 3;

type Branch = DeleteBranches['branches'][number];

/** How many of its commits no other ref holds. */
export async function countOnlyOn(git: Git, { name, oid }: Branch): Promise<number> {
  return (await findUnreached(git, [oid], [], [HEADS + name])).count;
}

export async function planDelete(session: Session, { branches, isConfirmed }: DeleteBranches): Promise<Plan | Outcome> {
  const { git, catalog, settings } = session;
  const [{ head, local, config, worktrees, symbolic }, busy] = await Promise.all([
    session.read(),
    readBusyBranches(git.gitDir),
  ]);
  const [changes, removed, kept]: [Change[], WorktreeChange[], string[]] = [[], [], []];
  for (const branch of branches.filter(({ name }) => local.has(name))) {
    const { name, oid } = branch;
    const worktree = worktrees.get(name);
    const isPruned = worktree?.missing && !worktree.isLocked && !worktree.isMain;
    const obstacle = worktree && !isPruned ? await findObstacle(git, worktree, settings.openFolders) : undefined;
    // One that the user named by itself is refused with the reason.
    if (obstacle && !isConfirmed) refuse({ kind: 'worktreeStays', branch: name, path: worktree!.path, obstacle });
    if (
      obstacle ||
      local.tipOf(name)?.oid !== oid ||
      name === head.branch ||
      busy.includes(name) ||
      symbolic.has(HEADS + name)
    ) {
      kept.push(name);
      continue;
    }
    const count = isConfirmed ? 0 : await countOnlyOn(git, branch);
    const waiting = isConfirmed ? 0 : waitingOn(name, await catalog.listStashes()).length;
    if (count || waiting)
      await session.ask({ kind: 'deleteBranch', branch: name, count, waiting, choices: ['delete'] }, oid);
    changes.push({ kind: 'ref', name, before: oid }, ...withoutSettings(name, config));
    if (worktree) removed.push({ kind: 'worktree', path: worktree.path, before: worktree.head, isPruned });
  }
  changes.push(...(await askAboutRemoval(session, removed)));
  const names = ofKind('ref', changes).map(({ name }) => name);
  const label = { kind: 'delete', target: names.slice(0, MOST_NAMED).join(', '), count: names.length } as const;
  return { label, head, changes, outcome: { kind: 'deleted', kept } };
}
