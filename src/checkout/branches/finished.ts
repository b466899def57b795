// Lists the local branches that are finished with, and says which of them can go without a second look.
import type { CommitDetails, Comparison } from '../../git/catalog/commitDetails';
import { readUnworkedBranches } from '../../git/commands/branches';
import { filterOnFirstParents } from '../../git/commands/commits';
import type { Git } from '../../git/git';
import type { Scope, Worktree } from '../../resolve/catalog';
import { defaultBranch } from '../../resolve/refs/defaultBranch';
import { hasRef, startAt, tipOf } from '../../resolve/refs/refs';
import { HEADS, upstreamRef } from '../../resolve/refs/upstream';
import type { Tip } from '../../resolve/search/refList';
import type { Obstacle } from '../refusal';
import { findObstacle } from './worktreeOfBranch';

export interface Finished {
  readonly name: string;
  readonly tip: Tip;
  /** The default branch, if it is merged into that. Otherwise only its upstream is gone. */
  readonly mergedInto?: string;
  readonly isUpstreamGone: boolean;
  readonly worktree?: Worktree;
  /** Why it is not ticked, merged or not. */
  readonly doubt?: Obstacle | 'waiting' | 'noCommits' | 'unchecked';
}

export const isTicked = ({ mergedInto, doubt }: Finished): boolean => mergedInto !== undefined && !doubt;

/** Those that only stand on the default branch's own line, where a new branch starts. */
async function findUnstarted(git: Git, branches: readonly Comparison[]): Promise<Set<string>> {
  const unworked = await readUnworkedBranches(git);
  const suspects = branches.filter(({ ref }) => unworked.has(ref.slice(HEADS.length)));
  const onLine = suspects.length
    ? await filterOnFirstParents(
        git,
        suspects[0]!.other,
        suspects.map(({ oid }) => oid),
      )
    : [];
  return new Set(suspects.filter(({ oid }) => onLine.includes(oid)).map(({ ref }) => ref));
}

/** Calls `show` with the whole list, newest first, whenever more is known. It ends when all is. */
export async function listFinished(
  git: Git,
  scope: Scope,
  details: CommitDetails,
  show: (branches: readonly Finished[]) => void,
  { signal, openFolders }: { signal?: AbortSignal; openFolders?: readonly string[] } = {},
): Promise<void> {
  const { head, local, config, naming, worktrees, waiting, symbolic } = scope;
  const base = defaultBranch(scope);
  const into = base?.remote ?? base?.local;
  const other = tipOf(into ?? '', scope)?.oid ?? '';
  const branches = Array.from({ length: local.size }, (_, at) => local.at(at)!)
    .filter(
      (name) =>
        name !== head.branch &&
        HEADS + name !== base?.local &&
        !naming.isProtected?.(name) &&
        !symbolic.has(HEADS + name),
    )
    .flatMap((name) => {
      const tip = local.tipOf(name);
      return tip ? { name, tip, ref: HEADS + name, oid: tip.oid, other } : [];
    })
    .sort((a, b) => b.tip.time - a.tip.time);
  const unstarted = other ? await findUnstarted(git, branches) : undefined;
  const obstacles = new Map<string, Obstacle | undefined>();
  const list = (): Finished[] =>
    branches.flatMap((branch): Finished | [] => {
      const { name, tip, ref } = branch;
      const [upstream, worktree] = [upstreamRef(name, config), worktrees.get(name)];
      const isUpstreamGone = upstream !== undefined && !hasRef(upstream, scope);
      const mergedInto = details.isMerged(branch) ? startAt(into!, scope).name : undefined;
      const ofWorktree = worktree && (obstacles.has(name) ? obstacles.get(name) : 'unchecked');
      const doubt = waiting.has(name) ? 'waiting' : unstarted?.has(ref) ? 'noCommits' : ofWorktree;
      return mergedInto || isUpstreamGone ? { name, tip, mergedInto, isUpstreamGone, worktree, doubt } : [];
    });
  show(list());
  if (other) await details.loadMerges(branches, signal, () => show(list()));
  for (const { name, worktree } of list()) {
    signal?.throwIfAborted();
    if (!worktree) continue;
    obstacles.set(name, await findObstacle(git, worktree, openFolders));
    show(list());
  }
}
