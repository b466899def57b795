// What else can be done with a row.
import type {
  BranchAction,
  Destination,
  Detach,
  NewBranch,
  NewWorktree,
  PreferRemote,
  Restore,
  Start,
  StashAction,
} from '../action';
import type { Candidate } from '../candidate';
import type { Catalog } from '../catalog';
import { baseBranches, isBase } from '../refs/defaultBranch';
import { hasRef, startAt } from '../refs/refs';
import { remoteBranchesAt } from '../refs/remoteBranch';
import { HEADS, upstreamRef } from '../refs/upstream';

export type SecondAction = NewBranch | NewWorktree | Detach | PreferRemote | Restore | BranchAction | StashAction;

/** The commit behind a row, if it has one. */
export function startOf({ effect }: Candidate): Start | undefined {
  if (effect.kind === 'switch') return { kind: 'branch', name: effect.branch, rev: HEADS + effect.branch };
  return effect.kind === 'restore' ? effect.source : 'start' in effect ? effect.start : undefined;
}

function inNewWorktree(effect: Destination, start: Start | undefined): SecondAction[] {
  if (effect.kind === 'orphan' || (effect.kind === 'create' && (!start || effect.movesCommits))) return [];
  return [{ kind: 'newWorktree', move: effect }];
}

/** A local branch's own actions: those that lead its menu, such as Update Branch, and those that end it, such as Delete Branch. */
function branchActions({ effect, group }: Candidate, catalog: Catalog): [first: BranchAction[], last: BranchAction[]] {
  const oid = effect.kind === 'switch' && group === 'branch' ? catalog.local.tipOf(effect.branch)?.oid : undefined;
  if (!oid || effect.kind !== 'switch') return [[], []];
  const { branch } = effect;
  const [first, last]: [BranchAction[], BranchAction[]] = [[], [{ kind: 'renameBranch', branch }]];
  const { path, missing, isUnlinked, isMain } = catalog.worktrees.get(branch) ?? {};
  if (path && !missing && !isUnlinked) first.push({ kind: 'openWorktree', path });
  if (hasRef(upstreamRef(branch, catalog.config) ?? '', catalog)) first.push({ kind: 'updateBranch', branch });
  if (path && !isMain) last.push({ kind: 'deleteBranches', branches: [], worktrees: [path] });
  const bases = baseBranches(catalog);
  const hasNowhereToGo = branch === catalog.head.branch && !bases.length;
  if (!isBase(HEADS + branch, bases) && !hasNowhereToGo)
    last.push({ kind: 'deleteBranches', branches: [{ name: branch, oid }] });
  return [first, last];
}

/** What else can be done with a row, beside its own effect, the likeliest first. */
export function secondActions(candidate: Candidate, catalog: Catalog): SecondAction[] {
  const { effect } = candidate;
  if (effect.kind === 'restore') return effect.patch || effect.side ? [] : [{ ...effect, patch: true }];
  if (effect.kind === 'restoreChanges') return [{ ...effect, kind: 'discardChanges' }];
  if (!('options' in effect)) return [];
  const start = startOf(candidate);
  if (!start || candidate.group === 'other') return inNewWorktree(effect, start);

  const { options } = effect;
  const { config } = catalog;
  const origins = start.kind === 'remote' ? remoteBranchesAt(startAt(start.rev, catalog), config) : [];
  const remote = ('upstream' in effect ? effect.upstream?.remote : undefined) ?? origins[0]?.origin?.remote;
  const mayPrefer =
    origins.length > 0 && remote !== undefined && remote !== config.defaultRemote && config.remotes.length > 1;
  const [first, last] = branchActions(candidate, catalog);
  return [
    ...first,
    { kind: 'newBranch', start, options },
    ...inNewWorktree(effect, start),
    ...(effect.kind === 'detach' ? [] : [{ kind: 'detach', start, options } as const]),
    ...(mayPrefer ? [{ kind: 'preferRemote', remote } as const] : []),
    ...last,
  ];
}
