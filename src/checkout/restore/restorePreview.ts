// Works out which files a restore changes, and whose edits go.
import { type TreeDiff, diffIndex } from '../../git/commands/diff';
import { type Entry, LINK_MODE, SUBMODULE_MODE, readIndex, readResolvedPaths } from '../../git/commands/entries';
import { objectAt, readHead } from '../../git/commands/head';
import { type PathState, isUnmerged } from '../../git/commands/status';
import type { Git } from '../../git/git';
import type { Restore } from '../../resolve/action';
import type { Head } from '../../resolve/catalog';
import { fitsWindows } from '../../resolve/refs/branchName';
import { refuse } from '../outcome';
import { withClearedWay } from '../workTree/collisions';
import { Disk, forEachFile } from '../workTree/disk';
import { cleanWrite } from '../workTree/pathWrite';
import { type Snapshot, isTracked, readSnapshot } from '../workTree/snapshot';
import { holdsText } from '../workTree/userWork';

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
  /** Files of the source that the disk cannot hold. */
  readonly skipped: readonly string[];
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

/** Git's diff sees no difference between a committed empty file and an entry that is only to be added. */
function isEmptyAndUnadded(known: PathState | undefined, { source, staged }: Restore): boolean {
  return Boolean(source && staged && known?.index[0]?.intentToAdd);
}

/** Whether writing a path destroys text that no commit has. */
function losesText(path: string, snapshot: Snapshot, worktree: boolean, index: boolean): boolean {
  const known = snapshot.state.get(path);
  if (!holdsText(path, snapshot) || known?.index[0]?.mode === SUBMODULE_MODE) return false;
  // An entry that is only to be added has no text.
  if (!known?.index.length || known.index[0]!.intentToAdd) return worktree;
  // Unstaging loses nothing while the file still holds the same text, and nor does a restore from the index.
  return worktree
    ? known.work === 'modified' || (index && known.staged)
    : index && known.staged && known.work !== 'clean';
}

/** The files that answer to these paths under another spelling. They are taken under their own, so Undo brings that back. */
async function findTwins(paths: readonly string[], disk: Disk): Promise<Map<string, string>> {
  const there = paths.filter((path) => disk.hasFile(path));
  const spelt = await forEachFile(there, async (path) => [path, await disk.spellingOf(path)] as const);
  return new Map(spelt.filter(([path, spelling]) => path !== spelling));
}

/** Such as `aux.c` on Windows. Of `A.txt` and `a.txt` on a disk that ignores case, the one that is there stays. */
function findUnfit(paths: readonly string[], snapshot: Snapshot, ignoresCase: boolean): Set<string> {
  const isThere = (path: string): number => Number(isTracked(path, snapshot) && snapshot.disk.hasFile(path));
  const spellings = new Set<string>();
  const isUnfit = (path: string): boolean => {
    const spelling = ignoresCase ? path.toLowerCase() : path;
    if (spellings.has(spelling) || (process.platform === 'win32' && !fitsWindows(path))) return true;
    spellings.add(spelling);
    return false;
  };
  return new Set(paths.toSorted((a, b) => isThere(b) - isThere(a)).filter(isUnfit));
}

/** Exactly what a restore would change. */
export async function previewRestore(
  git: Git,
  action: Restore,
  known?: Head,
  ignoresCase = false,
): Promise<RestorePreview> {
  const { source, pathspecs, side } = action;
  const [head, oid] = await Promise.all([known ?? readHead(git), source && objectAt(git, `${source.rev}^{tree}`)]);
  const tree = source && (oid ?? refuse({ kind: 'gone', name: source.name }));
  const [index, differences, resolved] = await Promise.all([
    readIndex(git, pathspecs),
    tree ? diffIndex(git, tree, pathspecs) : (new Map() as TreeDiff),
    side === 'conflict' ? readResolvedPaths(git, pathspecs).then((paths) => new Set(paths)) : new Set<string>(),
  ]);
  const matched = [...new Set([...index.keys(), ...differences.keys(), ...resolved])].sort();
  const arriving = ignoresCase && action.worktree ? matched.filter((path) => !index.has(path)) : [];
  const twins = await findTwins(arriving, new Disk(git.root));
  const paths = [...new Set([...twins.values(), ...matched])];
  const snapshot = await readSnapshot(git, head.oid, paths, matched.length > index.size ? 'near' : 'paths');

  const changed = new Map<string, Entry | undefined>();
  for (const path of matched) {
    const state = snapshot.state.get(path);
    const difference = differences.get(path);
    if (difference) {
      if (difference.from || !action.overlay) changed.set(path, difference.from);
    } else if (resolved.has(path) || differsFromIndex(state, action) || isEmptyAndUnadded(state, action)) {
      changed.set(path, indexVersion(state, action));
    }
  }

  const inSource = matched.filter((path) => (differences.has(path) ? differences.get(path)!.from : true));
  const skipped = action.worktree
    ? [...findUnfit(inSource, snapshot, ignoresCase)].filter((path) => changed.has(path))
    : [];
  for (const path of skipped) changed.delete(path);

  const writes = [...changed].map(([path, entry]) => cleanWrite(path, entry));
  const inTheWay = [
    ...(await withClearedWay(writes, snapshot)).map(({ path }) => path),
    ...[...changed.keys()].flatMap((path) => twins.get(path) ?? []),
  ];
  const cleared = [...new Set(inTheWay)].filter((path) => !changed.has(path));
  const displaced = action.worktree ? cleared : cleared.filter((path) => snapshot.state.get(path)?.index.length);
  const writesIndex = (path: string): boolean => resolved.has(path) || (action.staged && differences.has(path));
  const losing = [...changed.keys(), ...displaced].filter((path) =>
    losesText(path, snapshot, action.worktree, writesIndex(path) || !changed.has(path)),
  );
  return { head, tree, snapshot, matched, changed, displaced, losing, skipped };
}

/** The files that appear in the work tree, and those that leave it. */
export function findAddedAndDeleted(
  { worktree }: Restore,
  { changed, displaced, snapshot: { disk } }: RestorePreview,
): { added: string[]; deleted: string[] } {
  const paths = worktree ? [...changed.keys(), ...displaced] : [];
  return {
    added: paths.filter(
      (path) => changed.get(path) && changed.get(path)!.mode !== SUBMODULE_MODE && !disk.hasFile(path),
    ),
    deleted: paths.filter((path) => !changed.get(path) && disk.hasFile(path)),
  };
}
