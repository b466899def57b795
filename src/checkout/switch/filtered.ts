// Finds the unedited files that a switch replaces, and that hold more than git stores of them.
import type { TreeDiff } from '../../git/commands/diff';
import { filterOutside, readCheckedOut } from '../../git/commands/sparse';
import { filterFiltered, strippingFilters } from '../../git/commands/status';
import type { Session } from '../session';
import { Disk } from '../workTree/disk';
import { findFilteredBytes } from '../workTree/sameContent';

/** Any switch also removes the files that lie outside a sparse checkout. Without a clean filter it starts no process. */
export async function findFiltered(session: Session, diff: TreeDiff): Promise<string[]> {
  const { git } = session;
  const config = await session.readConfig();
  const filters = strippingFilters(config);
  if (!filters.length) return [];
  const paths = [...diff].flatMap(([path, { from }]) => (from ? [path] : []));
  const outside = config.isSparse
    ? await filterOutside(git, await filterFiltered(git, await readCheckedOut(git), filters))
    : [];
  return findFilteredBytes(git, [...new Set([...paths, ...outside])], new Disk(git.root), config);
}
