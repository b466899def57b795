import { l10n } from 'vscode';
import type { Action } from '../../resolve/action';
import { isLegalName } from '../../resolve/refs/branchName';
import { guessRemoteBranches } from '../../resolve/refs/remoteBranch';
import { resolve } from '../../resolve/resolve';
import type { Repository } from './repository';
import type { RowText } from '../text/rowText';

/** One branch name, and how each repository that has it gets there. */
export interface Everywhere {
  readonly branch: string;
  readonly stops: readonly { readonly repository: Repository; readonly action: Action }[];
}

async function actionIn(repository: Repository, branch: string): Promise<Action | undefined> {
  const scene = await repository.scene('refs');
  if (!scene.local.has(branch) && !guessRemoteBranches(branch, scene).length) return undefined;
  const { first, certain } = await resolve(branch, scene);
  // Where several remotes have it, only the user can choose.
  const { effect } = (first?.group === 'branch' ? first : certain) ?? {};
  return effect?.kind === 'switch' || effect?.kind === 'create' ? effect : undefined;
}

export async function findEverywhere(
  text: string,
  repositories: readonly Repository[],
): Promise<Everywhere | undefined> {
  const branch = text.trim();
  // Work trees of one repository cannot all be on one branch.
  const distinct = repositories.filter(
    ({ git }, index) => repositories.findIndex((other) => other.git.commonDir === git.commonDir) === index,
  );
  if (distinct.length < 2 || !isLegalName(branch)) return undefined;
  const actions = await Promise.all(distinct.map((repository) => actionIn(repository, branch).catch(() => undefined)));
  const stops = distinct.flatMap((repository, index) =>
    actions[index] ? [{ repository, action: actions[index] }] : [],
  );
  return stops.length > 1 ? { branch, stops } : undefined;
}

export function everywhereText({ branch, stops }: Everywhere): RowText {
  const names = stops.map(({ repository: { name }, action }) =>
    action.kind === 'create' ? l10n.t('{0} (new, from {1})', name, action.start?.name ?? '') : name,
  );
  return {
    icon: 'repo',
    label: branch,
    description: l10n.t('Switch all {0} repositories that have it', stops.length),
    detail: names.join(', '),
  };
}
