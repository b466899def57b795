// The rows for a pull request, `owner:branch` or a link.
import type { FetchRef, PullRequest } from '../action';
import { type Candidate, explain } from '../candidate';
import type { Remote, Scope } from '../catalog';
import { forgeOf, remotesOwnedBy } from '../paste/addresses';
import { type Forge, pullRequestRefOf, pullRequestRefs } from '../paste/forges';
import { type Link, type Page, namesIn, readLink } from '../paste/links';
import type { PullRequestNumber } from '../paste/pullRequestNumbers';
import type { Request } from '../request';
import { checkNewName, isLegalName } from '../refs/branchName';
import { DEFAULT_NAMES, defaultBranch } from '../refs/defaultBranch';
import { firstPassing } from '../refs/refOrder';
import { hasRef, refsNamed, startAt } from '../refs/refs';
import { HEADS, destinationsOf, sourceOf, remotesInOrder } from '../refs/upstream';
import { type Command, plainCommand } from '../command';
import { moveMeanings, serverRows, startEffects } from './moveRows';

const MOST_RELEASES = 5;
const MOST_BRANCHES = 20;

/** In a fork, pull requests are numbered by the project it was forked from. */
function inPullRequestOrder(remotes: readonly Remote[], { config }: Scope): Remote[] {
  return remotesInOrder(config, config.defaultRemote, 'upstream').filter((remote) => remotes.includes(remote));
}

function refRows(ref: string, match: Candidate['match'], command: Command, scope: Scope): Candidate[] {
  const start = startAt(ref, scope);
  return startEffects(start, command, scope).map((effect) => ({ match, group: start.kind, label: start.name, effect }));
}

/** For a forge that publishes no ref for a pull request: the remote's newest branches, of which it is likely one. */
function branchesInstead(forge: Forge, remote: Remote, scope: Scope): Candidate[] {
  const refOf = (index: number): string => `refs/remotes/${scope.remote.at(index)!}`;
  const holds = (index: number): boolean =>
    !scope.symbolic.has(refOf(index)) && sourceOf(remote, refOf(index)) !== undefined;
  const newest = firstPassing(scope.remote, { holds }, MOST_BRANCHES, { ...scope, display: undefined });
  return [
    explain({ kind: 'noPullRequestRefs', name: forge.name }),
    ...newest.flatMap((index) => refRows(refOf(index), 'listed', plainCommand(), scope)),
    fetchRow([], remote),
  ];
}

function pullRequestRow(remote: Remote, number: number, refs: readonly string[]): Candidate {
  const effect: PullRequest = { kind: 'pullRequest', remote: remote.name, number, refs, options: {} };
  return { match: 'exact', group: 'remote', label: `pr/${number}`, effect };
}

/** The rows of each remote that a pull request may be on. */
function onEachRemote(
  owner: string | undefined,
  scope: Scope,
  rowsOn: (remotes: Remote[]) => Candidate[],
): Candidate[] {
  const { remotes: all } = scope.config;
  const remotes = inPullRequestOrder(owner === undefined ? all : remotesOwnedBy(owner, all), scope);
  if (remotes.length) return rowsOn(remotes);
  return [explain(owner === undefined ? { kind: 'noRemotes' } : { kind: 'noSuchRemote', name: owner }, 'offer')];
}

export function pullRequestBranchRows(request: Request & { kind: 'pullRequestBranch' }, scope: Scope): Candidate[] {
  const { owner, branch: name, landing, options } = request;
  if (!isLegalName(name)) return [explain({ kind: 'noSuchRevision', name })];
  return onEachRemote(owner, scope, (remotes) => {
    const having = remotes.filter((remote) => destinationsOf(remote, HEADS + name).some((ref) => hasRef(ref, scope)));
    return (having.length ? having : remotes).map(({ name: remote }) =>
      fetchRefRow({ kind: 'fetchRef', remote, name, landing: { track: 'direct', ...landing }, options }, scope),
    );
  });
}

export function fetchRefRow(effect: FetchRef, scope: Scope): Candidate {
  const { branch } = effect.landing;
  const problem = branch === undefined || scope.local.has(branch) ? undefined : checkNewName(branch, scope);
  return problem ? explain(problem) : { match: 'exact', group: 'remote', label: branch ?? effect.name, effect };
}

/** A pull request by its number: a row for each remote that may have it. */
export function pullRequestRows({ number, forge, patchSet, owner }: PullRequestNumber, scope: Scope): Candidate[] {
  const rowsOn = (remote: Remote): Candidate[] => {
    const host = forgeOf(remote);
    if (host && !host.pullRequestRef) return branchesInstead(host, remote, scope);
    const refs =
      forge && patchSet ? [pullRequestRefOf(forge, number, patchSet)!] : pullRequestRefs(number, forge ?? host);
    return [pullRequestRow(remote, number, refs)];
  };
  return onEachRemote(owner, scope, (remotes) => remotes.flatMap(rowsOn));
}

function fetchRow(names: readonly string[], remote: Remote): Candidate {
  return {
    match: 'offer',
    group: 'other',
    label: names[0] ?? '',
    effect: { kind: 'fetch', names, remote: remote.name },
  };
}

