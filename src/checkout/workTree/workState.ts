// Reads which tracked files are staged or edited.
import { type TreeDiff, diffIndex } from '../../git/commands/diff';
import { type IndexEntry, readIndex } from '../../git/commands/entries';
import { cover } from '../../git/commands/pathspecs';
import { type PathState, type WorkState, readStatus } from '../../git/commands/status';
import type { Git } from '../../git/git';
import { parentsOf } from './disk';

/** `near` adds the tracked files that stand where a folder of one of the paths would be, `all` every staged path too. */
export type Extent = 'paths' | 'near' | 'all';

async function entriesOf(git: Git, paths: readonly string[]): Promise<Map<string, IndexEntry[]>> {
  const wanted = new Set(paths);
  return paths.length ? readIndex(git, cover(paths), (path) => wanted.has(path)) : new Map();
}

/** The state of `paths`, and of what lies below them. `tree` is HEAD's. */
export async function readWorkState(
  git: Git,
  tree: string | undefined,
  paths: readonly string[],
  extent: Extent,
): Promise<WorkState> {
  if (!paths.length && extent !== 'all') return new Map();
  const parents = new Set(extent === 'paths' ? [] : paths.flatMap(parentsOf));
  const wanted = new Set(paths);
  const isWanted = (path: string): boolean =>
    wanted.has(path) || parents.has(path) || parentsOf(path).some((parent) => wanted.has(parent));
  const covering = cover([...paths, ...parents]);
  const pathspecs = extent === 'all' ? [] : covering;
  const [status, index] = await Promise.all([
    readStatus(git, pathspecs),
    paths.length ? readIndex(git, covering, isWanted) : new Map<string, IndexEntry[]>(),
  ]);
  // A file that is only to be added has a letter in the second column alone.
  const mayBeStaged = [...status.values()].some((letters) => !['.M', '.T'].includes(letters));
  const staged: TreeDiff = mayBeStaged ? await diffIndex(git, tree, pathspecs) : new Map();
  const unread = [...staged].filter(([path, change]) => (change.to ?? change.unmerged) && !index.has(path));
  const more = await entriesOf(
    git,
    unread.map(([path]) => path),
  );

  const state = new Map<string, PathState>();
  for (const path of new Set([...index.keys(), ...staged.keys()])) {
    const entries = index.get(path) ?? more.get(path) ?? [];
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
