// What tells a ref's row from its neighbours: its commit, and how it stands to its upstream and the base branches.
import { isNotPushed, mergeCheckFor } from '../../checkout/branches/mergeCheck';
import type { StagedCatalog } from '../../git/catalog/catalog';
import type { CommitDetails, Comparison, WantedDetails } from '../../git/catalog/commitDetails';
import type { Start } from '../../resolve/action';
import type { Candidate } from '../../resolve/candidate';
import type { Scope, Worktree } from '../../resolve/catalog';
import { baseBranches } from '../../resolve/refs/defaultBranch';
import { hasRef, tipOf } from '../../resolve/refs/refs';
import { HEADS, upstreamRef } from '../../resolve/refs/upstream';
import { startOf } from '../../resolve/rows/secondActions';
import type { RefFacts } from '../text/rowText';

type LoadedScope = Scope & StagedCatalog;

/** A row that goes to a remote branch's local copy shows the remote's commit, as its label is the remote's. */
function branchOf(candidate: Candidate): Start | undefined {
  const start = startOf(candidate);
  return candidate.group !== 'other' && (start?.kind === 'branch' || start?.kind === 'remote') ? start : undefined;
}

function compare(ref: string, other: string | undefined, scope: Scope): Comparison | undefined {
  const [own, theirs] = [tipOf(ref, scope), other === undefined ? undefined : tipOf(other, scope)];
  return own && theirs && own.oid !== theirs.oid ? { ref, oid: own.oid, other: theirs.oid } : undefined;
}

function upstreamOf({ kind, rev }: Start, scope: Scope): string | undefined {
  return kind === 'branch' ? upstreamRef(rev.slice(HEADS.length), scope.config) : undefined;
}

/** The other worktree that has the row's branch checked out. */
export function worktreeOf({ effect }: Candidate, { worktrees }: Scope): Worktree | undefined {
  return effect.kind === 'switch' || effect.kind === 'reuse' ? worktrees.get(effect.branch) : undefined;
}

/** What git has to be asked for these rows. */
export function detailsWanted(candidates: readonly Candidate[], scope: Scope): WantedDetails {
  if (scope.display?.details === false) return { commits: [], distances: [], merges: [] };
  const branches = candidates.flatMap((candidate) => branchOf(candidate) ?? []);
  const bases = baseBranches(scope);
  return {
    commits: candidates.flatMap((candidate) => startOf(candidate)?.rev ?? []).filter((rev) => !rev.startsWith('refs/')),
    distances: branches.flatMap((start) => compare(start.rev, upstreamOf(start, scope), scope) ?? []),
    merges: branches.flatMap((start) => mergeCheckFor(start.rev, bases, scope) ?? []),
  };
}

/** Returns a function that gives what is known of a row by now. */
export function refFactsIn(scope: LoadedScope, details: CommitDetails): (candidate: Candidate) => RefFacts {
  const bases = baseBranches(scope);
  return (candidate) => {
    const rev = startOf(candidate)?.rev ?? '';
    const lastTip = candidate.match === 'deletedBranch' ? scope.deleted?.branches?.tipOf(candidate.label) : undefined;
    const commit = lastTip ?? tipOf(rev, scope) ?? details.commit(rev);
    const branch = branchOf(candidate);
    if (!branch) return { commit };
    const upstream = upstreamOf(branch, scope);
    const toUpstream = compare(rev, upstream, scope);
    const mergeCheck = mergeCheckFor(rev, bases, scope);
    return {
      commit,
      distance: toUpstream && details.distance(toUpstream),
      isUpstreamGone: upstream !== undefined && scope.stage !== 'local' && !hasRef(upstream, scope),
      isNotPushed:
        branch.kind === 'branch' && scope.stage !== 'local' && isNotPushed(rev.slice(HEADS.length), bases, scope),
      isMerged: mergeCheck && details.isMerged(mergeCheck),
    };
  };
}
