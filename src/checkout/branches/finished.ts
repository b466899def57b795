// Lists the local branches that are finished with, and says which of them can go without a second look.
import { type Merge, findMerged } from '../../git/catalog/merged';
import type { Git } from '../../git/git';
import type { Scope, Worktree } from '../../resolve/catalog';
import { baseBranches } from '../../resolve/refs/defaultBranch';
import { startAt } from '../../resolve/refs/refs';
import { HEADS, upstreamRef } from '../../resolve/refs/upstream';
import type { Tip } from '../../resolve/search/refList';
import type { Obstacle } from '../refusal';
import { isUpstreamGone, mergeCheckFor } from './mergeCheck';
import { findObstacle } from '../workTree/otherWorktree';

export interface Finished {
  readonly name: string;
  readonly tip: Tip;
  /** A branch that is `unchecked` or `notMerged` is listed because its upstream is gone. */
  readonly state: Merge['kind'] | 'notMerged' | 'unchecked';
  /** The short name of the base that has it, or seems to. */
  readonly base?: string;
  readonly isUpstreamGone: boolean;
  /** The local branches whose upstream it is. */
  readonly trackedBy: readonly string[];
  readonly worktree?: Worktree;
  /** Why it is not ticked even if it is merged. */
  readonly doubt?: Obstacle | 'waiting' | 'unchecked';
}

export const isTicked = ({ state, doubt }: Finished): boolean => state === 'merged' && !doubt;

/** Calls `show` with the whole list, newest first, whenever more is known. It ends when all is. */
export async function listFinished(
  git: Git,
  scope: Scope,
  show: (branches: readonly Finished[]) => void,
  { signal, openFolders }: { signal?: AbortSignal; openFolders?: readonly string[] } = {},
): Promise<void> {
  const { head, local, config, worktrees, waiting } = scope;
  const bases = baseBranches(scope);
  const names = Array.from({ length: local.size }, (_, at) => local.at(at)!);
  const checks = names
    .flatMap((name) => (name === head.branch ? [] : (mergeCheckFor(HEADS + name, bases, scope) ?? [])))
    .sort((a, b) => b.time - a.time);
  const trackers = names.filter((name) => config.tracking.get(name)?.remote === '.');
  const obstacles = new Map<string, Obstacle | undefined>();
  let merges: ReadonlyMap<string, Merge> = new Map();
  let isChecked = false;

  const list = (): Finished[] =>
    checks.flatMap(({ ref }): Finished | [] => {
      const name = ref.slice(HEADS.length);
      const merge = merges.get(ref);
      if (!merge && !isUpstreamGone(name, scope)) return [];
      const worktree = worktrees.get(name);
      return {
        name,
        tip: local.tipOf(name)!,
        state: merge?.kind ?? (isChecked ? 'notMerged' : 'unchecked'),
        base: merge && startAt(bases[merge.base]!.ref, scope).name,
        isUpstreamGone: isUpstreamGone(name, scope),
        trackedBy: trackers.filter((tracker) => upstreamRef(tracker, config) === ref),
        worktree,
        doubt: waiting.has(name) ? 'waiting' : worktree && (obstacles.has(name) ? obstacles.get(name) : 'unchecked'),
      };
    });

  show(list());
  for await (merges of findMerged(git, checks, checks[0]?.bases ?? [], signal)) show(list());
  isChecked = true;
  show(list());
  for (const { name, worktree } of list()) {
    signal?.throwIfAborted();
    if (!worktree) continue;
    obstacles.set(name, await findObstacle(git, worktree, openFolders));
    show(list());
  }
}
