// Works out which files a restore changes, and whose edits go.
import { type Changes, diffIndex } from '../../git/commands/diff';
import { type Entry, LINK_MODE, SUBMODULE_MODE, readIndex, readResolvedPaths } from '../../git/commands/entries';
import { type Position, readPosition } from '../../git/commands/head';
import { type PathState, isUnmerged } from '../../git/commands/status';
import type { Git } from '../../git/git';
import type { Restore } from '../../resolve/action';
import type { Head } from '../../resolve/catalog';
import { refuse } from '../outcome';
import { withClearedWay } from '../workTree/collisions';
import { cleanWrite } from '../workTree/pathWrite';
import { type Snapshot, readSnapshot } from '../workTree/snapshot';

export interface RestorePreview {
  readonly head: Head;
  /** Undefined for the index. */
  readonly tree?: string;
  readonly snapshot: Snapshot;
  /** Every file the pathspecs match, changed or not. */
  readonly matched: readonly string[];
  /** The files that change, with the source's version of each. */
  readonly changed: ReadonlyMap<string, Entry | undefined>;
  /** Files that go because a folder or a file of the source takes their place. */
  readonly displaced: readonly string[];
  /** The files whose edits go. */
  readonly losing: readonly string[];
}

const OURS = 2;
const THEIRS = 3;

/** What the index holds for a path, or for the side of its conflict that was asked for. */
function indexVersion(known: PathState | undefined, { side }: Restore): Entry | undefined {
  const wanted = !isUnmerged(known) ? 0 : side === 'theirs' ? THEIRS : OURS;
  return known?.index.find(({ stage }) => stage === wanted);
}

/** Whether restoring writes a path for which the source is, or agrees with, the index. */
function differsFromIndex(known: PathState | undefined, { side, worktree }: Restore): boolean {
  if (!worktree || known?.index[0]?.skipWorktree) return false;
  // Git empties a file that is only to be added, but there is no such thing as an empty link.
  if (known?.index[0]?.intentToAdd && known.index[0].mode === LINK_MODE) return false;
  if (!isUnmerged(known)) return known?.work !== 'clean';
  // Conflict markers need both sides.
  if (side === 'conflict') return [OURS, THEIRS].every((wanted) => known?.index.some(({ stage }) => stage === wanted));
  return side !== undefined;
}

/** Whether writing a path destroys text that no commit has. */
function losesWork(path: string, { state, disk }: Snapshot, worktree: boolean, index: boolean): boolean {
  const known = state.get(path);
  if (!known?.index.length) return worktree && disk.hasFile(path);
  if (known.index[0]?.mode === SUBMODULE_MODE) return false;
  // Unstaging loses nothing while the file still holds the same text.
  const losesStaged = index && known.staged && (worktree || known.work !== 'clean');
  return losesStaged || (worktree && known.work === 'modified');
}

/** Exactly what a restore would change. */
export async function previewRestore(git: Git, action: Restore, known?: Position): Promise<RestorePreview> {
  const { source, pathspecs, side } = action;
  const { head, oid } = known ?? (await readPosition(git, source?.rev, 'tree'));
  const tree = source && (oid ?? refuse({ kind: 'gone', name: source.name }));
  const [index, differences, resolved] = await Promise.all([
    readIndex(git, pathspecs),
    tree ? diffIndex(git, tree, pathspecs) : (new Map() as Changes),
    side === 'conflict' ? readResolvedPaths(git, pathspecs).then((paths) => new Set(paths)) : new Set<string>(),
  ]);
  const matched = [...new Set([...index.keys(), ...differences.keys(), ...resolved])].sort();
  const snapshot = await readSnapshot(git, head.oid, matched, matched.length > index.size ? 'near' : 'paths');

  const changed = new Map<string, Entry | undefined>();
  for (const path of matched) {
    const state = snapshot.state.get(path);
    const difference = differences.get(path);
    if (difference) {
      if (difference.from || !action.overlay) changed.set(path, difference.from);
    } else if (resolved.has(path) || differsFromIndex(state, action)) {
      changed.set(path, indexVersion(state, action));
    }
  }

  const writes = [...changed].map(([path, entry]) => cleanWrite(path, entry));
  const cleared = (await withClearedWay(writes, snapshot)).map(({ path }) => path).filter((path) => !changed.has(path));
  const displaced = action.worktree ? cleared : cleared.filter((path) => snapshot.state.get(path)?.index.length);
  const writesIndex = (path: string): boolean => resolved.has(path) || (action.staged && differences.has(path));
  const losing = [...changed.keys(), ...displaced].filter((path) =>
    losesWork(path, snapshot, action.worktree, writesIndex(path) || !changed.has(path)),
  );
  return { head, tree, snapshot, matched, changed, displaced, losing };
}
