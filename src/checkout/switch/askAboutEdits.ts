import { type Edit, type Stash, buildStash } from '../../git/commands/stash';
import { readEditedPaths, readUntracked } from '../../git/commands/status';
import type { MoveOptions } from '../../resolve/action';
import type { Head } from '../../resolve/catalog';
import { captureEdits } from '../edits/captureEdits';
import { saveEditors } from '../checks/checks';
import { type Crossing, type MergedEdits, mergeEdits } from '../edits/mergeEdits';
import { type Obstacles, findObstacles } from '../workTree/inTheWay';
import { Stop } from '../outcome';
import type { Session } from '../session';
import { stampFiles } from '../workTree/snapshot';

/** What is to become of the edits in the way of a switch. */
export interface Clearing extends Obstacles {
  readonly fate?: 'bring' | 'leave' | 'discard';
  readonly brought?: MergedEdits;
  readonly makeStash?: () => Promise<Stash>;
}

/** An ignored file can stand at a tracked path that was removed from the index; it counts as absent. */
async function captureBlockers({ git }: Session, { blockers, ignored, survey }: Obstacles): Promise<Edit[]> {
  const isIgnored = new Set(ignored);
  const edits = await captureEdits(
    git,
    blockers.filter((path) => !isIgnored.has(path)),
    survey,
  );
  return [
    ...edits,
    ...blockers.filter((path) => isIgnored.has(path)).map((path) => ({ path, base: survey.state.get(path)?.head })),
  ];
}

async function leaveEverything(session: Session, head: Head & { oid: string }, crossing: Crossing): Promise<Clearing> {
  const { git } = session;
  const everything = (await Promise.all([readEditedPaths(git, head.oid), readUntracked(git)])).flat();
  await saveEditors(session, everything);
  const obstacles = await findObstacles(git, head.oid, crossing.changes, everything);
  return {
    ...obstacles,
    fate: 'leave',
    makeStash: async () => buildStash(git, head, await captureBlockers(session, obstacles)),
  };
}

/** Unmerged paths stop any switch, and can be neither merged again nor stashed. */
async function discardConflicts(session: Session, { unmerged, survey }: Obstacles): Promise<void> {
  const choice = await session.ask(
    { kind: 'unmerged', files: unmerged, choices: ['showConflicts', 'discard'] },
    await stampFiles(unmerged, survey),
  );
  if (choice === 'showConflicts') throw new Stop({ kind: choice });
}

/** Finds what is in the way, and asks only if something is. */
export async function planClearing(
  session: Session,
  head: Head,
  crossing: Crossing,
  options: MoveOptions,
  offerWorktree: boolean,
): Promise<Clearing | 'newWorktree'> {
  const { git, settings } = session;
  const { target } = crossing.labels;
  const obstacles = await findObstacles(
    git,
    head.oid,
    crossing.changes,
    options.force ? await readEditedPaths(git, head.oid) : [],
  );
  const { blockers: files, unmerged, survey } = obstacles;
  await saveEditors(session, options.force ? undefined : [...obstacles.switched, ...files, ...obstacles.ignored]);
  if (!files.length) return obstacles;

  const stamp = await stampFiles(files, survey);
  if (unmerged.length && !options.force) await discardConflicts(session, obstacles);
  if (options.force || unmerged.length) {
    if (options.force || files.length > unmerged.length)
      await session.ask({ kind: 'discardAll', target, files, choices: ['discard'] }, stamp);
    return { ...obstacles, fate: 'discard' };
  }

  const bring = async (): Promise<MergedEdits> =>
    mergeEdits(git, await captureBlockers(session, obstacles), crossing, survey.disk);
  // A failing clean filter must not rule out Discard.
  const forecast = await bring().catch(() => undefined);
  const choices = [
    'bring' as const,
    ...(head.oid ? ['leave' as const] : []),
    'discard' as const,
    ...(offerWorktree ? ['newWorktree' as const] : []),
  ];
  const standing = options.merge ? 'bring' : choices.find((choice) => choice === settings.changesInTheWay);
  const fate =
    standing ??
    (await session.ask({ kind: 'inTheWay', target, files, conflicts: forecast?.conflicts, choices }, stamp));
  if (fate === 'newWorktree') return fate;
  if (fate === 'leave') return leaveEverything(session, { ...head, oid: head.oid! }, crossing);
  return { ...obstacles, fate, brought: fate === 'bring' ? (forecast ?? (await bring())) : undefined };
}
