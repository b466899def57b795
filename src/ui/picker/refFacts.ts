// What tells a ref's row from its neighbours: its commit, and how it stands to its upstream and the default branch.
import type { StagedCatalog } from '../../git/catalog/catalog';
import type { CommitDetails, Comparison, WantedDetails } from '../../git/catalog/commitDetails';
import type { Start } from '../../resolve/action';
import type { Candidate } from '../../resolve/candidate';
import type { Scope, Worktree } from '../../resolve/catalog';
import { type BaseBranch, defaultBranch } from '../../resolve/refs/defaultBranch';
import { hasRef, startAt, tipOf } from '../../resolve/refs/refs';
import { remoteBranchesAt } from '../../resolve/refs/remoteBranch';
import { HEADS, upstreamRef } from '../../resolve/refs/upstream';
import { startOf } from '../../resolve/rows/secondActions';
import type { RefFacts } from '../text/rowText';

type Place = Scope & StagedCatalog;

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

/** The default branch is not merged into itself, on any remote. */
function besideDefault({ rev }: Start, base: BaseBranch | undefined, scope: Scope): Comparison | undefined {
  const into = base?.remote ?? base?.local;
  const nameOf = (ref: string): string | undefined =>
    ref.startsWith(HEADS) ? ref.slice(HEADS.length) : remoteBranchesAt(startAt(ref, scope), scope.config)[0]?.name;
  return into === undefined || nameOf(rev) === nameOf(into) ? undefined : compare(rev, into, scope);
}

/** The other worktree that has the row's branch checked out. */
export function worktreeOf({ effect }: Candidate, { worktrees }: Scope): Worktree | undefined {
  return effect.kind === 'switch' || effect.kind === 'reuse' ? worktrees.get(effect.branch) : undefined;
}

/** What git has to be asked for these rows. */
export function detailsWanted(candidates: readonly Candidate[], scope: Scope): WantedDetails {
  if (scope.display?.details === false) return { commits: [], distances: [], merges: [] };
  const branches = candidates.flatMap((candidate) => branchOf(candidate) ?? []);
  const base = defaultBranch(scope);
  return {
    commits: candidates.flatMap((candidate) => startOf(candidate)?.rev ?? []).filter((rev) => !rev.startsWith('refs/')),
    distances: branches.flatMap((start) => compare(start.rev, upstreamOf(start, scope), scope) ?? []),
    merges: branches.flatMap((start) => besideDefault(start, base, scope) ?? []),
  };
}

/** Returns a function that gives what is known of a row by now. */
export function refFactsIn(scope: Place, details: CommitDetails): (candidate: Candidate) => RefFacts {
  const base = defaultBranch(scope);
  return (candidate) => {
    const rev = startOf(candidate)?.rev ?? '';
    const lastTip =
      candidate.match === 'deleted' && candidate.effect.kind === 'create'
        ? scope.deleted?.branches?.tipOf(candidate.label)
        : undefined;
    const commit = lastTip ?? tipOf(rev, scope) ?? details.commit(rev);
    const branch = branchOf(candidate);
    if (!branch) return { commit };
    const upstream = upstreamOf(branch, scope);
    const [toUpstream, toDefault] = [compare(rev, upstream, scope), besideDefault(branch, base, scope)];
    return {
      commit,
      distance: toUpstream && details.distance(toUpstream),
      isUpstreamGone: upstream !== undefined && scope.stage !== 'local' && !hasRef(upstream, scope),
      isMerged: toDefault && details.isMerged(toDefault),
    };
  };
}
