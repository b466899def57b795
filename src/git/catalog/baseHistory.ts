// The recent commits of all base branches as one list, newest first, in which every commit stands before its parents.
import type { Git } from '../git';
import { inTurns } from '../turns';
import { type Commit, listCommits } from './history';

export const MOST_COMMITS = 100_000;

export interface BaseCommit extends Commit {
  /** Its position in the list. */
  readonly at: number;
  readonly children: readonly BaseCommit[];
  /** The position, among the bases, of the first that has it. */
  readonly base: number;
  /** A base reaches it by first parents alone. New branches start at such commits. */
  readonly isOnFirstParents: boolean;
}

export interface BaseHistory {
  readonly commits: readonly BaseCommit[];
  readonly byId: ReadonlyMap<string, BaseCommit>;
  /** Each base's own tip, if that is recent. */
  readonly tips: readonly BaseCommit[];
}

/** `since` is in seconds since 1970. */
export async function readBaseHistory(
  git: Git,
  bases: readonly string[],
  since: number,
  signal?: AbortSignal,
): Promise<BaseHistory> {
  const options = ['--date-order', `--max-count=${MOST_COMMITS}`, `--max-age=${Math.max(0, since)}`];
  const listed = await listCommits(git, bases, options, signal);
  const commits: BaseCommit[] = [];
  const byId = new Map<string, BaseCommit>();
  const childrenOf = new Map<string, BaseCommit[]>();
  await inTurns(listed.length, (at) => {
    const { oid, parents } = listed[at]!;
    const children = childrenOf.get(oid) ?? [];
    const isTip = bases.includes(oid);
    const commit = Object.assign(listed[at]!, {
      at,
      children,
      base: Math.min(isTip ? bases.indexOf(oid) : Infinity, ...children.map(({ base }) => base)),
      isOnFirstParents: isTip || children.some((child) => child.isOnFirstParents && child.parents[0] === oid),
    });
    commits.push(commit);
    byId.set(oid, commit);
    for (const parent of parents) childrenOf.set(parent, [...(childrenOf.get(parent) ?? []), commit]);
  });
  return { commits, byId, tips: [...new Set(bases)].flatMap((oid) => byId.get(oid) ?? []) };
}

/** Returns a test for whether a commit was made on top of `start`. */
export function descendsFrom(start: BaseCommit, { commits }: BaseHistory): (commit: BaseCommit) => boolean {
  const isReached = new Uint8Array(start.at + 1).fill(1, start.at);
  for (let at = start.at; at >= 0; at--)
    if (isReached[at]) for (const child of commits[at]!.children) isReached[child.at] = 1;
  return ({ at }) => at < start.at && isReached[at] === 1;
}
