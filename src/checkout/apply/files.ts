// Writes a plan's files and moves HEAD. Git switches only over files that it may replace, so the user's work is taken
// out of its way first, and the work that is to be there afterwards is written before or after it.
import { basename } from 'node:path';
import type { TreeDiff } from '../../git/commands/diff';
import { type Entry, SUBMODULE_MODE, asIndex, sameEntry, sameIndex } from '../../git/commands/entries';
import { sameHead } from '../../git/commands/head';
import { readStatus } from '../../git/commands/status';
import type { Output } from '../../git/runner';
import { type FileChange, type HeadChange, commitOf, ofKind } from '../change';
import type { Plan } from '../plan';
import type { Session } from '../session';
import { withClearedWay } from '../workTree/collisions';
import { Disk, overlaps } from '../workTree/disk';
import { FileWriter, type Taking } from '../workTree/fileWriter';
import { Outdated, requireReadable } from '../workTree/interference';
import { KEEP, type PathWrite, cleanWrite, needsRoom, pathsOf, replacedBy } from '../workTree/pathWrite';
import { type Snapshot, confirmClean, readSnapshot } from '../workTree/snapshot';
import { findAlwaysModified, holdsWork } from '../workTree/userWork';
import { noteHook } from './hook';
import { SwitchFailed, moveHead } from './moveHead';

type FilePlan = Pick<Plan, 'head' | 'changes' | 'snapshot' | 'diff'>;

function committed(side: 'from' | 'to', path: string, { diff, snapshot }: FilePlan): Entry | undefined {
  return diff?.has(path) ? diff.get(path)![side] : snapshot?.state.get(path)?.head;
}

/**
 * Git leaves a file alone if the index has the target's entry for it. So where both commits have a plain file, the work
 * is written first: it is never off the disk, and the post-checkout hook sees it, as after `git switch --merge`.
 */
function findWrittenFirst(plan: FilePlan): Set<FileChange> {
  const files = ofKind('file', plan.changes);
  const rulesChange = [...(plan.diff?.keys() ?? []), ...pathsOf(files)].some(
    (path) => basename(path) === '.gitattributes',
  );
  const isFile = (entry: Entry | undefined): boolean => entry !== undefined && entry.mode !== SUBMODULE_MODE;
  return new Set(
    files.filter(({ path, after }) => {
      if (!after || !isFile(committed('to', path, plan))) return false;
      if (after.file.kind === 'keep') return true;
      // A sparse checkout would remove a file that git sees no change in, with all that a filter hides.
      if ('source' in after.file && !after.file.isEdit && !after.isStaged) return false;
      const isPlain = after.index[0]?.stage === 0 && !['absent', 'folder'].includes(after.file.kind);
      return isPlain && isFile(committed('from', path, plan)) && !rulesChange;
    }),
  );
}

/** Whether some of the work that is to be there afterwards has to wait until git has switched. */
export function writesLate(plan: FilePlan): boolean {
  const first = findWrittenFirst(plan);
  return ofKind('file', plan.changes).some((change) => change.after && !first.has(change));
}

async function requireHead({ catalog }: Session, { head }: FilePlan): Promise<void> {
  if (!sameHead(await catalog.head.current(), head)) throw new Outdated(['HEAD']);
}

/** Files that were written for one commit are wrong on another, such as one that the branch got a moment ago. */
async function requireTarget({ catalog }: Session, { after: { branch, oid } }: HeadChange): Promise<void> {
  const tip =
    branch === undefined
      ? (await catalog.head.current()).oid
      : (await catalog.branches.current()).local.tipOf(branch)?.oid;
  if (tip !== oid) throw new Outdated([branch ?? 'HEAD']);
}

/**
 * A file that is older than a line-ending rule looks edited even as HEAD has it, so git refuses it. Such a file is made
 * as the target has it instead.
 */
