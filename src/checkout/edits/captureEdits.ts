// Stores edited files as blobs, for a merge or a stash. Ignored files must never get here: they stay out of git.
import { SUBMODULE_MODE } from '../../git/commands/entries';
import { hashFiles } from '../../git/commands/scratch';
import type { Edit } from '../../git/commands/stash';
import type { Git } from '../../git/git';
import type { InTheWay } from '../workTree/inTheWay';
import type { Snapshot } from '../workTree/snapshot';

export async function captureEdits(git: Git, paths: readonly string[], { state, disk }: Snapshot): Promise<Edit[]> {
  const isAsStaged = (path: string): boolean => {
    const known = state.get(path);
    return Boolean(known?.index.length) && (known!.work === 'clean' || known!.index[0]!.mode === SUBMODULE_MODE);
  };
  const files = paths.filter((path) => disk.hasFile(path) && !isAsStaged(path));
  const hashed = await hashFiles(
    git,
    files.map((path) => ({ path, index: state.get(path)?.index ?? [] })),
    true,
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
