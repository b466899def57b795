// Reads files and objects out of a backup.
import { readFile, readlink } from 'node:fs/promises';
import { join } from 'node:path';
import { sameEntry } from '../../git/commands/entries';
import { readSizes, unpackCommits, writeBlob } from '../../git/commands/objects';
import type { Git } from '../../git/git';
import { encodeName } from '../../git/records';
import { onDisk } from '../workTree/disk';
import { type Snapshot, isHidden } from '../workTree/snapshot';
import { type FileContent, type PathWrite, contentOf } from '../workTree/writePaths';
import { type Backup, COMMITS, type SavedPath, filePath, stagedBlobs, stagedPath } from './format';

export function savedContent({ folder }: Backup, { path, index, file }: SavedPath): FileContent {
  if (file.kind === 'copy') return { ...file, from: filePath(folder, path) };
  if (file.kind === 'link') return file;
  return file.kind === 'index' ? contentOf(index[0]) : { kind: file.kind === 'skipped' ? 'keep' : file.kind };
}

/** Puts back the objects that `git gc` may have removed since. This adds to the repository and changes nothing in it. */
export async function reviveObjects(git: Git, backup: Backup): Promise<void> {
  if (backup.hasCommits) await unpackCommits(git, await readFile(join(backup.folder, COMMITS)));
  const blobs = stagedBlobs(backup.paths);
  const present = await readSizes(
    git,
    blobs.map(({ oid }) => oid),
  );
  for (const { path, oid, stage } of blobs) {
    if (!present.has(oid)) await writeBlob(git, await readFile(stagedPath(backup.folder, path, stage)));
  }
}

async function isOnDisk({ path, file }: PathWrite, { state, disk }: Snapshot): Promise<boolean> {
  const stats = await disk.stat(path);
  const known = state.get(path);
  const target = onDisk(disk.root, path);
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
      return stats?.isSymbolicLink() === true && (await readlink(target, 'buffer')).equals(encodeName(file.target));
    case 'copy':
      return (
        stats?.isFile() === true &&
        (stats.mode & 0o7777) === file.mode &&
        (await readFile(target)).equals(await readFile(file.from))
      );
  }
}

/** What is left to do of a write. Skipping the rest lets a checkout that met a read-only file be put back. */
export async function remainderOf(write: PathWrite, snapshot: Snapshot): Promise<PathWrite[]> {
  if (!(await isOnDisk(write, snapshot))) return [write];
  const sameIndex = JSON.stringify(snapshot.state.get(write.path)?.index ?? []) === JSON.stringify(write.index);
  return sameIndex ? [] : [{ ...write, file: { kind: 'keep' } }];
}