async function switchOver(
  session: Session,
  plan: FilePlan,
  move: HeadChange,
  diff: TreeDiff,
  writer: FileWriter,
): Promise<Output> {
  const { git } = session;
  try {
    return await moveHead(session, move, diff);
  } catch (error) {
    if (!(error instanceof SwitchFailed && error.wasRefused && !error.cause && plan.snapshot)) throw error;
    const now = new Disk(git.root);
    const saved = (await plan.snapshot.disk.findChanged()).filter(
      (path) => now.hasFile(path) && !writer.hasWritten(path, now),
    );
    if (saved.length) throw new Outdated(saved);
    const status = await readStatus(git);
    const stubborn = [...diff.keys()].filter((path) => status.get(path) === '.M' && writer.hasWritten(path, now));
    if (!stubborn.length) throw error;
    const snapshot = await readSnapshot(git, commitOf(plan.head), stubborn);
    if (!stubborn.every((path) => writer.hasWritten(path, snapshot.disk))) throw new Outdated(stubborn);
    await new FileWriter(git, snapshot).write(stubborn.map((path) => cleanWrite(path, diff.get(path)!.to)));
    return moveHead(session, move, diff);
  }
}

/** Writes only over what git has just written. Returns the paths where a hook or an editor was quicker. */
async function writeAfterSwitch(
  { git, catalog }: Session,
  plan: FilePlan,
  move: HeadChange,
  writes: readonly PathWrite[],
): Promise<string[]> {
  const entries = new Map(writes.map(({ path }) => [path, committed('to', path, plan)]));
  const snapshot: Snapshot =
    (await confirmClean(git, entries, replacedBy(writes))) ??
    (await readSnapshot(git, (await catalog.head.current()).oid ?? move.after.tree, pathsOf(writes), 'near'));
  const all = await withClearedWay(writes, snapshot);
  const looksEdited = await findAlwaysModified(replacedBy(all), snapshot);
  const isGitsOwn = (path: string): boolean =>
    (looksEdited.has(path) ||
      !snapshot.disk.hasFile(path) ||
      (!holdsWork(path, snapshot) && snapshot.asked.has(path))) &&
    (!entries.has(path) || sameEntry(entries.get(path), snapshot.state.get(path)?.head));
  const saved = replacedBy(all).filter((path) => !isGitsOwn(path));
  await requireReadable(saved, snapshot.disk);
  const isFree = ({ path }: PathWrite): boolean => !saved.some((other) => overlaps(path, other));
  const writer = new FileWriter(git, snapshot);
  const savedLater = await writer.writeAround(all.filter(isFree));
  writer.throwIfInUse();
  if (all.some(needsRoom)) await writer.refresh();
  return [...pathsOf(writes.filter((write) => !isFree(write))), ...savedLater];
}

/** Returns the paths that could not be written after the switch. */
export async function writeFiles(session: Session, plan: FilePlan, taking?: Taking): Promise<string[]> {
  const { git } = session;
  const [files, [move]] = [ofKind('file', plan.changes), ofKind('head', plan.changes)];
  if (!move && !files.length) return [];
  const snapshot = plan.snapshot ?? (await readSnapshot(git, undefined, []));
  const writer = new FileWriter(git, snapshot, taking, () => requireHead(session, plan));
  const asCommitted = (path: string): PathWrite => cleanWrite(path, committed('from', path, plan));
  if (!move || move.isInPlace) {
    await writer.write(files.map(({ path, after }) => (after ? { path, ...after } : asCommitted(path))));
    await writer.refresh();
    if (move)
      await requireHead(session, plan).then(async () => noteHook(session, await moveHead(session, move, new Map())));
    return [];
  }

  const first = findWrittenFirst(plan);
  const targetIndex = (path: string): PathWrite['index'] => asIndex(committed('to', path, plan));
  await writer.write(
    files.flatMap((change): PathWrite | [] => {
      const { path, before, after } = change;
      if (first.has(change)) return { path, index: targetIndex(path), file: after!.file };
      if (!before) return [];
      return before.file.kind === 'keep' ? { ...asCommitted(path), file: KEEP } : asCommitted(path);
    }),
  );
  await requireHead(session, plan);
  const written = new Set(pathsOf([...first]));
  const gitsOwn = new Map([...(plan.diff ?? [])].filter(([path]) => !written.has(path)));
  const output = await switchOver(session, plan, move, gitsOwn, writer);
  const rest = files.flatMap((change): PathWrite | [] => {
    const { path, after } = change;
    if (!after || !first.has(change)) return after ? { path, ...after } : [];
    return sameIndex(after.index, targetIndex(path)) ? [] : { path, index: after.index, file: KEEP };
  });
  if (files.some(({ after }) => after)) await requireTarget(session, move);
  const unwritten = rest.length ? await writeAfterSwitch(session, plan, move, rest) : [];
  await noteHook(session, output);
  return unwritten;
}
