// Opens, updates and removes submodules.
import { rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Head } from '../../resolve/catalog';
import { type Git, openGit } from '../git';
import { records } from '../records';
import { SUBMODULE_MODE, literal, readIndex } from './entries';
import { commitAt, readHead } from './head';
import { exists } from './operation';
import { runOnline } from './remotes';

/** A submodule that a switch moved, added or removed. */
export interface MovedSubmodule {
  readonly path: string;
  /** The commits that are recorded for it before and after. */
  readonly from?: string;
  readonly to?: string;
}

/** Undefined while it is not checked out. */
export async function openSubmodule(git: Git, path: string): Promise<Git | undefined> {
  const folder = join(git.root, path);
  return (await exists(join(folder, '.git'))) ? openGit(git.launcher, folder) : undefined;
}

export async function readSubmoduleHead(git: Git, path: string): Promise<Head | undefined> {
  const submodule = await openSubmodule(git, path);
  return submodule && readHead(submodule);
}

/** Whether a branch, the stash or HEAD has a commit that neither a remote nor a tag has. */
export async function hasOwnCommits(submodule: Git): Promise<boolean> {
  return (
    (await submodule.run(['rev-list', '--max-count=1', '--all', '--not', '--remotes', '--tags', '--'])).text !== ''
  );
}

/** A commit that is on none of the remote's branches is asked for by its id. */
export async function fetchSubmodule(submodule: Git, oid: string): Promise<void> {
  const fetch = ['fetch', '--quiet', '--no-recurse-submodules'];
  await runOnline(submodule, fetch);
  if (!(await commitAt(submodule, oid))) await runOnline(submodule, [...fetch, 'origin', oid]);
}

/** Clones it if need be, but without `init` only if it is active. `--checkout` overrules `submodule.<name>.update`, as a switch does. */
export async function checkOutSubmodule(git: Git, path: string, init: boolean): Promise<void> {
  const update = ['update', ...(init ? ['--init'] : []), '--checkout', '--recursive'];
  await runOnline(git, ['submodule', '--quiet', ...update, '--', literal(path)]);
}

/** One setting of each submodule, by name. `source` tells `git config` where `.gitmodules` is. */
async function readDeclared(
  git: Git,
  source: readonly string[],
  setting: 'path' | 'url',
): Promise<Map<string, string>> {
  const args = ['config', '-z', ...source, '--get-regexp', `^submodule\\..*\\.${setting}$`];
  const found = records(await git.run(args, { expect: 'any' })).map((record) =>
    /^submodule\.(.*?)\.\w+\n(.*)/s.exec(record),
  );
  return new Map(found.flatMap((match) => (match ? [[match[1]!, match[2]!]] : [])));
}

export async function readAddresses(git: Git, commit?: string): Promise<{ name: string; path: string; url: string }[]> {
  if (!commit) return [];
  const source = ['--blob', `${commit}:.gitmodules`];
  const [paths, urls] = await Promise.all([readDeclared(git, source, 'path'), readDeclared(git, source, 'url')]);
  return [...urls].flatMap(([name, url]) => (paths.has(name) ? { name, path: paths.get(name)!, url } : []));
}

/** The second half of `git submodule sync`. */
export async function setSubmoduleRemote(git: Git, path: string, url: string): Promise<void> {
  await (await openSubmodule(git, path))?.run(['config', '--local', '--', 'remote.origin.url', url]);
}

export async function listCheckedOutSubmodules(git: Git): Promise<string[]> {
  if (!(await exists(join(git.root, '.gitmodules')))) return [];
  const paths = [...(await readDeclared(git, ['--file', '.gitmodules'], 'path')).values()];
  const isThere = await Promise.all(paths.map((path) => exists(join(git.root, path, '.git'))));
  return paths.filter((_, at) => isThere[at]);
}

/** Initialises in `other` those of its submodules that are checked out in `git`, at any depth. */
export async function initSubmodulesLike(git: Git, other: Git, signal: AbortSignal): Promise<void> {
  const paths = await listCheckedOutSubmodules(git);
  if (!paths.length) return;
  const index = await readIndex(other, paths.map(literal));
  // The clone does not read the repository's own settings, and without this one refuses a submodule on disk.
  const { text: allowed } = await git.run(['config', 'protocol.file.allow'], { expect: [0, 1] });
  const settings = allowed ? ['-c', `protocol.file.allow=${allowed}`] : [];
  for (const path of paths.filter((each) => index.get(each)?.[0]?.mode === SUBMODULE_MODE)) {
    await runOnline(other, [...settings, 'submodule', '--quiet', 'update', '--init', '--', literal(path)], signal);
    const [here, there] = await Promise.all([openSubmodule(git, path), openSubmodule(other, path)]);
    if (here && there) await initSubmodulesLike(here, there, signal);
  }
}

/** One that was cloned in place has its history inside. Git moves that out only while the index has the submodule. */
export async function absorbGitDir(git: Git, path: string): Promise<void> {
  await git.run(['submodule', '--quiet', 'absorbgitdirs', '--', literal(path)], { expect: 'any' });
}

/** As `git switch --recurse-submodules` does: its tracked files go, and its history stays in the git directory. */
export async function removeSubmodule(git: Git, path: string): Promise<void> {
  const submodule = (await openSubmodule(git, path))!;
  if (submodule.gitDir === join(submodule.root, '.git')) throw new Error(`${path} has its history inside.`);
  await submodule.run(['read-tree', '-m', '-u', '--recurse-submodules', 'HEAD', submodule.emptyTree]);
  await submodule.run(['config', '--unset', 'core.worktree'], { expect: 'any' });
  await rm(join(submodule.root, '.git'));
  await rmdir(submodule.root).catch(() => undefined);
}

/** Its files that no commit of its own has: edited, untracked or ignored. A folder stands for all that is in it. */
export async function readUnsavedPaths(submodule: Git): Promise<string[]> {
  const args = [
    '--no-optional-locks',
    'status',
    '--porcelain',
    '-z',
    '--no-renames',
    '--ignored',
    '--untracked-files=normal',
  ];
  return records(await submodule.run(args)).map((record) => record.slice(3));
}

/** Has the submodules of a submodule follow it. */
export async function updateNested(submodule: Git): Promise<void> {
  if ((await listCheckedOutSubmodules(submodule)).length)
    await runOnline(submodule, ['submodule', '--quiet', 'update', '--checkout', '--recursive']);
}
