// Updates or removes submodules after a switch, except those with work inside.
import { join } from 'node:path';
import { findUnreached } from '../../git/commands/commits';
import { diffTrees } from '../../git/commands/diff';
import { commitAt, objectAt, readHead } from '../../git/commands/head';
import {
  type MovedSubmodule,
  fetchSubmodule,
  hasEdits,
  openSubmodule,
  removeSubmodule,
  updateSubmodule,
} from '../../git/commands/submodules';
import type { Git } from '../../git/git';
import type { Head } from '../../resolve/catalog';
import type { Backup, SubmoduleChange } from '../backup/format';
import { noteSubmodules } from '../backup/store';
import { type Outcome, messageOf } from '../outcome';
import type { Session } from '../session';
import { statOf } from '../workTree/disk';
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
  const { edited, ignored } = await findInTheWay(inner, { from: oid, changes });
  return edited.length + ignored.length > 0;
}

/** An empty head stands for a submodule that is not checked out. */
export async function readSubmoduleHead(git: Git, path: string): Promise<Head> {
  const inner = await openSubmodule(git, path);
  return inner ? readHead(inner) : {};
}

/** One with edits or untracked files stays, and so does one that holds its own history. */
export async function removeIfClean(git: Git, path: string): Promise<void> {
  const inner = await openSubmodule(git, path);
  if (inner && statOf(join(inner.root, '.git'))?.isFile() && !(await hasEdits(inner, true)))
    await removeSubmodule(inner);
}

/** Undefined if work inside keeps it as it is. */
async function update(git: Git, submodule: MovedSubmodule): Promise<SubmoduleChange | undefined> {
  const { path, isRemoved } = submodule;
  if (!isRemoved && (await hasWorkInside(git, submodule))) return undefined;
  const before = await readSubmoduleHead(git, path);
  await (isRemoved ? removeIfClean(git, path) : updateSubmodule(git, path));
  const after = await readSubmoduleHead(git, path);
  return isRemoved && after.oid ? undefined : { path, before, after };
}

/** Brings submodules to the commits now recorded. One with work inside is left exactly as it is. */
export function updateSubmodules(
  { git, user }: Session,
  submodules: readonly MovedSubmodule[],
  backup?: Backup,
): Promise<Outcome> {
  return user.writing(async () => {
    const [updated, skipped, failures]: [string[], string[], string[]] = [[], [], []];
    const changes: SubmoduleChange[] = [];
    for (const submodule of submodules) {
      try {
        const change = await update(git, submodule);
        if (change) changes.push(change);
        if (!change || !submodule.isRemoved) (change ? updated : skipped).push(submodule.path);
      } catch (error) {
        failures.push(`${submodule.path}: ${messageOf(error)}`);
      }
    }
    if (backup) await noteSubmodules(backup, changes);
    return { kind: 'submodules', updated, skipped, failures };
  });
}
