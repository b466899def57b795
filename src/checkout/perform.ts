// Carries a task out under the repository's lock. It never rejects: every ending is an outcome.
import { randomUUID } from 'node:crypto';
import { Mutex } from 'async-mutex';
import { writeLocalValues } from '../git/commands/config';
import type { Stash } from '../git/commands/stash';
import type { MovedSubmodule } from '../git/commands/submodules';
import type { Action, Destination } from '../resolve/action';
import type { Backup } from './backup/format';
import { findRunning } from './backup/store';
import { planDelete } from './branches/deleteBranches';
import { awaitIndex, checkDamage } from './checks/checks';
import { planDiscardChanges, planRestoreChanges } from './edits/restoreChanges';
import { type Outcome, type Result, Stop, messageOf } from './outcome';
import { planRestore } from './restore/restore';
import { type Context, type Plan, Session } from './session';
import type { Target } from './switch/route';
import { updateSubmodules } from './switch/submodules';
import { planMove } from './switch/switch';
import { chooseTarget } from './switch/target';
import { findUnfinished } from './undo/interrupted';
import { type Recoverable, planRecover } from './undo/recover';
import { planUndo } from './undo/undo';
import { planWorktree } from './worktrees/newWorktree';

/** A row's action, or one that follows from an earlier outcome. */
export type Task =
  | Action
  | { readonly kind: 'undo'; readonly backup: Backup }
  | { readonly kind: 'recover'; readonly backup: Backup; readonly only?: Recoverable }
  | { readonly kind: 'switchAndLeave'; readonly destination: Destination }
  /** With `unasked` it is cancelled unless the work tree is clean and the changes apply without a conflict. */
  | { readonly kind: 'restoreChanges'; readonly stash: Stash; readonly unasked?: boolean }
  | { readonly kind: 'discardChanges'; readonly stash: Stash }
  /** `backup` is the switch's, whose Undo is to cover them. */
  | { readonly kind: 'submodules'; readonly submodules: readonly MovedSubmodule[]; readonly backup?: Backup };

interface Job {
  readonly context: Context;
  readonly task: Task;
}

/** Keeps one window's tasks in order, by common directory: work trees share their refs and config. */
const locks = new Map<string, Mutex>();

async function exclusively<T>(jobs: readonly Job[], work: () => Promise<T>): Promise<T> {
  const releases: (() => void)[] = [];
  // Always in the same order, so that two jobs cannot wait for each other.
  for (const folder of [...new Set(jobs.map(({ context }) => context.git.commonDir))].sort()) {
    if (!locks.has(folder)) locks.set(folder, new Mutex());
    releases.push(await locks.get(folder)!.acquire());
  }
  return work().finally(() => releases.forEach((release) => release()));
}

function planLeaving(session: Session, { move, ...target }: Target): Promise<Plan> {
  return planMove(session, { ...target, move: { ...move, options: { ...move.options, leave: true } } });
}

async function planTask(session: Session, task: Task): Promise<Plan> {
  const { git } = session;
  if (task.kind === 'preferRemote') {
    const key = 'checkout.defaultRemote';
    return async () => {
      await writeLocalValues(git, key, (await session.readConfig()).local(key), [task.remote]);
      return { kind: 'preferredRemote', remote: task.remote };
    };
  }
  if (task.kind === 'newWorktree') return planWorktree(session, task.move);
  await checkDamage(session);
  await awaitIndex(git);
  switch (task.kind) {
    case 'restore':
      return planRestore(session, task);
    case 'deleteBranches':
      return planDelete(session, task);
    case 'undo':
      return planUndo(session, task.backup);
    case 'recover':
      return planRecover(session, task.backup, task.only);
    case 'restoreChanges':
      return planRestoreChanges(session, task.stash, task.unasked);
    case 'discardChanges':
      return planDiscardChanges(session, task.stash);
    case 'switchAndLeave':
      return planLeaving(session, await chooseTarget(session, task.destination));
    case 'submodules':
      return () => updateSubmodules(session, task.submodules, task.backup);
    default:
      return planMove(session, await chooseTarget(session, task));
  }
}

function outcomeOf(error: unknown): Outcome {
  return error instanceof Stop ? error.outcome : { kind: 'failed', detail: messageOf(error) };
}

async function carryOut(session: Session, task: Task): Promise<Result> {
  const outcome = await session.run(async () => (await planTask(session, task))()).catch(outcomeOf);
  return { ...outcome, backups: session.backups, setAside: [...session.setAside] };
}

/** Checks, asks, backs up, writes and verifies. Never rejects. */
export function perform(context: Context, task: Task): Promise<Result> {
  return exclusively([{ context, task }], () => carryOut(new Session(context, randomUUID()), task));
}

/** Several repositories at once. None is switched until all are checked, and one Undo covers them all. */
export function performTogether(jobs: readonly Job[]): Promise<Result[]> {
  const group = randomUUID();
  const sessions = jobs.map(({ context }) => new Session(context, group));
  for (const session of sessions) session.looksAt = 'everything';
  return exclusively(jobs, async () => {
    for (const [index, session] of sessions.entries()) {
      const objection = await session.run(() => planTask(session, jobs[index]!.task)).then(() => undefined, outcomeOf);
      if (objection)
        return sessions.map((each): Result => ({
          ...(each === session ? objection : { kind: 'cancelled' }),
          backups: each.backups,
        }));
    }
    const results: Result[] = [];
    for (const [index, session] of sessions.entries()) results.push(await carryOut(session, jobs[index]!.task));
    return results;
  });
}

/** Undoes backups latest first, and stops at the first that is not undone. Results are in the order they were tried. */
export function undoAll(
  entries: readonly { context: Context; backup: Backup }[],
): Promise<(Result & { context: Context })[]> {
  const group = randomUUID();
  const jobs = entries
    .toSorted((a, b) => b.backup.time.localeCompare(a.backup.time))
    .map(({ context, backup }): Job => ({ context, task: { kind: 'undo', backup } }));
  return exclusively(jobs, async () => {
    const results: (Result & { context: Context })[] = [];
    for (const { context, task } of jobs) {
      results.push({ ...(await carryOut(new Session(context, group), task)), context });
      if (!['undone', 'unchanged'].includes(results.at(-1)!.kind)) break;
    }
    return results;
  });
}

/** The latest action that never finished. One that another window is still busy with is waited for. */
export async function findInterrupted(context: Context): Promise<Backup | undefined> {
  const session = new Session(context, '');
  return (await findRunning(context.git)) && session.run(() => findUnfinished(session));
}
