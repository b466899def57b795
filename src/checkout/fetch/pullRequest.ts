// Fetches a pull request, and goes to its own branch where a remote or this repository has that, else to `pr/<n>`.
import { posix } from 'node:path';
import { readDistance } from '../../git/commands/commits';
import { listRemoteRefs } from '../../git/commands/remotes';
import { type Git, isGitAtLeast } from '../../git/git';
import type { Landing, LocalDestination, Move, PullRequest } from '../../resolve/action';
import type { Branches } from '../../resolve/catalog';
import { isLegalName } from '../../resolve/refs/branchName';
import { DEFAULT_NAMES } from '../../resolve/refs/defaultBranch';
import { commitStart } from '../../resolve/refs/refs';
import { trackRemoteBranch } from '../../resolve/refs/remoteBranch';
import { HEADS, asUpstream } from '../../resolve/refs/upstream';
import { refuse } from '../outcome';
import type { Session } from '../session';
import { fetchOne } from './fetch';
import { fetchRef, landOn, withUpdate } from './fetchRef';
import { findBranchesAt } from './forks';
import { type FetchedTarget, online, storedAt } from './online';
import type { Connection } from './staleRefs';

/** A dialog has room for this many, beside `pr/<n>` and Cancel. */
const MOST_CHOICES = 4;

// Stored in users' repositories: every later release must keep reading it.
const fetchedKey = (branch: string): string => `branch.${branch}.guidedcheckoutfetched`;

interface Found {
  readonly source: string;
  readonly oid: string;
  /** The branches whose tip is the pull request's. They are one remote's, or without a `remote` this repository's. */
  readonly heads: readonly string[];
  readonly remote?: string;
  /** Whether those branches have been fetched. */
  readonly areFetched?: boolean;
}

/** The first of the refs that is listed. Of Gerrit's patch sets, that is the highest. */
function firstListed(refs: readonly string[], listed: ReadonlyMap<string, string>): string | undefined {
  return refs.flatMap((ref) => {
    if (!ref.endsWith('*')) return listed.has(ref) ? [ref] : [];
    const folder = ref.slice(0, -1);
    const numbers = [...listed.keys()].flatMap(
      (each) => (each.startsWith(folder) && Number(each.slice(folder.length))) || [],
    );
    return numbers.length ? [folder + Math.max(...numbers)] : [];
  })[0];
}

/** Read from the commit itself, since a shallow clone hides parents. */
async function secondParent(git: Git, oid: string): Promise<string | undefined> {
  return /^tree .*\nparent .*\nparent (.*)/.exec((await git.run(['cat-file', 'commit', oid])).text)?.[1];
}

/** The pull request as `pr/<n>`. That branch is known by its upstream, so an unrelated `pr/12` is never taken for it. */
function asPullRequestBranch(
  { remote, number, options }: PullRequest,
  { source, oid }: Pick<Found, 'source' | 'oid'>,
  branches: Branches,
): LocalDestination {
  // A patch set never changes, so the next one has another ref, and the branch that tracks an earlier one moves on.
  const earlier = branches.config.tracking.get(`pr/${number}`)?.merge[0];
  const isSameChange =
    source.startsWith('refs/changes/') && earlier !== undefined && posix.dirname(earlier) === posix.dirname(source);
  const origin = { remote, merge: [isSameChange ? earlier : source] };
  const start = commitStart(oid, `${remote} #${number}`);
  const upstream = asUpstream({ remote, merge: [source] }, branches.config);
  return trackRemoteBranch({ start, name: `pr/${number}`, origin }, upstream, branches, options, true);
}

