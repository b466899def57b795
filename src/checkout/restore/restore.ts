// Restores files or hunks: check, ask, back up, apply. `git restore` always overwrites by force, so git only makes the
// files, and they are put in place like any others.
import { asIndex, literal, readIndex, withMarksOf } from '../../git/commands/entries';
import { hasCheckoutHook, runCheckoutHook } from '../../git/commands/hooks';
import { recreateConflicts } from '../../git/commands/merge';
import { type Hunk, filterStaged, readHunks, revertHunks } from '../../git/commands/patch';
import { inScratchTree, withScratchFolder } from '../../git/commands/scratch';
import { isUnmerged } from '../../git/commands/status';
import type { Git } from '../../git/git';
import type { Restore } from '../../resolve/action';
import { type Affected, affectedByWrites } from '../backup/capture';
import { transaction } from '../backup/transaction';
import { saveEditors } from '../checks/checks';
import { reportHook } from '../hookReport';
import type { Outcome } from '../outcome';
import { type Plan, type Session, done } from '../session';
import { Disk, forEachFile, onDisk, parentsOf, ruleFilesFor } from '../workTree/disk';
import { copyExactly, makeFolders } from '../workTree/moveFile';
import { type PathWrite, contentOf } from '../workTree/pathWrite';
import { type Snapshot, stampFiles } from '../workTree/snapshot';
import { type RestorePreview, previewRestore } from './restorePreview';

function affectedBy(action: Restore, { head, snapshot }: RestorePreview, paths: readonly string[]): Affected {
  const label = { kind: 'restore', target: action.source?.name } as const;
  return { label, head, snapshot, paths, replaced: action.worktree ? paths : [] };
}

function restoreWrites(action: Restore, { changed, displaced, snapshot }: RestorePreview): PathWrite[] {
  const folders = new Set([...changed].flatMap(([path, entry]) => (entry ? parentsOf(path) : [])));
  return [...displaced.map((path) => [path, undefined] as const), ...changed].map(([path, entry]): PathWrite => {
    const index = snapshot.state.get(path)?.index ?? [];
    const isOnlySparse = Boolean(index[0]?.skipWorktree) && !snapshot.disk.stat(path) && action.worktree;
    // As in git, a conflicted file that the source lacks only leaves the index, unless its place is needed.
    const isDropped = !entry && action.source !== undefined && isUnmerged(snapshot.state.get(path));
    const stays =
      isDropped && changed.has(path) && !folders.has(path) && !parentsOf(path).some((parent) => changed.get(parent));
    return {
      path,
      index: action.staged && action.source ? withMarksOf(asIndex(entry), isOnlySparse ? undefined : index[0]) : index,
      file: action.worktree && !stays ? contentOf(entry) : { kind: 'keep' },
    };
  });
}

/** With the files and sides of the conflicts that git makes again, below `folder`. */
async function withConflicts(
  git: Git,
  folder: string,
  action: Restore,
  { changed }: RestorePreview,
  writes: readonly PathWrite[],
): Promise<PathWrite[]> {
  const { root, index } = await recreateConflicts(git, folder, [...changed.keys()], action.conflictStyle);
  const made = await new Disk(root).load([...changed.keys()]);
  return writes.map(({ path, ...write }): PathWrite => {
    if (!changed.has(path)) return { path, ...write };
    const sides = index.get(path)?.[0]?.stage ? index.get(path)! : write.index;
    return {
      path,
      index: sides,
      file: made.hasFile(path) ? { kind: 'move', from: onDisk(root, path) } : { kind: 'keep' },
    };
  });
}

/** A patch can neither start from nor change a conflict in the index, nor put a file where something else stands. */
function canPatch(path: string, action: Restore, { state, disk }: Snapshot): boolean {
  const known = state.get(path);
  if (known?.index.length) return !isUnmerged(known) || (action.source !== undefined && action.worktree);
  return !action.worktree || !disk.isOccupied(path);
}

