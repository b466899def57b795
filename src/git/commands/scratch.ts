// Temporary folders, indexes and work trees, for work that must not touch the user's own.
import { accessSync, constants, existsSync } from 'node:fs';
import { copyFile, mkdir, mkdtemp, rm } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import type { Git } from '../git';
import { joinRecords } from '../records';
import { type Setting, readSettings, withValues } from './config';
import { type Entry, type IndexedPath, indexFile, readIndex, writeIndex } from './entries';

/** Our folder in a git directory. On Linux and macOS only its owner can enter it, so a second user of the repository gets another. */
export function ownFolderIn(parent: string): string {
  const folder = join(parent, 'guided-checkout');
  try {
    accessSync(folder, constants.W_OK | constants.X_OK);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EACCES') return `${folder}-${process.getuid?.() ?? 'other'}`;
  }
  return folder;
}

/** For what belongs to one work tree and may go with it. */
export function privateFolder(git: Git): string {
  return ownFolderIn(git.gitDir);
}

export async function makeScratchFolder(git: Git): Promise<string> {
  await mkdir(privateFolder(git), { recursive: true, mode: 0o700 });
  return mkdtemp(join(privateFolder(git), 'scratch-'));
}

export async function withScratchFolder<T>(git: Git, use: (folder: string) => Promise<T>): Promise<T> {
  const folder = await makeScratchFolder(git);
  try {
    return await use(folder);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

export function withSettings(git: Git, settings: readonly string[], env: NodeJS.ProcessEnv = {}, folder?: string): Git {
  const first = [...(folder ? ['-C', folder] : []), ...settings.flatMap((setting) => ['-c', setting])];
  return {
    ...git,
    run: (args, options) => git.run([...first, ...args], { ...options, env: { ...env, ...options?.env } }),
  };
}

/** Git on an empty index in `folder`. The user's hooks are not told of it. */
export function onScratchIndex(git: Git, folder: string): Git {
  const settings = ['core.fsmonitor=', 'core.splitIndex=false', 'core.sparseCheckout=false', 'core.longPaths=true'];
  const noHooks = [`core.hooksPath=${join(folder, 'hooks')}`, 'hook.post-index-change.enabled=false'];
  return withSettings(git, [...settings, ...noHooks, 'core.safecrlf=false', 'core.ignoreStat=false'], {
    GIT_INDEX_FILE: join(folder, 'index'),
  });
}

/** Fills the scratch index in `folder` with the user's entries. */
export async function copyIndex(git: Git, folder: string): Promise<void> {
  if (existsSync(indexFile(git))) await copyFile(indexFile(git), join(folder, 'index'));
}

/** Git on the user's index, with `root` standing in for the work tree. */
export function withWorkTree(git: Git, root: string): Git {
  return withSettings(git, [], { GIT_DIR: git.gitDir, GIT_WORK_TREE: root });
}

/** `includeIf "worktree:…"` does not hold in another work tree, so the values that it gave are handed over. */
async function findLostSettings(scratch: Git, own: readonly Setting[]): Promise<Setting[]> {
  if (!own.some(({ key }) => key.startsWith('includeif.worktree'))) return [];
  const lastValues = (settings: readonly Setting[]): Map<string, Setting> =>
    new Map(settings.map((setting) => [setting.key, setting]));
  const there = lastValues(await readSettings(scratch));
  return [...lastValues(own).values()].filter(({ key, value }) => there.get(key)?.value !== value);
}

/** Git on an empty index and an empty work tree, which is the result's `root`. */
export async function inScratchTree(git: Git, folder: string): Promise<Git> {
  const root = join(folder, 'tree');
  await mkdir(root);
  const env = {
    GIT_DIR: git.gitDir,
    GIT_WORK_TREE: root,
    REAL_ROOT: git.root,
    SCRATCH_ROOT: relative(git.root, root).replaceAll(sep, '/'),
  };
  const own = await readSettings(git);
  const lost = await findLostSettings(withSettings(git, [], env, root), own);
  const overrides = own.flatMap(({ key, value }) => {
    if (key.includes('=') || !value) return [];
    if (/^hook\..+\.event$/.test(key)) return key.replace(/event$/, 'enabled=false');
    // Merge drivers and filters are often scripts in the real work tree, named from its root.
    const isProgram = /^(merge\..*\.driver|filter\..*\.(clean|smudge|process))$/.test(key);
    return isProgram ? `${key}=cd "$REAL_ROOT" && ${value.replace(/%[OAB]/g, '$${SCRATCH_ROOT}/$&')}` : [];
  });
  return { ...withSettings(onScratchIndex(withValues(git, lost), folder), overrides, env, root), root };
}

/** What `git add` would make of files on disk. Their index entries supply the modes where the disk has none. */
export async function hashFiles(git: Git, paths: readonly IndexedPath[], store: boolean): Promise<Map<string, Entry>> {
  if (!paths.length) return new Map();
  return withScratchFolder(git, async (folder) => {
    const scratch = onScratchIndex(git, folder);
    const tracked = paths.map(({ path, index }) => ({ path, index: index.filter((entry) => entry.stage === 0) }));
    await writeIndex(
      scratch,
      tracked.filter(({ index }) => index.length),
    );
    const args = ['update-index', '--add', '--replace', ...(store ? [] : ['--info-only']), '-z', '--stdin'];
    await scratch.run(args, { input: joinRecords(paths.map(({ path }) => path)), startsPrograms: true });
    const index = await readIndex(scratch, []);
    return new Map([...index].map(([path, [entry]]) => [path, { mode: entry!.mode, oid: entry!.oid }]));
  });
}

/** Writes files of the index as a checkout would, through the user's filters, but below `root`. Returns whether it made all. */
export async function checkOutInto(git: Git, root: string, paths: readonly string[], expect?: 'any'): Promise<boolean> {
  if (!paths.length) return true;
  const args = ['checkout-index', '--force', `--prefix=${root.replaceAll(sep, '/')}/`, '-z', '--stdin'];
  const options = { input: joinRecords(paths), expect, startsPrograms: true };
  return (await git.run(['-c', 'core.longPaths=true', ...args], options)).code === 0;
}
