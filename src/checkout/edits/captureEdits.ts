// Stores edited files as blobs, for a merge or a stash. Ignored files must never get here: they stay out of git.
import { readFile } from 'node:fs/promises';
import { type Entry, type IndexedPath, SUBMODULE_MODE } from '../../git/commands/entries';
import { storeFiles } from '../../git/commands/objects';
import { hashFiles } from '../../git/commands/scratch';
import type { Edit } from '../../git/commands/stash';
import type { Git } from '../../git/git';
import { type Disk, forEachFile, onDisk } from '../workTree/disk';
import type { InTheWay } from '../workTree/inTheWay';
import type { Snapshot } from '../workTree/snapshot';

const MOST_READ_BYTES = 1024 * 1024;

/** `git add` looks at a file's index entry only for its mode, and to decide about CRLF. Other files take one process. */
async function storeAsAdded(git: Git, files: readonly IndexedPath[], disk: Disk): Promise<Map<string, Entry>> {
  const modeOf = ({ index }: IndexedPath): string => index[0]?.mode ?? '100644';
  const isPlain = async (file: IndexedPath): Promise<boolean> => {
    const stats = disk.stat(file.path)!;
    const isSmall = stats.isFile() && stats.size <= MOST_READ_BYTES;
    if (!isSmall || modeOf(file) !== (stats.mode & 0o100 ? '100755' : '100644')) return false;
    return !(await readFile(onDisk(git.root, file.path))).includes('\r');
  };
  if (!(await forEachFile(files, isPlain)).every(Boolean)) return hashFiles(git, files, true);
  const oids = await storeFiles(
    git,
    files.map(({ path }) => path),
  );
  return new Map(files.map((file, at) => [file.path, { mode: modeOf(file), oid: oids[at]! }]));
}

export async function captureEdits(git: Git, paths: readonly string[], { state, disk }: Snapshot): Promise<Edit[]> {
  const isAsStaged = (path: string): boolean => {
    const known = state.get(path);
    return Boolean(known?.index.length) && (known!.work === 'clean' || known!.index[0]!.mode === SUBMODULE_MODE);
  };
  const files = paths.filter((path) => disk.hasFile(path) && !isAsStaged(path));
  const hashed = await storeAsAdded(
    git,
    files.map((path) => ({ path, index: state.get(path)?.index ?? [] })),
    disk,
  );
  return paths.map((path) => {
    const { head, index = [] } = state.get(path) ?? {};
    const staged = index.find((entry) => entry.stage === 0 && !entry.intentToAdd);
    return { path, base: head, staged, work: isAsStaged(path) ? staged : hashed.get(path) };
  });
}

/** An ignored file can stand at a tracked path that was removed from the index; it counts as absent. */
export async function captureInTheWay(git: Git, { edited, ignored, snapshot }: InTheWay): Promise<Edit[]> {
  const isIgnored = new Set(ignored);
  return [
    ...(await captureEdits(
      git,
      edited.filter((path) => !isIgnored.has(path)),
      snapshot,
    )),
    ...edited.filter((path) => isIgnored.has(path)).map((path) => ({ path, base: snapshot.state.get(path)?.head })),
  ];
}
