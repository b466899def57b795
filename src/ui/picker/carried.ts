// Tells, before Enter, what a row's switch does with the changes that Source Control lists.
import { diffTrees } from '../../git/commands/diff';
import { cover } from '../../git/commands/pathspecs';
import type { Git } from '../../git/git';
import type { Destination } from '../../resolve/action';
import type { Candidate } from '../../resolve/candidate';
import type { Scope } from '../../resolve/catalog';
import { startOf } from '../../resolve/rows/secondActions';

export interface Carried {
  readonly changed: number;
  /** How many of them the target has otherwise. */
  readonly inTheWay: number;
}

/** The row's switch, if it leaves open what becomes of changes and they could stay where they are. */
export function leavingMove({ effect }: Candidate, { head, worktrees }: Scope): Destination | undefined {
  if (!('options' in effect) || head.oid === undefined) return undefined;
  const { force, merge, leave } = effect.options;
  const staysHere = 'branch' in effect && (effect.branch === head.branch || worktrees.has(effect.branch));
  return force || merge || leave || staysHere ? undefined : effect;
}

export async function readCarried(
  git: Git,
  row: Candidate,
  scope: Scope,
  changed: readonly string[],
): Promise<Carried | undefined> {
  const move = leavingMove(row, scope);
  const target = move?.kind === 'reuse' ? `refs/heads/${move.branch}` : startOf(row)?.rev;
  if (!move || !target || !changed.length) return undefined;
  const diff = await diffTrees(git, scope.head.oid, target, cover(changed));
  return { changed: changed.length, inTheWay: changed.filter((path) => diff.has(path)).length };
}
