// Clears a deleted branch's ref out of a new one's way. Refs are paths, so `origin/fix` blocks `origin/fix/login`.
import { updateRefs } from '../../git/commands/branches';
import { readConfig } from '../../git/commands/config';
import { RefsNotStored, listRemoteRefs, listTrackingRefs, prunesOnFetch } from '../../git/commands/remotes';
import type { Git } from '../../git/git';
import type { Config, Remote } from '../../resolve/catalog';
import { HEADS, fetchedInto, originsOf } from '../../resolve/refs/upstream';
import { orCancel } from '../session';
import type { StaleRef, User } from '../user';

/** What a fetch runs with. */
export interface Connection {
  readonly git: Git;
  readonly user: Pick<User, 'choose'>;
  readonly signal: AbortSignal;
}

function foldersOf(ref: string): string[] {
  return [...ref.matchAll(/\//g)].map(({ index }) => ref.slice(0, index));
}

/** The refs of branches that the remote no longer has, and that block `only`, or else any branch that it has. */
async function findBlocking(
  { git, signal }: Connection,
  remote: Remote,
  config: Config,
  only?: string,
): Promise<StaleRef[]> {
  const [here, listed] = await Promise.all([
    listTrackingRefs(git),
    listRemoteRefs(git, remote.name, [`${HEADS}*`], signal),
  ]);
  const wanted = new Set(only ? [only] : [...listed.keys()].flatMap((source) => fetchedInto(remote, source) ?? []));
  const folders = new Set([...wanted].flatMap(foldersOf));
  const isStale = (ref: string): boolean => {
    const [origin, rival] = originsOf(ref, config);
    const source = origin?.merge[0] ?? '';
    return !rival && origin?.remote === remote.name && source.startsWith(HEADS) && !listed.has(source);
  };
  return [...here]
    .filter(([ref]) => (folders.has(ref) || foldersOf(ref).some((folder) => wanted.has(folder))) && isStale(ref))
    .map(([ref, oid]) => ({ ref, oid }));
}

/** Runs a fetch, and once more after pruning what blocked it. Pruning is asked about unless the config turns it on. */
export async function despiteStaleRefs(
  connection: Connection,
  name: string,
  destination: string | undefined,
  work: () => Promise<void>,
): Promise<void> {
  const { git, user } = connection;
  try {
    await work();
  } catch (error) {
    if (!(error instanceof RefsNotStored)) throw error;
    const config = await readConfig(git);
    const remote = config.remotes.find((each) => each.name === name);
    const refs = remote ? await findBlocking(connection, remote, config, destination) : [];
    if (!refs.length) throw error;
    if (!(await prunesOnFetch(git, name)))
      orCancel(await user.choose({ kind: 'staleRefs', remote: name, refs, choices: ['prune'] }));
    await updateRefs(
      git,
      refs.map(({ ref, oid }) => ({ ref, before: oid })),
      'fetch: prune',
    );
    await work();
  }
}
