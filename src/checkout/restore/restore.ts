// Plans the restore of files or hunks. `git restore` always overwrites by force, so git only makes the files, and they are
// put in place like any others.
import { asIndex, literal, readIndex, withMarksOf } from '../../git/commands/entries';
import { objectAt } from '../../git/commands/head';
import { recreateConflicts } from '../../git/commands/merge';
import { type Hunk, filterStaged, readHunks, revertHunks } from '../../git/commands/patch';
import { copyIndex, inScratchTree } from '../../git/commands/scratch';
import { isUnmerged } from '../../git/commands/status';
import type { Restore } from '../../resolve/action';
import type { Plan } from '../plan';
import { filterUnsaved, saveEditors } from '../checks/checks';
import type { Outcome } from '../outcome';
import type { Session } from '../session';
import { Disk, forEachFile, onDisk, parentsOf, ruleFilesFor } from '../workTree/disk';
import { requireReadable } from '../workTree/interference';
import { copyExactly, makeFolders } from '../workTree/moveFile';
import { KEEP, type PathWrite, contentOf, pathsOf } from '../workTree/pathWrite';
import { type Snapshot, stampFiles } from '../workTree/snapshot';
import { describeChanges, describeFile } from '../workTree/userWork';
import { type RestorePreview, previewRestore } from './restorePreview';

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
      file: action.worktree && !stays ? contentOf(entry) : KEEP,
    };
  });
}

/** With the files and sides of the conflicts that git makes again. */
async function withConflicts(
  session: Session,
  action: Restore,
  { changed }: RestorePreview,
  writes: readonly PathWrite[],
): Promise<PathWrite[]> {
  const folder = await session.scratchFolder();
  const { root, index } = await recreateConflicts(session.git, folder, [...changed.keys()], action.conflictStyle);
  const made = await new Disk(root).load([...changed.keys()]);
  return writes.map(({ path, ...write }): PathWrite => {
    if (!changed.has(path)) return { path, ...write };
    const sides = index.get(path)?.[0]?.stage ? index.get(path)! : write.index;
    return {
      path,
      index: sides,
      file: made.hasFile(path) ? describeFile(path, made, true) : KEEP,
    };
  });
}

/** A patch can neither start from nor change a conflict in the index, nor put a file where something else stands. */
function canPatch(path: string, action: Restore, { state, disk }: Snapshot): boolean {
  const known = state.get(path);
  if (known?.index.length) return !isUnmerged(known) || (action.source !== undefined && action.worktree);
  return !action.worktree || !disk.isOccupied(path);
}

/** Git patches copies of the index and the files. `staged` are those of the hunks that leave the index too. */
async function patchedWrites(
  session: Session,
  { worktree }: Restore,
  hunks: readonly Hunk[],
  staged: readonly Hunk[],
  { state, disk }: Snapshot,
): Promise<PathWrite[]> {
  const { git } = session;
  const [paths, folder] = [[...new Set(pathsOf(hunks))], await session.scratchFolder()];
  const scratch = await inScratchTree(git, folder);
  await copyIndex(git, folder);
  if (staged.length) await revertHunks(scratch, staged, 'index');
  // The attributes say how a file becomes the text that the patch is for.
  const copied = [...new Set([...paths, ...ruleFilesFor(paths, '.gitattributes')])].filter(
    (path) => worktree && disk.hasFile(path),
  );
  await makeFolders(scratch.root, copied);
  await forEachFile(copied, (path) =>
    copyExactly(onDisk(git.root, path), onDisk(scratch.root, path), disk.stat(path)!),
  );
  if (worktree) await revertHunks(scratch, hunks, 'worktree');
  const [patched, index] = [await new Disk(scratch.root).load(paths), await readIndex(scratch, paths.map(literal))];
  return paths.map((path) => {
    const known = state.get(path)?.index ?? [];
    return {
      path,
      index: known[0]?.intentToAdd && index.has(path) ? known : (index.get(path) ?? []),
      file: worktree ? describeFile(path, patched) : KEEP,
    };
  });
}

async function chooseHunks(
  session: Session,
  action: Restore,
  preview: RestorePreview,
): Promise<readonly Hunk[] | Outcome> {
  const { git, user } = session;
  const hunks: Hunk[] = [];
  for (const path of preview.changed.keys()) {
    if (canPatch(path, action, preview.snapshot))
      hunks.push(...(await readHunks(git, path, preview.tree, !action.worktree)));
  }
  if (!hunks.length) return { kind: 'unchanged' };
  const chosen = await session.once(hunks, () => user.hunks(hunks));
  return chosen.length ? chosen : { kind: 'cancelled' };
}

export async function planRestore(session: Session, action: Restore): Promise<Plan | Outcome> {
  const { git } = session;
  const { head, config } = await session.read();
  const { source } = action;
  const preview = await session.remember(
    ['restore', head, source && (await objectAt(git, source.rev))],
    () => previewRestore(git, action, head, config.ignoreCase),
    (known) => known.snapshot.isCurrent(),
  );
  const { snapshot, matched, changed, displaced, losing, skipped } = preview;
  await requireReadable(losing, snapshot.disk);
  const planFor = async (
    writes: readonly PathWrite[],
    files: readonly string[],
    indexKept?: boolean,
  ): Promise<Plan> => ({
    label: { kind: 'restore', from: source?.name, count: files.length },
    head,
    changes: await describeChanges(git, config, new Map(writes.map((write) => [write.path, write])), snapshot),
    snapshot,
    runsHook: !action.patch,
    outcome: {
      kind: 'restored',
      files,
      added: pathsOf(
        writes.filter(({ path, file }) => ['blob', 'copy', 'link'].includes(file.kind) && !snapshot.disk.hasFile(path)),
      ),
      deleted: pathsOf(writes.filter(({ path, file }) => file.kind === 'absent' && snapshot.disk.hasFile(path))),
      indexKept,
      skipped: skipped.length && !action.patch ? skipped : undefined,
    },
  });
  const written = action.worktree ? [...matched, ...displaced] : [];

  if (action.patch) {
    saveEditors(session, written);
    const hunks = await chooseHunks(session, action, preview);
    if ('kind' in hunks) return hunks;
    const staged = action.staged ? await filterStaged(git, hunks) : [];
    const writes = await patchedWrites(session, action, hunks, staged, snapshot);
    return planFor(writes, pathsOf(writes), action.staged && staged.length < hunks.length);
  }
  const unsaved = filterUnsaved(session, written);
  const files = [...new Set([...losing, ...unsaved])].sort();
  if (files.length)
    await session.ask(
      { kind: 'restore', target: source?.name ?? '', files, unsaved, choices: ['discard'] },
      stampFiles(files, snapshot),
    );
  if (!changed.size)
    return skipped.length ? { kind: 'restored', files: [], added: [], deleted: [], skipped } : { kind: 'unchanged' };
  const writes = restoreWrites(action, preview);
  const all = action.side === 'conflict' ? await withConflicts(session, action, preview, writes) : writes;
  return planFor(all, [...changed.keys()]);
}
