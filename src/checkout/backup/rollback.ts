// Takes the files, the index and the refs back to a backup without `git switch`, which refuses the half-done states
// that most need it.
import type { Stats } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { moveBranch } from '../../git/commands/branches';
import { writeLocalValues } from '../../git/commands/config';
import { type Changes, diffTrees } from '../../git/commands/diff';
import { type Entry, asIndex, indexFile, sameEntry, withMarksOf } from '../../git/commands/entries';
import { pointHead, sameHead } from '../../git/commands/head';
import { MESSAGE_FILES, OPERATION_FILES, STATE_FILES, writeOperationRefs } from '../../git/commands/operation';
import { dropStash, storeStash } from '../../git/commands/stash';
import type { Git } from '../../git/git';
import { withClearedWay } from '../workTree/collisions';
import { parentsOf, statOf } from '../workTree/disk';
import { type PathWrite, cleanWrite } from '../workTree/pathWrite';
import { filterCheckedOut, filterCutShort } from '../workTree/sameContent';
import { type Snapshot, isEditedOnDisk, readSnapshot } from '../workTree/snapshot';
import { copyGitFiles } from './capture';
import { remainderOf, savedContent } from './content';
import { type Backup, OPERATION, commitOf, isUserWork } from './format';
import type { RefRollback } from './rollbackRefs';
import { runningSince } from './store';

/** The way back to a backup from the repository as it is now. */
interface Rollback extends RefRollback {
  readonly backup: Backup;
  readonly snapshot: Snapshot;
  readonly writes: readonly PathWrite[];
  /** The files that git wrote before it stopped halfway. */
  readonly gitsOwn: ReadonlySet<string>;
}

/** A disk that keeps only whole seconds may round a time down by this much. */
const COARSE_CLOCK_MS = 2000;

const changedSince = ({ mtimeMs }: Stats, time: number): boolean =>
  mtimeMs >= time - (mtimeMs % 1000 ? 0 : COARSE_CLOCK_MS);

/** Removing a file changes its folder's time, so in an older folder it is the user who deleted it. FAT does not tell. */
function wasMissingAt(time: number, path: string, { disk }: Snapshot): boolean {
  const folder = ['', ...parentsOf(path)].map((each) => disk.stat(each)).findLast(Boolean);
  return !disk.stat(path) && folder !== undefined && folder.mtimeMs % 10 !== 0 && !changedSince(folder, time);
}

async function findGitsOwn(git: Git, halfDone: Changes, snapshot: Snapshot, since: number): Promise<Set<string>> {
  const { disk } = snapshot;
  const entryOf = (path: string): Entry | undefined => halfDone.get(path)!.to;
  const written = [...halfDone.keys()].filter((path) => disk.hasFile(path) && changedSince(disk.stat(path)!, since));
  const edited = written.filter((path) => isEditedOnDisk(path, snapshot));
  const whole = new Set(await filterCheckedOut(git, edited, entryOf, disk));
  const rest = edited.filter((path) => !whole.has(path));
  return new Set([...whole, ...(await filterCutShort(git, rest, entryOf, disk))]);
}

/** As `committed`, with the marks that it has now. One that a sparse checkout leaves out stays out. */
function committedWrite(path: string, committed: Entry | undefined, { state, disk }: Snapshot): PathWrite {
  const [now] = state.get(path)?.index ?? [];
  const { index, file } = cleanWrite(path, committed);
  return {
    path,
    index: withMarksOf(index, now),
    file: now?.skipWorktree && !disk.stat(path) ? { kind: 'keep' } : file,
  };
}