async function findAndFetch(connection: Connection, pullRequest: PullRequest, branches: Branches): Promise<Found> {
  const { git, signal } = connection;
  const { remote, number, refs, landing } = pullRequest;
  const listed = await listRemoteRefs(git, remote, [...refs, `${HEADS}*`], signal);
  const source = firstListed(refs, listed) ?? refuse({ kind: 'noSuchPullRequest', remote, number });
  const oid = listed.get(source)!;
  const hasCopy = asPullRequestBranch(pullRequest, { source, oid }, branches).kind === 'reuse';
  const mayHaveBranch = !hasCopy && !landing?.detach && !source.startsWith('refs/changes/');
  const headsAt = (tip: string): string[] =>
    [...listed].flatMap(([ref, id]) =>
      mayHaveBranch && id === tip && ref.startsWith(HEADS) ? ref.slice(HEADS.length) : [],
    );

  const heads = headsAt(oid);
  const wanted = heads.map((name) => ({
    source: HEADS + name,
    oid,
    destination: storedAt(remote, HEADS + name, branches.config),
  }));
  if (heads.length && heads.length <= MOST_CHOICES && wanted.every(({ destination }) => destination)) {
    for (const each of wanted) await fetchOne(connection, remote, each);
    return { source, oid, heads, remote, areFetched: true };
  }
  await fetchOne(connection, remote, { source, oid, continues: hasCopy || branches.local.has(landing?.branch ?? '') });
  // A forge that publishes only a trial merge has the pull request's tip as its second parent.
  const merged = source.endsWith('/merge') ? await secondParent(git, oid) : undefined;
  const own = merged ? headsAt(merged) : heads;
  if (own.length || !mayHaveBranch) return { source, oid, heads: own, remote };
  return { source, oid, ...(await findBranchesAt(connection, merged ?? oid, remote, branches.config)) };
}

/** A fork's pull request that was merged by fast-forward has the default branch's tip, so that is never taken unasked. */
async function chooseHead(
  session: Session,
  { remote, number }: PullRequest,
  heads: readonly string[],
): Promise<string | undefined> {
  const isDefault = (name: string): number => Number(DEFAULT_NAMES.includes(name));
  const names = heads.filter(isLegalName).sort((a, b) => isDefault(a) - isDefault(b));
  if (names.length < 2 && !names.some(isDefault)) return names[0];
  const choices = [...names.slice(0, MOST_CHOICES).map((name) => `branch:${name}` as const), 'asPullRequest' as const];
  const choice = await session.ask({ kind: 'pullRequestBranch', remote, number, branches: names, choices });
  return names.find((name) => choice === `branch:${name}`);
}

/** Before 2.38 `git pull` only sees refs that start like one of the remote's refspecs. This one starts so, and matches nothing. */
async function refspecsForPull(session: Session, remote: string, source: string): Promise<Record<string, string[]>> {
  const { launcher, root } = session.git;
  if (await session.remember('pullsAnyRef', () => isGitAtLeast(launcher, root, 38))) return {};
  const key = `remote.${remote}.fetch`;
  return { [key]: [...new Set([...(await session.readConfig()).local(key), `${source}*/none:refs/none/*`])] };
}

export async function fetchPullRequest(session: Session, pullRequest: PullRequest): Promise<FetchedTarget> {
  const { remote, number, options } = pullRequest;
  const landing: Landing = { update: 'fastForward', track: 'direct', ...pullRequest.landing };
  const branches = await session.read();
  const found = await online(session, 'pullRequest', remote, (connection) =>
    findAndFetch(connection, pullRequest, branches),
  );
  const head = await chooseHead(session, pullRequest, found.heads);
  if (head !== undefined && found.remote !== undefined) {
    const branch = { kind: 'fetchRef', remote: found.remote, name: head, landing, options } as const;
    const target = await fetchRef(session, branch, found.areFetched);
    const { action } = target;
    // The author pushed it without `-u`, so it has the pull request's tip and tracks nothing.
    const isOwn =
      action.kind === 'nameTaken' &&
      action.holder === head &&
      !(await readDistance(session.git, HEADS + head, found.oid)).behind;
    return isOwn ? { action: { kind: 'switch', branch: head, options } } : target;
  }
  if (head !== undefined && landing.branch === undefined) return { action: { kind: 'switch', branch: head, options } };
  if (landing.detach || landing.branch !== undefined)
    return landOn(commitStart(found.oid, `${remote} #${number}`), undefined, { landing, options }, branches);

  const action = asPullRequestBranch(pullRequest, found, branches);
  const [replaces] = action.kind === 'reuse' ? (await session.readConfig()).local(fetchedKey(action.branch)) : [];
  const refspecs = await refspecsForPull(session, remote, found.source);
  const configFor = (move: Move): Record<string, string[]> =>
    move.kind === 'reset' || (move.kind === 'create' && move.upstream)
      ? { [fetchedKey(move.branch)]: [found.oid], [`branch.${move.branch}.merge`]: [found.source], ...refspecs }
      : {};
  return withUpdate({ action, update: { replaces }, configFor }, landing);
}
