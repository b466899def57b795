// Asks and fetches from a remote. Only an action that the user chose may call these.
import type { FetchStep } from '../../resolve/action';
import type { Git } from '../git';
import { GitError, type Output, type RunOptions } from '../runner';
import { readConfig } from './config';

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

/** The object ids of those `refs` that the remote has. A ref may end in `*`. */
export async function listRemoteRefs(
  git: Git,
  remote: string,
  refs: readonly string[],
  signal: AbortSignal,
): Promise<Map<string, string>> {
  if (!refs.length) return new Map();
  const { lines } = await runOnline(git, ['ls-remote', '--', remote, ...refs], signal);
  // Git also lists refs that only end like one of them.
  const isWanted = (ref: string): boolean =>
    refs.some((each) => (each.endsWith('*') ? ref.startsWith(each.slice(0, -1)) : ref === each));
  return new Map(oidsByRef(lines).filter(([ref]) => isWanted(ref)));
}

/** The object ids of the remote-tracking refs here, without the symbolic ones. */
export async function listTrackingRefs(git: Git): Promise<Map<string, string>> {
  const format = '--format=%(if)%(symref)%(then)%(else)%(objectname)%09%(refname)%(end)';
  return new Map(oidsByRef((await git.run(['for-each-ref', format, 'refs/remotes/'])).lines));
}

/** The remote answered, but not every ref could be stored. */
export class RefsNotStored extends Error {}

async function runFetch(git: Git, args: readonly string[], signal: AbortSignal): Promise<void> {
  const fetch = ['fetch', '--quiet', '--no-write-fetch-head', '--no-recurse-submodules', '--no-auto-gc', ...args];
  const output = await runOnline(git, fetch, signal, [0, 1]);
  if (output.code === 1) throw new RefsNotStored(new GitError(fetch, output).message);
}

/** A refspec that leads into `refs/heads` is neither forced nor pruned, which would drop the user's own commits. */
export async function fetchRemote(
  git: Git,
  { remote, prune, tags }: Omit<FetchStep, 'names'>,
  signal: AbortSignal,
): Promise<void> {
  const { refspecs = [] } = (await readConfig(git)).remotes.find(({ name }) => name === remote) ?? {};
  const isLocal = (refspec: string): boolean => /:(?:refs\/heads\/|refs\/\*|(?!refs\/).)/.test(refspec);
  const safe = refspecs.some(isLocal) ? refspecs.map((each) => (isLocal(each) ? each.replace(/^\+/, '') : each)) : [];
  const pruning = safe.length ? ['--no-prune', '--refmap='] : prune ? ['--prune'] : [];
  await runFetch(git, [...pruning, ...(tags ? ['--tags'] : []), '--', remote, ...safe], signal);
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
  return runFetch(git, ['--no-tags', '--no-prune', '--refmap=', ...depth, '--', remote, refspec], signal);
}

export async function prunesOnFetch(git: Git, remote: string): Promise<boolean> {
  const read = async (key: string): Promise<string> =>
    (await git.run(['config', '--type=bool', '--get', key], { expect: [0, 1] })).text;
  return ((await read(`remote.${remote}.prune`)) || (await read('fetch.prune'))) === 'true';
}
