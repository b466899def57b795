// Looks for names on a remote and fetches them, and no more than a shallow clone needs.
import { noteFetch } from '../../git/catalog/lastFetch';
import { isWhole } from '../../git/commands/commits';
import { readConfig } from '../../git/commands/config';
import { objectAt } from '../../git/commands/head';
import {
  RefsNotStored,
  fetchRefspec,
  fetchRemote,
  isShallow,
  listRemoteRefs,
  listTags,
} from '../../git/commands/remotes';
import { type Git, offline } from '../../git/git';
import type { FetchStep } from '../../resolve/action';
import type { Remote, ServerBranch } from '../../resolve/catalog';
import { isTicketKey, keyPattern } from '../../resolve/paste/tickets';
import { HEADS, fetchedInto } from '../../resolve/refs/upstream';
import type { TagChange } from '../change';
import { Stop, messageOf } from '../outcome';
import { type Connection, despiteStaleRefs } from './staleRefs';

export const TAGS = 'refs/tags/';
const MOST_TICKET_BRANCHES = 5;
export const FULL_HASH = /^([0-9a-f]{40}|[0-9a-f]{64})$/;

export interface Wanted {
  /** The remote's ref, or an object id. */
  readonly source: string;
  readonly oid?: string;
  readonly destination?: string;
  /** An earlier state of it is here already. */
  readonly continues?: boolean;
}

export type MovedTag = Omit<TagChange, 'kind'>;

export interface RemoteAnswer {
  readonly remote: string;
  /** Whether it has one of the names. */
  readonly found: boolean;
  readonly onServer: readonly ServerBranch[];
  readonly failure?: string;
  readonly cancelled?: boolean;
}

/** In a partial clone, asking for a missing commit would download it with all its history. */
async function isHere(git: Git, oid: string): Promise<boolean> {
  return (await offline(git).run(['cat-file', '-e', oid], { expect: 'any' })).code === 0;
}

/** As the remote's refspec says, if one leads there. A tag or a local branch is never forced. */
async function isForced(git: Git, name: string, source: string, destination: string): Promise<boolean> {
  if (destination.startsWith(TAGS) || destination.startsWith(HEADS)) return false;
  const remote = (await readConfig(git)).remotes.find((each) => each.name === name);
  const gentle = remote && { ...remote, refspecs: remote.refspecs.filter((refspec) => !refspec.startsWith('+')) };
  return !gentle || fetchedInto(gentle, source) !== destination;
}

/** Fetches one ref. A shallow clone gets only its tip, unless that would cut off history it already has. */
export async function fetchOne(
  connection: Connection,
  remote: string,
  { source, oid, destination, continues }: Wanted,
): Promise<void> {
  const { git, signal } = connection;
  if (!destination && oid && (await isWhole(offline(git), oid)) && (await isHere(git, oid))) return;
  const isNew = async (): Promise<boolean> =>
    !continues && !(destination && (await objectAt(git, destination))) && !(oid && (await isHere(git, oid)));
  const refspec = destination
    ? `${(await isForced(git, remote, source, destination)) ? '+' : ''}${source}:${destination}`
    : source;
  const tipOnly = (await isShallow(git)) && (await isNew());
  const work = (): Promise<void> => fetchRefspec(git, remote, refspec, tipOnly, signal);
  await (destination ? despiteStaleRefs(connection, remote, destination, work) : work());
}

async function findMovedTags({ git, signal }: Connection, remote: string): Promise<MovedTag[]> {
  const [here, there] = await Promise.all([listTags(git), listRemoteRefs(git, remote, [`${TAGS}*`], signal)]);
  return [...here].flatMap(([ref, before]) => {
    const after = there.get(ref) ?? before;
    return after === before ? [] : { name: ref.slice(TAGS.length), before, after };
  });
}

/** Fetches all that the remote's refspecs cover. Returns the tags that stay as they are, although the server's have moved. */
export async function fetchAll(connection: Connection, step: Omit<FetchStep, 'names'>): Promise<MovedTag[]> {
  const { git, signal } = connection;
  let moved: MovedTag[] = [];
  await despiteStaleRefs(connection, step.remote, undefined, () =>
    fetchRemote(git, step, signal).catch(async (error) => {
      moved = error instanceof RefsNotStored ? await findMovedTags(connection, step.remote) : [];
      if (!moved.length) throw error;
      // Git has stored all that it could. Without tags it tells whether anything else was refused.
      await fetchRemote(git, { ...step, tags: false }, signal);
    }),
  );
  await noteFetch(git).catch(() => undefined);
  return moved;
}

/** Whether the commit is here afterwards. A server that lacks it, or will not give it by its id, is simply no answer. */
export async function fetchCommit(connection: Connection, remote: string, hash: string): Promise<boolean> {
  if (await isHere(connection.git, hash)) return true;
  await fetchOne(connection, remote, { source: hash }).catch(() => connection.signal.throwIfAborted());
  return isHere(connection.git, hash);
}

/** The remote's branches and tags of these names; for a ticket's key, also a few branches that hold it. */
async function listNamed(
  { git, signal }: Connection,
  remote: string,
  names: readonly string[],
): Promise<Map<string, string>> {
  const refs = names.flatMap((name) => [HEADS + name, TAGS + name]);
  const key = names.find(isTicketKey);
  if (key === undefined) return listRemoteRefs(git, remote, refs, signal);
  const pattern = keyPattern(key);
  const all = [...(await listRemoteRefs(git, remote, [...refs, `${HEADS}*`], signal))];
  const holding = all.filter(([ref]) => pattern.test(ref)).slice(0, MOST_TICKET_BRANCHES);
  return new Map([...all.filter(([ref]) => refs.includes(ref)), ...holding]);
}

async function look(
  connection: Connection,
  remote: Remote,
  names: readonly string[],
): Promise<Omit<RemoteAnswer, 'remote'>> {
  const { git } = connection;
  const listed = await listNamed(connection, remote.name, names);
  const onServer: ServerBranch[] = [];
  for (const [source, oid] of listed) {
    const destination = source.startsWith(TAGS) ? source : fetchedInto(remote, source);
    if (destination === undefined) onServer.push({ remote: remote.name, branch: source.slice(HEADS.length) });
    else await fetchOne(connection, remote.name, { source, oid, destination });
  }
  if (listed.size) return { found: true, onServer };

  // The text may be part of a name, or a commit. A shallow clone would get every new branch's whole history.
  if (!(await isShallow(git))) await fetchAll(connection, { remote: remote.name });
  const hash = names.find((name) => FULL_HASH.test(name));
  return { found: hash !== undefined && (await fetchCommit(connection, remote.name, hash)), onServer };
}

/** Asks one remote for names that no ref here has. Never rejects, so that one remote cannot hide the others. */
export function lookOnRemote(connection: Connection, remote: Remote, names: readonly string[]): Promise<RemoteAnswer> {
  return look(connection, remote, names).then(
    (answer) => ({ remote: remote.name, ...answer }),
    (error) => ({
      remote: remote.name,
      found: false,
      onServer: [],
      ...(connection.signal.aborted || error instanceof Stop ? { cancelled: true } : { failure: messageOf(error) }),
    }),
  );
}
