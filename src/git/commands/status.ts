// Which files are edited, untracked or ignored.
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Git } from '../git';
import { encodeName, joinRecords, records } from '../records';
import type { GitConfig } from './config';
import type { Entry, IndexEntry } from './entries';
import { readObjects } from './objects';
import { runOnPaths } from './pathspecs';
import { inScratchTree, withScratchFolder } from './scratch';

/** A path that the index or HEAD has. */
export interface PathState {
  readonly head?: Entry;
  readonly index: readonly IndexEntry[];
  /** Whether the index differs from HEAD. */
  readonly staged: boolean;
  /** The work tree against the index. */
  readonly work: 'clean' | 'modified' | 'deleted';
}

export type WorkState = ReadonlyMap<string, PathState>;

/** The fields before the path in a `status --porcelain=v2` line, by its kind. */
const STATUS_FIELDS: Readonly<Record<string, number>> = { '1': 8, u: 10, '?': 1 };
export const UNTRACKED = '??';

/**
 * Git's two status letters, by path. What goes on inside a submodule is left out, and so are repositories inside this one.
 */
export async function readStatus(
  git: Git,
  pathspecs: readonly string[] = [],
  untracked: 'no' | 'all' = 'no',
): Promise<Map<string, string>> {
  const args = ['status', '--porcelain=v2', '-z', `-u${untracked}`, '--no-renames', '--ignore-submodules=dirty'];
  const status = new Map<string, string>();
  // A file that was removed from the index is listed again as untracked.
  const add = (path: string, letters: string): unknown => status.has(path) || status.set(path, letters);
  for (const line of records(await runOnPaths(git, ['--no-optional-locks', ...args], pathspecs))) {
    const fields = line.split(' ');
    const [kind = '', both = '', submodule] = fields;
    const letters = kind === '?' ? UNTRACKED : submodule?.startsWith('S') ? `${both[0]}.` : both;
    if (kind !== '#' && letters !== '..' && !line.endsWith('/'))
      add(fields.slice(STATUS_FIELDS[kind]).join(' '), letters);
  }
  return status;
}

/** Every tracked path with a staged or unstaged edit. */
export async function readEditedPaths(git: Git): Promise<string[]> {
  return [...(await readStatus(git)).keys()];
}

export async function filterIgnored(git: Git, paths: readonly string[]): Promise<string[]> {
  if (!paths.length) return [];
  // `./` keeps a leading colon from being read as pathspec magic.
  const input = joinRecords(paths.map((path) => `./${path}`));
  return records(await git.run(['check-ignore', '--no-index', '-z', '--stdin'], { input, expect: [0, 1] })).map(
    (path) => path.slice(2),
  );
}

/** The untracked files that git ignores. With `folders`, one that is ignored as a whole stands for all in it, and ends in a slash. */
export async function listIgnored(
  git: Git,
  pathspecs: readonly string[],
  { folders, signal }: { folders?: boolean; signal?: AbortSignal } = {},
): Promise<string[]> {
  const args = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', ...(folders ? ['--directory'] : [])];
  return records(await runOnPaths(git, args, pathspecs, { signal }));
}

/** The files and folders that an ignore rule names. Git does not look into such a folder, whose name ends in a slash. */
export async function listIgnoredByRule(git: Git, signal?: AbortSignal): Promise<string[]> {
  const args = ['--no-optional-locks', 'status', '--porcelain', '-z', '--no-renames', '--ignored=matching', '-uall'];
  const all = records(await git.run([...args, '--ignore-submodules=all'], { signal, offline: true }));
  return all.filter((record) => record.startsWith('!! ')).map((record) => record.slice(3));
}

/** The untracked files that `file` names, in the syntax of `.gitignore`. */
export async function listNamedBy(git: Git, file: string, signal: AbortSignal): Promise<string[]> {
  return records(await git.run(['ls-files', '-z', '--others', '--ignored', `--exclude-from=${file}`], { signal }));
}

/** Whether it has changes, in a submodule or not. Untracked files count, unless `trackedOnly`. */
export async function isDirty(git: Git, signal?: AbortSignal, trackedOnly = false): Promise<boolean> {
  const extent = trackedOnly ? ['-uno', '--ignore-submodules=untracked'] : ['-unormal', '--ignore-submodules=none'];
  return (
    (await git.run(['--no-optional-locks', 'status', '--porcelain', ...extent], { signal, offline: true })).text !== ''
  );
}

export function isUnmerged(state: PathState | undefined): boolean {
  return state?.index.some((entry) => entry.stage > 0) ?? false;
}

/** The paths that `tree`'s own `ruleFiles` ignore, together with the user's. */
export function filterIgnoredIn(
  git: Git,
  tree: string,
  ruleFiles: readonly string[],
  paths: readonly string[],
): Promise<string[]> {
  return withScratchFolder(git, async (folder) => {
    const scratch = await inScratchTree(git, folder);
    const named = ruleFiles.filter((file) => !file.includes('\n'));
    const rules = await readObjects(
      git,
      named.map((file) => `${tree}:${file}`),
    );
    for (const [at, file] of named.entries()) {
      if (!rules[at]) continue;
      await mkdir(encodeName(dirname(join(scratch.root, file))), { recursive: true });
      await writeFile(encodeName(join(scratch.root, file)), rules[at].content);
    }
    return filterIgnored(scratch, paths);
  });
}

/** The clean filters that may strip something. Git LFS is known to strip nothing. */
export function strippingFilters({ cleanFilters }: GitConfig): string[] {
  return cleanFilters.filter((name) => name !== 'lfs');
}

/** The paths that go through one of the filters. */
export async function filterFiltered(
  git: Git,
  paths: readonly string[],
  filters: readonly string[],
): Promise<string[]> {
  if (!paths.length || !filters.length) return [];
  const fields = records(await git.run(['check-attr', '-z', '--stdin', 'filter'], { input: joinRecords(paths) }));
  return paths.filter((_, at) => filters.includes(fields[at * 3 + 2]!));
}
