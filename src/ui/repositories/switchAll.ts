// Finds the repositories that one branch name can switch together.
import type { Action } from '../../resolve/action';
import { isLegalName } from '../../resolve/refs/branchName';
import { guessRemoteBranches } from '../../resolve/refs/remoteBranch';
import { resolve } from '../../resolve/resolve';
import type { Repository } from './repository';

/** One branch name, and how each repository that has it gets there. */
export interface SwitchAll {
  readonly branch: string;
  readonly switches: readonly { readonly repository: Repository; readonly action: Action }[];
}

async function actionIn(repository: Repository, branch: string): Promise<Action | undefined> {
  const scope = await repository.scope('refs');
  if (!scope.local.has(branch) && !guessRemoteBranches(branch, scope).length) return undefined;
  const { first, certain } = await resolve(branch, scope);
  // Where several remotes have it, only the user can choose.
  const { effect } = (first?.group === 'branch' ? first : certain) ?? {};
  return effect?.kind === 'switch' || effect?.kind === 'create' ? effect : undefined;
}

export async function findSwitchAll(text: string, repositories: readonly Repository[]): Promise<SwitchAll | undefined> {
  const branch = text.trim();
  // Work trees of one repository cannot all be on one branch.
  const distinct = repositories.filter(
    ({ git }, index) => repositories.findIndex((other) => other.git.commonDir === git.commonDir) === index,
  );
  if (distinct.length < 2 || !isLegalName(branch)) return undefined;
  const actions = await Promise.all(distinct.map((repository) => actionIn(repository, branch).catch(() => undefined)));
  const switches = distinct.flatMap((repository, index) =>
    actions[index] ? [{ repository, action: actions[index] }] : [],
  );
  return switches.length > 1 ? { branch, switches } : undefined;
}
