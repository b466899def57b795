// What else can be done with a row.
import type {
  DeleteBranches,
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
import { startAt } from '../refs/refs';
import { remoteBranchesAt } from '../refs/remoteBranch';
import { HEADS } from '../refs/upstream';

export type SecondAction = NewBranch | NewWorktree | Detach | PreferRemote | Restore | DeleteBranches | StashAction;

/** The commit behind a row, if it has one. */
export function startOf({ effect }: Candidate): Start | undefined {
  if (effect.kind === 'switch') return { kind: 'branch', name: effect.branch, rev: HEADS + effect.branch };
  return effect.kind === 'restore' ? effect.source : 'start' in effect ? effect.start : undefined;
}

/** A branch that is checked out already gives the new worktree its commit. */
function inNewWorktree(effect: Destination, start: Start | undefined, catalog: Catalog): SecondAction[] {
  if (effect.kind === 'orphan' || (effect.kind === 'create' && (!start || effect.movesCommits))) return [];
  const isHeld = effect.kind === 'switch' && catalog.worktrees.has(effect.branch);
  return [{ kind: 'newWorktree', move: isHeld ? { kind: 'detach', start: start!, options: {} } : effect }];
}

function deletion({ effect, group }: Candidate, { head, local }: Catalog): SecondAction[] {
  if (effect.kind !== 'switch' || group !== 'branch' || effect.branch === head.branch) return [];
  const oid = local.tipOf(effect.branch)?.oid;
  return oid ? [{ kind: 'deleteBranches', branches: [{ name: effect.branch, oid }] }] : [];
}

/** What else can be done with a row, beside its own effect, the likeliest first. */
export function secondActions(candidate: Candidate, catalog: Catalog): SecondAction[] {
  const { effect } = candidate;
  if (effect.kind === 'restore') return effect.patch || effect.side ? [] : [{ ...effect, patch: true }];
  if (effect.kind === 'restoreChanges') return [{ ...effect, kind: 'discardChanges' }];
  if (!('options' in effect)) return [];
  const start = startOf(candidate);
  if (!start || candidate.group === 'other') return inNewWorktree(effect, start, catalog);

  const { options } = effect;
  const { config } = catalog;
  const origins = start.kind === 'remote' ? remoteBranchesAt(startAt(start.rev, catalog), config) : [];
  const remote = ('upstream' in effect ? effect.upstream?.remote : undefined) ?? origins[0]?.origin?.remote;
  const mayPrefer =
    origins.length > 0 && remote !== undefined && remote !== config.defaultRemote && config.remotes.length > 1;
  return [
    { kind: 'newBranch', start, options },
    ...inNewWorktree(effect, start, catalog),
    ...(effect.kind === 'detach' ? [] : [{ kind: 'detach', start, options } as const]),
    ...(mayPrefer ? [{ kind: 'preferRemote', remote } as const] : []),
    ...deletion(candidate, catalog),
  ];
}
