// How far a branch is ahead of and behind its upstream.
import { readDistance } from '../../git/commands/commits';
import { commitAt } from '../../git/commands/head';
import type { Git } from '../../git/git';
import type { Config } from '../../resolve/catalog';
import { shortRefName, upstreamRef } from '../../resolve/refs/upstream';
import type { UpstreamStatus } from '../outcome';

export async function readUpstreamStatus(
  git: Git,
  branch: string,
  oid: string,
  config: Config,
): Promise<UpstreamStatus | undefined> {
  const ref = upstreamRef(branch, config);
  if (ref === undefined) return undefined;
  const tip = await commitAt(git, ref);
  return { upstream: shortRefName(ref), distance: tip === undefined ? undefined : await readDistance(git, oid, tip) };
}
