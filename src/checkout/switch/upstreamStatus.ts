import { readDistance } from '../../git/commands/commits';
import type { Git } from '../../git/git';
import { commitAt } from '../../git/commands/head';
import type { Config } from '../../resolve/catalog';
import { fetchedInto } from '../../resolve/refs/refspec';
import { fullBranchRef } from '../../resolve/refs/upstream';
import type { Standing } from '../outcome';

/** The ref here that mirrors a branch's upstream. */
export function upstreamRef(branch: string, config: Config): string | undefined {
  const tracking = config.tracking.get(branch);
  if (!tracking) return undefined;
  const source = fullBranchRef(tracking.merge[0]!);
  const remote = config.remotes.find(({ name }) => name === tracking.remote);
  return tracking.remote === '.' ? source : remote && fetchedInto(remote, source);
}

export function shortRefName(ref: string): string {
  return ref.replace(/^refs\/(heads\/|remotes\/)?/, '');
}

export async function readStanding(
  git: Git,
  branch: string,
  oid: string,
  config: Config,
): Promise<Standing | undefined> {
  const ref = upstreamRef(branch, config);
  if (ref === undefined) return undefined;
  const tip = await commitAt(git, ref);
  return { upstream: shortRefName(ref), distance: tip === undefined ? undefined : await readDistance(git, oid, tip) };
}
