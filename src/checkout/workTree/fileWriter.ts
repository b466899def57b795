// The only code beside git that changes the user's files. One file at a time, it takes the user's work into a backup
// or removes what git can give back, and puts the new file where nothing is. A file that has been saved since the
// snapshot stays as it is, and is reported.
import { type PathLike, mkdirSync, unlinkSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { markIndex, refreshIndex, sameEntry, sameIndex, writeIndex } from '../../git/commands/entries';
import { withScratchFolder, withWorkTree } from '../../git/commands/scratch';
import type { Git } from '../../git/git';
import { inTurns } from '../../git/turns';
import { Disk, folderOf, forEachFile, onDisk, parentsOf, statOf, versionOf } from './disk';
import {
  copyInto,
  flushFolders,
  isBusy,
  makeFolders,
  placeFile,
  removeEmptied,
  removeIfEmpty,
  takeFile,
  whenFree,
} from './moveFile';
import { FileInUse, Outdated } from './interference';
import { type PathWrite, needsRoom, replacedBy } from './pathWrite';
import { prepareFiles } from './prepareFiles';
import { type Snapshot, indexVersion, isMarked } from './snapshot';

/** The files that are to be taken, and the folder that they go below. */
export interface Taking {
  readonly paths: ReadonlySet<string>;
  readonly into: string;
}

const isAttributes = ({ path }: PathWrite): boolean => basename(path) === '.gitattributes';

export class FileWriter {
  /** Files that stayed as they were because another program holds them. */
  private readonly inUse = new Set<string>();
  private readonly saved = new Set<string>();
  private readonly written = new Map<string, string>();
  private needsRefresh = false;

  /** `lastCheck` is awaited once the new files are made, just before the first is put in place. */
  constructor(
    private readonly git: Git,
    private readonly snapshot: Snapshot,
    private readonly taking: Taking = { paths: new Set(), into: '' },
    private readonly lastCheck?: () => Promise<void>,
  ) {}

  /** Writes all, or throws. */
  async write(writes: readonly PathWrite[]): Promise<void> {
    const saved = await this.writeAround(writes);
    this.throwIfInUse();
    if (saved.length) throw new Outdated(saved);
  }

  /** Whether the path is still as this writer left it. */
  hasWritten(path: string, now: Disk): boolean {
    return this.written.get(path) === versionOf(now.stat(path));
  }

  throwIfInUse(): void {
    if (this.inUse.size) throw new FileInUse([...this.inUse]);
  }

  /**
   * Writes all but the files that have been saved since, and returns those. With `blobsLast`, git makes its files once the
   * others are in place, as it must where its attributes change.
   */
  async writeAround(writes: readonly PathWrite[], blobsLast = writes.some(isAttributes)): Promise<string[]> {
    const { git } = this;
    const indexed = writes.filter((write) => this.changesIndex(write));
    this.needsRefresh ||= indexed.length > 0;
    // The index goes first: if it is locked, no file has changed yet.
    await writeIndex(git, indexed);
    const written = indexVersion(git);
    const comesLast = (write: PathWrite): boolean => blobsLast && write.file.kind === 'blob' && !isAttributes(write);
    for (const part of [writes.filter((write) => !comesLast(write)), writes.filter(comesLast)]) {
      if (!replacedBy(part).length) continue;
      await withScratchFolder(git, async (folder) => {
        const prepared = await prepareFiles(git, folder, part);
        await this.lastCheck?.();
        await this.replace(part, prepared, writes);
      });
    }
    // Another program's `git add` may have staged the files as they were before they were replaced.
    const replaced = indexed.filter(({ path }) => !this.saved.has(path));
    if (indexVersion(git) !== written) await writeIndex(git, replaced);
    await this.mark(indexed);
    return [...this.saved];
  }

  /** Gives the entries that were written their files' times. Until then, git's plumbing takes them for edited. */
  async refresh(): Promise<void> {
    if (this.needsRefresh) await refreshIndex(this.git);
  }

  /** An entry is also written for a new file without edits, or git would judge that by the old one's size. */
  private changesIndex(write: PathWrite): boolean {
    const { path, index, file } = write;
    const isEdit = file.kind === 'blob' ? !sameEntry(file.entry, index[0]) : file.kind === 'copy' && file.isEdit;
    const before = this.snapshot.state.get(path)?.index ?? [];
    return !sameIndex(before, index) || (needsRoom(write) && !isEdit && before[0]?.stage === 0);
  }

  private async replace(
    part: readonly PathWrite[],
    prepared: ReadonlyMap<string, PathLike>,
    all: readonly PathWrite[],
  ): Promise<void> {
    const { disk } = this.snapshot;
    const { into, paths } = this.taking;
    const taken = replacedBy(part).filter((path) => paths.has(path) && disk.hasFile(path));
    await makeFolders(into, taken, 0o700);
    const going = replacedBy(part).filter((path) => !prepared.has(path));
    await inTurns(going.length, (at) => this.remove(going[at]!));
    await this.removeFolders(part, all);

    const arriving = part.filter(needsRoom);
    const now = new Disk(disk.root);
    await inTurns(arriving.length, (at) => this.place(arriving[at]!.path, prepared.get(arriving[at]!.path), now));

    // Through another of its names, a file could still be changed in the backup.
    const linked = taken.filter((path) => disk.stat(path)!.nlink > 1 && statOf(onDisk(into, path)));
    await forEachFile(linked, (path) => copyInto(onDisk(into, path), into, path));
    await flushFolders(into, taken);
  }

  /** Returns false if the file has been saved since, or is in use. */
  private async remove(path: string): Promise<boolean> {
    try {
      return await this.takeOrDelete(path);
    } catch (error) {
      if (!isBusy(error)) throw error;
      this.inUse.add(path);
      this.saved.add(path);
      return false;
    }
  }

  private async takeOrDelete(path: string): Promise<boolean> {
    const { disk } = this.snapshot;
    const { into, paths } = this.taking;
    if (!disk.hasFile(path)) return true;
    const [file, seen] = [onDisk(disk.root, path), disk.stat(path)!];
    // Moving one name of a file changes the `ctime` of its others.
    const isSame = (): boolean => versionOf(statOf(file), seen.nlink > 1) === versionOf(seen, seen.nlink > 1);
    let isGone = false;
    if (!paths.has(path)) {
      isGone = await whenFree(() => isSame() && unlinkSync(file) === undefined);
    } else if (isSame()) {
      const taken = await takeFile(disk.root, path, into, seen);
      isGone = versionOf(taken, true) === versionOf(seen, true);
      // It proved newer than the snapshot. If a still newer one is in its place by now, it stays in the backup.
      if (taken && !isGone) await placeFile(onDisk(into, path), file);
    }
    if (isGone) this.written.set(path, versionOf(undefined));
    else this.saved.add(path);
    return isGone;
  }

  /** Removes the folders that are in a path's place, and those that removed files leave empty. */
  private async removeFolders(part: readonly PathWrite[], all: readonly PathWrite[]): Promise<void> {
    const { disk } = this.snapshot;
    const folders = all.filter(({ file }) => file.kind === 'folder').map(({ path }) => path);
    const needed = new Set([...folders, ...all.filter(needsRoom).flatMap(({ path }) => parentsOf(path))]);
    for (const path of replacedBy(part))
      if (disk.hasFolder(path) && !needed.has(path)) await removeIfEmpty(disk.root, path);
    const removed = part.filter(({ path, file }) => file.kind === 'absent' && disk.stat(path)).map(({ path }) => path);
    await removeEmptied(disk.root, removed, needed);
  }

  /** Without a `draft`, a folder comes there. */
  private async place(path: string, draft: PathLike | undefined, now: Disk): Promise<void> {
    const file = onDisk(now.root, path);
    if (now.fileAbove(path) !== undefined || (!draft && now.hasFile(path))) return void this.saved.add(path);
    const folder = draft ? folderOf(path) : path;
    if (folder && !now.hasFolder(folder)) mkdirSync(onDisk(now.root, folder), { recursive: true });
    if (!draft || !(await this.remove(path))) return;
    if (await placeFile(draft, file)) this.written.set(path, versionOf(statOf(file)));
    else this.saved.add(path);
  }

  /** Git only marks a path as to be added while a file is there, so one that was deleted since gets a stand-in elsewhere. */
  private async mark(writes: readonly PathWrite[]): Promise<void> {
    const { git } = this;
    // Git does not refresh a marked entry, and would then refuse to switch over its file.
    if (writes.some(({ index }) => isMarked({ index }))) await refreshIndex(git);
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