/** `backup` has been opened. `work` stands in for the user's work in it, where that has to be merged. */
export async function planRollback(
  git: Git,
  backup: Backup,
  refs: RefRollback,
  work?: readonly PathWrite[],
): Promise<Rollback> {
  const { head, target } = refs;
  const since = runningSince(backup.folder);
  const [changes, halfDone] = await Promise.all([
    diffTrees(git, commitOf(head), commitOf(target)),
    since && backup.movedTo ? diffTrees(git, commitOf(backup.head), commitOf(backup.movedTo)) : (new Map() as Changes),
  ]);
  const saved = new Map(backup.paths.map((each) => [each.path, each]));
  const merged = new Map(work?.map((write) => [write.path, write]));
  const own = new Set([...saved.keys(), ...(backup.written ?? [])]);
  const paths = [...new Set([...own, ...merged.keys(), ...changes.keys(), ...halfDone.keys()])];
  const snapshot = await readSnapshot(git, commitOf(head), paths, 'near');
  const gitsOwn = await findGitsOwn(git, halfDone, snapshot, since ?? Infinity);
  const wroteIndex = (statOf(indexFile(git))?.mtimeMs ?? 0) >= (since ?? Infinity);
  const isSameCommit = commitOf(target) === commitOf(backup.head);

  const wanted = paths.flatMap((path): PathWrite | [] => {
    const [known, before] = [snapshot.state.get(path), saved.get(path)];
    const committed = changes.has(path) ? changes.get(path)!.to : known?.head;
    if (merged.has(path)) return merged.get(path)!;
    if (before && (isUserWork(before) ? !work : isSameCommit)) {
      const index = isSameCommit || before.staged ? before.index : asIndex(committed);
      // A file that was not taken is still the user's, unless git has replaced it.
      const isLeftToGit =
        before.file.kind === 'kept' && !isUserWork(before) && (changes.has(path) || halfDone.has(path));
      if (!isLeftToGit) return { path, index, file: savedContent(backup, before) };
    }
    const write = committedWrite(path, committed, snapshot);
    if (changes.has(path) || (own.has(path) && !halfDone.has(path))) return write;
    // HEAD has not moved, so only what git did to this path is taken back.
    const isGitsEntry = wroteIndex && sameEntry(known?.index[0], halfDone.get(path)!.to);
    if (known?.staged && !isGitsEntry) return [];
    const isUsers = isEditedOnDisk(path, snapshot) ? !gitsOwn.has(path) : wasMissingAt(since!, path, snapshot);
    return isUsers ? { ...write, file: { kind: 'keep' } } : write;
  });
  const writes = await remainderOf(await withClearedWay(wanted, snapshot), snapshot);
  return { ...refs, backup, snapshot, writes, gitsOwn };
}

export function changesNothing({ head, target, writes, branches, config, stashes, backup }: Rollback): boolean {
  return (
    sameHead(head, target) && !backup.operation && [writes, branches, config, stashes].every((list) => !list.length)
  );
}

/** Format 1 has an operation's refs among its files, and kept no messages. */
export async function restoreOperation(git: Git, { format, folder, operation, operationRefs }: Backup): Promise<void> {
  if (!operation && format === 1) return;
  const files = !operation ? MESSAGE_FILES : operationRefs ? STATE_FILES : OPERATION_FILES;
  for (const name of files) await rm(join(git.gitDir, name), { recursive: true, force: true });
  await copyGitFiles(join(folder, OPERATION), git.gitDir, files);
  if (operationRefs) await writeOperationRefs(git, operationRefs);
}

/** `writeFiles` carries out the rollback's writes. A stash is dropped only once its files are back. */
export async function applyRollback(git: Git, rollback: Rollback, writeFiles: () => Promise<unknown>): Promise<void> {
  const { backup, head, target, branches, config, stashes } = rollback;
  const reason = 'guided checkout: undo';
  for (const stash of stashes) if (!stash.existed) await storeStash(git, stash);
  await writeFiles();
  for (const { name, before, after } of branches) if (after) await moveBranch(git, name, before, after, reason);
  if (head.branch !== target.branch || (target.branch === undefined && head.oid !== target.oid))
    await pointHead(git, head, target);
  for (const { name, before, after } of branches) if (!after) await moveBranch(git, name, before, after, reason);
  for (const { key, before, after } of config) await writeLocalValues(git, key, before, after);
  for (const stash of stashes) if (stash.existed) await dropStash(git, stash);
  if (backup.operation || !sameHead(head, target)) await restoreOperation(git, backup);
}
