// Says which branches can be finished at all, and gathers from the catalog what git needs to tell whether one is merged.
import type { MergeCheck } from '../../git/catalog/commitDetails';
import type { Catalog, Scope } from '../../resolve/catalog';
import { type BaseBranch, isBase, isLongLived } from '../../resolve/refs/defaultBranch';
import { hasRef, startAt, tipOf } from '../../resolve/refs/refs';
import { guessRemoteBranches, remoteBranchesAt } from '../../resolve/refs/remoteBranch';
import { HEADS, fullBranchRef, upstreamRef } from '../../resolve/refs/upstream';

export function isUpstreamGone(name: string, scope: Catalog): boolean {
  const upstream = upstreamRef(name, scope.config);
  return upstream !== undefined && !hasRef(upstream, scope);
}

/** A topic that was started from `origin/done` tracks that, and has not been published itself. */
function tracksOwnName(name: string, { config }: Catalog): boolean {
  const tracking = config.tracking.get(name);
  return tracking !== undefined && tracking.remote !== '.' && fullBranchRef(tracking.merge[0]!) === HEADS + name;
}

/** For a local or remote branch, by its full name. Undefined for a base, and for a long-lived branch until its upstream is gone. */
export function mergeCheckFor(
  ref: string,
  bases: readonly BaseBranch[],
  scope: Catalog & Pick<Scope, 'naming'>,
): MergeCheck | undefined {
  const isLocal = ref.startsWith(HEADS);
  const name = isLocal ? ref.slice(HEADS.length) : remoteBranchesAt(startAt(ref, scope), scope.config)[0]!.name;
  const namesakes = isLocal ? guessRemoteBranches(name, scope).map(({ start }) => start.rev) : [];
  const wasPublished = isLocal && tracksOwnName(name, scope) && isUpstreamGone(name, scope);
  const stays = isBase(ref, bases) || (isLongLived(name, scope) && (!wasPublished || namesakes.length > 0));
  const tip = tipOf(ref, scope);
  if (!tip || stays || scope.symbolic.has(ref)) return undefined;
  const upstream = isLocal ? upstreamRef(name, scope.config) : undefined;
  return {
    ref,
    oid: tip.oid,
    time: tip.time,
    copies: [upstream ?? [], namesakes].flat().flatMap((copy) => tipOf(copy, scope)?.oid ?? []),
    wasPublished,
    bases: bases.map((base) => tipOf(base.ref, scope)?.oid ?? base.ref),
  };
}

/** Whether no remote has a branch of its name, and it has never been published under another. */
export function isNotPushed(name: string, bases: readonly BaseBranch[], scope: Catalog): boolean {
  const upstream = upstreamRef(name, scope.config);
  const isPublished = upstream?.startsWith('refs/remotes/') && !isBase(upstream, bases);
  const isPullRequestCopy = scope.config.tracking.has(name) && !upstream;
  const hasNamesake = tracksOwnName(name, scope) || guessRemoteBranches(name, scope).length > 0;
  return scope.config.remotes.length > 0 && !hasNamesake && !isPublished && !isPullRequestCopy;
}
