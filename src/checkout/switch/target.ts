// Settles where a switch goes, asking where its row leaves a choice.
import { readDistance } from '../../git/commands/commits';
import { isRewritten } from '../../git/commands/rewritten';
import { readBranchIn, readWorktrees, repairWorktrees } from '../../git/commands/worktrees';
import type {
  Create,
  Destination,
  Move,
  MoveOptions,
  NameTaken,
  Reuse,
  Start,
  Switch,
  Upstream,
} from '../../resolve/action';
import { HEADS } from '../../resolve/refs/upstream';
import { askBranchName } from '../checks/checks';
import { fetchTarget } from '../fetch/fetchTarget';
import type { FetchedTarget } from '../fetch/online';
import { Stop, refuse } from '../outcome';
import type { Session } from '../session';
import { type Target, commitOfStart } from './route';

export const branchStart = (name: string): Start => ({ kind: 'branch', name, rev: HEADS + name });

export async function nameNewBranch(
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

/** A branch can be checked out in one work tree only. If another holds it, the user may choose to do something `instead`. */
async function avoidOtherWorktree(
  session: Session,
  branch: string,
  start: Start,
  options: MoveOptions,
): Promise<{ instead?: Move; pruned?: Target['pruned'] }> {
  const worktree = options.ignoreOtherWorktrees ? undefined : (await session.read()).worktrees.get(branch);
  if (!worktree) return {};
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
      return { pruned: { kind: 'worktree', path: worktree.path, before: worktree.head, isPruned: true } };
    case 'detach':
      return { instead: { kind: 'detach', start, options } };
    case 'newBranch':
      return { instead: await nameNewBranch(session, start, options) };
  }
}

async function reuseBranch(
  session: Session,
  { branch, start, options }: Reuse,
  { update }: FetchedTarget,
): Promise<Target> {
  const { git } = session;
  const { instead, pruned } = await avoidOtherWorktree(session, branch, start, options);
  if (instead) return { move: instead };
  const [tip, remoteTip] = await Promise.all([
    commitOfStart(session, branchStart(branch)),
    commitOfStart(session, start),
  ]);
  const { ahead, behind } = await readDistance(git, tip, remoteTip);
  const asIs: Target = { move: { kind: 'switch', branch, options }, pruned };
  const moved: Target = { move: { kind: 'reset', branch, start, options }, pruned };
  // Rewritten on the server, with nothing of the user's own on top.
  if (ahead > 0 && update?.replaces === tip) return { ...moved, mayReset: true };
  if (ahead > 0 && (await isRewritten(git, tip, start.rev))) {
    const choice = await session.ask({ kind: 'rewritten', branch, other: start.name, choices: ['takeNew', 'asIs'] });
    return choice === 'asIs' ? asIs : { ...moved, mayReset: true };
  }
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

/** The move, unless the user chooses another because a worktree holds its branch. */
async function unlessHeld(session: Session, move: Switch | Create): Promise<Target> {
  const start = (move.kind !== 'switch' && move.start) || branchStart(move.branch);
  const { instead = move, pruned } = await avoidOtherWorktree(session, move.branch, start, move.options);
  return { move: instead, pruned };
}

async function avoidTakenName(
  session: Session,
  { branch, holder, suggestion, start, upstream, options }: NameTaken,
): Promise<Target> {
  const choices = [...(suggestion ? ['suggestion' as const] : []), 'newBranch', 'existing', 'detach'] as const;
  switch (await session.ask({ kind: 'nameTaken', branch, holder, other: start.name, suggestion, choices })) {
    case 'suggestion':
      return { move: { kind: 'create', branch: suggestion!, start, upstream, options } };
    case 'newBranch':
      return { move: await nameNewBranch(session, start, options, upstream, suggestion) };
    case 'existing':
      return unlessHeld(session, { kind: 'switch', branch: holder, options });
    case 'detach':
      return { move: { kind: 'detach', start, options } };
  }
}

async function askAboutTarget(session: Session, fetched: FetchedTarget): Promise<Target> {
  const { action } = fetched;
  switch (action.kind) {
    case 'reuse':
      return reuseBranch(session, action, fetched);
    case 'nameTaken':
      return avoidTakenName(session, action);
    case 'newBranch':
      return { move: await nameNewBranch(session, action.start, action.options) };
    case 'switch':
    case 'reset':
      return unlessHeld(session, action);
    default:
      return { move: action };
  }
}

/** Settles where to go: fetches what is not here yet, and asks where a row leaves a choice. */
export async function chooseTarget(session: Session, destination: Destination): Promise<Target> {
  const fetched = await fetchTarget(session, destination);
  const target = await askAboutTarget(session, fetched);
  const { configFor, pullFailure, fetchedStart, fetched: remotes } = fetched;
  return { ...target, config: configFor?.(target.move), news: { pullFailure, fetchedStart, fetched: remotes } };
}
