// Finds the repositories that can follow a row onto its branch.
import type { Action } from '../../resolve/action';
import type { Candidate } from '../../resolve/candidate';
import { resolveBranch } from '../../resolve/resolve';
import type { Repository } from './repository';

/** One branch name, and how each repository that has it gets there. */
export interface SwitchAll {
  readonly branch: string;
  readonly switches: readonly { readonly repository: Repository; readonly action: Action }[];
}

/** How the row lands on a branch that exists here or on a remote, without its options and pasted steps. */
function landingOf({ effect, label }: Candidate): (Action & { readonly branch: string }) | undefined {
  const move = effect.kind === 'steps' ? effect.destination : effect;
  const lands = move.kind === 'switch' || move.kind === 'reuse' || (move.kind === 'create' && move.branch !== label);
  return lands ? { ...move, options: {} } : undefined;
}

async function actionIn(repository: Repository, branch: string): Promise<Action | undefined> {
  // Where several remotes have it, only the user can choose.
  const { certain } = await resolveBranch(branch, await repository.scope('refs'));
  return certain && landingOf(certain);
}

/** `row` is of the first repository. One that lacks the branch, and offers to fetch or create it, stays where it is. */
export async function findSwitchAll(
  row: Candidate,
  repositories: readonly Repository[],
): Promise<SwitchAll | undefined> {
  const own = landingOf(row);
  const branch = own?.branch ?? (row.match === 'offer' ? row.label : '');
  // Work trees of one repository cannot all be on one branch.
  const distinct = repositories.filter(
    ({ git }, index) => repositories.findIndex((other) => other.git.commonDir === git.commonDir) === index,
  );
  if (distinct.length < 2 || !branch) return undefined;
  const others = await Promise.all(distinct.slice(1).map((other) => actionIn(other, branch).catch(() => undefined)));
  const switches = [own, ...others].flatMap((action, at) => (action ? { repository: distinct[at]!, action } : []));
  return switches.length > 1 ? { branch, switches } : undefined;
}
