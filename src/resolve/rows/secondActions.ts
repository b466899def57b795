// What else can be done with a row.
import type { Action, Move, Start } from '../action';
import type { Candidate } from '../candidate';
import type { Catalog } from '../catalog';
import { startAt } from '../refs/refs';
import { remoteBranchesAt } from '../refs/remoteBranch';
import { HEADS } from '../refs/upstream';

/** The commit behind a row, if it has one. */
export function startOf({ effect }: Candidate): Start | undefined {
  if (effect.kind === 'switch') return { kind: 'branch', name: effect.branch, rev: HEADS + effect.branch };
  return effect.kind === 'restore' ? effect.source : 'start' in effect ? effect.start : undefined;
}

/** What else can be done with a row, beside its own effect. */
export function secondActions(candidate: Candidate, catalog: Catalog): Action[] {
  const { effect } = candidate;
  if (effect.kind === 'restore') return effect.patch || effect.side ? [] : [{ ...effect, patch: true }];
  const start = startOf(candidate);
  if (!start || candidate.group === 'other' || !('options' in effect)) return [];

  const { options } = effect;
  const detach: Move = { kind: 'detach', start, options };
  const isHeld =
    effect.kind === 'switch' && (effect.branch === catalog.head.branch || catalog.worktrees.has(effect.branch));
  let move: Move = detach;
  if (effect.kind === 'create' || (effect.kind === 'switch' && !isHeld)) move = effect;
  if (effect.kind === 'reuse') move = { kind: 'switch', branch: effect.branch, options };
  const actions: Action[] = [
    ...(effect.kind === 'detach' ? [] : [detach]),
    { kind: 'newBranch', start, options },
    { kind: 'newWorktree', move },
  ];

  const { config } = catalog;
  const origins = start.kind === 'remote' ? remoteBranchesAt(startAt(start.rev, catalog), config) : [];
  const remote = ('upstream' in effect ? effect.upstream?.remote : undefined) ?? origins[0]?.origin?.remote;
  if (origins.length && remote !== undefined && remote !== config.defaultRemote && config.remotes.length > 1) {
    actions.push({ kind: 'preferRemote', remote });
  }
  return actions;
}
