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
import type { Backup, SubmoduleChange } from '../backup/format';
import { noteSubmodules } from '../backup/store';
import { type Outcome, messageOf } from '../outcome';
import type { Context } from '../session';
import { findInTheWay } from '../workTree/inTheWay';

/** Whether it has edits, commits that only its HEAD reaches, or ignored files that the update would overwrite. */
async function hasWorkInside(git: Git, { path, from }: MovedSubmodule): Promise<boolean> {
  const inner = await openSubmodule(git, path);
  if (!inner) return false;
  if ((await hasEdits(inner)) || (await findUnreached(inner, ['HEAD'], from ? [from] : [])).count > 0) return true;
  const wanted = await objectAt(git, `:0:${path}`);
  if (wanted && !(await commitAt(inner, wanted))) await fetchSubmodule(inner);
  const [{ oid }, target] = await Promise.all([readHead(inner), wanted && commitAt(inner, wanted)]);
  const changes = await diffTrees(inner, oid, target ?? oid);
  const { edited, ignored } = await findInTheWay(inner, { fromTree: oid, changes });
  return edited.length + ignored.length > 0;
}

/** One that is only now checked out has no earlier state to go back to. */
async function update(git: Git, path: string): Promise<SubmoduleChange[]> {
  const inner = await openSubmodule(git, path);
  const before = inner && (await readHead(inner));
  await updateSubmodule(git, path);
  return before ? [{ path, before, after: await readHead(inner) }] : [];
}

/** Brings submodules to the commits now recorded. One with work inside is left exactly as it is. */
export function updateSubmodules(
  { git, user }: Context,
  submodules: readonly MovedSubmodule[],
  backup?: Backup,
): Promise<Outcome> {
  return user.writing(async () => {
    const [updated, skipped, failures]: [string[], string[], string[]] = [[], [], []];
    const changes: SubmoduleChange[] = [];
    for (const submodule of submodules) {
      try {
        const busy = await hasWorkInside(git, submodule);
        if (!busy) changes.push(...(await update(git, submodule.path)));
        (busy ? skipped : updated).push(submodule.path);
      } catch (error) {
        failures.push(`${submodule.path}: ${messageOf(error)}`);
      }
    }
    if (backup) await noteSubmodules(backup, changes);
    return { kind: 'submodules', updated, skipped, failures };
  });
}
