// Stores edited files as blobs, for a merge or a stash.
import { SUBMODULE_MODE } from '../../git/commands/entries';
import { hashFiles } from '../../git/commands/scratch';
import type { Edit } from '../../git/commands/stash';
import type { Git } from '../../git/git';
import { type Snapshot, filterAsync } from '../workTree/snapshot';

/** Stores the paths' present contents as blobs. Never call it for ignored files: they must stay out of git. */
export async function captureEdits(git: Git, paths: readonly string[], { state, disk }: Snapshot): Promise<Edit[]> {
  const files = await filterAsync(paths, (path) => disk.hasFile(path));
  const hashed = await hashFiles(
    git,
    files.map((path) => ({ path, index: state.get(path)?.index ?? [] })),
    true,
  );
  return paths.map((path) => {
    const { head, index = [], work } = state.get(path) ?? {};
    const staged = index.find((entry) => entry.stage === 0 && !entry.intentToAdd);
    const takenAsIs = staged && (staged.mode === SUBMODULE_MODE || work === 'clean');
    return { path, base: head, staged, work: hashed.get(path) ?? (takenAsIs ? staged : undefined) };
  });
}
