// Looks for names on a remote and fetches them, and no more than a shallow clone needs.
import { objectAt } from '../../git/commands/head';
import { readSizes } from '../../git/commands/objects';
import { fetchRefspec, fetchRemote, isShallow, listRemoteRefs } from '../../git/commands/remotes';
import type { Git } from '../../git/git';
import type { Remote, ServerBranch } from '../../resolve/catalog';
import { HEADS, fetchedInto } from '../../resolve/refs/upstream';
import { messageOf } from '../outcome';

const TAGS = 'refs/tags/';
const FULL_HASH = /^([0-9a-f]{40}|[0-9a-f]{64})$/;

export interface Wanted {
  /** The remote's ref, or an object id. */
  readonly source: string;
  readonly oid?: string;
  readonly destination?: string;
  /** An earlier state of it is here already. */
  readonly continues?: boolean;
}

export interface RemoteAnswer {
  readonly remote: string;
  /** Whether it has one of the names. */
  readonly found: boolean;
  readonly onServer: readonly ServerBranch[];
  readonly failure?: string;
}

/** Fetches one ref. A shallow clone gets only its tip, unless that would cut off history it already has. */
export async function fetchOne(
  git: Git,
  remote: string,
  { source, oid, destination, continues }: Wanted,
  signal: AbortSignal,
): Promise<void> {
  const isNew = async (): Promise<boolean> =>
    !continues && !(destination && (await objectAt(git, destination))) && !(oid && (await readSizes(git, [oid])).size);
  const refspec = destination ? `${destination.startsWith(TAGS) ? '' : '+'}${source}:${destination}` : source;
  await fetchRefspec(git, remote, refspec, (await isShallow(git)) && (await isNew()), signal);
}

async function look(
  git: Git,
  remote: Remote,
  names: readonly string[],
  signal: AbortSignal,
): Promise<Omit<RemoteAnswer, 'remote'>> {
  const listed = await listRemoteRefs(
    git,
    remote.name,
    names.flatMap((name) => [HEADS + name, TAGS + name]),
    signal,
  );
  const onServer: ServerBranch[] = [];
  for (const [source, oid] of listed) {
    const destination = source.startsWith(TAGS) ? source : fetchedInto(remote, source);
    if (destination === undefined) onServer.push({ remote: remote.name, branch: source.slice(HEADS.length) });
    else await fetchOne(git, remote.name, { source, oid, destination }, signal);
  }
  if (listed.size) return { found: true, onServer };

  // The text may be part of a name, or a commit. A shallow clone would get every new branch's whole history.
  if (!(await isShallow(git))) await fetchRemote(git, remote.name, signal);
  const hash = names.find((name) => FULL_HASH.test(name));
  const isHere = async (oid: string): Promise<boolean> => (await readSizes(git, [oid])).size > 0;
  // A server that lacks the commit, or will not give it by its id, is simply no answer.
  if (hash && !(await isHere(hash))) await fetchOne(git, remote.name, { source: hash }, signal).catch(() => undefined);
  return { found: hash !== undefined && (await isHere(hash)), onServer };
}

/** Asks one remote for names that no ref here has. Never rejects, so that one remote cannot hide the others. */
export function lookOnRemote(
  git: Git,
  remote: Remote,
  names: readonly string[],
  signal: AbortSignal,
): Promise<RemoteAnswer> {
  return look(git, remote, names, signal).then(
    (answer) => ({ remote: remote.name, ...answer }),
    (error) => ({
      remote: remote.name,
      found: false,
      onServer: [],
      failure: signal.aborted ? undefined : messageOf(error),
    }),
  );
}
