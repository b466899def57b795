// The second step of a switch: asks about the edits, ignored files and commits that it would cost.
import { readDistance } from '../../git/commands/commits';
import type { Stash } from '../../git/commands/stash';
import { checkDetachedCommits, confirmOverwrite, findLaterEdits, saveEditors } from '../checks/checks';
import { hasConflictMarkers, markResolved } from '../checks/stuck';
import { type Bring, planBring } from '../edits/bring';
import { findEditsToLeave, prepareStash } from '../edits/leave';
import { Stop } from '../outcome';
import type { Session } from '../session';
import type { InTheWay } from '../workTree/inTheWay';
import { stampFiles } from '../workTree/snapshot';
import { type Checked, lookAtFiles } from './check';
import { download } from './download';
import type { Route } from './route';

interface EditsPlan {
  readonly inTheWay: InTheWay;
  readonly choice?: 'bring' | 'leave' | 'discard';
  readonly bring?: Bring;
}

export interface Agreed extends Checked, EditsPlan {
  /** It holds the edits that are left or brought. */
  readonly stash?: Stash;
  /** The tips of the commits that a reset takes from a branch, and that a detached HEAD leaves behind. */
  readonly dropped?: string;
  readonly stranded?: string;
}

/** A forecast stores the edits in git, which for more than this would hold the question up. */
const MOST_FORECAST_BYTES = 64 * 1024 * 1024;

async function leaveEverything(session: Session, { diff }: Checked): Promise<EditsPlan> {
  const everything = await findEditsToLeave(session.git, diff);
  // Unsaved text in a file that is otherwise unedited would go along to the target.
  saveEditors(session);
  const inTheWay = await lookAtFiles(session, diff, everything);
  return { inTheWay, choice: inTheWay.edited.length ? 'leave' : undefined };
}

/** For `-f`, and for unmerged paths, which stop any switch and can be neither merged again nor stashed. */
async function discardEverything(session: Session, { route, inTheWay }: Checked): Promise<EditsPlan> {
  const { edited: files, unmerged, snapshot } = inTheWay;
  if (!route.options.force) {
    const looksResolved = !(await hasConflictMarkers(unmerged, snapshot));
    const choices = [...(looksResolved ? ['markResolved' as const] : []), 'showConflicts', 'discard'] as const;
    const choice = await session.ask({ kind: 'unmerged', files: unmerged, choices }, stampFiles(unmerged, snapshot));
    if (choice === 'showConflicts') throw new Stop({ kind: choice });
    if (choice === 'markResolved') await markResolved(session, unmerged, snapshot);
  }
  if (route.options.force || files.length > unmerged.length)
    await session.ask(
      { kind: 'discardAll', target: route.name, files, choices: ['discard'] },
      stampFiles(files, snapshot),
    );
  return { inTheWay, choice: 'discard' };
}

async function chooseForEdits(session: Session, checked: Checked): Promise<EditsPlan> {
  const { git, settings, user } = session;
  const { route, diff, inTheWay } = checked;
  const { edited: files, snapshot } = inTheWay;
  const stamp = stampFiles(files, snapshot);
  const staged = [...snapshot.state].filter(([, known]) => known.staged).map(([path]) => path);
  const merge = (): Promise<Bring> =>
    session.remember(['bring', route.from, diff.to, stamp, stampFiles(staged, snapshot)], () =>
      user.writing(() => planBring(git, route.from, inTheWay, diff)),
    );
  const ways = route.from.oid ? (['bring', 'leave'] as const) : (['bring'] as const);
  let choice: EditsPlan['choice'] = route.options.merge
    ? 'bring'
    : ways.find((way) => way === (settings.changesInTheWay === 'alwaysLeave' ? 'leave' : settings.changesInTheWay));
  if (!choice) {
    const bytes = files.reduce((sum, path) => sum + (snapshot.disk.stat(path)?.size ?? 0), 0);
    // A failing clean filter must not rule out Discard.
    const conflicts = bytes > MOST_FORECAST_BYTES ? undefined : (await merge().catch(() => undefined))?.conflicts;
    // The first is the one that Enter takes.
    const first = conflicts?.length ? ways.toReversed() : ways;
    const choices = [...first, 'discard' as const];
    choice = await session.ask({ kind: 'inTheWay', target: route.name, files, conflicts, choices }, stamp);
  }
  if (choice === 'leave') return leaveEverything(session, checked);
  if (choice === 'discard') return { inTheWay, choice };
  const bring = await merge();
  saveEditors(session, bring.alsoClear);
  return { inTheWay: { ...inTheWay, edited: [...files, ...bring.alsoClear] }, choice, bring };
}

function askAboutEdits(session: Session, checked: Checked): Promise<EditsPlan> | EditsPlan {
  const { route, diff, inTheWay } = checked;
  if (checked.staysInPlace) return { inTheWay };
  const { switched, edited, ignored, inSubmodules, unmerged } = inTheWay;
  const replacing = diff.replacing?.map(({ path }) => path) ?? [];
  saveEditors(
    session,
    route.options.force ? undefined : [...switched, ...edited, ...ignored, ...inSubmodules, ...replacing],
  );
  if (route.options.leave && route.from.oid && !unmerged.length) return leaveEverything(session, checked);
  if (!edited.length) return { inTheWay };
  return route.options.force || unmerged.length
    ? discardEverything(session, checked)
    : chooseForEdits(session, checked);
}

/** Returns the branch's tip, if a reset takes commits from it. */
export async function askAboutReset(
  session: Session,
  { branches: [change], mayReset, startName, undo }: Route,
): Promise<string | undefined> {
  if (!change?.before || !change.after || undo) return undefined;
  const { ahead } = await readDistance(session.git, change.before, change.after);
  if (ahead === 0) return undefined;
  const other = startName ?? change.after;
  if (!mayReset)
    await session.ask({ kind: 'resetBranch', branch: change.name, other, count: ahead, choices: ['reset'] }, change);
  return change.before;
}

export async function ask(session: Session, checked: Checked): Promise<Agreed> {
  const { route, diff } = checked;
  const edits = await askAboutEdits(session, checked);
  const { ignored, replaced, snapshot } = edits.inTheWay;
  await confirmOverwrite(session, findLaterEdits(replaced, snapshot, route.undo?.left), snapshot);
  if (ignored.length)
    await session.ask(
      { kind: 'ignored', target: route.name, files: ignored, choices: ['overwrite'] },
      stampFiles(ignored, snapshot),
    );
  const dropped = await askAboutReset(session, route);
  const stranded = route.undo?.knowsCommits ? undefined : await checkDetachedCommits(session, route.from, diff.to);
  if (checked.mustDownload) await download(session, diff);
  const stash =
    edits.choice === 'leave'
      ? await prepareStash(session, { ...route.from, oid: route.from.oid! }, edits.inTheWay)
      : edits.bring?.stash;
  return { ...checked, ...edits, stash, dropped, stranded };
}
