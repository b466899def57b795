// Plans the file changes of any action that meets the user's work: what is in the way is brought along, left or
// discarded, and the work that the action puts back is laid on top.
import { sameIndex } from '../../git/commands/entries';
import { type Stash, buildStash } from '../../git/commands/stash';
import { readEditedPaths } from '../../git/commands/status';
import { type Change, commitOf } from '../change';
import type { Plan } from '../plan';
import { filterUnsaved, saveEditors } from '../checks/checks';
import { askAboutConflicts } from '../checks/stuck';
import type { FileNews } from '../outcome';
import type { Session } from '../session';
import { withClearedWay } from '../workTree/collisions';
import { overlaps } from '../workTree/disk';
import { type InTheWay, findInTheWay } from '../workTree/inTheWay';
import { type FileState, KEEP, type PathWrite, cleanWrite, pathsOf } from '../workTree/pathWrite';
import { filterHolding } from '../workTree/sameContent';
import { type Snapshot, isMarked, readSnapshot, stampFiles } from '../workTree/snapshot';
import { type Wanted, describeChanges, holdsWork } from '../workTree/userWork';
import { type Bring, finishBring } from './bring';
import { captureInTheWay } from './captureEdits';
import { type Chosen, type Goal, chooseForSwitch, chooseInPlace } from './choose';
import { findEditsToLeave } from './leave';

export interface FileGoal extends Goal {
  /** The plan's other changes. */
  readonly changes: readonly Change[];
  /** `git switch` does not run. */
  readonly isInPlace?: boolean;
  /** Unedited files that git will replace, and in which a clean filter hides something. */
  readonly filtered?: readonly string[];
}

export interface PlannedFiles extends Pick<Plan, 'changes' | 'snapshot' | 'standby'> {
  readonly news: FileNews;
}

/** Reads once, for as long as the files and the index that were looked at stay the same. */
export function lookAt(
  session: Session,
  { from, isInPlace }: Pick<FileGoal, 'from' | 'isInPlace'>,
  paths: readonly string[],
): Promise<Snapshot> {
  const [tree, sorted] = [commitOf(from), [...new Set(paths)].sort()];
  const read = (): Promise<Snapshot> => readSnapshot(session.git, tree, sorted, isInPlace ? 'near' : 'all');
  return session.remember(['snapshot', tree, sorted, isInPlace], read, (known) => known.isCurrent());
}

/** What is in the way, apart from the `settled` paths: those that are as the undone step left them, or as wanted. */
interface Found extends InTheWay {
  readonly settled: readonly string[];
  readonly asWanted: ReadonlySet<string>;
}

async function find(
  session: Session,
  goal: FileGoal,
  alsoClear: readonly string[],
  leavesSettled = false,
): Promise<Found> {
  const { git } = session;
  const { diff, filtered = [], isInPlace } = goal;
  const { wanted = new Map<string, never>(), untouched = new Set() } = goal.arriving ?? {};
  const snapshot = await lookAt(session, goal, [...diff.changes.keys(), ...wanted.keys(), ...filtered, ...alsoClear]);
  const { isSparse } = await session.readConfig();
  const all = await findInTheWay(git, { ...diff, wanted, isSparse, isInPlace }, alsoClear, snapshot);
  const candidates = [...wanted].flatMap(([path, state]) => {
    const { staged, index = [] } = snapshot.state.get(path) ?? {};
    const mayBe =
      state && holdsWork(path, snapshot) && !untouched.has(path) && (!staged || sameIndex(index, state.index));
    return mayBe ? [[path, state.file] as const] : [];
  });
  const asWanted = await filterHolding(git, new Map(candidates), snapshot.disk);
  const isSettled = (path: string): boolean => !leavesSettled && (untouched.has(path) || asWanted.has(path));
  const open = (paths: readonly string[]): string[] => paths.filter((path) => !isSettled(path));
  const settled = [...all.edited, ...all.ignored].filter(isSettled);
  return {
    ...all,
    edited: open(all.edited),
    ignored: open(all.ignored),
    unmerged: open(all.unmerged),
    settled,
    asWanted,
  };
}

/** Storing large files takes a while, so it is done once. No ref holds the stash yet. */
function prepareStash(session: Session, { from }: Goal, found: Found, bring: Bring | undefined): Promise<Stash> {
  const { git, user } = session;
  if (bring?.stash && pathsOf(bring.work.exact).sort().join('\0') === found.edited.join('\0'))
    return Promise.resolve(bring.stash);
  return session.remember(['stash', from, stampFiles(found.edited, found.snapshot)], () =>
    user.writing(async () => buildStash(git, { ...from, oid: from.oid! }, await captureInTheWay(git, found))),
  );
}

const storesStash = (change: Change): boolean => change.kind === 'stash' && change.after !== undefined;

