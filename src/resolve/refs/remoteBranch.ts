// Finds a remote's branch through its refspecs, and the local branch that is to track it.
import type { Create, MoveOptions, NameTaken, Reuse, Start, Upstream } from '../action';
import type { Branches, Catalog, Config, Tracking } from '../catalog';
import type { NameList } from '../search/nameList';
import { holderOf, isLegalName } from './branchName';
import { hasRef, startAt } from './refs';
import { HEADS, destinationsOf, fullBranchRef, originsOf } from './upstream';

export interface RemoteBranch {
  readonly start: Start;
  /** The name a local copy would have. */
  readonly name: string;
  /** Undefined when no refspec covers the ref. */
  readonly origin?: Tracking;
}

/** Git's guess: `refs/heads/<name>` mapped through each remote's refspecs. */
export function guessRemoteBranches(name: string, catalog: Catalog): RemoteBranch[] {
  const { config } = catalog;
  const rank = ({ origin }: RemoteBranch): number => (!origin ? 2 : origin.remote === config.defaultRemote ? 0 : 1);
  if (name === 'HEAD') return [];
  return config.remotes
    .flatMap((remote) =>
      destinationsOf(remote, HEADS + name)
        .filter((ref) => hasRef(ref, catalog) && !catalog.symbolic.has(ref) && ref !== HEADS + name)
        .map((ref) => {
          const origins = originsOf(ref, config);
          const origin = origins.find((each) => each.remote === remote.name) ?? origins[0];
          return { start: { ...startAt(ref, catalog), kind: 'remote' as const }, name, origin };
        }),
    )
    .sort((a, b) => rank(a) - rank(b));
}

function withoutRemoteName(name: string, config: Config): string {
  const owner = config.remotes
    .map((remote) => remote.name)
    .filter((remote) => name.startsWith(`${remote}/`))
    .sort((a, b) => b.length - a.length)[0];
  return name.slice((owner?.length ?? name.indexOf('/')) + 1);
}

/** The branches that a remote-tracking ref stands for: one per remote that fetches into it. */
export function remoteBranchesAt(start: Start, config: Config): RemoteBranch[] {
  const fallback = withoutRemoteName(start.name, config);
  const covered = originsOf(start.rev, config).map((origin) => {
    const source = fullBranchRef(origin.merge[0]!);
    return { start, name: source.startsWith(HEADS) ? source.slice(HEADS.length) : fallback, origin };
  });
  return covered.length ? covered : [{ start, name: fallback }];
}

function follows(branch: string, origin: Tracking, { local, config }: Branches): boolean {
  const tracking = config.tracking.get(branch);
  const wanted = fullBranchRef(origin.merge[0]!);
  return (
    tracking?.remote === origin.remote &&
    tracking.merge.some((ref) => fullBranchRef(ref) === wanted) &&
    local.has(branch)
  );
}

function freeName(candidates: readonly string[], local: NameList): string | undefined {
  return candidates.find((name) => isLegalName(name) && holderOf(name, local) === undefined);
}

/**
 * How to get onto a remote branch. `anyTracker` lets a local branch of another name stand in for it; git's guess does
 * not, so a bare name never does.
 */
export function trackRemoteBranch(
  { start, name, origin }: RemoteBranch,
  upstream: Upstream | undefined,
  branches: Branches,
  options: MoveOptions,
  anyTracker: boolean,
): Create | Reuse | NameTaken {
  const holder = holderOf(name, branches.local);
  const prefixed = origin ? `${origin.remote}-${name}` : start.name.replace('/', '-');
  const flat = prefixed.replaceAll('/', '-');
  if (origin && (anyTracker || holder !== undefined)) {
    const namesake = [name, prefixed, flat].find((branch) => follows(branch, origin, branches));
    const trackers = namesake
      ? [namesake]
      : [...branches.config.tracking.keys()].filter((branch) => follows(branch, origin, branches));
    // Several trackers are topic branches started from it, not copies of it.
    const only = trackers.length === 1 && holder === undefined ? trackers[0] : namesake;
    if (only !== undefined) return { kind: 'reuse', branch: only, start, options };
  }
  if (holder === undefined) return { kind: 'create', branch: name, start, upstream, options };
  const suggestion = freeName([prefixed, flat, `${flat}-2`], branches.local);
  return { kind: 'nameTaken', branch: name, holder, suggestion, start, upstream, options };
}
