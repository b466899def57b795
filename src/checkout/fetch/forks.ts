// Finds the branch of a pull request that comes from a fork: on another remote, or else in this repository.
import { listRefsAt } from '../../git/commands/branches';
import { listRemoteRefs } from '../../git/commands/remotes';
import { openGit } from '../../git/git';
import type { Config, Remote } from '../../resolve/catalog';
import { DEFAULT_NAMES } from '../../resolve/refs/defaultBranch';
import { HEADS, sourceOf } from '../../resolve/refs/upstream';
import type { Connection } from './staleRefs';

/** The user did not name these remotes, so one that is slow or wants a sign-in is judged as last fetched. */
const PATIENCE_MS = 5000;

const branchesAmong = (refs: readonly string[]): string[] =>
  refs.filter((ref) => ref.startsWith(HEADS)).map((ref) => ref.slice(HEADS.length));

/** The branches whose tip is `oid`, on the first remote but `asked` that has any. */
export async function findBranchesAt(
  { git, signal }: Connection,
  oid: string,
  asked: string,
  { remotes }: Config,
): Promise<{ remote?: string; heads: string[] }> {
  const here = await listRefsAt(git, oid);
  const withoutPrompts = { ...git.launcher, networkEnv: undefined };
  const ask = async (remote: Remote): Promise<{ remote: string; heads: string[] }> => {
    const patience = AbortSignal.any([signal, AbortSignal.timeout(PATIENCE_MS)]);
    const refs = await openGit(withoutPrompts, git.root)
      .then((quiet) => listRemoteRefs(quiet, remote.name, [`${HEADS}*`], patience))
      .then(
        (listed) => [...listed].flatMap(([ref, tip]) => (tip === oid ? ref : [])),
        () => here.flatMap((ref) => sourceOf(remote, ref) ?? []),
      );
    return { remote: remote.name, heads: branchesAmong(refs) };
  };
  const answers = await Promise.all(remotes.filter(({ name }) => name !== asked).map(ask));
  signal.throwIfAborted();
  const local = branchesAmong(here).filter((name) => !DEFAULT_NAMES.includes(name));
  return answers.find(({ heads }) => heads.length) ?? { heads: local };
}
