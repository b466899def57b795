// Takes the files, the index and the refs back to a backup, for Undo and after a failure alike.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { moveBranch } from '../../git/commands/branches';
import { writeLocalValues } from '../../git/commands/config';
import { diffTrees } from '../../git/commands/diff';
import { type Entry, asIndex, refreshIndex } from '../../git/commands/entries';
import { pointHead, readHead, sameHead } from '../../git/commands/head';
import { OPERATION_FILES } from '../../git/commands/operation';
import { dropStash, storeStash } from '../../git/commands/stash';
import type { Git } from '../../git/git';
import type { Head } from '../../resolve/catalog';
import { forEachFile } from '../workTree/disk';
import { readSnapshot, withClearedWay } from '../workTree/snapshot';
import { type PathWrite, cleanWrite, writePaths } from '../workTree/writePaths';
import { type Affected, copyOperation } from './capture';
import { remainderOf, reviveObjects, savedContent } from './content';
import { type Backup, type Label, OPERATION, type SavedPath } from './format';
import { type RefRollback, planRefRollback } from './rollbackRefs';

/** The way back to a backup from the repository as it is now. */
export interface Rollback extends RefRollback {
  readonly backup: Backup;
  readonly head: Head;
  readonly writes: readonly PathWrite[];
  readonly affected: Affected;
}

/** If the branch has moved on since the backup, only the user's own work is laid over it. */
function savedWrite(backup: Backup, saved: SavedPath, committed: Entry | undefined, sameCommit: boolean): PathWrite {
  const { path, index, staged, edited } = saved;
  if (!sameCommit && !staged && !edited) return cleanWrite(path, committed);
  return { path, index: sameCommit || staged ? index : asIndex(committed), file: savedContent(backup, saved) };
}

/** Plans the way back without git's checkout, which would refuse exactly the half-done states that most need it. */
export async function planRollback(git: Git, backup: Backup, label: Label): Promise<Rollback> {
  await reviveObjects(git, backup);
  const head = await readHead(git);
  const refs = await planRefRollback(git, backup, head);
  const { target, branches, config, stashes } = refs;
  const orphanTree = [backup.movedTo, backup.head].find((each) => each?.branch === head.branch)?.tree;
  const fromTree = head.oid ?? orphanTree;
  const changes = await diffTrees(
    git,
    fromTree,
    target.oid ?? target.tree ?? (sameHead(head, target) ? fromTree : undefined),
  );

  const saved = new Map(backup.paths.map((each) => [each.path, each]));
  const paths = [...new Set([...saved.keys(), ...changes.keys()])];
  const snapshot = await readSnapshot(git, fromTree, paths, true);
  const wanted = paths.map((path) => {
    const committed = changes.has(path) ? changes.get(path)!.to : snapshot.state.get(path)?.head;
    return saved.has(path)
      ? savedWrite(backup, saved.get(path)!, committed, target.oid === backup.head.oid)
      : cleanWrite(path, committed);
  });
  const cleared = await withClearedWay(wanted, snapshot);
  const writes = (await forEachFile(cleared, (write) => remainderOf(write, snapshot))).flat();

  const moves = !sameHead(head, target);
  const released = [
    ...branches.map(({ before }) => before),
    moves && head.branch === undefined ? head.oid : undefined,
  ].flatMap((tip) => tip ?? []);
  const affected: Affected = {
    label,
    head: head.oid ? head : { ...head, tree: fromTree },
    movedTo: moves ? target : undefined,
    branches,
    config,
    stashes,
    operation: backup.operation,
    snapshot,
    paths: cleared.map(({ path }) => path),
    released,
  };
  return { ...refs, backup, head, writes, affected };
}

export function changesNothing({ writes, affected, branches, config, stashes, backup }: Rollback): boolean {
  return !affected.movedTo && !backup.operation && [writes, branches, config, stashes].every((list) => !list.length);
}

export async function applyRollback(
  git: Git,
  { backup, head, target, writes, branches, config, stashes }: Rollback,
): Promise<void> {
  const reason = 'guided checkout: undo';
  for (const stash of stashes) if (!stash.existed) await storeStash(git, stash);
  await writePaths(git, writes);
  for (const { name, before, after } of branches) if (after) await moveBranch(git, name, before, after, reason);
  if (head.branch !== target.branch || (target.branch === undefined && head.oid !== target.oid))
    await pointHead(git, head, target);
  for (const { name, before, after } of branches) if (!after) await moveBranch(git, name, before, after, reason);
  for (const { key, before, after } of config) await writeLocalValues(git, key, before, after);
  for (const stash of stashes) if (stash.existed) await dropStash(git, stash);
  if (backup.operation) {
    for (const name of OPERATION_FILES) await rm(join(git.gitDir, name), { recursive: true, force: true });
    await copyOperation(join(backup.folder, OPERATION), git.gitDir);
  }
  if (writes.length) await refreshIndex(git);
}
