// Finds what else must go before paths can be written: a file where a folder is needed, and the other way round.
import { SUBMODULE_MODE } from '../../git/commands/entries';
import { refuse } from '../outcome';
import { folderOf, forEachFile, parentsOf } from './disk';
import { type PathWrite, needsRoom } from './pathWrite';
import { type Snapshot, isMarked, isTracked, settleAliases } from './snapshot';

export interface Collisions {
  /** Ignored files included. */
  readonly untracked: readonly string[];
  /** Tracked files that stand where a folder must go, or lie in a folder where a file must go. */
  readonly tracked: readonly string[];
}

export function isSubmodule(path: string, { state }: Snapshot): boolean {
  return state.get(path)?.index[0]?.mode === SUBMODULE_MODE;
}

/** A submodule's history lies elsewhere, behind a `.git` file, so its files can be backed up like any others. */
async function filesOfFolder(folder: string, snapshot: Snapshot): Promise<string[]> {
  const files = await snapshot.disk.filesBelow(folder);
  const isOwnRepository = (path: string): boolean =>
    path.endsWith('/.git') &&
    !(snapshot.disk.hasFile(path) && parentsOf(path).some((parent) => isSubmodule(parent, snapshot)));
  const repository = files.find(isOwnRepository);
  return repository ? refuse({ kind: 'nestedRepository', path: folderOf(repository) }) : files;
}

async function collisionsOnDisk(writes: readonly PathWrite[], snapshot: Snapshot): Promise<string[]> {
  const { state, disk } = snapshot;
  const files: string[] = [];
  const folders = new Set<string>();
  for (const { path, file } of writes) {
    const known = state.get(path);
    const isGitlink = isSubmodule(path, snapshot);
    if (known?.index.length && known.work === 'clean' && !isGitlink && !isMarked(known)) continue;
    const above = disk.stat(path) ? undefined : disk.fileAbove(path);
    if (disk.hasFile(path) || above !== undefined) files.push(above ?? path);
    // Git leaves the folder of a submodule that it only removes.
    else if (disk.hasFolder(path) && file.kind !== 'folder' && !(isGitlink && file.kind === 'absent'))
      folders.add(path);
  }
  const below = await forEachFile([...folders], (folder) => filesOfFolder(folder, snapshot));
  return [...files, ...below.flat()];
}

/** All the files of the checked-out submodules whose folder the writes are to fill. */
export async function filesOfReplacedSubmodules(writes: readonly PathWrite[], snapshot: Snapshot): Promise<string[]> {
  const folders = [...new Set(writes.filter(needsRoom).flatMap(({ path }) => parentsOf(path)))];
  const replaced = folders.filter((folder) => isSubmodule(folder, snapshot) && snapshot.disk.stat(`${folder}/.git`));
  return (await forEachFile(replaced, (folder) => filesOfFolder(folder, snapshot))).flat();
}

/** The index cannot hold a file and a folder of one name, whether or not either is on disk. */
function collisionsInIndex(writes: readonly PathWrite[], snapshot: Snapshot): string[] {
  const added = new Set(
    writes.filter(({ path, index }) => index.length && !isTracked(path, snapshot)).map(({ path }) => path),
  );
  if (!added.size) return [];
  const below = [...snapshot.state.keys()].filter((path) => parentsOf(path).some((parent) => added.has(parent)));
  return [...[...added].flatMap(parentsOf), ...below].filter((path) => isTracked(path, snapshot));
}

/** What writing would destroy beside the `touched` tracked files themselves. Only `onDisk` writes need room there. */
export async function findCollisions(
  writes: readonly PathWrite[],
  touched: ReadonlySet<string>,
  snapshot: Snapshot,
  onDisk = writes,
): Promise<Collisions> {
  const found = [...new Set([...(await collisionsOnDisk(onDisk, snapshot)), ...collisionsInIndex(writes, snapshot)])];
  settleAliases([...touched, ...found], snapshot);
  return {
    untracked: found.filter((path) => !isTracked(path, snapshot) && snapshot.disk.hasFile(path)),
    tracked: found.filter((path) => isTracked(path, snapshot) && !touched.has(path)),
  };
}

/** The writes, after those that clear their way. */
export async function withClearedWay(writes: readonly PathWrite[], snapshot: Snapshot): Promise<PathWrite[]> {
  const touched = new Set(writes.map(({ path }) => path));
  const { untracked, tracked } = await findCollisions(writes, touched, snapshot, writes.filter(needsRoom));
  const cleared = [...untracked, ...tracked].filter((path) => !touched.has(path));
  // A tracked file that only makes room on disk counts as deleted, and stays in the index.
  const inIndex = new Set(collisionsInIndex(writes, snapshot));
  const indexOf = (path: string): PathWrite['index'] =>
    inIndex.has(path) ? [] : (snapshot.state.get(path)?.index ?? []);
  return [...cleared.map((path): PathWrite => ({ path, index: indexOf(path), file: { kind: 'absent' } })), ...writes];
}
