// Asks and fetches from a remote. Only an action that the user chose may call these.
import { join } from 'node:path';
import type { Git } from '../git';
import type { Output } from '../runner';
import { exists } from './operation';

/** Prompts go to the editor. Neither git nor ssh may wait on a terminal that nobody sees. */
export function runOnline(git: Git, args: readonly string[], signal?: AbortSignal): Promise<Output> {
  const env = { SSH_ASKPASS_REQUIRE: 'force', ...git.launcher.networkEnv, GIT_TERMINAL_PROMPT: '0' };
  return git.run(args, { env, signal, startsPrograms: true });
}

export function isShallow(git: Git): Promise<boolean> {
  return exists(join(git.commonDir, 'shallow'));
}

/** The object ids of those `refs` that the remote has. */
export async function listRemoteRefs(
  git: Git,
  remote: string,
  refs: readonly string[],
  signal: AbortSignal,
): Promise<Map<string, string>> {
  const { lines } = await runOnline(git, ['ls-remote', '--', remote, ...refs], signal);
  return new Map(
    lines.map((line) => line.split('\t').reverse() as [string, string]).filter(([ref]) => refs.includes(ref)),
  );
}

const FETCH = ['fetch', '--quiet', '--no-write-fetch-head', '--no-recurse-submodules', '--no-auto-gc'];

export async function fetchRemote(git: Git, remote: string, signal: AbortSignal): Promise<void> {
  await runOnline(git, [...FETCH, '--', remote], signal);
}

/** Fetches one refspec and nothing else. `tipOnly` leaves its history on the server. */
export async function fetchRefspec(
  git: Git,
  remote: string,
  refspec: string,
  tipOnly: boolean,
  signal: AbortSignal,
): Promise<void> {
  await runOnline(
    git,
    [...FETCH, '--no-tags', '--no-prune', '--refmap=', ...(tipOnly ? ['--depth=1'] : []), '--', remote, refspec],
    signal,
  );
}
