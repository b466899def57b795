// The one way in which work goes back into the work tree, for Bring, Restore Changes, Undo and Recover. A file comes
// back byte for byte, unless the commits have changed it since. Then git merges it.
import { diffTrees } from '../../git/commands/diff';
import { SUBMODULE_MODE, asIndex, sameEntry } from '../../git/commands/entries';
import type { NewCommit } from '../../git/commands/fastImport';
import { commitAt } from '../../git/commands/head';
import { cover } from '../../git/commands/pathspecs';
import { hashFiles, inScratchTree, withScratchFolder } from '../../git/commands/scratch';
import type { Edit } from '../../git/commands/stash';
import { filterIgnored } from '../../git/commands/status';
import type { Git } from '../../git/git';
import { Disk, forEachFile, onDisk, overlaps, parentsOf, ruleFilesFor } from '../workTree/disk';
import { makeFolders, placeFile } from '../workTree/moveFile';
import { type PathWrite, needsRoom, pathsOf, withOwnBits } from '../workTree/pathWrite';
import { prepareFiles } from '../workTree/prepareFiles';
import { type Forecast, type SwitchDiff, finishMerge, forecastMerge } from './mergeEdits';

export interface Work {
  /** The commit that it was done on. */
  readonly base?: string;
  /** Each path as the user had it. */
  readonly exact: readonly PathWrite[];
  /** The same as blobs, where git has them already. */
  readonly edits?: readonly Edit[];
}

/** The writes that lay work on a commit. */
export interface WorkPlan {
  readonly writes: readonly PathWrite[];
  readonly conflicts: readonly string[];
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
        file: { kind: 'copy', source: `${git.root}/${path}`, mode: 0o644 },
      }));
    const prepared = await prepareFiles(git, folder, [...files, ...rules]);
    await makeFolders(scratch.root, [...prepared.keys()]);
    await forEachFile([...prepared], ([path, draft]) => placeFile(draft, onDisk(scratch.root, path)));
    return hashFiles(scratch, files, true);
  });
}

/** Ignored files and those of submodules stay out of git, and so count as absent. */
export async function editsOf(git: Git, base: string | undefined, writes: readonly PathWrite[]): Promise<Edit[]> {
  if (!writes.length) return [];
  const paths = pathsOf(writes);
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
    const isAsStaged =
      file.kind === 'keep' || (file.kind === 'absent' && entry?.skipWorktree) || staged?.mode === SUBMODULE_MODE;
    const work = file.kind === 'blob' ? file.entry : isAsStaged ? staged : stored.get(path);
    return (before ?? staged ?? work) ? { path, base: before, staged, work } : [];
  });
}

/** Whether the target differs from the work's base at the path, or in a file or a folder that it needs. */
function changedIn({ changes, onFrom = [], onTo = [] }: SwitchDiff): (path: string) => boolean {
  const changed = new Set([...changes.keys(), ...pathsOf(onFrom), ...pathsOf(onTo)]);
  const folders = new Set([...changed].flatMap(parentsOf));
  return (path) => folders.has(path) || [path, ...parentsOf(path)].some((each) => changed.has(each));
}

/** Work with its merge begun. There is no `forecast` if no commit has changed its files. */
export interface Begun {
  readonly work: Work;
  readonly diff: SwitchDiff;
  readonly forecast?: Forecast;
}

/** `diff` leads from the work's base to where it is to go. See `forecastMerge` for `alongside`. */
export async function beginWork(
  git: Git,
  work: Work,
  diff: SwitchDiff,
  alongside?: readonly NewCommit[],
): Promise<Begun> {
  const hasChanged = changedIn(diff);
  if (!pathsOf(work.exact).some(hasChanged)) return { work, diff };
  // A staged file may be the new name of a changed one.
  const edits =
    work.edits ??
    (await editsOf(
      git,
      work.base,
      work.exact.filter(({ path, index }) => index.length || hasChanged(path)),
    ));
  return { work: { ...work, edits }, diff, forecast: await forecastMerge(git, edits, diff, alongside) };
}

export async function finishWork(git: Git, { work, diff, forecast }: Begun): Promise<WorkPlan> {
  if (!forecast) return { writes: work.exact, conflicts: [] };
  const [{ changes }, hasChanged] = [diff, changedIn(diff)];
  const [edited, conflicts] = [new Map(work.edits!.map((edit) => [edit.path, edit])), new Set(forecast.conflicts)];
  const writes = new Map((await finishMerge(git, forecast, diff)).map((write) => [write.path, write]));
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
    if (needed.some((other) => other !== path && overlaps(path, other))) conflicts.add(path);
    else
      writes.set(path, {
        path,
        index: asIndex(changes.get(path)?.to),
        file: file.kind === 'copy' ? { ...file, isEdit: false } : file,
      });
  }
  return { writes: [...writes.values()], conflicts: [...conflicts] };
}

/** Lays saved work on the commit `to`. If git has since removed the commit that it was done on, it comes back as it was. */
export async function planWork(git: Git, work: Work, to: string | undefined, target: string): Promise<WorkPlan> {
  const isMergeable = work.exact.length && (work.base === to || !work.base || (await commitAt(git, work.base)));
  const changes = await diffTrees(git, isMergeable ? work.base : to, to);
  const exact = work.exact.filter(({ file }) => file.kind !== 'keep');
  const diff = { from: work.base, to, changes, labels: { target, base: 'base' } };
  const { writes, conflicts } = await finishWork(git, await beginWork(git, { ...work, exact }, diff));
  // Where the file is not ours to write, only a version that was staged goes back into the index.
  const indexOnly = work.exact
    .filter(({ file }) => file.kind === 'keep')
    .map((write) =>
      write.isStaged || !changes.has(write.path) ? write : { ...write, index: asIndex(changes.get(write.path)!.to) },
    );
  return { writes: [...indexOnly, ...writes], conflicts };
}
