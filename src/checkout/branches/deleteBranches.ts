// Plans the deletion of local branches with their settings, and the removal of clean worktrees.
import { basename } from 'node:path';
import { findMerged } from '../../git/catalog/merged';
import { findUnreached } from '../../git/commands/commits';
import type { GitConfig } from '../../git/commands/config';
import { waitingOn } from '../../git/commands/waiting';
import { type ListedWorktree, listWorktrees, readBusyBranches } from '../../git/commands/worktrees';
import { offline } from '../../git/git';
import type { DeleteBranches } from '../../resolve/action';
import { baseBranches } from '../../resolve/refs/defaultBranch';
import { HEADS } from '../../resolve/refs/upstream';
import { withoutSettings } from '../backup/invert';
import { type Change, type Label, type WorktreeChange, ofKind } from '../change';
import { refuse } from '../outcome';
import type { Plan } from '../plan';
import type { Session } from '../session';
import { findObstacle } from '../workTree/otherWorktree';
import { askAboutRemoval } from '../worktrees/removeWorktrees';
import { mergeCheckFor } from './mergeCheck';

/** How many of the branches its label names. */
export const MOST_NAMED = 3;

export type Branch = DeleteBranches['branches'][number];

async function isMerged({ git, catalog, settings }: Session, { name }: Branch): Promise<boolean> {
  const scope = { ...(await catalog.read('refs')), naming: settings.naming };
  const check = mergeCheckFor(HEADS + name, baseBranches(scope), scope);
  for await (const merges of check ? findMerged(offline(git), [check], check.bases) : [])
    if (merges.get(check!.ref)?.kind === 'merged') return true;
  return false;
}

/** Asks if changes wait on the branch, or if it has work that no other ref holds, not even squashed. */
export async function askAboutDeletion(session: Session, branch: Branch): Promise<void> {
  const { name, oid } = branch;
  const only = (await findUnreached(session.git, [oid], [], [HEADS + name])).count;
  const count = only && (await session.remember(['merged', branch], () => isMerged(session, branch))) ? 0 : only;
  const waiting = waitingOn(name, await session.catalog.listStashes()).length;
  if (count || waiting)
    await session.ask({ kind: 'deleteBranch', branch: name, count, waiting, choices: ['delete'] }, oid);
}

export function changesDeleting({ name, oid }: Branch, config: GitConfig): Change[] {
  return [{ kind: 'ref', name, before: oid }, ...withoutSettings(name, config)];
}

/** Undefined if the worktree has to stay. Where the user has named it by itself, that is refused with the reason. */
async function removalOf(
  { git, settings }: Session,
  worktree: ListedWorktree,
  { isConfirmed }: DeleteBranches,
): Promise<WorktreeChange | undefined> {
  const { path, head, missing, isMain } = worktree;
  const isPruned = missing && !isMain;
  const obstacle = isPruned ? undefined : await findObstacle(git, worktree, settings.openFolders);
  if (obstacle && !isConfirmed) refuse({ kind: 'worktreeStays', path, obstacle });
  return obstacle ? undefined : { kind: 'worktree', path, before: head, isPruned };
}

function labelOf(changes: readonly Change[]): Label {
  const branches = ofKind('ref', changes).map(({ name }) => name);
  const names = branches.length ? branches : ofKind('worktree', changes).map(({ path }) => basename(path));
  const kind = branches.length ? 'delete' : 'removeWorktree';
  return { kind, target: names.slice(0, MOST_NAMED).join(', '), count: names.length };
}

export async function planDelete(session: Session, action: DeleteBranches): Promise<Plan> {
  const { git } = session;
  const { head, local, config, worktrees, symbolic } = await session.read();
  const busy = await readBusyBranches(git);
  const [changes, removed, kept]: [Change[], WorktreeChange[], string[]] = [[], [], []];
  for (const branch of action.branches.filter(({ name }) => local.has(name))) {
    const { name, oid } = branch;
    const worktree = worktrees.get(name);
    const removal = worktree && (await removalOf(session, worktree, action));
    const isNeeded = name === head.branch || busy.includes(name) || symbolic.has(HEADS + name);
    if (isNeeded || (worktree && !removal) || local.tipOf(name)?.oid !== oid) {
      kept.push(name);
      continue;
    }
    if (!action.isConfirmed) await askAboutDeletion(session, branch);
    changes.push(...changesDeleting(branch, config));
    if (removal) removed.push(removal);
  }
  for (const worktree of action.worktrees?.length ? await listWorktrees(git) : []) {
    if (!action.worktrees!.includes(worktree.path)) continue;
    const removal = await removalOf(session, worktree, action);
    if (removal) removed.push(removal);
    else kept.push(basename(worktree.path));
  }
  changes.push(...(await askAboutRemoval(session, removed)));
  return { label: labelOf(changes), head, changes, outcome: { kind: 'deleted', kept } };
}
