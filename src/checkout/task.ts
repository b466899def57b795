// Which planner a task goes to. A planner reads and asks, and writes nothing of the user's.
import type { MovedSubmodule } from '../git/commands/submodules';
import type { Action, Destination } from '../resolve/action';
import type { Backup } from './backup/format';
import { planDelete } from './branches/deleteBranches';
import { planDeleteCurrent } from './branches/deleteCurrent';
import { planRename } from './branches/renameBranch';
import { planUpdate } from './branches/updateBranch';
import type { Plan } from './plan';
import { awaitIndex } from './checks/checks';
import { type Side, planTakeSide } from './edits/conflicts';
import { planDiscardChanges, planRestoreChanges } from './edits/restoreChanges';
import { planForcedTags, runFetches } from './fetch/fetchSteps';
import type { Outcome } from './outcome';
import { planRestore } from './restore/restore';
import type { Session } from './session';
import { planMove } from './switch/move';
import { type NewAddress, planSync } from './switch/submoduleAddresses';
import { planSubmodules } from './switch/submodules';
import { type Recoverable, planRecover } from './undo/recover';
import { planUndo } from './undo/undo';
import { planStashFor } from './worktrees/moveChanges';
import { planWorktree } from './worktrees/newWorktree';

/** A row's action, or one that follows from an earlier outcome. */
export type Task =
  | Action
  | { readonly kind: 'undo'; readonly backup: Backup }
  | { readonly kind: 'recover'; readonly backup: Backup; readonly only?: Recoverable }
  | { readonly kind: 'switchAndLeave'; readonly destination: Destination }
  | { readonly kind: 'takeSide'; readonly path: string; readonly side: Side }
  /** The first half of moving the changes to the worktree at `path`. */
  | { readonly kind: 'stashFor'; readonly path: string }
  | { readonly kind: 'syncSubmodules'; readonly addresses: readonly NewAddress[] }
  /** `backup` is the switch's, whose entry they join. */
  | { readonly kind: 'submodules'; readonly submodules: readonly MovedSubmodule[]; readonly backup?: Backup };

async function planPreferRemote(session: Session, remote: string): Promise<Plan> {
  const { head, config } = await session.read();
  const key = 'checkout.defaultRemote';
  return {
    label: { kind: 'preferRemote', target: remote },
    head,
    changes: [{ kind: 'config', key, before: config.local(key), after: [remote] }],
    outcome: { kind: 'preferredRemote', remote },
  };
}

/** Gives an outcome where there is nothing to apply. */
export async function planTask(session: Session, task: Task): Promise<Plan | Outcome> {
  if (task.kind === 'preferRemote') return planPreferRemote(session, task.remote);
  if (task.kind === 'newWorktree') return planWorktree(session, task.move);
  if (task.kind === 'openWorktree') return { kind: 'worktree', path: task.path, created: false };
  if (task.kind === 'fetchRemotes')
    return (
      (await planForcedTags(session, task.fetches)) ?? {
        kind: 'fetched',
        fetched: await runFetches(session, task.fetches),
      }
    );
  await awaitIndex(session.git);
  switch (task.kind) {
    case 'restore':
      return planRestore(session, task);
    case 'deleteBranches': {
      const [first, ...others] = task.branches;
      const isCurrent =
        first && !others.length && !task.isConfirmed && first.name === (await session.read()).head.branch;
      return isCurrent ? planDeleteCurrent(session, first) : planDelete(session, task);
    }
    case 'updateBranch':
      return planUpdate(session, task);
    case 'renameBranch':
      return planRename(session, task);
    case 'syncSubmodules':
      return planSync(session, task.addresses);
    case 'undo':
      return planUndo(session, task.backup);
    case 'recover':
      return planRecover(session, task.backup, task.only);
    case 'restoreChanges':
      return planRestoreChanges(session, task.stash, task.unasked);
    case 'discardChanges':
      return planDiscardChanges(session, task.stash);
    case 'takeSide':
      return planTakeSide(session, task.path, task.side);
    case 'stashFor':
      return planStashFor(session, task.path);
    case 'switchAndLeave':
      return planMove(session, task.destination, true);
    case 'submodules': {
      const [{ head }, changes] = [await session.read(), await planSubmodules(session, task.submodules, true)];
      return { label: { kind: 'submodules' }, head, changes, outcome: { kind: 'submodules' } };
    }
    default:
      return planMove(session, task);
  }
}
