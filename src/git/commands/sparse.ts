// Asks git what the sparse-checkout patterns leave out.
import type { Git } from '../git';
import { records } from '../records';
import { type IndexedPath, writeIndex } from './entries';
import { inScratchTree, withScratchFolder } from './scratch';

const SPARSE = ['-c', 'core.sparseCheckout=true', '-c', 'index.sparse=false'];

async function listTagged(git: Git, tag: 'H' | 'S'): Promise<string[]> {
  const listed = records(await git.run(['ls-files', '-z', '-t']));
  return listed.flatMap((entry) => (entry.startsWith(tag) ? [entry.slice(2)] : []));
}

/** The tracked files that are not left out now. */
export function readCheckedOut(git: Git): Promise<string[]> {
  return listTagged(git, 'H');
}

/** Any checkout removes the unedited files that lie outside the patterns, whether or not the commits differ there. */
export async function filterOutside(git: Git, paths: readonly string[]): Promise<string[]> {
  if (!paths.length) return [];
  return withScratchFolder(git, async (folder) => {
    const scratch = await inScratchTree(git, folder);
    const standIn = [{ mode: '100644', oid: git.emptyTree, stage: 0 }];
    await writeIndex(
      scratch,
      paths.map((path): IndexedPath => ({ path, index: standIn })),
    );
    await scratch.run([...SPARSE, 'sparse-checkout', 'reapply'], { expect: 'any' });
    return listTagged(scratch, 'S');
  });
}
