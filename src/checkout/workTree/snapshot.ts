// The index and the disk around some paths, at one moment. The disk is looked at before git is asked, so that a file
// which is saved in between counts as changed when it is taken.
import { createHash } from 'node:crypto';
import { sameEntry } from '../../git/commands/entries';
import { hashContents, readLocalSizes } from '../../git/commands/objects';
import { hashFiles } from '../../git/commands/scratch';
import type { PathState, WorkState } from '../../git/commands/status';
import type { Git } from '../../git/git';
import { Disk } from './disk';
import { readWorkState } from './workState';

export interface Snapshot {
  readonly state: WorkState;
  readonly disk: Disk;
}

export function isHidden(state: PathState | undefined): boolean {
  return Boolean(state?.index[0]?.assumeUnchanged ?? state?.index[0]?.skipWorktree);
}

export function isTracked(path: string, { state }: Snapshot): boolean {
  return Boolean(state.get(path)?.index.length);
}

/** Where the disk ignores case or Unicode form, one file answers to several names. It keeps the one that the index has. */
export function settleAliases(paths: Iterable<string>, snapshot: Snapshot): void {
  const { disk } = snapshot;
  const byInode = new Map<number, string[]>();
  for (const path of new Set(paths)) {
    const ino = disk.hasFile(path) && disk.stat(path)!.ino;
    if (ino !== false && !byInode.get(ino)?.push(path)) byInode.set(ino, [path]);
  }
  for (const names of byInode.values()) {
    if (names.length === 1) continue;
    const spellings = new Set<string>();
    for (const path of names.sort((a, b) => Number(isTracked(b, snapshot)) - Number(isTracked(a, snapshot)))) {
      const spelling = path.normalize().toLowerCase();
      if (spellings.has(spelling)) disk.countAsAbsent(path);
      spellings.add(spelling);
    }
  }
}

/** With `withParents` it also knows the tracked files that stand where a folder of one of the paths would be. */
export async function readSnapshot(
  git: Git,
  tree: string | undefined,
  paths: readonly string[],
  withParents = false,
): Promise<Snapshot> {
  const disk = await new Disk(git.root).load(paths);
  const state = new Map(await readWorkState(git, tree, paths, disk, withParents));
  settleAliases(paths, { state, disk });
  // Status does not look at files marked assume-unchanged or skip-worktree, yet their edits can be lost like any other.
  const hidden = paths.filter((path) => isHidden(state.get(path)) && disk.hasFile(path));
  const hashed = await hashFiles(
    git,
    hidden.map((path) => ({ path, index: state.get(path)!.index })),
    false,
  );
  for (const [path, entry] of hashed) {
    const known = state.get(path)!;
    if (!sameEntry(entry, known.index[0])) state.set(path, { ...known, work: 'modified' });
  }
  return { state, disk };
}

/** Whether the path holds anything that HEAD does not. */
export function holdsWork(path: string, { state, disk }: Snapshot): boolean {
  const known = state.get(path);
  return known ? known.staged || known.work !== 'clean' : disk.hasFile(path);
}

/** Whether a file is there that the index does not have. */
export function isEditedOnDisk(path: string, snapshot: Snapshot): boolean {
  return snapshot.disk.hasFile(path) && (!isTracked(path, snapshot) || snapshot.state.get(path)!.work !== 'clean');
}

/** The permissions of a plain file. */
export function permissionsOf(path: string, { disk }: Snapshot): number | undefined {
  const stats = disk.stat(path);
  return stats?.isFile() ? stats.mode & 0o7777 : undefined;
}

/**
 * Files that git calls modified although their bytes are the index's own: a line-ending rule or a filter came after
 * the commit.
 */
export async function findAlwaysModified(git: Git, paths: readonly string[], snapshot: Snapshot): Promise<Set<string>> {
  const oidOf = (path: string): string => snapshot.state.get(path)!.index[0]!.oid;
  const modified = paths.filter((path) => {
    const known = snapshot.state.get(path);
    const mode = permissionsOf(path, snapshot);
    if (known?.work !== 'modified' || known.staged || mode === undefined) return false;
    return process.platform === 'win32' || known.index[0]?.mode === (mode & 0o100 ? '100755' : '100644');
  });
  const sizes = await readLocalSizes(git, modified.map(oidOf));
  const sameSize = modified.filter((path) => sizes.get(oidOf(path)) === snapshot.disk.stat(path)?.size);
  const raw = await hashContents(git, sameSize, ['--no-filters']);
  return new Set(sameSize.filter((path) => raw.get(path) === oidOf(path)));
}

/** Changes whenever one of the files, or its index entry, does. */
export function stampFiles(paths: readonly string[], { state, disk }: Snapshot): string {
  const stamp = createHash('sha1');
  for (const path of paths) {
    const stats = disk.stat(path);
    stamp.update(JSON.stringify([path, stats?.mtimeMs, stats?.ctimeMs, stats?.size, state.get(path)?.index]));
  }
  return stamp.digest('hex');
}
