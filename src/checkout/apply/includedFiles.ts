// Copies into a new worktree the ignored files that `.worktreeinclude` or `git.worktreeIncludeFiles` name.
import { constants } from 'node:fs';
import { copyFile, mkdir, readFile, readlink, realpath, symlink } from 'node:fs/promises';
import { basename, join, relative } from 'node:path';
import picomatch from 'picomatch';
import { literal } from '../../git/commands/entries';
import { filterIgnored, listIgnored, listIgnoredByRule, listNamedBy } from '../../git/commands/status';
import type { Git } from '../../git/git';
import type { Includes } from '../change';
import type { Session } from '../session';
import { Disk, folderOf, forEachFile, hasCode, onDisk, parentsOf } from '../workTree/disk';

const INCLUDE_FILE = '.worktreeinclude';

interface Progress {
  /** Grows as files arrive. */
  readonly copied: string[];
  readonly signal: AbortSignal;
  readonly report: (done: number) => void;
}

/** `.env.{local,test}` is two globs, since git's have no braces. */
function withoutBraces(glob: string): string[] {
  const [, start, choices, end] = /^(.*)\{([^{}]*,[^{}]*)\}(.*)$/s.exec(glob) ?? [];
  return choices === undefined ? [glob] : choices.split(',').flatMap((choice) => withoutBraces(start + choice + end));
}

/** Where nothing is named, the `.env` files are offered, apart from those in ignored folders. */
export async function askWhatToCopy(session: Session): Promise<Includes | undefined> {
  const { git, settings } = session;
  const hasFile = new Disk(git.root).hasFile(INCLUDE_FILE);
  const globs = (settings.worktreeIncludes ?? [])
    .flatMap(withoutBraces)
    .map((glob) => glob.replace(/^\.?\/|\/$/g, ''))
    .filter(Boolean);
  const pathspecs = globs.flatMap((glob) => [`:(glob)${glob}`, `:(glob)${glob}/**`]);
  if (hasFile || globs.length) return { hasFile, pathspecs };
  const ignored = await session.remember('ignored', () => listIgnoredByRule(git));
  const files = ignored.filter((path) => /(?:^|\/)\.env(?:\.[^/]*)?$/.test(path));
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

/** `.env` is not meant to find `node_modules/x/.env`. An ignored folder is entered only if a pattern names it, or ends in a folder above it. */
async function withoutStrays(git: Git, paths: readonly string[], signal: AbortSignal): Promise<string[]> {
  const patterns = (await readFile(join(git.root, INCLUDE_FILE), 'utf8'))
    .split('\n')
    .filter((line) => !/^[#!]/.test(line))
    .map((line) =>
      line
        .trim()
        .split('/')
        .filter((name) => /[^*]/.test(name)),
    );
  const isNamed = picomatch(patterns.flat(), { dot: true });
  const isEnd = picomatch(
    patterns.flatMap((names) => names.slice(-1)),
    { dot: true },
  );
  const isEntered = (folder: string): boolean =>
    isNamed(basename(folder)) || folder.split('/').some((name) => isEnd(name));
  const folders = (await listIgnoredByRule(git, signal)).flatMap((path) =>
    path.endsWith('/') ? path.slice(0, -1) : [],
  );
  const closed = new Set(folders.filter((folder) => !isEntered(folder)));
  return paths.filter((path) => !parentsOf(path).some((parent) => closed.has(parent)));
}

export async function copyIgnored(
  git: Git,
  root: string,
  { hasFile, pathspecs }: Includes,
  { copied, signal, report }: Progress,
): Promise<void> {
  const named = hasFile ? await withoutStrays(git, await listNamedBy(git, INCLUDE_FILE, signal), signal) : [];
  const listed = await filterIgnored(git, named);
  const paths = [...new Set([...listed, ...(pathspecs.length ? await listIgnored(git, pathspecs, { signal }) : [])])];
  const [from, to] = [new Disk(git.root), new Disk(root)];
  await forEachFile(paths, async (path) => {
    signal.throwIfAborted();
    if (await copyOne(path, from, to)) report(copied.push(path) / paths.length);
  });
}