async function askForSwitch(session: Session, goal: FileGoal): Promise<(Chosen & { found: Found }) | Plan> {
  const { git } = session;
  const { from, name, options, diff, arriving } = goal;
  const found = await find(session, goal, options.force ? await readEditedPaths(git) : []);
  const { edited, ignored, inSubmodules, switched, unmerged, snapshot } = found;
  const needed = [...switched, ...edited, ...ignored, ...inSubmodules, ...(arriving?.wanted.keys() ?? [])];
  const resolved =
    unmerged.length && !options.force ? await askAboutConflicts(session, from, unmerged, snapshot) : undefined;
  if (resolved) return resolved;
  if (options.force || unmerged.length) {
    saveEditors(session, options.force ? undefined : needed);
    if (options.force ? edited.length : edited.length > unmerged.length)
      await session.ask(
        { kind: 'discardAll', target: name, files: edited, choices: ['discard'] },
        stampFiles(edited, snapshot),
      );
    return { found, choice: edited.length ? 'discard' : undefined };
  }

  const unsaved = filterUnsaved(session, needed);
  const isBlocked = edited.length > 0 || unsaved.length > 0;
  const chosen: Chosen =
    options.leave && from.oid
      ? { choice: 'leave' }
      : isBlocked
        ? await chooseForSwitch(session, goal, found, unsaved)
        : {};
  // With Leave, unsaved text in a file that is otherwise unedited would go along to the target.
  saveEditors(session, chosen.choice === 'leave' ? undefined : needed);
  if (chosen.choice !== 'leave') return { ...chosen, found };
  // The Redo of a Leave would store its old stash again. That holds an earlier state of the same work, so the new stash replaces it.
  const leavesSettled = goal.changes.some(storesStash);
  const everything = await find(session, goal, await findEditsToLeave(git, diff), leavesSettled);
  return { ...chosen, choice: everything.edited.length ? 'leave' : undefined, found: everything };
}

/** The writes that are still needed where HEAD stays: not those that are `kept` or on disk already, but also any that make room for a file. */
async function remainderOf(wanted: Wanted, { snapshot, asWanted }: Found, kept: readonly string[]): Promise<Wanted> {
  const rest = new Map([...wanted].filter(([path]) => !kept.some((other) => overlaps(path, other))));
  const isCommitted = (path: string): boolean => snapshot.state.get(path)?.head !== undefined;
  const writes = [...rest].flatMap(([path, state]): PathWrite | [] =>
    state ? { ...state, path } : isCommitted(path) ? [] : cleanWrite(path, undefined),
  );
  for (const write of await withClearedWay(writes, snapshot)) {
    const { path, index } = write;
    const file = asWanted.has(path) ? KEEP : write.file;
    if (file.kind === 'keep' && sameIndex(snapshot.state.get(path)?.index ?? [], index)) rest.delete(path);
    else rest.set(path, { index, file });
  }
  return rest;
}

/** Returns a plan of its own if the user chose a step that has to come first. */
export async function planFiles(session: Session, goal: FileGoal): Promise<PlannedFiles | Plan> {
  const { git } = session;
  const { name, diff, arriving, isInPlace, filtered = [] } = goal;
  const askInPlace = async (): Promise<Chosen & { found: Found }> => {
    const found = await find(session, goal, []);
    saveEditors(session, [...arriving!.wanted.keys(), ...found.edited, ...found.ignored]);
    return { ...(await chooseInPlace(session, goal, found)), found };
  };
  const asked = await (isInPlace ? askInPlace() : askForSwitch(session, goal));
  if (!('found' in asked)) return asked;
  const { found, choice, bring, kept = [] } = asked;
  const { ignored, inSubmodules, alwaysModified, settled, switched, snapshot } = found;
  const brought =
    bring && (isInPlace || choice === 'bring')
      ? await session.remember(['merged', bring.forecast?.merge.tree, bring.work.edits], () => finishBring(git, bring))
      : undefined;
  const edited = [...found.edited, ...(brought?.alsoClear ?? [])];
  saveEditors(session, brought?.alsoClear ?? []);
  if (ignored.length && !isInPlace)
    await session.ask(
      { kind: 'ignored', target: name, files: ignored, choices: ['overwrite'] },
      stampFiles(ignored, snapshot),
    );

  // Git refuses a marked file whose time has changed, and writes over a deletion without a word.
  const gitMisses = switched.filter((path) => {
    const known = snapshot.state.get(path);
    return snapshot.disk.hasFile(path) ? isMarked(known) : known?.work === 'deleted' && !known.staged;
  });
  const cleared = [...edited, ...ignored, ...inSubmodules, ...alwaysModified, ...settled, ...gitMisses];
  const all = new Map<string, FileState | undefined>([
    ...cleared.map((path) => [path, undefined] as const),
    ...(arriving?.wanted ?? []),
    ...(brought?.writes ?? []).map((write) => [write.path, write] as const),
  ]);
  const wanted = isInPlace ? await remainderOf(all, found, kept) : all;
  const files = await describeChanges(git, await session.readConfig(), wanted, snapshot, diff.changes, filtered);

  // A stash goes only once all its work is back.
  let others = goal.changes.filter((change) => !(kept.length && change.kind === 'stash' && change.before));
  if (choice === 'leave') {
    // What a filter strips comes back with the changes, though no stash can hold it.
    const paths = [...new Set([...edited.filter((path) => !ignored.includes(path)), ...filtered])];
    const after = await prepareStash(session, goal, found, bring);
    others = [...others.filter((change) => !storesStash(change)), { kind: 'stash', after, paths }];
  }
  return {
    changes: [...others, ...files],
    snapshot,
    standby: choice === 'bring' ? bring?.stash : undefined,
    news: {
      edits: choice && { choice, files: edited },
      conflicts: [...new Set([...(arriving?.conflicts ?? []), ...(brought?.conflicts ?? [])])].filter(
        (path) => !kept.includes(path),
      ),
      overwritten: ignored.filter((path) => !kept.includes(path)),
      alwaysModified,
      keptFiles: kept,
      undeleted: gitMisses.filter(
        (path) =>
          !snapshot.disk.hasFile(path) &&
          diff.changes.get(path)!.to &&
          !edited.includes(path) &&
          !settled.includes(path),
      ),
    },
  };
}