/** The first of `names` that the remote has as a branch, or that is a tag; else a row to fetch them. */
function rowsOnRemote(
  names: readonly string[],
  kinds: 'branch' | 'tag' | 'any',
  remote: Remote,
  command: Command,
  scope: Scope,
): Candidate[] {
  for (const name of names) {
    const refs = [
      ...(kinds === 'tag' ? [] : destinationsOf(remote, HEADS + name)),
      ...(kinds === 'branch' ? [] : [`refs/tags/${name}`]),
    ];
    const found = refs.filter((ref) => hasRef(ref, scope)).flatMap((ref) => refRows(ref, 'exact', command, scope));
    const all = found.length
      ? found
      : serverRows((each) => each.remote === remote.name && each.branch === name, 'exact', command, scope);
    if (all.length) return all;
  }
  return [fetchRow(names, remote)];
}

/** `owner:branch`, as a pull request shows it. */
export function ownerRows(owner: string, branch: string, command: Command, scope: Scope): Candidate[] {
  const remotes = remotesOwnedBy(owner, scope.config.remotes);
  // `main:notes.txt` is git's own way to name a file.
  const isRevision = /^(HEAD|[0-9a-f]{4,})$/.test(owner) || refsNamed(owner, scope).length > 0;
  if (!remotes.length && scope.config.remotes.length && !isRevision)
    return [explain({ kind: 'noSuchRemote', name: owner }, 'offer')];
  return remotes.flatMap((remote) => rowsOnRemote([branch], 'branch', remote, command, scope));
}

/** Only the forge knows which release is the latest, so the highest versions are offered, finished ones first. */
function releaseRows(remote: Remote, scope: Scope): Candidate[] {
  const { tags } = scope;
  const holds = (index: number): boolean => /\d\.\d|(?:^|[/@-])v\d/i.test(tags.at(index)!);
  const isEarly = (name: string): number =>
    Number(/\d[-._]?(?:alpha|beta|rc|pre|dev|next|canary|nightly|[ab]\d)/i.test(name));
  const names = firstPassing(tags, { holds }, MOST_RELEASES * 10, { ...scope, display: undefined })
    .map((index) => tags.at(index)!)
    .sort((a, b) => isEarly(a) - isEarly(b))
    .slice(0, MOST_RELEASES);
  const found = names.flatMap((name) => refRows(`refs/tags/${name}`, 'listed', plainCommand(), scope));
  return [...found, fetchRow([], remote), explain({ kind: 'latestRelease' }, 'offer')];
}

/** A link's `HEAD` is the remote's default branch. */
function remoteHeadRows(remote: Remote, scope: Scope): Candidate[] {
  const head = scope.symbolic.get(`refs/remotes/${remote.name}/HEAD`);
  const usual = DEFAULT_NAMES.flatMap((name) => destinationsOf(remote, HEADS + name));
  const ref = [head, ...usual, defaultBranch(scope)?.local].find((each) => each && hasRef(each, scope));
  return ref ? refRows(ref, 'exact', plainCommand(), scope) : [fetchRow(DEFAULT_NAMES, remote)];
}

async function pageRows(page: Page, scope: Scope): Promise<Candidate[]> {
  const { remote, kind } = page;
  if (kind === 'pullRequest') {
    const ref = pullRequestRefOf(page.forge, page.number, page.patchSet);
    return ref ? [pullRequestRow(remote, page.number, [ref])] : branchesInstead(page.forge, remote, scope);
  }
  if (kind === 'latest') return releaseRows(remote, scope);
  // A comparison with a fork ends in `owner:branch` or `owner:repository:branch`.
  const [, owner, branch = ''] = /^([\w./-]+):(?:.*:)?(.+)$/.exec(page.name) ?? [];
  const forked =
    kind === 'compare' && owner && isLegalName(branch) ? ownerRows(owner, branch, plainCommand(), scope) : [];
  const hashed = /^[0-9a-f]{7,64}$/.test(page.name) ? await moveMeanings(page.name, plainCommand(), scope) : [];
  const found = [...forked, ...hashed.filter(({ group }) => group === 'commit')];
  if (found.length) return found;
  const [, namespace, path = ''] = /^(?:refs\/(heads|tags)\/)?(.*)$/s.exec(page.name) ?? [];
  if (!namespace && /^HEAD(?:\/|$)/.test(path)) return remoteHeadRows(remote, scope);
  const kinds = namespace === 'tags' || kind === 'tag' ? 'tag' : namespace || kind === 'branch' ? 'branch' : 'any';
  const names = kind === 'compare' ? namesIn(path).slice(0, 1) : namesIn(path);
  return names.length
    ? rowsOnRemote(names, kinds, remote, plainCommand(), scope)
    : [explain({ kind: 'unreadableLink' })];
}

/** Undefined for a ticket that is on no page we know: tickets are often kept apart from the code. */
export async function linkRows(link: Link, isTicket: boolean, scope: Scope): Promise<Candidate[] | undefined> {
  const pages = readLink(link, scope.config.remotes);
  if (Array.isArray(pages)) return (await Promise.all(pages.map((page) => pageRows(page, scope)))).flat();
  return isTicket ? undefined : [explain(pages, 'offer')];
}
