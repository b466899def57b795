// Finds a remote's branch through its refspecs, and the local branch that is to track it.
import type { Create, MoveOptions, NameTaken, Reuse, Start, Upstream } from '../action';
import type { Branches, Catalog, Config, Tracking } from '../catalog';
import { holderOf, isLegalName, respelt } from './branchName';
import { hasRef, startAt } from './refs';
import { HEADS, destinationsOf, fullBranchRef, originsOf, remotesInOrder } from './upstream';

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
  if (name === 'HEAD') return [];
  return remotesInOrder(config)
    .flatMap((remote) =>
      destinationsOf(remote, HEADS + name)
        .filter((ref) => hasRef(ref, catalog) && !catalog.symbolic.has(ref) && ref !== HEADS + name)
        .map((ref) => {
          const origins = originsOf(ref, config);
          const origin = origins.find((each) => each.remote === remote.name) ?? origins[0];
          return { start: { ...startAt(ref, catalog), kind: 'remote' as const }, name, origin };
        }),
    )
    .sort((a, b) => Number(!a.origin) - Number(!b.origin));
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

/** The names we give a remote branch's local copy when its own is taken. */
function otherNames({ start, name, origin }: RemoteBranch): string[] {
  const prefixed = origin ? `${origin.remote}-${name}` : start.name.replace('/', '-');
  const flat = prefixed.replaceAll('/', '-');
  return [prefixed, flat, `${flat}-2`];
}

/** The local branch that is this remote branch's copy. One of any other name is a topic that was started from it. */
export function localCopyOf(branch: RemoteBranch, branches: Branches): string | undefined {
  const { name, origin } = branch;
  const copy = origin && [name, ...otherNames(branch)].find((each) => follows(each, origin, branches));
  // A branch that tracks `refs/pull/7/head` is that pull request's copy, even if it was renamed from `pr/7`.
  const isPullRequest = /^refs\/(?:pull|pull-requests|merge-requests)\//.test(origin?.merge[0] ?? '');
  const [only, rival] = isPullRequest ? trackersOf(branch, branches) : [];
  return copy ?? (rival === undefined ? only : undefined);
}

/** Every local branch that tracks the remote branch. */
export function trackersOf({ origin }: RemoteBranch, branches: Branches): string[] {
  return origin ? [...branches.config.tracking.keys()].filter((branch) => follows(branch, origin, branches)) : [];
}

/**
 * How to get onto a remote branch. `anyCopy` lets a copy under another name stand in for it while its own name is
 * free; git's guess does not, so a bare name never does.
 */
export function trackRemoteBranch(
  branch: RemoteBranch,
  upstream: Upstream | undefined,
  branches: Branches,
  options: MoveOptions,
  anyCopy: boolean,
): Create | Reuse | NameTaken {
  const { start, name } = branch;
  const holder = holderOf(name, branches);
  const copy = anyCopy || holder !== undefined ? localCopyOf(branch, branches) : undefined;
  if (copy !== undefined) return { kind: 'reuse', branch: copy, start, options };
  if (holder === undefined) return { kind: 'create', branch: name, start, upstream, options };
  const suggestion =
    respelt(name, branches) ?? otherNames(branch).find((each) => isLegalName(each) && !holderOf(each, branches));
  return { kind: 'nameTaken', branch: name, holder, suggestion, start, upstream, options };
}
