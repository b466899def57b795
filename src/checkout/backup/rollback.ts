// Takes the files, the index and the refs back to a backup, for Undo and after a failure alike.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { moveBranch } from '../../git/commands/branches';
import { isWhole } from '../../git/commands/commits';
import { writeLocalValues } from '../../git/commands/config';
import { diffTrees } from '../../git/commands/diff';
import { type Entry, asIndex, refreshIndex } from '../../git/commands/entries';
import { pointHead, readHead, sameHead } from '../../git/commands/head';
import { MESSAGE_FILES, OPERATION_FILES, STATE_FILES, writeOperationRefs } from '../../git/commands/operation';
import { dropStash, readStashEdits, storeStash } from '../../git/commands/stash';
import type { Git } from '../../git/git';
import type { Head } from '../../resolve/catalog';
import { withClearedWay } from '../workTree/collisions';
import { type PathWrite, cleanWrite, contentOf, replacedBy } from '../workTree/pathWrite';
import { readSnapshot } from '../workTree/snapshot';
import { type Affected, copyGitFiles } from './capture';
import { openBackup, remainderOf, savedContent } from './content';
import { type Backup, type Label, OPERATION, type SavedPath, isUserWork } from './format';
import { type RefRollback, planRefRollback } from './rollbackRefs';
import { leftStashOf } from './store';

/** The way back to a backup from the repository as it is now. */
export interface Rollback extends RefRollback {
  readonly backup: Backup;
  readonly head: Head;
  readonly writes: readonly PathWrite[];
  readonly affected: Affected;
}

/** If the branch has moved on since the backup, only the user's own work is laid over it. */
function savedWrite(backup: Backup, saved: SavedPath, committed: Entry | undefined, sameCommit: boolean): PathWrite {
  const { path, index, staged } = saved;
  if (!sameCommit && !isUserWork(saved)) return cleanWrite(path, committed);
  return { path, index: sameCommit || staged ? index : asIndex(committed), file: savedContent(backup, saved) };
}

/** Format 1 let Leave skip a file's backup, since the stash has it. */
async function withSkippedFromStash(
  git: Git,
  backup: Backup,
  writes: readonly PathWrite[],
): Promise<readonly PathWrite[]> {
  const stash = leftStashOf(backup);
  const skipped = new Set(backup.paths.filter(({ file }) => file.kind === 'skipped').map(({ path }) => path));
  if (!stash || !skipped.size || !(await isWhole(git, stash.oid))) return writes;
  const stashed = new Map((await readStashEdits(git, stash)).map(({ path, work }) => [path, work]));
  return writes.map((write) =>
    skipped.has(write.path) && stashed.has(write.path) ? { ...write, file: contentOf(stashed.get(write.path)) } : write,
  );
}

/** Plans the way back without git's checkout, which would refuse exactly the half-done states that most need it. */
export async function planRollback(git: Git, stored: Backup, label: Label): Promise<Rollback> {
  const backup = await openBackup(git, stored);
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
  const writes = await remainderOf(
    await withClearedWay(await withSkippedFromStash(git, backup, wanted), snapshot),
    snapshot,
  );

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
    replaced: replacedBy(writes),
    paths: [...paths, ...writes.map(({ path }) => path)],
    released,
  };
  return { ...refs, backup, head, writes, affected };
}

export function changesNothing({ writes, affected, branches, config, stashes, backup }: Rollback): boolean {
  return !affected.movedTo && !backup.operation && [writes, branches, config, stashes].every((list) => !list.length);
}

/** Format 1 has an operation's refs among its files. */
async function restoreOperation(git: Git, { folder, operation, operationRefs }: Backup): Promise<void> {
  const files = !operation ? MESSAGE_FILES : operationRefs ? STATE_FILES : OPERATION_FILES;
  for (const name of files) await rm(join(git.gitDir, name), { recursive: true, force: true });
  await copyGitFiles(join(folder, OPERATION), git.gitDir, files);
  if (operationRefs) await writeOperationRefs(git, operationRefs);
}

/** `writeFiles` carries out the rollback's writes. A stash is dropped only once its files are back. */
export async function applyRollback(git: Git, rollback: Rollback, writeFiles: () => Promise<unknown>): Promise<void> {
  const { backup, head, target, writes, branches, config, stashes } = rollback;
  const reason = 'guided checkout: undo';
  for (const stash of stashes) if (!stash.existed) await storeStash(git, stash);
  await writeFiles();
  for (const { name, before, after } of branches) if (after) await moveBranch(git, name, before, after, reason);
  if (head.branch !== target.branch || (target.branch === undefined && head.oid !== target.oid))
    await pointHead(git, head, target);
  for (const { name, before, after } of branches) if (!after) await moveBranch(git, name, before, after, reason);
  for (const { key, before, after } of config) await writeLocalValues(git, key, before, after);
  for (const stash of stashes) if (stash.existed) await dropStash(git, stash);
  const hasMessages = backup.format > 1 && rollback.affected.movedTo !== undefined;
  if (backup.operation || hasMessages) await restoreOperation(git, backup);
  if (writes.length) await refreshIndex(git);
}
