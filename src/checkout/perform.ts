// Carries a task out under the repository's lock: plan, apply, and take back what was applied if it does not get to its
// end. It never rejects: every ending is an outcome.
import { randomUUID } from 'node:crypto';
import { Mutex } from 'async-mutex';
import { placeOf } from '../git/commands/stash';
import { waitingOn, wasLeftOnThisBranch } from '../git/commands/waiting';
import { offline } from '../git/git';
import { apply } from './apply/apply';
import { SwitchFailed } from './apply/moveHead';
import { takeBack } from './apply/takeBack';
import type { Backup } from './backup/format';
import { askWhatToSkip } from './backup/record';
import { findUnfinished, markFinished } from './backup/store';
import type { Plan } from './plan';
import { commitOf, headAfter, ofKind } from './change';
import { repairDamage } from './checks/checks';
import { filterMergeEditorText } from './checks/mergeEditorText';
import { type Moved, type Outcome, type Result, Stop, messageOf, refuse } from './outcome';
import { type Task, planTask } from './task';
import { type Context, Session } from './session';
import { findDownloads } from './switch/download';
import { findInterruptedStep } from './undo/interrupted';
import { Outdated, filesInUse } from './workTree/interference';

export type { Task };

/** Keeps one window's tasks in order, by common directory: work trees share their refs and config. */
const locks = new Map<string, Mutex>();

async function exclusively<T>(contexts: readonly Context[], work: () => Promise<T>): Promise<T> {
  const releases: (() => void)[] = [];
  // Always in the same order, so that two jobs cannot wait for each other.
  for (const folder of [...new Set(contexts.map(({ git }) => git.commonDir))].sort()) {
    if (!locks.has(folder)) locks.set(folder, new Mutex());
    releases.push(await locks.get(folder)!.acquire());
  }
  return work().finally(() => releases.forEach((release) => release()));
}

function outcomeOf(error: unknown): Outcome {
  if (error instanceof Stop) return error.outcome;
  const files = filesInUse(error);
  return files
    ? { kind: 'refused', refusal: { kind: 'fileInUse', files } }
    : { kind: 'failed', detail: messageOf(error) };
}

const hasStopped = ({ kind }: Outcome): boolean => ['cancelled', 'showConflicts', 'refused', 'failed'].includes(kind);

/** Returns false if the step was taken back and is worth planning again. */
async function tryToApply(session: Session, plan: Plan): Promise<boolean> {
  try {
    await apply(session, plan);
    return true;
  } catch (error) {
    if (error instanceof Outdated)
      return !session.retry('outdated', true) && refuse({ kind: 'keepsChanging', files: error.names });
    if (!(error instanceof SwitchFailed) || error.cause) throw error;
    // Git's refusal shows that files are in the way. Git LFS is only looked for where it has run before, which it now has.
    const diff = { from: commitOf(plan.head), to: commitOf(headAfter(plan)), changes: plan.diff! };
    const cause = error.wasRefused
      ? `refused ${Boolean(plan.snapshot)}`
      : (await findDownloads(session, diff)).files.length && 'download';
    if (cause && session.retry(cause)) return false;
    throw error;
  }
}

/** With `onlyAsks` it ends, without an outcome, just before the task's last step. */
async function carryOut(session: Session, task: Task, onlyAsks = false): Promise<Outcome | undefined> {
  const takeStep = async (): Promise<{ outcome?: Outcome } | undefined> => {
    session.mergeEditorText = await filterMergeEditorText(session, session.user.unsavedFiles(), 'unsaved');
    const plan = await planTask(session, task);
    if (!('changes' in plan)) return { outcome: plan };
    const { outcome } = plan;
    // A step that may yet be taken back needs all its files.
    const skipped = outcome && task.kind !== 'undo' ? await askWhatToSkip(session, plan) : [];
    if (outcome && onlyAsks) return {};
    const isApplied = !plan.changes.length || (await tryToApply(session, { ...plan, skipped }));
    return isApplied && outcome ? { outcome } : undefined;
  };
  try {
    await repairDamage(session);
    for (;;) {
      const end = await session.run(takeStep);
      if (end) return end.outcome;
    }
  } catch (error) {
    return outcomeOf(error);
  }
}

/** A step that cannot be taken back whole stays among the result's backups, with those before it. */
async function takeStepsBack(session: Session, outcome: Outcome): Promise<void> {
  if (outcome.kind === 'failed' && outcome.unfinished) return;
  const { backups } = session;
  while (backups.length && (await session.run(() => takeBack(session, backups.at(-1)!)).catch(() => false)))
    backups.pop();
}

/** The changes that were left here come back as a further step, if that needs no question and no download. */
async function restoreWaiting(session: Session, moved: Moved): Promise<Outcome> {
  const { git, catalog, user, settings } = session;
  const place = placeOf(moved.head);
  const isReturn = settings.waitingChanges === 'restore' && placeOf(moved.from) !== place;
  const waiting = isReturn ? waitingOn(place, await catalog.listStashes())[0] : undefined;
  if (!waiting || !(await wasLeftOnThisBranch(git, waiting))) return moved;
  const silent = { ...user, choose: () => Promise.resolve(undefined) };
  const quiet = new Session({ git: offline(git), catalog, user: silent, settings }, session.group);
  const outcome = (await carryOut(quiet, { kind: 'restoreChanges', stash: waiting.stash, unasked: true }))!;
  session.backups.push(...quiet.backups);
  session.incidents.setAside.push(...quiet.incidents.setAside);
  if (outcome.kind === 'failed' && outcome.unfinished) return outcome;
  return outcome.kind === 'changesRestored' ? { ...moved, restored: outcome.files } : moved;
}

