// Reads and moves one branch.
import type { Git } from '../git';

/** Creates, moves or deletes a branch, unless it is no longer at `from`. */
export async function moveBranch(
  git: Git,
  branch: string,
  from: string | undefined,
  to: string | undefined,
  reason: string,
  reflog = false,
): Promise<void> {
  const ref = `refs/heads/${branch}`;
  const change = to === undefined ? ['-d', ref] : [...(reflog ? ['--create-reflog'] : []), ref, to];
  await git.run(['update-ref', '-m', reason, ...change, from ?? '0'.repeat(git.emptyTree.length)]);
}

/** The branch's commit. Unlike `rev-parse`, this never falls back on a tag of a like name. */
export async function branchTip(git: Git, branch: string): Promise<string | undefined> {
  const ref = `refs/heads/${branch}`;
  const { lines } = await git.run(['for-each-ref', '--format=%(objectname) %(refname)', ref]);
  return lines.map((line) => line.split(' ')).find(([, name]) => name === ref)?.[0];
}
