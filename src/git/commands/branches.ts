// Moves branches, and reads how they stand.
import type { Git } from '../git';
import type { Distance } from './commits';

/** A ref by its full name. It is not there on a side that is undefined. */
export interface RefUpdate {
  readonly ref: string;
  readonly before?: string;
  readonly after?: string;
}

/** Creates, moves and deletes all of the refs, or none if one is no longer as `before`. */
export async function updateRefs(
  git: Git,
  updates: readonly RefUpdate[],
  reason: string,
  reflog = false,
): Promise<void> {
  const nothing = '0'.repeat(git.emptyTree.length);
  const input = updates
    .map(({ ref, before, after }) => `update ${ref} ${after ?? nothing} ${before ?? nothing}\n`)
    .join('');
  await git.run(['update-ref', '-m', reason, ...(reflog ? ['--create-reflog'] : []), '--stdin'], { input });
}

/** The rename is always logged, since the changes that wait on a branch follow it by its reflog. */
export async function renameBranch(git: Git, from: string, to: string): Promise<void> {
  // Where the disk ignores case, git takes `Fix` for a branch that exists beside `fix`.
  const isTwin = from.toLowerCase() === to.toLowerCase();
  const isFree = isTwin && (await git.run(['for-each-ref', '--format=%(refname)', `refs/heads/${to}`])).text === '';
  await git.run(['-c', 'core.logAllRefUpdates=true', 'branch', isFree ? '-M' : '-m', '--', from, to]);
}

/** Reads `%(upstream:track)`. Unlike `git branch`, `for-each-ref` never translates its words. */
export function parseTrack(line: string): Distance {
  const count = (word: string): number => Number(new RegExp(`[[ ]${word} (\\d+)`).exec(line)?.[1] ?? 0);
  return { ahead: count('ahead'), behind: count('behind') };
}

/** From a branch to its upstream. Undefined if that is gone. */
export async function readUpstreamDistance(git: Git, branch: string): Promise<Distance | undefined> {
  const { text } = await git.run(['for-each-ref', '--format=%(upstream:track)', `refs/heads/${branch}`]);
  return text === '[gone]' ? undefined : parseTrack(text);
}

/** The full names of the local and remote branches whose tip is the commit. */
export async function listRefsAt(git: Git, oid: string): Promise<string[]> {
  const format = '--format=%(if)%(symref)%(then)%(else)%(refname)%(end)';
  return (await git.run(['for-each-ref', format, `--points-at=${oid}`, 'refs/heads', 'refs/remotes'])).lines;
}
