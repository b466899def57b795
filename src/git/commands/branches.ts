// Reads and moves one branch.
import type { Head } from '../../resolve/catalog';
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

/** The branch and its commit; for a symbolic ref, the branch it points to. This never falls back on a tag. */
export async function readBranch(git: Git, branch: string): Promise<Required<Head> | undefined> {
  const ref = `refs/heads/${branch}`;
  const { lines } = await git.run(['for-each-ref', '--format=%(objectname) %(refname) %(symref)', ref]);
  const [oid, , target] = lines.map((line) => line.split(' ')).find(([, name]) => name === ref) ?? [];
  return oid ? { branch: target ? target.replace(/^refs\/heads\//, '') : branch, oid } : undefined;
}

export async function branchTip(git: Git, branch: string): Promise<string | undefined> {
  return (await readBranch(git, branch))?.oid;
}
