// The only code that changes the user's files. It takes a file into a backup, then puts the new one where nothing is.
// A file that has been saved since the snapshot stays as it is, and is reported.
import { type PathLike, type Stats, constants } from 'node:fs';
import { chmod, copyFile, mkdir, symlink, utimes, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { asIndex, markIndex, sameIndex, writeIndex } from '../../git/commands/entries';
import { checkOutInto, withScratchFolder, withWorkTree } from '../../git/commands/scratch';
import type { Git } from '../../git/git';
import { encodeName } from '../../git/records';
import { Disk, forEachFile, isSameVersion, onDisk, parentsOf, statOf } from './disk';
import { flushFolders, makeFolders, placeFile, removeEmptied, removeIfEmpty, takeFiles } from './moveFile';
import { type FileContent, type PathWrite, needsRoom, replacedBy } from './pathWrite';
import type { Snapshot } from './snapshot';

/** Files were saved after they were looked at, so the action has to start over. */
export class SavedMeanwhile extends Error {
  constructor(readonly files: readonly string[]) {
    super(files.join(', '));
  }
}

const isExecutable = (mode: number): boolean => (mode & 0o100) !== 0;

/** Makes each new file below `folder`, so that a failing filter or a slow download comes before anything is missing. */
async function prepareFiles(git: Git, folder: string, writes: readonly PathWrite[]): Promise<Map<string, PathLike>> {
  const blobs = writes.flatMap(({ path, file }) =>
    file.kind === 'blob' ? [{ path, index: asIndex(file.entry) }] : [],
  );
  const blobRoot = await checkOutInto(git, folder, blobs);
  const prepared = new Map<string, PathLike>();
  await forEachFile([...writes.entries()], async ([number, { path, file }]) => {
    const draft =
      file.kind === 'blob' ? onDisk(blobRoot, path) : file.kind === 'move' ? file.from : join(folder, `${number}`);
    if (file.kind === 'link') {
      await symlink(encodeName(file.target), draft);
    } else if (file.kind === 'copy') {
      await copyFile(file.from, draft, constants.COPYFILE_FICLONE);
      // Some systems copy the old time, and a build would then take the file for unchanged.
      await utimes(draft, new Date(), new Date());
      await chmod(draft, file.mode);
    } else if (file.kind === 'blob' && file.mode !== undefined) {
      if (file.entry.mode === (isExecutable(file.mode) ? '100755' : '100644')) await chmod(draft, file.mode);
    }
    if (['blob', 'move', 'link', 'copy'].includes(file.kind)) prepared.set(path, draft);
  });
  return prepared;
}

export class FileWriter {
  /** Taken files that proved newer than the snapshot, and could not go back because of a still newer one. */
  readonly stranded = new Set<string>();
  private readonly placed = new Map<string, Stats | undefined>();

  /** Taken files go below `into`. With `holdsWork`, their names there are flushed before anything replaces them. */
  constructor(
    private readonly git: Git,
    private readonly snapshot: Snapshot,
    private readonly into: string,
    private readonly holdsWork: boolean,
  ) {}

  /** Whether the file is still the one that this writer put there. */
  wrote(path: string, disk: Disk): boolean {
    return this.placed.has(path) && isSameVersion(this.placed.get(path), disk.stat(path));
  }

  /** Writes all, or throws. */
  async write(writes: readonly PathWrite[]): Promise<void> {
    const saved = await this.writeAround(writes, true);
    if (saved.length) throw new SavedMeanwhile(saved);
  }

  /** Writes all but the files that have been saved since, and returns those. */
  async writeAround(writes: readonly PathWrite[], stopAtSave = false): Promise<string[]> {
    const { git } = this;
    const saved = new Set<string>();
    const arriving = writes.filter(needsRoom);
    // New attributes must be in place before git can apply them to the other files.
    const hasAttributes = replacedBy(writes).some((path) => basename(path) === '.gitattributes');
    const [early, late] = hasAttributes
      ? [arriving.filter(({ file }) => file.kind !== 'blob'), arriving.filter(({ file }) => file.kind === 'blob')]
      : [arriving, []];
    await withScratchFolder(git, async (folder) => {
      const prepared = await prepareFiles(git, folder, early);
      // The index goes first: if it is locked, no file has changed yet.
      await writeIndex(
        git,
        writes.filter((write) => this.changesIndex(write)),
      );
      await this.take(writes, saved);
      if (stopAtSave && saved.size) return;
      await this.place(early, prepared, saved);
      await this.place(late, await prepareFiles(git, folder, late), saved);
      await this.mark(writes.filter((write) => this.changesIndex(write)));
    });
    return [...saved];
  }

  /** An entry is also written for a new file, or git would judge that by the old one's size. */
  private changesIndex(write: PathWrite): boolean {
    const before = this.snapshot.state.get(write.path)?.index ?? [];
    return !sameIndex(before, write.index) || (needsRoom(write) && before[0]?.stage === 0);
  }

  private async take(writes: readonly PathWrite[], saved: Set<string>): Promise<void> {
    const { into, snapshot } = this;
    const { root } = this.git;
    const paths = replacedBy(writes).filter((path) => snapshot.disk.hasFile(path));
    const taken = await takeFiles(snapshot.disk, paths, into);
    const changed = paths.filter((path) => !isSameVersion(snapshot.disk.stat(path), taken.get(path)));
    await forEachFile(changed, async (path) => {
      saved.add(path);
      if (taken.get(path) && !(await placeFile(onDisk(into, path), onDisk(root, path)))) this.stranded.add(path);
    });
    if (this.holdsWork) await flushFolders(into, paths);

    await this.removeFolders(writes);
  }

  /** Removes the folders that are in a path's place, and those that removed files leave empty. */
  private async removeFolders(writes: readonly PathWrite[]): Promise<void> {
    const { disk } = this.snapshot;
    const pathsOf = (kind: FileContent['kind']): string[] =>
      writes.filter(({ file }) => file.kind === kind).map(({ path }) => path);
    const needed = new Set([...pathsOf('folder'), ...writes.filter(needsRoom).flatMap(({ path }) => parentsOf(path))]);
    for (const path of replacedBy(writes))
      if (disk.hasFolder(path) && !needed.has(path)) await removeIfEmpty(disk.root, path);
    const removed = pathsOf('absent').filter((path) => disk.stat(path));
    await removeEmptied(disk.root, removed, new Set([...needed, ...pathsOf('vacant').flatMap(parentsOf)]));
  }

  private async place(
    writes: readonly PathWrite[],
    prepared: ReadonlyMap<string, PathLike>,
    saved: Set<string>,
  ): Promise<void> {
    const { root } = this.git;
    const now = await new Disk(root).load(writes.map(({ path }) => path));
    for (const { path, file } of writes) {
      if (now.hasFile(path) || now.fileAbove(path) !== undefined) saved.add(path);
      else if (file.kind === 'folder') await mkdir(onDisk(root, path), { recursive: true });
      else if (now.hasFolder(path)) await removeIfEmpty(root, path);
    }
    const paths = [...prepared.keys()].filter((path) => !saved.has(path));
    await makeFolders(root, paths);
    await forEachFile(paths, async (path) => {
      const stats = statOf(prepared.get(path)!);
      if (await placeFile(prepared.get(path)!, onDisk(root, path))) this.placed.set(path, stats);
      else saved.add(path);
    });
  }

  /** Git only marks a path as to be added while a file is there, so one that was deleted since gets a stand-in elsewhere. */
  private async mark(writes: readonly PathWrite[]): Promise<void> {
    const { git } = this;
    const now = new Disk(git.root);
    const standIns = writes.filter(({ path, index }) => index[0]?.intentToAdd && !now.hasFile(path));
    await markIndex(
      git,
      writes.filter((write) => !standIns.includes(write)),
    );
    if (!standIns.length) return;
    await withScratchFolder(git, async (root) => {
      const paths = standIns.map(({ path }) => path);
      await makeFolders(root, paths);
      await forEachFile(paths, (path) => writeFile(onDisk(root, path), ''));
      await markIndex(withWorkTree(git, root), standIns);
    });
  }
}
