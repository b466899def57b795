// Updates submodules after a switch, except those with work inside.
import { findUnreached } from '../../git/commands/commits';
import { diffTrees } from '../../git/commands/diff';
import { commitAt, objectAt, readHead } from '../../git/commands/head';
import {
  type MovedSubmodule,
  fetchSubmodule,
  hasEdits,
  openSubmodule,
  updateSubmodule,
} from '../../git/commands/submodules';
import type { Git } from '../../git/git';
import { type Outcome, messageOf } from '../outcome';
import type { Context } from '../session';
import { findInTheWay } from '../workTree/inTheWay';

/** Whether it has edits, commits that only its HEAD reaches, or ignored files that the update would overwrite. */
async function holdsWork(git: Git, { path, from }: MovedSubmodule): Promise<boolean> {
  const inner = await openSubmodule(git, path);
  if (!inner) return false;
  if ((await hasEdits(inner)) || (await findUnreached(inner, ['HEAD'], from ? [from] : [])).count > 0) return true;
  const wanted = await objectAt(git, `:0:${path}`);
  if (wanted && !(await commitAt(inner, wanted))) await fetchSubmodule(inner);
  const [{ oid }, target] = await Promise.all([readHead(inner), wanted && commitAt(inner, wanted)]);
  const { blockers, ignored } = await findInTheWay(inner, oid, await diffTrees(inner, oid, target ?? oid));
  return blockers.length + ignored.length > 0;
}

/** Brings submodules to the commits now recorded. One with work inside is left exactly as it is. */
export function updateSubmodules({ git, user }: Context, submodules: readonly MovedSubmodule[]): Promise<Outcome> {
  return user.writing(async () => {
    const [updated, skipped, failures]: [string[], string[], string[]] = [[], [], []];
    for (const submodule of submodules) {
      try {
        const busy = await holdsWork(git, submodule);
        if (!busy) await updateSubmodule(git, submodule.path);
        (busy ? skipped : updated).push(submodule.path);
      } catch (error) {
        failures.push(`${submodule.path}: ${messageOf(error)}`);
      }
    }
    return { kind: 'submodules', updated, skipped, failures };
  });
}
