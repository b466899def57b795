// Fetches one ref for a switch, and settles how to get onto it.
import { commitAt, objectAt } from '../../git/commands/head';
import { listRemoteRefs } from '../../git/commands/remotes';
import { type Git, offline } from '../../git/git';
import type { FetchBranch, FetchRef, Landing, LocalDestination, Start } from '../../resolve/action';
import type { Branches, Config, Tracking } from '../../resolve/catalog';
import { commitStart } from '../../resolve/refs/refs';
import { trackRemoteBranch } from '../../resolve/refs/remoteBranch';
import { HEADS, asUpstream, isExcluded, shortRefName, upstreamsFor } from '../../resolve/refs/upstream';
import { refuse } from '../outcome';
import type { Session } from '../session';
import { FULL_HASH, TAGS, type Wanted, fetchCommit, fetchOne } from './fetch';
import { type FetchedTarget, online, storedAt } from './online';
import type { Connection } from './staleRefs';

/** A branch that the clone's refspecs leave out. */
export async function fetchServerBranch(
  session: Session,
  { remote, branch, options }: Omit<FetchBranch, 'kind'>,
): Promise<FetchedTarget> {
  const { git } = session;
  const branches = await session.read();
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
  await online(session, 'fetchBranch', remote, async (connection) => {
    const oid =
      (await listRemoteRefs(git, remote, [source], connection.signal)).get(source) ??
      refuse({ kind: 'notOnRemote', remote, name: branch });
    await fetchOne(connection, remote, { source, oid, destination: rev });
    return true;
  });

  const origin = { remote, merge: [source] };
  const upstream = choice === 'track' ? asUpstream(origin, branches.config) : undefined;
  const start: Start = { kind: 'remote', name: `${remote}/${branch}`, rev };
  const key = `remote.${remote}.fetch`;
  const refspecs = [...new Set([...(await session.readConfig()).local(key), refspec])];
  return {
    action: trackRemoteBranch({ start, name: branch, origin }, upstream, branches, options, false),
    configFor: () => (upstream ? { [key]: refspecs } : {}),
  };
}

/** Applies what the landing says about a local branch that exists. */
export function withUpdate(target: FetchedTarget, { update }: Landing): FetchedTarget {
  const { action } = target;
  if (update === 'reset' && action.kind === 'reuse') return { ...target, action: { ...action, kind: 'reset' } };
  return update ? { update: {}, ...target } : target;
}

/** How to get onto `start`. With an `origin` it is that remote's branch. */
export function landOn(
  start: Start,
  origin: Tracking | undefined,
  { landing, options }: Pick<FetchRef, 'landing' | 'options'>,
  branches: Branches,
): FetchedTarget {
  const branch = landing.branch ?? origin?.merge[0]!.slice(HEADS.length);
  if (landing.detach || branch === undefined) return { action: { kind: 'detach', start, options } };
  const upstream = upstreamsFor(branch, start, landing.track, branches.config).find(
    ({ remote }) => remote === origin?.remote,
  );
  const action: LocalDestination =
    landing.branch === undefined
      ? trackRemoteBranch({ start, name: branch, origin }, upstream, branches, options, true)
      : branches.local.has(branch)
        ? { kind: 'reuse', branch, start, options }
        : { kind: 'create', branch, start, upstream, options };
  return withUpdate({ action }, landing);
}

/** Finds a name on a remote as `git fetch` does, except that a checkout takes a branch before a tag. */
export async function findOnRemote(
  connection: Connection,
  remote: string,
  name: string,
  config: Config,
): Promise<Wanted> {
  const list = (refs: readonly string[]): Promise<Map<string, string>> =>
    listRemoteRefs(connection.git, remote, refs, connection.signal);
  const isFull = name.startsWith('refs/') || name === 'HEAD';
  const sources = isFull ? [name] : [HEADS + name, TAGS + name, `refs/${name}`];
  let listed = await list(sources.slice(0, 2));
  if (!listed.size && !isFull && name.includes('/')) listed = await list(sources.slice(2));
  const source = sources.find((each) => listed.has(each));
  if (source === undefined) {
    const isCommit = FULL_HASH.test(name) && (await fetchCommit(connection, remote, name));
    return isCommit ? { source: name, oid: name } : refuse({ kind: 'notOnRemote', remote, name });
  }
  // Nothing is stored from an address that is no remote.
  const isTag = source.startsWith(TAGS) && config.remotes.some((each) => each.name === remote);
  return { source, oid: listed.get(source), destination: isTag ? source : storedAt(remote, source, config) };
}

/** What a fetch has just brought under this name, which may be a short hash. */
async function findFetched(git: Git, { remote, name }: FetchRef, config: Config): Promise<Wanted | undefined> {
  const places = [
    { source: HEADS + name, destination: storedAt(remote, HEADS + name, config) },
    { source: TAGS + name, destination: TAGS + name },
  ];
  for (const place of places) if (place.destination && (await objectAt(git, place.destination))) return place;
  const oid = /^[0-9a-f]{7,}$/.test(name) ? await commitAt(offline(git), name).catch(() => undefined) : undefined;
  return oid ? { source: oid, oid } : undefined;
}

/** With `isFetched`, a fetch a moment ago has brought it, if the remote's refspecs cover it. */
export async function fetchRef(session: Session, action: FetchRef, isFetched = false): Promise<FetchedTarget> {
  const { remote, name, landing, options } = action;
  const branches = await session.read();
  const isRemote = branches.config.remotes.some((each) => each.name === remote);
  if (!isRemote) await session.ask({ kind: 'foreignAddress', address: remote, name, choices: ['fetch'] });
  const continues = landing.branch !== undefined && branches.local.has(landing.branch);
  const needsRefspec = ({ source, destination }: Wanted): boolean =>
    isRemote &&
    !destination &&
    !landing.detach &&
    !continues &&
    source.startsWith(HEADS) &&
    (landing.branch === undefined || source === HEADS + landing.branch);

  const wanted =
    (isFetched ? await findFetched(session.git, action, branches.config) : undefined) ??
    (await online(session, ['fetchRef', name], remote, async (connection) => {
      const found = await findOnRemote(connection, remote, name, branches.config);
      if (!needsRefspec(found)) await fetchOne(connection, remote, { ...found, continues });
      return found;
    }));
  const { source, oid, destination } = wanted;
  if (needsRefspec(wanted))
    return withUpdate(
      await fetchServerBranch(session, { remote, branch: source.slice(HEADS.length), options }),
      landing,
    );
  if (!destination) return landOn(commitStart(oid!, name), undefined, action, branches);
  if (source.startsWith(TAGS))
    return landOn({ kind: 'tag', name: source.slice(TAGS.length), rev: source }, undefined, action, branches);
  const start: Start = { kind: 'remote', name: shortRefName(destination), rev: destination };
  return landOn(start, source.startsWith(HEADS) ? { remote, merge: [source] } : undefined, action, branches);
}
