// Where a work tree's backups lie: in the git directory that all work trees share, so that they outlive a pruned one.
import { randomBytes } from 'node:crypto';
import { mkdir, readFile, readdir, rename, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { exists } from '../../git/commands/operation';
import { ownFolderIn, privateFolder } from '../../git/commands/scratch';
import type { Git } from '../../git/git';

/** In a linked work tree's own git directory. Git gives a pruned one's name to the next, so the name is not enough. */
const idFile = (gitDir: string): string => join(ownFolderIn(gitDir), 'id');

const linkedRoot = (git: Git): string => join(ownFolderIn(git.commonDir), 'worktrees');
const mainFolder = (git: Git): string => join(ownFolderIn(git.commonDir), 'backups');
const readId = (gitDir: string): Promise<string | undefined> => readFile(idFile(gitDir), 'utf8').catch(() => undefined);

/** Creates what is missing. Format 1 kept a linked work tree's backups in its own git directory; those move here. */
export async function openBackupsFolder(git: Git): Promise<string> {
  if (git.gitDir === git.commonDir) return mainFolder(git);
  await mkdir(privateFolder(git), { recursive: true, mode: 0o700 });
  let id = await readId(git.gitDir);
  if (!id) {
    id = `${basename(git.gitDir)}-${randomBytes(4).toString('hex')}`;
    await writeFile(idFile(git.gitDir), id, { flush: true });
  }
  const folder = join(linkedRoot(git), id);
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const older = join(privateFolder(git), 'backups');
  for (const name of await readdir(older).catch(() => [])) await rename(join(older, name), join(folder, name));
  return folder;
}

/** Undefined where the work tree has never had a backup. */
export async function findBackupsFolder(git: Git): Promise<string | undefined> {
  return git.gitDir === git.commonDir || (await exists(privateFolder(git))) ? openBackupsFolder(git) : undefined;
}

/** Those of every work tree, present or gone. */
export async function allBackupsFolders(git: Git): Promise<string[]> {
  await findBackupsFolder(git);
  const names = await readdir(linkedRoot(git)).catch(() => []);
  return [mainFolder(git), ...names.map((name) => join(linkedRoot(git), name))];
}

/** Those of work trees that have been removed. */
export async function orphanedBackupsFolders(git: Git): Promise<string[]> {
  const linked = (await allBackupsFolders(git)).slice(1);
  const worktrees = join(git.commonDir, 'worktrees');
  const names = linked.length ? await readdir(worktrees).catch(() => []) : [];
  const inUse = await Promise.all(names.map(async (name) => (await readId(join(worktrees, name)))?.toLowerCase()));
  return linked.filter((folder) => !inUse.includes(basename(folder).toLowerCase()));
}
