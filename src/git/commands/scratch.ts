// Temporary folders and indexes, for work that must not touch the user's own index.
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Git } from '../git';
import { joinRecords } from '../records';
import { type Entry, type IndexedPath, readIndex, writeIndex } from './entries';

/** Everything the extension stores for one work tree is below this folder, which only its owner can enter. */
export function privateFolder(git: Git): string {
  return join(git.gitDir, 'guided-checkout');
}

export async function withScratchFolder<T>(git: Git, use: (folder: string) => Promise<T>): Promise<T> {
  await mkdir(privateFolder(git), { recursive: true, mode: 0o700 });
  const folder = await mkdtemp(join(privateFolder(git), 'scratch-'));
  try {
    return await use(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function withScratchIndex<T>(git: Git, use: (env: NodeJS.ProcessEnv) => Promise<T>): Promise<T> {
  return withScratchFolder(git, (folder) => use({ GIT_INDEX_FILE: join(folder, 'index') }));
}

/** What `git add` would make of files on disk. Their index entries supply the modes where the disk has none. */
export async function hashFiles(git: Git, paths: readonly IndexedPath[], store: boolean): Promise<Map<string, Entry>> {
  if (!paths.length) return new Map();
  return withScratchIndex(git, async (env) => {
    await writeIndex(
      git,
      paths.map(({ path, index }) => ({ path, index: index.filter((entry) => entry.stage === 0) })),
      env,
    );
    const args = [
      '-c',
      'core.safecrlf=false',
      'update-index',
      '--add',
      '--replace',
      ...(store ? [] : ['--info-only']),
      '-z',
      '--stdin',
    ];
    await git.run(args, { input: joinRecords(paths.map(({ path }) => path)), env, startsPrograms: true });
    return new Map(
      [...(await readIndex(git, [], { env }))].map(([path, [entry]]) => [path, { mode: entry!.mode, oid: entry!.oid }]),
    );
  });
}

/** The tree of `base` with some paths replaced. */
export function buildTree(git: Git, base: string, paths: readonly IndexedPath[]): Promise<string> {
  return withScratchIndex(git, async (env) => {
    await git.run(['read-tree', base], { env });
    await writeIndex(git, paths, env);
    return (await git.run(['write-tree'], { env })).text;
  });
}
