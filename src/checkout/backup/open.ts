// Makes a backup ready to be written out. Objects that `git gc` has removed since are put back, which adds to the
// repository and changes nothing in it.
import { constants } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isWhole } from '../../git/commands/commits';
import { addPack, readLocalSizes, storeFiles } from '../../git/commands/objects';
import { withScratchFolder } from '../../git/commands/scratch';
import { type Stash, readStashEdits } from '../../git/commands/stash';
import { type Git, offline } from '../../git/git';
import { type FileChange, ofKind } from '../change';
import { Disk, forEachFile, onDisk, statOf } from '../workTree/disk';
import { finishTaking } from '../workTree/moveFile';
import { type FileState, KEEP, contentOf, pathsOf } from '../workTree/pathWrite';
import { type Backup, COMMITS, FILES, stagedBlobs, stagedFolder } from './format';
import { allBackupsFolders } from './location';
import { backupsIn, readBackups } from './store';

export async function addCommitsOf(git: Git, { folder }: Pick<Backup, 'folder'>): Promise<boolean> {
  const hasPack = statOf(join(folder, COMMITS)) !== undefined;
  if (hasPack) await addPack(git, join(folder, COMMITS));
  return hasPack;
}

/**
 * Returns whether the commits and their history are there now. A backup leaves out those that had a ref at the time. If
 * a later action removed that ref, its backup has them.
 */
export async function bringBackCommits(git: Git, backup: Backup, oids: readonly string[]): Promise<boolean> {
  const areThere = (): Promise<boolean> => isWhole(offline(git), ...oids);
  if (!oids.length || (await areThere())) return true;
  const others = (await backupsIn(await allBackupsFolders(git))).filter((folder) => folder !== backup.folder);
  for (const folder of [backup.folder, ...others])
    if ((await addCommitsOf(git, { folder })) && (await areThere())) return true;
  return false;
}

/** Through copies with short names: on Windows a backup's own paths can be too long for git. */
async function storeStaged(git: Git, files: readonly (string | Buffer)[]): Promise<void> {
  if (!files.length) return;
  await withScratchFolder(git, async (folder) => {
    const copies = files.map((_, at) => join(folder, `${at}`));
    await forEachFile([...files.keys()], (at) => copyFile(files[at]!, copies[at]!, constants.COPYFILE_FICLONE));
    await storeFiles(git, copies, true);
  });
}

/** Returns the paths whose staged version is gone for good, because its backup was skipped. */
async function bringBackStaged(git: Git, folder: string, changes: readonly FileChange[]): Promise<Set<string>> {
  const blobs = stagedBlobs(changes);
  const present = await readLocalSizes(
    git,
    blobs.map(({ oid }) => oid),
  );
  const missing = blobs
    .filter(({ oid }) => !present.has(oid))
    .map(({ path, stage }) => ({ path, file: onDisk(stagedFolder(folder, stage), path) }));
  await storeStaged(git, missing.map(({ file }) => file).filter(statOf));
  return new Set(pathsOf(missing.filter(({ file }) => !statOf(file))));
}

/** Format 1 let Leave skip a large file's backup, since the stash has it. */
async function readSkippedByLeave(git: Git, backup: Backup): Promise<Map<string, FileState['file']>> {
  const stash = backup.format === 1 ? ofKind('stash', backup.changes).find(({ paths }) => paths)?.after : undefined;
  const edits = stash && (await isWhole(git, stash.oid)) ? await readStashEdits(git, stash) : [];
  return new Map(edits.map(({ path, work }) => [path, contentOf(work)]));
}

/** The backup's file changes as they really are. A step that was cut short has not taken all its files. */
export async function openFiles(git: Git, backup: Backup): Promise<FileChange[]> {
  const changes = ofKind('file', backup.changes);
  const taken = await new Disk(join(backup.folder, FILES)).load(pathsOf(changes));
  const gone = await bringBackStaged(git, backup.folder, changes);
  const stashed = await readSkippedByLeave(git, backup);
  return forEachFile(changes, async (change) => {
    const { path, before } = change;
    if (!before) return change;
    const isMissing =
      before.file.kind === 'copy' && !taken.hasFile(path) && !(await finishTaking(git.root, path, taken.root));
    const file = isMissing ? KEEP : before.file.kind === 'keep' ? (stashed.get(path) ?? KEEP) : before.file;
    // An entry without an object would break the index.
    return { ...change, before: { ...before, file, index: gone.has(path) ? [] : before.index } };
  });
}

/** The backup with the exact files of a stash, and their paths. The stash may have been left in another work tree. */
export async function findBackupOf(
  git: Git,
  { oid }: Pick<Stash, 'oid'>,
): Promise<{ backup: Backup; paths: readonly string[] } | undefined> {
  for await (const backup of readBackups(git, await allBackupsFolders(git))) {
    const paths = ofKind('stash', backup.changes).find(({ after }) => after?.oid === oid)?.paths;
    if (paths) return { backup, paths };
  }
  return undefined;
}
