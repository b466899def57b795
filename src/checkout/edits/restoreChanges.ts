// Restore Changes: brings back what was left on a branch. Files come from the backup that Leave made, byte for byte;
// git merges those that the branch has changed since.
import { diffTrees } from '../../git/commands/diff';
import { asIndex, sameEntry } from '../../git/commands/entries';
import { commitAt, readHead } from '../../git/commands/head';
import { readOperation } from '../../git/commands/operation';
import { type Stash, dropStash, placeLeftOn, placeOf, readStashEdits, readStashes } from '../../git/commands/stash';
import { readEditedPaths, readUntracked } from '../../git/commands/status';
import type { Git } from '../../git/git';
import type { Head } from '../../resolve/catalog';
import { type Affected, affectedByWrites } from '../backup/capture';
import { openBackup, savedContent } from '../backup/content';
import { findBackupOf } from '../backup/store';
import { transaction } from '../backup/transaction';
import { confirmOverwrite, saveEditors } from '../checks/checks';
import { type Outcome, refuse } from '../outcome';
import { type Plan, type Session, done } from '../session';
import { withClearedWay } from '../workTree/collisions';
import { Disk, parentsOf } from '../workTree/disk';
import { type PathWrite, contentOf, withOwnBits } from '../workTree/pathWrite';
import { findAlwaysModified, holdsWork, readSnapshot } from '../workTree/snapshot';
import { type MergedEdits, mergeEdits } from './mergeEdits';

async function planWrites(git: Git, stash: Stash, head: Head): Promise<MergedEdits> {
  const from = (await commitAt(git, `${stash.oid}^1`))!;
  const [edits, changes, stored] = await Promise.all([
    readStashEdits(git, stash),
    diffTrees(git, from, head.oid),
    findBackupOf(git, stash),
  ]);
  const backup = stored && (await openBackup(git, stored));
  const left = new Set(backup?.left ?? edits.map(({ path }) => path));
  const saved = new Map(backup?.paths.filter(({ path }) => left.has(path)).map((each) => [each.path, each]));

  const changedFolders = new Set([...changes.keys()].flatMap(parentsOf));
  const hasChanged = (path: string): boolean =>
    changedFolders.has(path) || [path, ...parentsOf(path)].some((each) => changes.has(each));
  const asStashed = edits.map(({ path, staged, work }): PathWrite => ({
    path,
    index: asIndex(staged),
    file: contentOf(work),
  }));
  const merged = edits.some(({ path }) => hasChanged(path))
    ? await mergeEdits(git, edits, { from, to: head.oid, changes, labels: { target: placeOf(head), base: 'base' } })
    : { writes: asStashed, conflicts: [] };

  const writes = new Map(merged.writes.map((write) => [write.path, write]));
  const stashed = new Map(edits.map((edit) => [edit.path, edit]));
  for (const [path, each] of saved) {
    const write = writes.get(path);
    const file = savedContent(backup!, each);
    const wasMerged =
      hasChanged(path) || (write?.file.kind === 'blob' && !sameEntry(write.file.entry, stashed.get(path)?.work));
    if (!wasMerged && file.kind !== 'keep') writes.set(path, { path, index: each.index, file });
    else if (write) writes.set(path, withOwnBits(write, each.index[0], file.kind === 'copy' ? file.mode : undefined));
  }
  return { writes: [...writes.values()], conflicts: merged.conflicts };
}

async function requireStash(git: Git, stash: Stash): Promise<void> {
  if (!(await readStashes(git)).some(({ oid }) => oid === stash.oid)) refuse({ kind: 'gone', name: stash.message });
}

async function isClean({ git, user }: Session, head: Head): Promise<boolean> {
  const [edited, untracked, operation] = await Promise.all([
    readEditedPaths(git, head.oid),
    readUntracked(git),
    readOperation(git),
  ]);
  if (operation || untracked.length || user.unsavedFiles().length) return false;
  return (await findAlwaysModified(git, edited, await readSnapshot(git, head.oid, edited))).size === edited.length;
}

/** The stash is dropped last, and goes into the backup. */
export async function planRestoreChanges(session: Session, stash: Stash, unasked = false): Promise<Plan> {
  const { git } = session;
  await requireStash(git, stash);
  const head = await readHead(git);
  if (unasked && !(await isClean(session, head))) return done({ kind: 'cancelled' });
  const { conflicts, ...wanted } = await planWrites(git, stash, head);
  const files = wanted.writes.map(({ path }) => path);
  const snapshot = await readSnapshot(git, head.oid, files, true);
  const writes = await withClearedWay(wanted.writes, snapshot);
  const paths = writes.map(({ path }) => path);
  const overwritten = paths.filter((path) => holdsWork(path, snapshot));
  if (unasked && (conflicts.length || overwritten.length)) return done({ kind: 'cancelled' });
  saveEditors(session, paths);
  await confirmOverwrite(session, overwritten, snapshot);

  const affected: Affected = {
    ...affectedByWrites(writes),
    label: { kind: 'takeBack', target: placeOf(head) },
    head,
    snapshot,
    stashes: [{ ...stash, existed: true }],
  };
  return transaction(session, affected, async (writer): Promise<Outcome> => {
    await writer.write(writes);
    await dropStash(git, stash);
    return { kind: 'changesRestored', files, conflicts };
  });
}

/** Drops the stash into a backup, from which Undo puts it back. */
export async function planDiscardChanges(session: Session, stash: Stash): Promise<Plan> {
  const { git } = session;
  await requireStash(git, stash);
  const affected: Affected = {
    label: { kind: 'dropStash', target: placeLeftOn(stash) },
    head: await readHead(git),
    snapshot: { state: new Map(), disk: new Disk(git.root) },
    replaced: [],
    stashes: [{ ...stash, existed: true }],
  };
  return transaction(session, affected, async (): Promise<Outcome> => {
    await dropStash(git, stash);
    return { kind: 'changesDiscarded' };
  });
}
