// Reads and moves one branch.
import type { Head } from '../../resolve/catalog';
import type { Git } from '../git';
import type { Distance } from './commits';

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

/** By name, without those that are only another name for a branch. */
export async function readBranchTips(git: Git): Promise<Map<string, string>> {
  const format = '--format=%(if)%(symref)%(then)%(else)%(refname:lstrip=2) %(objectname)%(end)';
  const { lines } = await git.run(['for-each-ref', format, 'refs/heads']);
  return new Map(lines.map((line) => line.split(' ') as [string, string]));
}
