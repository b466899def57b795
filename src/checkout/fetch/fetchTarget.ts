// Fetches what a switch needs first: a branch outside the refspecs, a pull request, or an upstream.
import { readLocalBranches } from '../../git/catalog/names';
import { readDistance } from '../../git/commands/commits';
import { readConfig, readLocalValues } from '../../git/commands/config';
import { commitAt, readHead } from '../../git/commands/head';
import { listRemoteRefs } from '../../git/commands/remotes';
import type { Destination, FetchBranch, Move, PullRequest, Start } from '../../resolve/action';
import type { Branches } from '../../resolve/catalog';
import { commitStart } from '../../resolve/refs/refs';
import { trackRemoteBranch } from '../../resolve/refs/remoteBranch';
import { HEADS, asUpstream, fullBranchRef, isExcluded, shortRefName, upstreamRef } from '../../resolve/refs/upstream';
import { Stop, messageOf, refuse } from '../outcome';
import type { Session } from '../session';
import { fetchOne } from './fetch';

type Local = Exclude<Destination, FetchBranch | PullRequest>;

/** A destination whose commits are all here. */
export interface FetchedTarget {
  readonly action: Local;
  /** The branch is brought up to date unasked. If it is still at `replaces`, it holds no local commits. */
  readonly update?: { readonly replaces?: string };
  readonly configFor?: (move: Move) => Readonly<Record<string, readonly string[]>>;
  readonly pullFailure?: string;
}

// Stored in users' repositories: every later release must keep reading it.
const fetchedKey = (branch: string): string => `branch.${branch}.guidedcheckoutfetched`;

function online<T>(
  session: Session,
  key: unknown,
  remote: string,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  return session.once(key, () =>
    session.user.fetching(remote, (signal) =>
      work(signal).catch((error) => {
        if (signal.aborted) throw new Stop({ kind: 'cancelled' });
        if (error instanceof Stop) throw error;
        return refuse({ kind: 'fetchFailed', remote, detail: messageOf(error) });
      }),
    ),
  );
}

async function readBranches({ git }: Session): Promise<Branches> {
  const [local, config] = await Promise.all([readLocalBranches(git), readConfig(git)]);
  return { local, config };
}

/** A branch that the clone's refspecs leave out. */
export async function fetchServerBranch(
  session: Session,
  { remote, branch, options }: FetchBranch,
): Promise<FetchedTarget> {
  const { git } = session;
  const branches = await readBranches(session);
  const source = HEADS + branch;
  const rev = `refs/remotes/${remote}/${branch}`;
  // With the star, `git fetch` keeps working after the server deletes the branch; an exact refspec would make it fail.
  const refspec = `+${source}*:${rev}*`;
  const isBarred = branches.config.remotes.some((each) => each.name === remote && isExcluded(each, source));
  const choice = await session.ask({
    kind: 'widenRefspec',
    remote,
    branch,
    refspec,
    choices: isBarred ? ['noTrack'] : ['track', 'noTrack'],
  });
  await online(session, 'fetchBranch', remote, async (signal) => {
    const oid =
      (await listRemoteRefs(git, remote, [source], signal)).get(source) ??
      refuse({ kind: 'notOnRemote', remote, name: branch });
    await fetchOne(git, remote, { source, oid, destination: rev }, signal);
    return true;
  });

  const origin = { remote, merge: [source] };
  const upstream = choice === 'track' ? asUpstream(origin, branches.config) : undefined;
  const start: Start = { kind: 'remote', name: `${remote}/${branch}`, rev };
  const key = `remote.${remote}.fetch`;
  const refspecs = [...new Set([...(await readLocalValues(git, key)), refspec])];
  return {
    action: trackRemoteBranch({ start, name: branch, origin }, upstream, branches, options, false),
    configFor: () => (upstream ? { [key]: refspecs } : {}),
  };
}

/** A request's branch is known by its upstream, so an unrelated `pr/12` is never taken for it. */
export async function fetchPullRequest(
  session: Session,
  { remote, number, refs, options }: PullRequest,
): Promise<FetchedTarget> {
  const { git } = session;
  const name = `pr/${number}`;
  const branches = await readBranches(session);
  const actionFor = (source: string, oid: string): Local => {
    const origin = { remote, merge: [source] };
    const start = commitStart(oid, `${remote} #${number}`);
    return trackRemoteBranch({ start, name, origin }, asUpstream(origin, branches.config), branches, options, true);
  };
  const { source, oid } = await online(session, 'pullRequest', remote, async (signal) => {
    const listed = await listRemoteRefs(git, remote, refs, signal);
    const found = refs.find((ref) => listed.has(ref)) ?? refuse({ kind: 'notOnRemote', remote, name: `#${number}` });
    const wanted = { source: found, oid: listed.get(found)! };
    await fetchOne(
      git,
      remote,
      { ...wanted, continues: actionFor(wanted.source, wanted.oid).kind === 'reuse' },
      signal,
    );
    return wanted;
  });

  const action = actionFor(source, oid);
  const [replaces] = action.kind === 'reuse' ? await readLocalValues(git, fetchedKey(action.branch)) : [];
  const follows = (move: Move): move is Move & { branch: string } =>
    move.kind === 'reset' || (move.kind === 'create' && move.upstream !== undefined);
  return {
    action,
    update: { replaces },
    configFor: (move) => (follows(move) ? { [fetchedKey(move.branch)]: [oid] } : {}),
  };
}

/** `git.pullBeforeCheckout`: fetches the upstream and fast-forwards to it. The switch goes ahead if that is not possible. */
export async function pullFirst(session: Session, action: Local): Promise<FetchedTarget> {
  const { git, settings, user } = session;
  if (!settings.pullBeforeCheckout || (action.kind !== 'switch' && action.kind !== 'reuse')) return { action };
  const { branch, options } = action;
  const [config, head] = await Promise.all([readConfig(git), readHead(git)]);
  const { remote = '.', merge = [] } = config.tracking.get(branch) ?? {};
  const rev = upstreamRef(branch, config);
  if (remote === '.' || rev === undefined || (head.branch === branch && action.kind === 'switch')) return { action };

  const wanted = { source: fullBranchRef(merge[0]!), destination: rev };
  const pullFailure = await session.once('pull', () =>
    user.fetching(remote, (signal) =>
      fetchOne(git, remote, wanted, signal).then(
        () => '',
        (error) => (signal.aborted ? '' : messageOf(error)),
      ),
    ),
  );
  if (pullFailure || !(await commitAt(git, rev))) return { action, pullFailure: pullFailure || undefined };
  if ((await readDistance(git, HEADS + branch, rev)).ahead > 0) return { action };
  return {
    action: { kind: 'reuse', branch, start: { kind: 'remote', name: shortRefName(rev), rev }, options },
    update: {},
  };
}
