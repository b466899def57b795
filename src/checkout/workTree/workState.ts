// Reads which tracked files are staged or edited, asking git about as few as it can.
import { type Changes, diffIndex } from '../../git/commands/diff';
import { type IndexEntry, literal, readIndex } from '../../git/commands/entries';
import { treeOf } from '../../git/commands/head';
import { type Selection, type StoredIndex, readStoredIndex } from '../../git/commands/indexFile';
import { type PathState, type WorkState, readStatus } from '../../git/commands/status';
import type { Git } from '../../git/git';
import { hasRawBytes } from '../../git/records';
import { type Disk, parentsOf } from './disk';
import { findUnchangedByStat } from './unchangedByStat';

/** Git compares every pathspec with every index entry, so many are slower than none. */
const MOST_PATHSPECS = 16;
const DEEPEST_PATHSPEC = 8;
/** Beyond this, git looks at the files sooner than we do. */
const MOST_LOOKED_AT = 5000;

/** Index entries, and git's two status letters where it has any, by path. */
interface Tracked {
  readonly index: Map<string, IndexEntry[]>;
  readonly status: Map<string, string>;
}

const NO_CHANGES: Changes = new Map();

const only = (paths: readonly string[]): Selection => ({ paths: new Set(paths), folders: new Set() });

/** A few pathspecs that cover all the paths. */
function cover(paths: readonly string[]): string[] {
  for (let depth = DEEPEST_PATHSPEC; depth > 0; depth--) {
    const shortened = new Set<string>();
    const areFew = paths.every((path) => shortened.add(path.split('/', depth).join('/')).size <= MOST_PATHSPECS);
    if (areFew && ![...shortened].some(hasRawBytes)) return [...shortened].map(literal);
  }
  return [];
}

async function askGit(git: Git, { paths, folders }: Selection): Promise<Tracked> {
  if (!paths.size) return { index: new Map(), status: new Map() };
  const pathspecs = cover([...paths]);
  const isSelected = (path: string): boolean =>
    paths.has(path) || parentsOf(path).some((parent) => folders.has(parent));
  const [index, status] = await Promise.all([readIndex(git, pathspecs, isSelected), readStatus(git, pathspecs)]);
  return { index, status };
}

/** Git is asked only about the files that may have been edited, since each question has it load the whole index. */
async function readTracked(
  git: Git,
  selection: Selection,
  stored: StoredIndex | undefined,
  disk: Disk,
): Promise<Tracked> {
  if (!stored) return askGit(git, selection);
  const unchanged = await findUnchangedByStat(git, stored, disk);
  const inDoubt = stored.entries.filter((each) => !unchanged.has(each)).map(({ path }) => path);
  const { index, status } = await askGit(git, only(inDoubt));
  for (const { path, entry } of unchanged) {
    index.set(path, [entry]);
    status.delete(path);
  }
  return { index, status };
}

/** It takes no process where `head` is given as a tree. */
async function isTreeOf(git: Git, tree: string | undefined, head: string | undefined): Promise<boolean> {
  return tree !== undefined && head !== undefined && (tree === head || tree === (await treeOf(git, head)));
}

/**
 * The state of `paths`, of what lies below them, and of every staged path. With `withParents` it also holds tracked
 * files that stand where one of their folders would be.
 */
export async function readWorkState(
  git: Git,
  head: string | undefined,
  paths: readonly string[],
  disk: Disk,
  withParents: boolean,
): Promise<WorkState> {
  const selection = {
    paths: new Set([...paths, ...(withParents ? paths.flatMap(parentsOf) : [])]),
    folders: new Set(paths),
  };
  const stored = await readStoredIndex(git, selection, MOST_LOOKED_AT);
  const isNothingStaged = await isTreeOf(git, stored?.tree, head);
  const [staged, { index, status }] = await Promise.all([
    isNothingStaged ? NO_CHANGES : diffIndex(git, head),
    readTracked(git, selection, stored, disk),
  ]);
  const unread = [...staged].filter(([path, change]) => (change.to ?? change.unmerged) && !index.has(path));
  if (unread.length) {
    const rest = only(unread.map(([path]) => path));
    const more = await readTracked(git, rest, await readStoredIndex(git, rest, MOST_LOOKED_AT), disk);
    more.index.forEach((entries, path) => index.set(path, entries));
    more.status.forEach((letters, path) => status.set(path, letters));
  }

  const state = new Map<string, PathState>();
  for (const path of new Set([...index.keys(), ...staged.keys()])) {
    const entries = index.get(path) ?? [];
    const change = staged.get(path);
    const [inIndex, onDisk] = status.get(path) ?? '..';
    // Status counts such an entry as not in the index, where `diff-index` counts it as an empty file.
    const isUncounted = inIndex === 'D' || (inIndex === '.' && change !== undefined);
    const intentToAdd = !change?.unmerged && (onDisk === 'A' || (onDisk === 'D' && isUncounted));
    state.set(path, {
      head: change ? change.from : entries[0],
      index: intentToAdd ? entries.map((entry) => ({ ...entry, intentToAdd })) : entries,
      staged: change !== undefined,
      work: change?.unmerged ? 'modified' : onDisk === '.' ? 'clean' : onDisk === 'D' ? 'deleted' : 'modified',
    });
  }
  return state;
}
