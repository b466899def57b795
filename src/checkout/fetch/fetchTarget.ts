// Fetches what a switch needs first: a ref, a pull request, an upstream, or what pasted instructions say.
import { readDistance } from '../../git/commands/commits';
import { commitAt } from '../../git/commands/head';
import type { Create, Destination, FetchRef, LocalDestination, Start, Steps } from '../../resolve/action';
import type { Tracking } from '../../resolve/catalog';
import { commitStart } from '../../resolve/refs/refs';
import {
  HEADS,
  fetchedInto,
  fullBranchRef,
  originsOf,
  remotesInOrder,
  shortRefName,
  upstreamRef,
} from '../../resolve/refs/upstream';
import { Stop, messageOf } from '../outcome';
import type { Session } from '../session';
import { type Wanted, fetchOne } from './fetch';
import { fetchRef, fetchServerBranch, findOnRemote } from './fetchRef';
import { runFetches } from './fetchSteps';
import { type FetchedTarget, online } from './online';
import { fetchPullRequest } from './pullRequest';

/** A fetch that the switch can do without. Returns why it failed, which is empty if it was cancelled. */
async function tryFetch(session: Session, remote: string, wanted: Wanted): Promise<string | undefined> {
  const { git, user } = session;
  const { failure } = await session.once('tryFetch', () =>
    user.fetching(remote, (signal) =>
      fetchOne({ git, user, signal }, remote, wanted).then(
        (): { failure?: string } => ({}),
        (error) => ({ failure: signal.aborted || error instanceof Stop ? '' : messageOf(error) }),
      ),
    ),
  );
  return failure;
}

async function fetchStart(session: Session, action: Create, { name, rev }: Start): Promise<FetchedTarget> {
  const [origin] = originsOf(rev, await session.readConfig());
  const failure = origin ? await tryFetch(session, origin.remote, { source: origin.merge[0]!, destination: rev }) : '';
  return { action, fetchedStart: { name, failure } };
}

/** `git.pullBeforeCheckout`: fetches the upstream and fast-forwards to it. The switch goes ahead if that is not possible. */
async function pullFirst(session: Session, action: LocalDestination): Promise<FetchedTarget> {
  const { git, settings } = session;
  if (action.kind === 'create' && action.fetchesStart) return fetchStart(session, action, action.start!);
  if (!(action.options.pull ?? settings.pullBeforeCheckout) || (action.kind !== 'switch' && action.kind !== 'reuse'))
    return { action };
  const { branch, options } = action;
  const { config, head } = await session.read();
  const { remote = '.', merge = [] } = config.tracking.get(branch) ?? {};
  const rev = upstreamRef(branch, config);
  if (remote === '.' || rev === undefined || (head.branch === branch && action.kind === 'switch')) return { action };

  const pullFailure = await tryFetch(session, remote, { source: fullBranchRef(merge[0]!), destination: rev });
  if (pullFailure || !(await commitAt(git, rev))) return { action, pullFailure: pullFailure || undefined };
  if ((await readDistance(git, HEADS + branch, rev)).ahead > 0) return { action };
  return {
    action: { kind: 'reuse', branch, start: { kind: 'remote', name: shortRefName(rev), rev }, options },
    update: {},
  };
}

/** A pasted `git pull`. It never merges: where the branch has diverged, the user is asked. */
async function pull(session: Session, target: FetchedTarget, { remote, merge }: Tracking): Promise<FetchedTarget> {
  const { action } = target;
  const start = await online(session, 'pastedPull', remote, async (connection): Promise<Start> => {
    const wanted = await findOnRemote(connection, remote, fullBranchRef(merge[0]!), await session.readConfig());
    await fetchOne(connection, remote, { ...wanted, continues: true });
    const rev = wanted.destination;
    return rev
      ? { kind: 'remote', name: shortRefName(rev), rev }
      : commitStart(wanted.oid!, shortRefName(wanted.source));
  });
  if (action.kind === 'switch' || action.kind === 'reuse')
    return { ...target, action: { ...action, kind: 'reuse', start }, update: {} };
  if (action.kind !== 'create' || action.start?.kind !== 'branch') return target;
  // `git checkout main && git pull && git checkout -b fix`
  const { ahead } = await readDistance(session.git, action.start.rev, start.rev);
  return ahead > 0 ? target : { ...target, action: { ...action, start } };
}

/** The remote that has the branch. Of several it is the default remote, or else the one that the user chooses. */
async function findRemoteWith(session: Session, { name, remote }: FetchRef): Promise<string> {
  const config = await session.readConfig();
  const found: string[] = [];
  for (const each of remotesInOrder(config)) {
    const ref = fetchedInto(each, HEADS + name);
    if (ref && (await commitAt(session.git, ref))) found.push(each.name);
  }
  if (found.length < 2 || found[0] === config.defaultRemote) return found[0] ?? remote;
  const choices = found.map((each) => `branch:${each}/${name}` as const);
  return found[choices.indexOf(await session.ask({ kind: 'whichRemote', branch: name, choices }))]!;
}

async function followSteps(session: Session, { fetches, destination, pull: upstream }: Steps): Promise<FetchedTarget> {
  if (destination.kind === 'fetchRef') {
    const remote = destination.isOnAnyRemote ? await findRemoteWith(session, destination) : destination.remote;
    const isFetched = fetches.some((step) => step.remote === remote && !step.names.length);
    return fetchRef(session, { ...destination, remote }, isFetched);
  }
  if (!upstream || destination.kind === 'fetchBranch' || destination.kind === 'pullRequest')
    return fetchTarget(session, destination);
  return pull(session, { action: destination }, upstream);
}

export async function fetchTarget(session: Session, destination: Destination): Promise<FetchedTarget> {
  switch (destination.kind) {
    case 'steps': {
      const fetched = await runFetches(session, destination.fetches);
      return { ...(await followSteps(session, destination)), fetched };
    }
    case 'fetchBranch':
      return fetchServerBranch(session, destination);
    case 'fetchRef':
      return fetchRef(session, destination);
    case 'pullRequest':
      return fetchPullRequest(session, destination);
    default:
      return pullFirst(session, destination);
  }
}
