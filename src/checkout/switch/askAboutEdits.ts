// Asks what is to become of the edits in the way of a switch: Bring, Leave or Discard.
import { readEditedPaths } from '../../git/commands/status';
import type { MoveOptions } from '../../resolve/action';
import { saveEditors } from '../checks/checks';
import { type Bring, planBring, withBring } from '../edits/bring';
import { findEditsToLeave } from '../edits/leave';
import type { SwitchDiff } from '../edits/mergeEdits';
import { Stop } from '../outcome';
import type { Session } from '../session';
import { type InTheWay, type Incoming, findInTheWay } from '../workTree/inTheWay';
import { stampFiles } from '../workTree/snapshot';
import type { Target } from './refChanges';

export interface EditsPlan extends InTheWay {
  readonly choice?: 'bring' | 'leave' | 'discard';
  readonly bring?: Bring;
}

/** A forecast stores the edits in git, which for more than this would hold the question up. */
const MOST_FORECAST_BYTES = 64 * 1024 * 1024;

/** Unmerged paths stop any switch, and can be neither merged again nor stashed. */
async function discardConflicts(session: Session, { unmerged, snapshot }: InTheWay): Promise<void> {
  const question = { kind: 'unmerged', files: unmerged, choices: ['showConflicts', 'discard'] } as const;
  const choice = await session.ask(question, stampFiles(unmerged, snapshot));
  if (choice === 'showConflicts') throw new Stop({ kind: choice });
}

async function leaveEverything(session: Session, diff: SwitchDiff & Incoming): Promise<EditsPlan> {
  const everything = await findEditsToLeave(session.git, diff);
  // Unsaved text in a file that is otherwise unedited would go along to the target.
  saveEditors(session);
  const inTheWay = await findInTheWay(session.git, diff, everything);
  return { ...inTheWay, choice: inTheWay.edited.length ? 'leave' : undefined };
}

/** Finds what is in the way, and asks only if something is. */
export async function askAboutEdits(
  session: Session,
  diff: SwitchDiff & Incoming,
  options: MoveOptions & Pick<Target, 'leave'>,
  offerWorktree: boolean,
): Promise<EditsPlan | 'newWorktree'> {
  const { git, settings, user } = session;
  const {
    from,
    to,
    labels: { target },
  } = diff;
  const inTheWay = await findInTheWay(git, diff, options.force ? await readEditedPaths(git, from) : []);
  const { edited: files, unmerged, snapshot } = inTheWay;
  saveEditors(
    session,
    options.force ? undefined : [...inTheWay.switched, ...files, ...inTheWay.ignored, ...inTheWay.inSubmodules],
  );
  if (options.leave && from && !unmerged.length) return leaveEverything(session, diff);
  if (!files.length) return inTheWay;

  const stamp = stampFiles(files, snapshot);
  if (unmerged.length && !options.force) await discardConflicts(session, inTheWay);
  if (options.force || unmerged.length) {
    if (options.force || files.length > unmerged.length)
      await session.ask({ kind: 'discardAll', target, files, choices: ['discard'] }, stamp);
    return { ...inTheWay, choice: 'discard' };
  }

  const staged = [...snapshot.state].filter(([, known]) => known.staged).map(([path]) => path);
  const merge = (): Promise<Bring> =>
    session.remember(['bring', from, to, stamp, stampFiles(staged, snapshot)], () =>
      user.writing(() => planBring(git, inTheWay, diff)),
    );
  const choices = [
    'bring' as const,
    ...(from ? ['leave' as const] : []),
    'discard' as const,
    ...(offerWorktree ? ['newWorktree' as const] : []),
  ];
  let choice = options.merge ? 'bring' : choices.find((each) => each === settings.changesInTheWay);
  if (!choice) {
    const bytes = files.reduce((sum, path) => sum + (snapshot.disk.stat(path)?.size ?? 0), 0);
    // A failing clean filter must not rule out Discard.
    const forecast = bytes > MOST_FORECAST_BYTES ? undefined : await merge().catch(() => undefined);
    choice = await session.ask({ kind: 'inTheWay', target, files, conflicts: forecast?.conflicts, choices }, stamp);
  }
  if (choice === 'newWorktree') return choice;
  if (choice === 'leave') return leaveEverything(session, diff);
  if (choice === 'discard') return { ...inTheWay, choice };
  const bring = await merge();
  saveEditors(session, bring.alsoClear);
  return { ...(await withBring(git, inTheWay, bring, diff)), choice };
}
