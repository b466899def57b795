// Makes new files in a scratch folder, so that a failing filter or a slow download comes before any file is replaced.
import { type PathLike, constants } from 'node:fs';
import { chmod, copyFile, symlink, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { asIndex, sameEntry, writeIndex } from '../../git/commands/entries';
import { checkOutInto, onScratchIndex } from '../../git/commands/scratch';
import type { Git } from '../../git/git';
import { encodeName } from '../../git/records';
import { forEachFile, onDisk } from './disk';
import type { PathWrite } from './pathWrite';
import { indexVersion } from './snapshot';

const isExecutable = (mode: number): boolean => (mode & 0o100) !== 0;

/** The user's index serves if it has them all, and no other program changes it meanwhile. */
async function prepareBlobs(git: Git, folder: string, writes: readonly PathWrite[]): Promise<string> {
  const blobs = writes.flatMap(({ path, file, index: [own] }) =>
    file.kind === 'blob' ? [{ path, index: asIndex(file.entry), own }] : [],
  );
  const [root, paths] = [join(folder, 'blobs'), blobs.map(({ path }) => path)];
  if (blobs.every(({ index, own }) => own?.stage === 0 && !own.intentToAdd && sameEntry(own, index[0]))) {
    const before = indexVersion(git);
    if ((await checkOutInto(git, root, paths, 'any')) && indexVersion(git) === before) return root;
  }
  const scratch = onScratchIndex(git, folder);
  await writeIndex(scratch, blobs);
  await checkOutInto(scratch, root, paths);
  return root;
}

/** The index must hold the writes' entries already. Returns where each file is. */
export async function prepareFiles(
  git: Git,
  folder: string,
  writes: readonly PathWrite[],
): Promise<Map<string, PathLike>> {
  const blobRoot = await prepareBlobs(git, folder, writes);
  const prepared = new Map<string, PathLike>();
  await forEachFile([...writes.entries()], async ([number, { path, file }]) => {
    const draft =
      file.kind === 'blob'
        ? onDisk(blobRoot, path)
        : file.kind === 'move'
          ? onDisk(file.source, '')
          : join(folder, `${number}`);
    if (file.kind === 'link') {
      await symlink(encodeName(file.target), draft);
    } else if (file.kind === 'copy') {
      await copyFile(onDisk(file.source, ''), draft, constants.COPYFILE_FICLONE);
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
