// Asks what is to become of the edits in the way of a switch: Bring, Leave or Discard.
import { type Edit, type Stash, buildStash } from '../../git/commands/stash';
import { readEditedPaths, readUntracked } from '../../git/commands/status';
import type { MoveOptions } from '../../resolve/action';
import type { Head } from '../../resolve/catalog';
import { saveEditors } from '../checks/checks';
import { captureEdits } from '../edits/captureEdits';
import { type MergedEdits, type SwitchDiff, mergeEdits } from '../edits/mergeEdits';
import { Stop } from '../outcome';
import type { Session } from '../session';
import { type InTheWay, findInTheWay } from '../workTree/inTheWay';
import { stampFiles } from '../workTree/snapshot';

/** What is to become of the edits in the way of a switch. */
export interface EditsPlan extends InTheWay {
  readonly choice?: 'bring' | 'leave' | 'discard';
  readonly brought?: MergedEdits;
  readonly makeStash?: () => Promise<Stash>;
}

/** An ignored file can stand at a tracked path that was removed from the index; it counts as absent. */
async function captureBlockers({ git }: Session, { blockers, ignored, snapshot }: InTheWay): Promise<Edit[]> {
  const isIgnored = new Set(ignored);
  const edits = await captureEdits(
    git,
    blockers.filter((path) => !isIgnored.has(path)),
    snapshot,
  );
  return [
    ...edits,
    ...blockers.filter((path) => isIgnored.has(path)).map((path) => ({ path, base: snapshot.state.get(path)?.head })),
  ];
}

async function leaveEverything(session: Session, head: Head & { oid: string }, diff: SwitchDiff): Promise<EditsPlan> {
  const { git } = session;
  const everything = (await Promise.all([readEditedPaths(git, head.oid), readUntracked(git)])).flat();
  await saveEditors(session, everything);
  const inTheWay = await findInTheWay(git, head.oid, diff.changes, everything);
  return {
    ...inTheWay,
    choice: 'leave',
    makeStash: async () => buildStash(git, head, await captureBlockers(session, inTheWay)),
  };
}

/** Unmerged paths stop any switch, and can be neither merged again nor stashed. */
async function discardConflicts(session: Session, { unmerged, snapshot }: InTheWay): Promise<void> {
  const choice = await session.ask(
    { kind: 'unmerged', files: unmerged, choices: ['showConflicts', 'discard'] },
    await stampFiles(unmerged, snapshot),
  );
  if (choice === 'showConflicts') throw new Stop({ kind: choice });
}

/** Finds what is in the way, and asks only if something is. */
export async function askAboutEdits(
  session: Session,
  head: Head,
  diff: SwitchDiff,
  options: MoveOptions,
  offerWorktree: boolean,
): Promise<EditsPlan | 'newWorktree'> {
  const { git, settings } = session;
  const { target } = diff.labels;
  const inTheWay = await findInTheWay(
    git,
    head.oid,
    diff.changes,
    options.force ? await readEditedPaths(git, head.oid) : [],
  );
  const { blockers: files, unmerged, snapshot } = inTheWay;
  await saveEditors(session, options.force ? undefined : [...inTheWay.switched, ...files, ...inTheWay.ignored]);
  if (!files.length) return inTheWay;

  const stamp = await stampFiles(files, snapshot);
  if (unmerged.length && !options.force) await discardConflicts(session, inTheWay);
  if (options.force || unmerged.length) {
    if (options.force || files.length > unmerged.length)
      await session.ask({ kind: 'discardAll', target, files, choices: ['discard'] }, stamp);
    return { ...inTheWay, choice: 'discard' };
  }

  const bring = async (): Promise<MergedEdits> =>
    mergeEdits(git, await captureBlockers(session, inTheWay), diff, snapshot.disk);
  // A failing clean filter must not rule out Discard.
  const forecast = await bring().catch(() => undefined);
  const choices = [
    'bring' as const,
    ...(head.oid ? ['leave' as const] : []),
    'discard' as const,
    ...(offerWorktree ? ['newWorktree' as const] : []),
  ];
  const preset = options.merge ? 'bring' : choices.find((choice) => choice === settings.changesInTheWay);
  const choice =
    preset ?? (await session.ask({ kind: 'inTheWay', target, files, conflicts: forecast?.conflicts, choices }, stamp));
  if (choice === 'newWorktree') return choice;
  if (choice === 'leave') return leaveEverything(session, { ...head, oid: head.oid! }, diff);
  return { ...inTheWay, choice, brought: choice === 'bring' ? (forecast ?? (await bring())) : undefined };
}
