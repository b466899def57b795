// Plans which submodules follow a switch. One with work inside is left exactly as it is.
import { join } from 'node:path';
import { findUnreached } from '../../git/commands/commits';
import type { TreeDiff } from '../../git/commands/diff';
import { type Entry, SUBMODULE_MODE } from '../../git/commands/entries';
import { readHead } from '../../git/commands/head';
import { exists } from '../../git/commands/operation';
import { isDirty } from '../../git/commands/status';
import { type MovedSubmodule, openSubmodule } from '../../git/commands/submodules';
import type { Git } from '../../git/git';
import type { SubmoduleChange } from '../change';
import type { Session } from '../session';

/** Without those that a file or a folder replaces, whose files are in the way like any others. */
export function listMovedSubmodules(diff: TreeDiff): MovedSubmodule[] {
  const commitOf = (entry: Entry | undefined): string | undefined =>
    entry?.mode === SUBMODULE_MODE ? entry.oid : undefined;
  return [...diff].flatMap(([path, change]) => {
    const [from, to] = [commitOf(change.from), commitOf(change.to)];
    const isReplaced = !to && (change.to ?? [...diff.keys()].some((other) => other.startsWith(`${path}/`)));
    return (from ?? to) && !isReplaced ? { path, from, to } : [];
  });
}

/** Those that are worth an offer: new ones, and moved ones that the user has checked out. */
export async function filterToUpdate(git: Git, submodules: readonly MovedSubmodule[]): Promise<MovedSubmodule[]> {
  const isThere = await Promise.all(submodules.map(({ path }) => exists(join(git.root, path, '.git'))));
  return submodules.filter(({ from, to }, at) => to && (!from || isThere[at]));
}

export async function planSubmodules(
  { git, incidents }: Session,
  submodules: readonly MovedSubmodule[],
  init?: boolean,
): Promise<SubmoduleChange[]> {
  const changes: SubmoduleChange[] = [];
  for (const { path, from, to } of submodules) {
    const inner = await openSubmodule(git, path);
    const before = inner && (await readHead(inner));
    // As in git, one that the user has not checked out stays so.
    if (before ? before.oid === to : from) continue;
    const hasWork =
      inner &&
      ((await isDirty(inner, undefined, true)) || (await findUnreached(inner, ['HEAD'], from ? [from] : [])).count > 0);
    if (!hasWork) changes.push({ kind: 'submodule', path, before, after: to ? { oid: to } : undefined, init });
    else if (!incidents.shortfalls.some((known) => known.path === path))
      incidents.shortfalls.push({ kind: 'submoduleHasWork', path });
  }
  return changes;
}
