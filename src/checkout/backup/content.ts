// Reads files and objects out of a backup.
import { constants, readlinkSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isWhole } from '../../git/commands/commits';
import { sameEntry, sameIndex } from '../../git/commands/entries';
import { addPack, readLocalSizes, storeFiles } from '../../git/commands/objects';
import { withScratchFolder } from '../../git/commands/scratch';
import { readStashEdits } from '../../git/commands/stash';
import { type Git, offline } from '../../git/git';
import { encodeName } from '../../git/records';
import { Disk, forEachFile, onDisk, statOf } from '../workTree/disk';
import { finishTaking } from '../workTree/moveFile';
import { type FileContent, type PathWrite, contentOf } from '../workTree/pathWrite';
import { haveSameBytes } from '../workTree/sameContent';
import { type Snapshot, isHidden, permissionsOf } from '../workTree/snapshot';
import { type Backup, COMMITS, FILES, type SavedPath, filePath, isUserWork, stagedBlobs, stagedFolder } from './format';
import { leftStashOf } from './store';

export function savedContent({ folder }: Backup, { path, index, file, edited }: SavedPath): FileContent {
  if (file.kind === 'copy') return { ...file, from: filePath(folder, path), isEdit: edited };
  if (file.kind === 'link') return file;
  if (file.kind === 'kept' || file.kind === 'skipped') return { kind: 'keep' };
  return file.kind === 'index' ? contentOf(index[0]) : { kind: file.kind };
}

/** The user's work in an opened backup, as it was. Format 1 let Leave skip a file's backup, since the stash has it. */
export async function readSavedWork(git: Git, backup: Backup): Promise<PathWrite[]> {
  const work = backup.paths.filter(isUserWork);
  const stash = work.some(({ file }) => file.kind === 'skipped') ? leftStashOf(backup) : undefined;
  const edits = stash && (await isWhole(git, stash.oid)) ? await readStashEdits(git, stash) : [];
  const stashed = new Map(edits.map((edit) => [edit.path, edit]));
  return work.map((saved) => {
    const edit = saved.file.kind === 'skipped' ? stashed.get(saved.path) : undefined;
    return { path: saved.path, index: saved.index, file: edit ? contentOf(edit.work) : savedContent(backup, saved) };
  });
}

/** An action that was cut short has not taken all its files. The rest count as kept, where they still are. */
async function settleTakes(git: Git, { folder, paths }: Backup): Promise<SavedPath[]> {
  const taken = await new Disk(join(folder, FILES)).load(paths.map(({ path }) => path));
  return forEachFile(paths, async (saved) => {
    if (saved.file.kind !== 'copy' || taken.hasFile(saved.path)) return saved;
    return (await finishTaking(git.root, saved.path, taken.root)) ? saved : { ...saved, file: { kind: 'kept' } };
  });
}

/** Through copies with short names: on Windows a backup's own paths can be too long for git. */
async function storeStaged(git: Git, files: readonly string[]): Promise<void> {
  if (!files.length) return;
  await withScratchFolder(git, async (folder) => {
    const copies = files.map((_, at) => join(folder, `${at}`));
    await forEachFile([...files.keys()], (at) =>
      copyFile(onDisk(files[at]!, ''), copies[at]!, constants.COPYFILE_FICLONE),
    );
    await storeFiles(git, copies, true);
  });
}

/**
 * Makes a backup ready to be written out, and returns it as it really is. Objects that `git gc` has removed since are
 * put back, which adds to the repository and changes nothing in it.
 */
export async function openBackup(git: Git, backup: Backup): Promise<Backup> {
  const { folder, head, branches, stashes, hasCommits, operation } = backup;
  const tips = [
    head.oid,
    ...branches.map(({ before }) => before),
    ...stashes.filter(({ existed }) => existed).map(({ oid }) => oid),
  ];
  // An operation's files name further commits.
  if (hasCommits && (operation || !(await isWhole(offline(git), ...tips.filter((tip) => tip !== undefined)))))
    await addPack(git, join(folder, COMMITS));

  const paths = await settleTakes(git, backup);
  const blobs = stagedBlobs(paths.map((saved) => ({ ...saved, file: { kind: 'kept' } })));
  const present = await readLocalSizes(
    git,
    blobs.map(({ oid }) => oid),
  );
  const missing = blobs
    .filter(({ oid }) => !present.has(oid))
    .map(({ path, stage }) => ({ path, file: join(stagedFolder(folder, stage), path) }));
  const isHeld = ({ file }: { file: string }): boolean => statOf(onDisk(file, '')) !== undefined;
  await storeStaged(
    git,
    missing.filter(isHeld).map(({ file }) => file),
  );
  // Its backup was skipped, and an entry without an object would break the index.
  const gone = new Set(missing.filter((blob) => !isHeld(blob)).map(({ path }) => path));
  return { ...backup, paths: paths.map((saved) => (gone.has(saved.path) ? { ...saved, index: [] } : saved)) };
}

async function isOnDisk({ path, file }: PathWrite, snapshot: Snapshot): Promise<boolean> {
  const stats = snapshot.disk.stat(path);
  const known = snapshot.state.get(path);
  const target = onDisk(snapshot.disk.root, path);
  switch (file.kind) {
    case 'keep':
      return true;
    case 'absent':
      return !stats;
    case 'folder':
      return stats?.isDirectory() ?? false;
    case 'blob':
      return (
        stats !== undefined && known?.work === 'clean' && !isHidden(known) && sameEntry(known.index[0], file.entry)
      );
    case 'link':
      return stats?.isSymbolicLink() === true && readlinkSync(target, 'buffer').equals(encodeName(file.target));
    case 'copy':
      return permissionsOf(path, snapshot) === file.mode && haveSameBytes(target, file.from, stats!.size);
    case 'move':
      return false;
  }
}

/** What is left to do of some writes. Skipping the rest lets a checkout that met a read-only file be put back. */
export async function remainderOf(writes: readonly PathWrite[], snapshot: Snapshot): Promise<PathWrite[]> {
  const remainders = await forEachFile(writes, async (write): Promise<PathWrite[]> => {
    if (!(await isOnDisk(write, snapshot))) return [write];
    return sameIndex(snapshot.state.get(write.path)?.index ?? [], write.index)
      ? []
      : [{ ...write, file: { kind: 'keep' } }];
  });
  return remainders.flat();
}
