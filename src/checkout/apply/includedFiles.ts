// Copies into a new worktree the ignored files that `.worktreeinclude` or `git.worktreeIncludeFiles` name.
import { constants } from 'node:fs';
import { copyFile, mkdir, readdir, readlink, realpath, symlink } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { literal } from '../../git/commands/entries';
import { filterIgnored, listIgnored, listNamedBy } from '../../git/commands/status';
import type { Git } from '../../git/git';
import type { Includes } from '../change';
import type { Session } from '../session';
import { Disk, folderOf, forEachFile, hasCode, onDisk } from '../workTree/disk';

const INCLUDE_FILE = '.worktreeinclude';

interface Progress {
  /** Grows as files arrive. */
  readonly copied: string[];
  readonly signal: AbortSignal;
  readonly report: (done: number) => void;
}

/** Where nothing is named, the `.env` files in the root are offered. */
export async function askWhatToCopy(session: Session): Promise<Includes | undefined> {
  const { git, settings } = session;
  const disk = new Disk(git.root);
  const globs = (settings.worktreeIncludes ?? []).map((glob) => glob.replace(/^\.?\/|\/$/g, '')).filter(Boolean);
  const pathspecs = globs.flatMap((glob) => [`:(glob)${glob}`, `:(glob)${glob}/**`]);
  if (disk.hasFile(INCLUDE_FILE) || globs.length) return { hasFile: disk.hasFile(INCLUDE_FILE), pathspecs };
  const named = (await readdir(git.root)).filter((name) => /^\.env(?:\.|$)/.test(name) && disk.hasFile(name));
  const files = named.length ? await listIgnored(git, named.map(literal)) : [];
  if (!files.length || (await session.ask({ kind: 'copyEnv', files, choices: ['copy', 'noCopy'] })) !== 'copy')
    return undefined;
  return { hasFile: false, pathspecs: files.map(literal) };
}

/** A link is copied as a link. Returns false where something is there already. */
async function copyOne(path: string, from: Disk, to: Disk): Promise<boolean> {
  const [stats, source, target] = [from.stat(path), onDisk(from.root, path), onDisk(to.root, path)];
  if (to.isOccupied(path) || !(stats?.isFile() || stats?.isSymbolicLink())) return false;
  // On Windows git looks through a junction, wherever that leads.
  const folder = join(from.root, folderOf(path));
  if (process.platform === 'win32' && relative(await realpath(from.root), await realpath(folder)).startsWith('..'))
    return false;
  try {
    await mkdir(onDisk(to.root, folderOf(path)), { recursive: true });
    if (stats.isSymbolicLink()) await symlink(await readlink(source, 'buffer'), target);
    else await copyFile(source, target, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
    return true;
  } catch (error) {
    if (hasCode(error, 'EEXIST', 'ENOENT')) return false;
    throw error;
  }
}

export async function copyIgnored(
  git: Git,
  root: string,
  { hasFile, pathspecs }: Includes,
  { copied, signal, report }: Progress,
): Promise<void> {
  const listed = hasFile ? await filterIgnored(git, await listNamedBy(git, INCLUDE_FILE, signal)) : [];
  const paths = [...new Set([...listed, ...(pathspecs.length ? await listIgnored(git, pathspecs, { signal }) : [])])];
  const [from, to] = [new Disk(git.root), new Disk(root)];
  await forEachFile(paths, async (path) => {
    signal.throwIfAborted();
    if (await copyOne(path, from, to)) report(copied.push(path) / paths.length);
  });
}
