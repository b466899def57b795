// Finds where a branch left the one that it is, or will be, merged into.
import type { Git } from '../git';

async function mergeBase(git: Git, a: string, b: string): Promise<string | undefined> {
  return (await git.run(['merge-base', a, b], { expect: [0, 1] })).lines[0];
}

/** Undefined if the two share no history, or if `tip` lies on `base`'s own line and so never forked. */
export async function findForkPoint(git: Git, tip: string, base: string): Promise<string | undefined> {
  const shared = await mergeBase(git, tip, base);
  if (shared !== tip) return shared;
  // It is merged: compare it with the base as that was just before the merge.
  const since = async (option: string): Promise<string[]> =>
    (await git.run(['rev-list', option, `${tip}..${base}`, '--'])).lines;
  const [line, descendants] = await Promise.all([
    since('--first-parent'),
    since('--ancestry-path').then((oids) => new Set(oids)),
  ]);
  const merge = line.findLast((oid) => descendants.has(oid));
  const fork = merge && (await mergeBase(git, tip, `${merge}^`));
  return fork === tip ? undefined : fork;
}
