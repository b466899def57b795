// Asks and fetches from a remote. Only an action that the user chose may call these.
import { randomUUID } from 'node:crypto';
import type { FetchStep } from '../../resolve/action';
import type { Git } from '../git';
import { type Output, type RunOptions } from '../runner';
import { updateRefs } from './branches';
import { readConfig } from './config';

const ONLY_THESE = ['--no-tags', '--no-prune', '--refmap='];

/** Prompts go to the editor. */
export function runOnline(
  git: Git,
  args: readonly string[],
  signal?: AbortSignal,
  expect?: RunOptions['expect'],
): Promise<Output> {
  return git.run(args, { env: git.launcher.networkEnv, signal, expect, startsPrograms: true });
}

export async function isShallow(git: Git): Promise<boolean> {
  return (await git.run(['rev-parse', '--is-shallow-repository'])).text === 'true';
}

function oidsByRef(lines: readonly string[]): [ref: string, oid: string][] {
  return lines.map((line) => line.split('\t').reverse() as [string, string]);
}

async function listRefsBelow(git: Git, prefix: string): Promise<Map<string, string>> {
  const format = '--format=%(if)%(symref)%(then)%(else)%(objectname)%09%(refname)%(end)';
  return new Map(oidsByRef((await git.run(['for-each-ref', format, prefix])).lines));
}

/**
 * `ls-remote` can only have the server filter by `--heads` and `--tags`, so for any other ref it would download the whole
 * list. A fetch names just the ref. It goes to a place of ours, and with a star a missing one is no error.
 */
async function fetchToList(
  git: Git,
  remote: string,
  refs: readonly string[],
  signal: AbortSignal,
): Promise<[string, string][]> {
  const place = `refs/guided-checkout/${randomUUID().slice(0, 8)}/`;
  const patterns = refs.map((ref) => (ref === 'HEAD' || ref.endsWith('*') ? ref : `${ref}*`));
  const refspecs = patterns.map((pattern) => `${pattern}:${place}${pattern}`);
  const failure = await runFetch(git, [...ONLY_THESE, '--', remote, ...refspecs], signal).catch(
    (error: Error) => error,
  );
  const listed = [...(await listRefsBelow(git, place))];
  if (listed.length)
    await updateRefs(
      git,
      listed.map(([ref, oid]) => ({ ref, before: oid })),
      'guided checkout',
    );
  if (failure) throw failure;
  return listed.map(([ref, oid]) => [ref.slice(place.length), oid]);
}

/** The object ids of those `refs` that the remote has. A ref may end in `*`. */
export async function listRemoteRefs(
  git: Git,
  remote: string,
  refs: readonly string[],
  signal: AbortSignal,
): Promise<Map<string, string>> {
  const ask = async (options: readonly string[]): Promise<[string, string][]> =>
    oidsByRef((await runOnline(git, ['ls-remote', ...options, '--', remote, ...refs], signal)).lines);
  const kinds = ['heads', 'tags'].filter((kind) => refs.some((ref) => ref.startsWith(`refs/${kind}/`)));
  const others = refs.filter((ref) => !/^refs\/(heads|tags)\//.test(ref));
  // In a shallow clone, how much to fetch depends on the commit, so that has to be known first.
  const listed =
    others.length && (await isShallow(git))
      ? await ask([])
      : [
          ...(others.length ? await fetchToList(git, remote, others, signal) : []),
          ...(kinds.length ? await ask(kinds.map((kind) => `--${kind}`)) : []),
        ];
  // Git also lists refs that only end like one of them.
  const isWanted = (ref: string): boolean =>
    refs.some((each) => (each.endsWith('*') ? ref.startsWith(each.slice(0, -1)) : ref === each));
  return new Map(listed.filter(([ref]) => isWanted(ref)));
}

/** The object ids of the remote-tracking refs here, without the symbolic ones. */
export const listTrackingRefs = (git: Git): Promise<Map<string, string>> => listRefsBelow(git, 'refs/remotes/');
export const listTags = (git: Git): Promise<Map<string, string>> => listRefsBelow(git, 'refs/tags/');

/** The remote answered, but not every ref could be stored. */
export class RefsNotStored extends Error {}

async function runFetch(git: Git, args: readonly string[], signal: AbortSignal): Promise<void> {
  const fetch = ['fetch', '--no-progress', '--no-write-fetch-head', '--no-recurse-submodules', '--no-auto-gc', ...args];
  const output = await runOnline(git, fetch, signal, [0, 1]);
  // `--quiet` would hide the refs that were refused. Those that were stored have another sign than `!`.
  const stderr = output.stderr.replace(/^ [ *+=t-] .*\n?/gm, '');
  if (output.code === 1) throw new RefsNotStored(stderr.trim());
}

/** A refspec that leads into `refs/heads` is neither forced nor pruned, which would drop the user's own commits. No tag is pruned. */
export async function fetchRemote(
  git: Git,
  { remote, prune, tags }: Omit<FetchStep, 'names'>,
  signal: AbortSignal,
): Promise<void> {
  const { refspecs = [] } = (await readConfig(git)).remotes.find(({ name }) => name === remote) ?? {};
  const isLocal = (refspec: string): boolean => /:(?:refs\/heads\/|refs\/\*|(?!refs\/).)/.test(refspec);
  const safe = refspecs.some(isLocal) ? refspecs.map((each) => (isLocal(each) ? each.replace(/^\+/, '') : each)) : [];
  const pruning = safe.length ? ['--no-prune', '--refmap='] : ['--no-prune-tags', ...(prune ? ['--prune'] : [])];
  await runFetch(
    git,
    [...pruning, ...(tags === undefined ? [] : [tags ? '--tags' : '--no-tags']), '--', remote, ...safe],
    signal,
  );
}

/** Fetches one refspec and nothing else. `tipOnly` leaves its history on the server. */
export function fetchRefspec(
  git: Git,
  remote: string,
  refspec: string,
  tipOnly: boolean,
  signal: AbortSignal,
): Promise<void> {
  const depth = tipOnly ? ['--depth=1'] : [];
  return runFetch(git, [...ONLY_THESE, ...depth, '--', remote, refspec], signal);
}

export async function prunesOnFetch(git: Git, remote: string): Promise<boolean> {
  const read = async (key: string): Promise<string> =>
    (await git.run(['config', '--type=bool', '--get', key], { expect: [0, 1] })).text;
  return ((await read(`remote.${remote}.prune`)) || (await read('fetch.prune'))) === 'true';
}