const resultOf = ({ backups, incidents }: Session, outcome: Outcome): Result => ({ ...outcome, ...incidents, backups });

async function complete(session: Session, task: Task): Promise<Result> {
  const outcome = (await carryOut(session, task))!;
  if (hasStopped(outcome)) await takeStepsBack(session, outcome);
  if (task.kind === 'undo' && !hasStopped(outcome)) await markFinished(task.backup);
  return resultOf(
    session,
    outcome.kind === 'moved' ? await restoreWaiting(session, outcome).catch(() => outcome) : outcome,
  );
}

export function perform(context: Context, task: Task): Promise<Result> {
  const group = (task.kind === 'submodules' && task.backup?.group) || randomUUID();
  return exclusively([context], () => complete(new Session(context, group), task));
}

/** Moves all changes to another worktree, as one action. If that one does not take them, they come back here. */
export function moveChanges(from: Context, to: Context): Promise<Result> {
  const group = randomUUID();
  const [here, there] = [new Session(from, group), new Session(to, group)];
  return exclusively([from], async () => {
    const stashed = await complete(here, { kind: 'stashFor', path: to.git.root });
    const stash = ofKind('stash', stashed.backups.at(-1)?.changes ?? [])[0]?.after;
    if (stashed.kind !== 'changesMoved' || !stash) return stashed;
    const restored = await complete(there, { kind: 'restoreChanges', stash });
    if (restored.kind === 'changesRestored') return { ...stashed, conflicted: restored.conflicts };
    if (!there.backups.length) await takeStepsBack(here, restored);
    return resultOf(here, restored);
  });
}

/** Several repositories at once. None is switched until all are checked, and one Undo covers them all. */
export function performTogether(jobs: readonly { context: Context; task: Task }[]): Promise<Result[]> {
  const group = randomUUID();
  const sessions = jobs.map(({ context }) => new Session(context, group));
  return exclusively(sessions, async () => {
    for (const [index, session] of sessions.entries()) {
      // As after a refusal, the files are looked at before git is started.
      session.retry('together');
      const objection = await carryOut(session, jobs[index]!.task, true);
      if (!objection || !hasStopped(objection)) continue;
      for (const each of sessions) await takeStepsBack(each, objection);
      return sessions.map((each) => resultOf(each, each === session ? objection : { kind: 'cancelled' }));
    }
    const results: Result[] = [];
    for (const [index, session] of sessions.entries()) results.push(await complete(session, jobs[index]!.task));
    return results;
  });
}

/** The outcome of undoing two steps, of which `later` was undone second. */
function joinUndone(earlier: Outcome | undefined, later: Outcome): Outcome {
  if (earlier?.kind !== 'undone' || hasStopped(later)) return later;
  if (later.kind !== 'undone') return earlier;
  return {
    ...later,
    edits: later.edits ?? earlier.edits,
    notResumed: later.notResumed ?? earlier.notResumed,
    kept: [...earlier.kept, ...later.kept],
    keptIn: [...earlier.keptIn, ...later.keptIn],
    keptFiles: [...earlier.keptFiles, ...later.keptFiles],
    conflicts: [...earlier.conflicts, ...later.conflicts],
    overwritten: [...earlier.overwritten, ...later.overwritten],
  };
}

/** Undoes steps, latest first, as one action: if one is cancelled or refused, none is undone. There is a result for each repository. */
export function undoAll(
  steps: readonly { context: Context; backup: Backup }[],
): Promise<(Result & { context: Context })[]> {
  const group = randomUUID();
  const jobs = new Map(
    steps.map(({ context }) => [
      context.git,
      { context, session: new Session(context, group), outcome: undefined as Outcome | undefined },
    ]),
  );
  return exclusively(
    steps.map(({ context }) => context),
    async () => {
      let objection: Outcome | undefined;
      for (const { context, backup } of steps.toSorted((a, b) => b.backup.time.localeCompare(a.backup.time))) {
        const job = jobs.get(context.git)!;
        job.outcome = joinUndone(job.outcome, (await carryOut(job.session, { kind: 'undo', backup }))!);
        if ((objection = hasStopped(job.outcome) ? job.outcome : undefined)) break;
      }
      if (!objection) for (const { backup } of steps) await markFinished(backup);
      else for (const { session } of jobs.values()) await takeStepsBack(session, objection);
      return [...jobs.values()].map(({ context, session, outcome }) => ({
        ...resultOf(session, !outcome || (objection && outcome !== objection) ? { kind: 'cancelled' } : outcome),
        context,
      }));
    },
  );
}

/** The latest step that never finished. One that another window is still busy with is waited for. */
export async function findInterrupted(context: Context): Promise<Backup | undefined> {
  const session = new Session(context, '');
  return (await findUnfinished(context.git)) && session.run(() => findInterruptedStep(session));
}
