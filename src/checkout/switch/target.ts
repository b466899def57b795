// Settles where a switch goes, asking where its row leaves a choice.
import { readDistance } from '../../git/commands/commits';
import { pruneWorktree, readBranchIn, readWorktrees, repairWorktrees } from '../../git/commands/worktrees';
import type { Destination, Move, MoveOptions, NameTaken, Reuse, Start, Upstream } from '../../resolve/action';
import { HEADS } from '../../resolve/refs/upstream';
import { askBranchName } from '../checks/checks';
import { fetchTarget } from '../fetch/fetchTarget';
import type { FetchedTarget } from '../fetch/online';
import { Stop, refuse } from '../outcome';
import type { Session } from '../session';
import { type Target, commitOfStart } from './route';

const branchStart = (name: string): Start => ({ kind: 'branch', name, rev: HEADS + name });

async function nameNewBranch(
  session: Session,
  start: Start | undefined,
  options: MoveOptions,
  upstream?: Upstream,
  suggestion?: string,
): Promise<Move> {
  const branch = await session.once(['branchName', start], () => askBranchName(session, suggestion));
  return { kind: 'create', branch, start, upstream, options };
}

/** `movedTo` is where the user says that the branch's worktree now is. */
async function openRepaired({ git }: Session, branch: string, movedTo?: string): Promise<never> {
  // Git would also relink a worktree of another repository, or a copy of one of ours.
  if (movedTo === undefined || (await readBranchIn(git, movedTo)) === branch) await repairWorktrees(git, movedTo);
  const { path = '', missing = true, isUnlinked } = (await readWorktrees(git)).get(branch) ?? {};
  if (missing || isUnlinked) refuse({ kind: 'notItsWorktree', branch, path: movedTo ?? path });
  throw new Stop({ kind: 'worktree', path, created: false });
}

/** A branch can be checked out in one work tree only. Returns what to do instead, if another holds it. */
async function avoidOtherWorktree(
  session: Session,
  branch: string,
  start: Start,
  options: MoveOptions,
): Promise<Move | undefined> {
  const worktree = options.ignoreOtherWorktrees ? undefined : (await readWorktrees(session.git)).get(branch);
  if (!worktree) return undefined;
  const choices = worktree.missing
    ? (['locate', 'prune', 'detach'] as const)
    : ([worktree.isUnlinked ? 'repair' : 'openWorktree', 'detach', 'newBranch'] as const);
  const choice = await session.ask({ kind: 'heldElsewhere', branch, worktree, choices });
  switch (choice) {
    case 'locate':
      return openRepaired(
        session,
        branch,
        await session.once('locate', () => session.user.locateFolder(worktree.path)),
      );
    case 'repair':
      return openRepaired(session, branch);
    case 'openWorktree':
      throw new Stop({ kind: 'worktree', path: worktree.path, created: false });
    case 'prune':
      await pruneWorktree(session.git, worktree);
      return session.replan();
    case 'detach':
      return { kind: 'detach', start, options };
    case 'newBranch':
      return nameNewBranch(session, start, options);
  }
}

async function reuseBranch(
  session: Session,
  { branch, start, options }: Reuse,
  { update }: FetchedTarget,
): Promise<Target> {
  const { git } = session;
  const instead = await avoidOtherWorktree(session, branch, start, options);
  if (instead) return { move: instead };
  const [tip, remoteTip] = await Promise.all([commitOfStart(git, branchStart(branch)), commitOfStart(git, start)]);
  const { ahead, behind } = await readDistance(git, tip, remoteTip);
  const asIs: Target = { move: { kind: 'switch', branch, options } };
  const moved: Target = { move: { kind: 'reset', branch, start, options } };
  // Rewritten on the server, with nothing of the user's own on top.
  if (ahead > 0 && update?.replaces === tip) return { ...moved, mayReset: true };
  if (behind === 0) return asIs;
  if (ahead === 0 && update) return moved;

  const facts = { branch, other: start.name, ahead, behind };
  const choice = await session.ask(
    ahead === 0
      ? { kind: 'behind', ...facts, choices: ['fastForward', 'asIs'] }
      : { kind: 'diverged', ...facts, choices: ['asIs', 'reset', 'detach', 'newBranch'] },
  );
  if (choice === 'detach') return { move: { kind: 'detach', start, options } };
  if (choice === 'newBranch') return { move: await nameNewBranch(session, start, options) };
  return choice === 'asIs' ? asIs : { ...moved, mayReset: choice === 'reset' };
}

async function avoidTakenName(
  session: Session,
  { branch, holder, suggestion, start, upstream, options }: NameTaken,
): Promise<Move> {
  const choices = [...(suggestion ? ['suggestion' as const] : []), 'newBranch', 'existing', 'detach'] as const;
  switch (await session.ask({ kind: 'nameTaken', branch, holder, other: start.name, suggestion, choices })) {
    case 'suggestion':
      return { kind: 'create', branch: suggestion!, start, upstream, options };
    case 'newBranch':
      return nameNewBranch(session, start, options, upstream, suggestion);
    case 'existing':
      return (
        (await avoidOtherWorktree(session, holder, branchStart(holder), options)) ?? {
          kind: 'switch',
          branch: holder,
          options,
        }
      );
    case 'detach':
      return { kind: 'detach', start, options };
  }
}

async function askAboutTarget(session: Session, fetched: FetchedTarget): Promise<Target> {
  const { action } = fetched;
  switch (action.kind) {
    case 'reuse':
      return reuseBranch(session, action, fetched);
    case 'nameTaken':
      return { move: await avoidTakenName(session, action) };
    case 'newBranch':
      return { move: await nameNewBranch(session, action.start, action.options) };
    case 'switch':
    case 'reset': {
      // `git switch` finds that out by itself.
      if (action.kind === 'switch' && session.looksAt !== 'everything') return { move: action };
      const start = ('start' in action && action.start) || branchStart(action.branch);
      return { move: (await avoidOtherWorktree(session, action.branch, start, action.options)) ?? action };
    }
    default:
      return { move: action };
  }
}

/** Settles where to go: fetches what is not here yet, and asks where a row leaves a choice. */
export async function chooseTarget(session: Session, destination: Destination): Promise<Target> {
  const fetched = await fetchTarget(session, destination);
  const target = await askAboutTarget(session, fetched);
  const { configFor, pullFailure, fetchedStart } = fetched;
  return { ...target, config: configFor?.(target.move), news: { pullFailure, fetchedStart } };
}
