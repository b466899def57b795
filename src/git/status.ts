import { diffIndex } from './diff';
import { type Entry, type IndexEntry, literal, readIndex } from './entries';
import type { Git } from './git';
import { hasRawBytes, joinRecords, records } from './records';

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

/** Git compares every pathspec with every index entry, so many are slower than none. */
const MOST_PATHSPECS = 16;
/** The fields before the path in a `status --porcelain=v2` line, by its kind. */
const STATUS_FIELDS: Readonly<Record<string, number>> = { '1': 8, u: 10 };

/** A few pathspecs that cover all the paths, and are at most `depth` folders deep. */
function cover(paths: readonly string[], depth: number): string[] {
  for (let level = depth; level > 0; level--) {
    const shortened = [...new Set(paths.map((path) => path.split('/', level).join('/')))];
    if (shortened.length <= MOST_PATHSPECS && !shortened.some(hasRawBytes)) return shortened.map(literal);
  }
  return [];
}

/** Git's two status letters, by path. */
async function readStatus(git: Git, pathspecs: readonly string[]): Promise<Map<string, string>> {
  const args = ['status', '--porcelain=v2', '-z', '--untracked-files=no', '--no-renames', '--ignore-submodules=all'];
  const lines = records(await git.run(['--no-optional-locks', ...args, '--', ...pathspecs])).filter(
    (line) => !line.startsWith('#'),
  );
  return new Map(lines.map((line) => [line.split(' ').slice(STATUS_FIELDS[line[0]!]).join(' '), line.slice(2, 4)]));
}

/** Every tracked path with a staged or unstaged edit. */
export async function readEditedPaths(git: Git, head: string | undefined): Promise<string[]> {
  const [status, staged] = await Promise.all([readStatus(git, []), diffIndex(git, head)]);
  return [...new Set([...status.keys(), ...staged.keys()])];
}

/**
 * The state of `paths`, of what lies below them, and of every staged path. With `withParents` it also holds tracked
 * files that stand where one of their folders would be.
 */
export async function readWorkState(
  git: Git,
  head: string | undefined,
  paths: readonly string[],
  withParents = false,
): Promise<WorkState> {
  const pathspecs = cover(paths, withParents ? 1 : 8);
  const [staged, index, status] = await Promise.all([
    diffIndex(git, head),
    paths.length ? readIndex(git, pathspecs) : new Map<string, IndexEntry[]>(),
    paths.length ? readStatus(git, pathspecs) : new Map<string, string>(),
  ]);
  const unread = [...staged].filter(([path, change]) => (change.to ?? change.unmerged) && !index.has(path));
  if (unread.length) {
    const wider = cover(
      unread.map(([path]) => path),
      8,
    );
    const [moreIndex, moreStatus] = await Promise.all([readIndex(git, wider), readStatus(git, wider)]);
    moreIndex.forEach((entries, path) => index.set(path, entries));
    moreStatus.forEach((letters, path) => status.set(path, letters));
  }

  const state = new Map<string, PathState>();
  for (const path of new Set([...index.keys(), ...staged.keys()])) {
    const entries = index.get(path) ?? [];
    const change = staged.get(path);
    const [inIndex, onDisk] = status.get(path) ?? '..';
    const intentToAdd =
      !change?.unmerged && (onDisk === 'A' || (onDisk === 'D' && inIndex === '.' && change !== undefined));
    state.set(path, {
      head: change ? change.from : entries[0],
      index: intentToAdd ? entries.map((entry) => ({ ...entry, intentToAdd })) : entries,
      staged: change !== undefined,
      work: change?.unmerged ? 'modified' : onDisk === '.' ? 'clean' : onDisk === 'D' ? 'deleted' : 'modified',
    });
  }
  return state;
}

/** Untracked files that are not ignored. Repositories inside this one are left out. */
export async function readUntracked(git: Git): Promise<string[]> {
  return records(await git.run(['ls-files', '-z', '--others', '--exclude-standard'])).filter(
    (path) => !path.endsWith('/'),
  );
}

export async function filterIgnored(git: Git, paths: readonly string[]): Promise<string[]> {
  if (!paths.length) return [];
  // `./` keeps a leading colon from being read as pathspec magic.
  const input = joinRecords(paths.map((path) => `./${path}`));
  return records(await git.run(['check-ignore', '--no-index', '-z', '--stdin'], { input, expect: [0, 1] })).map(
    (path) => path.slice(2),
  );
}

export function isUnmerged(state: PathState | undefined): boolean {
  return state?.index.some((entry) => entry.stage > 0) ?? false;
}
