// Keeps rows from moving under the user's hand, or under Enter, when a list is worked out again.
import { type Candidate, type Resolution, type Rows, identity, isMeaning, rows } from '../candidate';
import type { Catalog } from '../catalog';

/** Whether a row that was shown can still be run. A branch that newer matches have pushed off the list can. */
function isStillOffered(row: Candidate, { candidates }: Rows, catalog: Catalog): boolean {
  const key = identity(row);
  return (
    candidates.some((each) => identity(each) === key) ||
    (row.effect.kind === 'switch' &&
      ['recent', 'listed', 'name'].includes(row.match) &&
      catalog.local.has(row.effect.branch))
  );
}

/**
 * What Enter runs, given the list as it is `now`. Before any row was `seen`, that is only a certain meaning. A highlight
 * that the user left alone does not count once it has moved on: Create was there while the branch was still loading.
 */
export function rowToRun(
  seen: { readonly row: Candidate; readonly isDefault: boolean; readonly isComplete: boolean } | undefined,
  now: Resolution,
  catalog: Catalog,
): Candidate | undefined {
  if (!seen) return now.certain;
  const { row, isDefault, isComplete } = seen;
  const { first } = now;
  const hasMoved = isDefault && identity(row) !== (first && identity(first));
  if (hasMoved && (row.match === 'offer' || (first && isMeaning(first)))) return isComplete ? undefined : now.certain;
  return isStillOffered(row, now, catalog) ? row : undefined;
}

/** The new list, with the rows down to the one that the user moved to where they were. Newcomers go below. */
export function holdRows(before: Rows, after: Resolution, chosen: string, catalog: Catalog): Resolution {
  const above = before.candidates.slice(0, before.candidates.findIndex((row) => identity(row) === chosen) + 1);
  const fresh = new Map(after.candidates.map((row) => [identity(row), row]));
  const held = above.flatMap((row) => fresh.get(identity(row)) ?? (isStillOffered(row, rows([]), catalog) ? row : []));
  for (const row of held) fresh.delete(identity(row));
  return { ...after, candidates: [...held, ...fresh.values()] };
}
