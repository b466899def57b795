// The one way in which work goes back into the work tree, for Bring, Restore Changes, Undo and Recover. A file comes
// back byte for byte, unless the commits have changed it since. Then git merges it.
import { diffTrees } from '../../git/commands/diff';
import { SUBMODULE_MODE, asIndex, sameEntry } from '../../git/commands/entries';
import type { NewCommit } from '../../git/commands/fastImport';
import { cover } from '../../git/commands/pathspecs';
import { hashFiles, inScratchTree, withScratchFolder } from '../../git/commands/scratch';
import type { Edit } from '../../git/commands/stash';
import { filterIgnored } from '../../git/commands/status';
import type { Git } from '../../git/git';
import { Disk, forEachFile, onDisk, parentsOf, ruleFilesFor } from '../workTree/disk';
import { makeFolders, placeFile } from '../workTree/moveFile';
import { type PathWrite, needsRoom, withOwnBits } from '../workTree/pathWrite';
import { prepareFiles } from '../workTree/prepareFiles';
import type { MergeLabels } from './labels';
import { type MergedEdits, type SwitchDiff, mergeEdits } from './mergeEdits';

export interface Work {
  /** The commit that it was done on. */
  readonly base?: string;
  /** Each path as the user had it. */
  readonly exact: readonly PathWrite[];
  /** The same as blobs, where git has them already. */
  readonly edits?: readonly Edit[];
}

/** The writes that lay work on the commit `diff.to`. */
export interface WorkPlan extends MergedEdits {
  readonly work: Work;
  readonly diff: SwitchDiff;
}

/** Stores saved files as `git add` would store them from their places. */
function storeSaved(git: Git, files: readonly PathWrite[]): ReturnType<typeof hashFiles> {
  return withScratchFolder(git, async (folder) => {
    const [scratch, disk] = [await inScratchTree(git, folder), new Disk(git.root)];
    const rules = ruleFilesFor(
      files.map(({ path }) => path),
      '.gitattributes',
    )
      .filter((path) => disk.stat(path)?.isFile() && !files.some((file) => file.path === path))
      .map((path): PathWrite => ({
        path,
        index: [],
        file: { kind: 'copy', from: onDisk(git.root, path), mode: 0o644 },
      }));
    const prepared = await prepareFiles(git, folder, [...files, ...rules]);
    await makeFolders(scratch.root, [...prepared.keys()]);
    await forEachFile([...prepared], ([path, draft]) => placeFile(draft, onDisk(scratch.root, path)));
    return hashFiles(scratch, files, true);
  });
}

/** Ignored files and those of submodules stay out of git, and so count as absent. */
async function editsOf(git: Git, base: string | undefined, writes: readonly PathWrite[]): Promise<Edit[]> {
  const paths = writes.map(({ path }) => path);
  const committed = await diffTrees(git, undefined, base, cover([...paths, ...paths.flatMap(parentsOf)]));
  const isInSubmodule = (path: string): boolean =>
    parentsOf(path).some((parent) => committed.get(parent)?.to?.mode === SUBMODULE_MODE);
  const own = writes.filter(({ path }) => !isInSubmodule(path));
  const ignored = new Set(
    await filterIgnored(
      git,
      own.filter(({ index }) => !index.length).map(({ path }) => path),
    ),
  );
  const files = own.filter(({ path, file }) => (file.kind === 'copy' || file.kind === 'link') && !ignored.has(path));
  const stored = await storeSaved(git, files);
  return own.flatMap(({ path, index: [entry], file }) => {
    const before = committed.get(path)?.to;
    const staged = entry?.stage ? before : entry?.intentToAdd ? undefined : entry;
    const isAsStaged = file.kind === 'keep' || staged?.mode === SUBMODULE_MODE;
    const work = file.kind === 'blob' ? file.entry : isAsStaged ? staged : stored.get(path);
    return (before ?? staged ?? work) ? { path, base: before, staged, work } : [];
  });
}

export async function diffFor(
  git: Git,
  { base }: Work,
  to: string | undefined,
  labels: MergeLabels,
): Promise<SwitchDiff> {
  return { from: base, to, changes: await diffTrees(git, base, to), labels };
}

/** `diff` leads from the work's base to where it is to go. See `mergeChanges` for `alongside`. */
export async function planWork(
  git: Git,
  work: Work,
  diff: SwitchDiff,
  alongside?: readonly NewCommit[],
): Promise<WorkPlan> {
  const { changes } = diff;
  const changedFolders = new Set([...changes.keys()].flatMap(parentsOf));
  const hasChanged = (path: string): boolean =>
    changedFolders.has(path) || [path, ...parentsOf(path)].some((each) => changes.has(each));
  if (!work.exact.some(({ path }) => hasChanged(path))) return { work, diff, writes: work.exact, conflicts: [] };

  // A staged file may be the new name of a changed one.
  const edits =
    work.edits ??
    (await editsOf(
      git,
      work.base,
      work.exact.filter(({ path, index }) => index.length || hasChanged(path)),
    ));
  const merged = await mergeEdits(git, edits, diff, alongside);
  const [edited, conflicts] = [new Map(edits.map((edit) => [edit.path, edit])), new Set(merged.conflicts)];
  const writes = new Map(merged.writes.map((write) => [write.path, write]));
  const unfit: PathWrite[] = [];
  for (const own of work.exact) {
    const { path, index, file } = own;
    const write = writes.get(path);
    const isRewritten = write?.file.kind === 'blob' && !sameEntry(write.file.entry, edited.get(path)?.work);
    if (!hasChanged(path) && !isRewritten && !conflicts.has(path)) writes.set(path, own);
    else if (write) writes.set(path, withOwnBits(write, index[0], 'mode' in file ? file.mode : undefined));
    else if (!edited.has(path) && !index.length && file.kind !== 'absent') unfit.push(own);
  }
  // An ignored file replaces what the commit now has there. Where the merge needs the place, it stays in the backup.
  const needed = [...writes.values()].filter((write) => needsRoom(write) || write.index.length).map(({ path }) => path);
  for (const { path, file } of unfit) {
    if (needed.some((other) => other.startsWith(`${path}/`) || path.startsWith(`${other}/`))) conflicts.add(path);
    else
      writes.set(path, {
        path,
        index: asIndex(changes.get(path)?.to),
        file: file.kind === 'copy' ? { ...file, isEdit: false } : file,
      });
  }
  return { ...merged, work, diff, writes: [...writes.values()], conflicts: [...conflicts] };
}
