// Asks git which paths a checkout would bring in line with the sparse-checkout patterns.
import type { Git } from '../git';
import { records } from '../records';
import type { GitConfig } from './config';
import { copyIndex, inScratchTree, withScratchFolder } from './scratch';

const LIST = ['ls-files', '-z', '-t'];
const SPARSE = ['-c', 'core.sparseCheckout=true'];

/**
 * Any checkout removes the unedited files that lie outside the patterns, and adds the skipped ones inside them, whether
 * or not the commits differ there. Git does that here to a copy of the index.
 */
export async function findOffPattern(git: Git, { isSparse }: GitConfig): Promise<string[]> {
  if (!isSparse) return [];
  return withScratchFolder(git, async (folder) => {
    const [now, scratch] = await Promise.all([git.run(LIST), inScratchTree(git, folder)]);
    if (!now.bytes.length) return [];
    await copyIndex(git, folder);
    await scratch.run([...SPARSE, 'sparse-checkout', 'reapply'], { expect: 'any', startsPrograms: true });
    const then = await scratch.run([...SPARSE, ...LIST]);
    if (now.bytes.equals(then.bytes)) return [];
    const settled = new Set(records(then));
    return records(now).flatMap((entry) => (settled.has(entry) ? [] : [entry.slice(2)]));
  });
}
