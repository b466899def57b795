// Finds the branches that are merged into a base branch. Git proves each: the tip is an ancestor of a base, or merging
// it into one of the base's commits adds nothing, as after a squash or a rebase. Where a bound hides a merge, none is found.
import type { Git } from '../git';
import { type BaseHistory, MOST_COMMITS, readBaseHistory } from './baseHistory';
import { type BranchStarts, readBranchStarts } from './branchStarts';
import { type Commit, listCommits } from './history';
import { DAY } from './likeCommits';
import { findSquashes } from './squashes';

export interface BranchToCheck {
  readonly ref: string;
  readonly oid: string;
  /** Of its tip, in seconds since 1970. */
  readonly time: number;
  /** The tips of its copies on remotes, which may have had more commits in review. */
  readonly copies: readonly string[];
  /** It was on a server under its own name, and has been deleted there. */
  readonly wasPublished: boolean;
}

export interface Merge {
  /**
   * `unproved`: a commit looks like its squash, and this git or this partial clone cannot try the merge.
   * `noCommits`: the base has all of it, but none of that was made on this branch.
   */
  readonly kind: 'merged' | 'unproved' | 'noCommits';
  /** A position among the bases. */
  readonly base: number;
}

function hasOwnCommits(branch: BranchToCheck, history: BaseHistory, starts: BranchStarts): boolean {
  const { ref, oid, wasPublished } = branch;
  if (wasPublished || starts.committedTo.has(ref)) return true;
  const isAnothers = starts.onlyStarted.has(ref) || (ref.startsWith('refs/heads/') && starts.committedTips.has(oid));
  return !isAnothers && !history.byId.get(oid)?.isOnFirstParents;
}

/** Merging a base into a branch that it has squashed makes the two the same, and adds no work. Returns the tip before that. */
function beforeCatchingUp(oid: string, unmerged: ReadonlyMap<string, Commit>, history: BaseHistory): string {
  const { tree, parents: [own, theirs] = [] } = unmerged.get(oid) ?? {};
  const isCatchingUp = theirs !== undefined && unmerged.has(own!) && history.byId.get(theirs)?.tree === tree;
  return isCatchingUp ? beforeCatchingUp(own!, unmerged, history) : oid;
}

/** `bases` are object ids. Yields all that is known so far, by ref, whenever that has grown. */
export async function* findMerged(
  git: Git,
  branches: readonly BranchToCheck[],
  bases: readonly string[],
  signal?: AbortSignal,
): AsyncGenerator<ReadonlyMap<string, Merge>> {
  if (!branches.length || !bases.length) return;
  const tips = [...new Set(branches.flatMap(({ oid, copies }) => [oid, ...copies]))];
  const range = [...tips, ...bases.map((oid) => `^${oid}`)];
  const listed = await listCommits(git, range, ['--boundary', `--max-count=${MOST_COMMITS}`], signal);
  const unmerged = new Map(listed.filter(({ isBoundary }) => !isBoundary).map((commit) => [commit.oid, commit]));
  if (unmerged.size >= MOST_COMMITS) return;
  const oldest = [...listed.filter(({ isBoundary }) => isBoundary), ...branches].reduce(
    (least, { time }) => Math.min(least, time),
    Infinity,
  );
  const [history, starts] = await Promise.all([
    readBaseHistory(git, bases, oldest - DAY, signal),
    readBranchStarts(git, signal),
  ]);

  /** By commit. Every commit of a merged branch is merged: one that its remote copy went on from, or the foot of a stack. */
  const merges = new Map<string, Merge>();
  for (const oid of tips.filter((tip) => !unmerged.has(tip)))
    merges.set(oid, { kind: 'merged', base: history.byId.get(oid)?.base ?? 0 });
  const byRef = (): Map<string, Merge> =>
    new Map(
      branches.flatMap((branch): [string, Merge][] => {
        const merge = merges.get(beforeCatchingUp(branch.oid, unmerged, history));
        if (!merge) return [];
        return [[branch.ref, hasOwnCommits(branch, history, starts) ? merge : { ...merge, kind: 'noCommits' }]];
      }),
    );
  yield byRef();

  const worked = tips.map((tip) => beforeCatchingUp(tip, unmerged, history));
  for (const { branch, commit, isProved } of await findSquashes(git, worked, { unmerged, history }, signal))
    for (const { oid } of branch.commits)
      if (!merges.has(oid)) merges.set(oid, { kind: isProved ? 'merged' : 'unproved', base: commit.base });
  yield byRef();
}
