// Temporary folders, indexes and work trees, for work that must not touch the user's own.
import { copyFile, mkdir, mkdtemp, rm } from 'node:fs/promises';
import { join, relative, resolve, sep } from 'node:path';
import type { Git } from '../git';
import { joinRecords } from '../records';
import { readMatchingValues } from './config';
import { type Entry, type IndexedPath, readIndex, writeIndex } from './entries';

/** For what belongs to one work tree and may go with it. Only its owner can enter the folder. */
export function privateFolder(git: Git): string {
  return join(git.gitDir, 'guided-checkout');
}

export async function withScratchFolder<T>(git: Git, use: (folder: string) => Promise<T>): Promise<T> {
  await mkdir(privateFolder(git), { recursive: true, mode: 0o700 });
  const folder = await mkdtemp(join(privateFolder(git), 'scratch-'));
  try {
    return await use(folder);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

function withSettings(git: Git, settings: readonly string[], env: NodeJS.ProcessEnv, folder?: string): Git {
  const first = [...(folder ? ['-C', folder] : []), ...settings.flatMap((setting) => ['-c', setting])];
  return {
    ...git,
    run: (args, options) => git.run([...first, ...args], { ...options, env: { ...env, ...options?.env } }),
  };
}

/** Git on an empty index in `folder`. The user's hooks are not told of it. */
export function onScratchIndex(git: Git, folder: string): Git {
  const settings = ['core.fsmonitor=', 'core.splitIndex=false', 'core.sparseCheckout=false', 'core.longPaths=true'];
  return withSettings(git, [...settings, `core.hooksPath=${join(folder, 'hooks')}`, 'core.safecrlf=false'], {
    GIT_INDEX_FILE: join(folder, 'index'),
  });
}

/** Fills the scratch index in `folder` with the user's entries. */
export async function copyIndex(git: Git, folder: string): Promise<void> {
  await copyFile(resolve(git.root, (await git.run(['rev-parse', '--git-path', 'index'])).text), join(folder, 'index'));
}

/** Git on the user's index, with `root` standing in for the work tree. */
export function withWorkTree(git: Git, root: string): Git {
  return withSettings(git, [], { GIT_DIR: git.gitDir, GIT_WORK_TREE: root });
}

/** Git on an empty index and an empty work tree, which is the result's `root`. */
export async function inScratchTree(git: Git, folder: string): Promise<Git> {
  const root = join(folder, 'tree');
  await mkdir(root);
  const pattern = '^(merge\\..*\\.driver|filter\\..*\\.(clean|smudge|process))$';
  // Merge drivers and filters are often scripts in the real work tree, named from its root.
  const programs = (await readMatchingValues(git, pattern))
    .filter(([key, command]) => command && !key.includes('='))
    .map(([key, command]) => `${key}=cd "$REAL_ROOT" && ${command.replace(/%[OAB]/g, '$${SCRATCH_ROOT}/$&')}`);
  const env = {
    GIT_DIR: git.gitDir,
    GIT_WORK_TREE: root,
    REAL_ROOT: git.root,
    SCRATCH_ROOT: relative(git.root, root).replaceAll(sep, '/'),
  };
  return { ...withSettings(onScratchIndex(git, folder), programs, env, root), root };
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

/** Writes blobs as a checkout would, through the user's filters, but below `folder`. Returns the root they lie under. */
export async function checkOutInto(git: Git, folder: string, paths: readonly IndexedPath[]): Promise<string> {
  const root = join(folder, 'blobs');
  if (!paths.length) return root;
  const scratch = onScratchIndex(git, folder);
  await writeIndex(scratch, paths);
  const prefix = `--prefix=${root.replaceAll(sep, '/')}/`;
  await scratch.run(['checkout-index', '--all', '--force', prefix], { startsPrograms: true });
  return root;
}
