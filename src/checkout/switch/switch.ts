// Plans the way from one HEAD to another, for a row and for an Undo alike.
import { findUnreached } from '../../git/commands/commits';
import { type TreeDiff, diffTrees } from '../../git/commands/diff';
import { sameHead } from '../../git/commands/head';
import { hasPreparedMessage, readOperationState } from '../../git/commands/operation';
import type { MoveOptions } from '../../resolve/action';
import { type Change, type HeadChange, type Label, type SavedHead, commitOf, headName, ofKind } from '../change';
import type { Plan } from '../plan';
import { filterUnsaved, keepInBranch } from '../checks/checks';
import type { Arriving } from '../edits/choose';
import { type FileGoal, type PlannedFiles, planFiles } from '../edits/planFiles';
import { type FileNews, NO_FILE_NEWS } from '../outcome';
import type { Session } from '../session';
import { gitMayLoseWork } from '../workTree/gitWouldLose';
import { planAbort } from './abort';
import { download, findDownloads } from './download';
import { findFiltered } from './filtered';

export interface Route {
  readonly label: Label;
  readonly from: SavedHead;
  readonly to: SavedHead;
  /** What the user calls the target. */
  readonly name: string;
  readonly options: MoveOptions;
  /** The branches, settings and the like that change on the way. */
  readonly changes: readonly Change[];
  readonly arriving?: Arriving;
  /** The commit that a detached HEAD may leave without a question, because an action of ours took it there. */
  readonly mayStrand?: string;
}

/** With `news` it is the switch itself. Without, it is a step that has to come first. */
export type SwitchPlan = Plan & { readonly news?: FileNews };

export function diffOf(session: Session, from: SavedHead, to: SavedHead): Promise<TreeDiff> {
  const commits = [commitOf(from), commitOf(to)] as const;
  return session.remember(['diff', commits], () => diffTrees(session.git, ...commits));
}

/** Whether `git switch` has no part: HEAD stays, or only goes to a new branch at HEAD, or back from one. */
export function staysInPlace({
  from,
  to,
  options,
  changes,
}: Pick<Route, 'from' | 'to' | 'options' | 'changes'>): boolean {
  const isRenamed = ofKind('ref', changes).some(({ name, before, after }) =>
    before ? !after && name === from.branch : name === to.branch,
  );
  return !options.force && (sameHead(from, to) || (isRenamed && from.oid !== undefined && from.oid === to.oid));
}

/** Returns the branch that keeps the commits of a detached HEAD, or else whether they are left without one. */
async function checkDetachedCommits(
  session: Session,
  { from, to, changes, mayStrand }: Route,
): Promise<Change | boolean> {
  if (from.branch !== undefined || from.oid === undefined || from.oid === to.oid) return false;
  const refs = ofKind('ref', changes);
  const kept = [to.oid, ...refs.map(({ after }) => after)].flatMap((oid) => oid ?? []);
  const { count } = await findUnreached(
    session.git,
    [from.oid],
    kept,
    refs.map(({ name }) => `refs/heads/${name}`),
  );
  if (!count || from.oid === mayStrand) return count > 0;
  const choice = await session.ask({ kind: 'detachedCommits', count, choices: ['keepInBranch', 'goOn'] }, from.oid);
  return choice === 'goOn' || keepInBranch(session, from.oid);
}

/** At the first attempt git is left to find out what is in the way, unless it would lose something. */
async function mayLetGitTry(
  session: Session,
  { from, options, diff, arriving, filtered }: FileGoal,
  to: SavedHead,
): Promise<boolean> {
  if (session.attempt > 0 || options.force || options.leave || from.tree || !to.oid) return false;
  if (filtered?.length || arriving?.wanted.size || filterUnsaved(session, [...diff.changes.keys()]).length)
    return false;
  return !(await gitMayLoseWork(session.git, diff.from, diff.changes, (await session.readConfig()).isSparse));
}

export async function planSwitch(session: Session, route: Route): Promise<SwitchPlan> {
  const { git } = session;
  const { label, from, to, name, options, arriving } = route;
  const now = await session.read();
  const changesOperation = ofKind('operation', route.changes).length > 0;
  // Changes cannot be left in the middle of a merge.
  const isInPlace = staysInPlace(route) && (!options.leave || now.operation !== undefined);
  const abort = !isInPlace && !changesOperation && now.operation && (await planAbort(session, now, now.operation));
  if (abort) return abort;

  const diff = await diffOf(session, from, to);
  const labels = { target: name, base: headName(from), style: options.conflictStyle };
  const goal: FileGoal = {
    from,
    name,
    options,
    arriving,
    isInPlace,
    changes: route.changes,
    diff: { from: commitOf(from), to: commitOf(to), changes: diff, labels },
    filtered: isInPlace ? [] : await findFiltered(session, diff),
  };
  const key = ['downloads', goal.diff.from, goal.diff.to, session.attempt];
  const mustDownload = (await session.remember(key, () => findDownloads(session, goal.diff))).files.length > 0;
  const isPlain = isInPlace ? !arriving?.wanted.size : !mustDownload && (await mayLetGitTry(session, goal, to));
  const files: PlannedFiles | Plan = isPlain
    ? { changes: route.changes, news: NO_FILE_NEWS }
    : await planFiles(session, goal);
  if (!('news' in files)) return files;
  const stranded = await checkDetachedCommits(session, route);
  if (mustDownload) await download(session, goal.diff);

  const move: HeadChange = {
    kind: 'head',
    before: from,
    after: to,
    ignoreOtherWorktrees: options.ignoreOtherWorktrees,
    reflog: options.reflog,
    isInPlace: isInPlace || undefined,
    strandsCommits: stranded === true || undefined,
  };
  const changes = [...(isInPlace && sameHead(from, to) ? [] : [move]), ...files.changes];
  if (typeof stranded === 'object') changes.push(stranded);
  if (!isInPlace && !changesOperation && (await hasPreparedMessage(git)))
    changes.push({ kind: 'operation', before: await readOperationState(git, 'message') });
  const { edits } = files.news;
  const withEdits = edits && !label.reverses ? { ...label, edits: edits.choice, count: edits.files.length } : label;
  return { ...files, label: withEdits, head: from, changes, diff };
}