/** Git patches copies of the files, below `folder`. */
async function patchedWrites(
  git: Git,
  folder: string,
  hunks: readonly Hunk[],
  { snapshot }: RestorePreview,
): Promise<PathWrite[]> {
  const paths = [...new Set(hunks.map(({ path }) => path))];
  const scratch = await inScratchTree(git, folder);
  // The attributes say how a file becomes the text that the patch is for.
  const rules = ruleFilesFor(paths, '.gitattributes');
  const copied = [...new Set([...paths, ...rules])].filter((path) => snapshot.disk.hasFile(path));
  await makeFolders(scratch.root, copied);
  await forEachFile(copied, (path) =>
    copyExactly(onDisk(git.root, path), onDisk(scratch.root, path), snapshot.disk.stat(path)!),
  );
  await revertHunks(scratch, hunks, 'worktree');
  const patched = await new Disk(scratch.root).load(paths);
  const index = await readIndex(git, paths.map(literal));
  return paths.map((path) => ({
    path,
    index:
      snapshot.state.get(path)?.index[0]?.intentToAdd && index.has(path)
        ? snapshot.state.get(path)!.index
        : (index.get(path) ?? []),
    file: patched.hasFile(path) ? { kind: 'move', from: onDisk(scratch.root, path) } : { kind: 'absent' },
  }));
}

async function planHunks(session: Session, action: Restore, preview: RestorePreview): Promise<Plan> {
  const { git, user } = session;
  const hunks: Hunk[] = [];
  for (const path of preview.changed.keys()) {
    if (canPatch(path, action, preview.snapshot))
      hunks.push(...(await readHunks(git, path, preview.tree, !action.worktree)));
  }
  if (!hunks.length) return done({ kind: 'unchanged' });
  const chosen = await session.once(hunks, () => user.hunks(hunks));
  if (!chosen.length) return done({ kind: 'cancelled' });
  const files = [...new Set(chosen.map(({ path }) => path))];
  const staged = action.staged ? await filterStaged(git, chosen) : [];
  return transaction(session, affectedBy(action, preview, files), async (writer): Promise<Outcome> => {
    if (staged.length) await revertHunks(git, staged, 'index');
    if (action.worktree)
      await withScratchFolder(git, async (folder) => writer.write(await patchedWrites(git, folder, chosen, preview)));
    await writer.refresh();
    return { kind: 'restored', files, indexKept: action.staged && staged.length < chosen.length };
  });
}

export async function planRestore(session: Session, action: Restore): Promise<Plan> {
  const { git } = session;
  const position = await session.readPosition(action.source?.rev, 'tree');
  const { ignoreCase } = await session.readConfig();
  const preview = await session.reuse(['restore', position], () => previewRestore(git, action, position, ignoreCase));
  const { head, snapshot, matched, changed, displaced, losing, skipped } = preview;
  if (action.worktree) saveEditors(session, [...matched, ...displaced]);
  if (action.patch) return planHunks(session, action, preview);
  if (!changed.size) return done(skipped.length ? { kind: 'restored', files: [], skipped } : { kind: 'unchanged' });
  if (losing.length) {
    const target = action.source?.name ?? '';
    await session.ask({ kind: 'restore', target, files: losing, choices: ['discard'] }, stampFiles(losing, snapshot));
  }
  const files = [...changed.keys()];
  const writes = restoreWrites(action, preview);
  const write = await transaction(
    session,
    { ...affectedBy(action, preview, []), ...affectedByWrites(writes) },
    async (writer) => {
      if (action.side !== 'conflict') await writer.write(writes);
      else
        await withScratchFolder(git, async (folder) =>
          writer.write(await withConflicts(git, folder, action, preview, writes)),
        );
      await writer.refresh();
    },
  );
  return async () => {
    await write();
    const hasHook = hasCheckoutHook(position, await session.readConfig());
    const hook = await reportHook(git, hasHook ? await runCheckoutHook(git, position, head, 'files') : undefined);
    return { kind: 'restored', files, ...(skipped.length > 0 && { skipped }), ...hook };
  };
}
