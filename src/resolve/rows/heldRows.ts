// Keeps rows from moving under the user's hand when a list is worked out again.
import { type Candidate, type Resolution, type Rows, identity, rows } from '../candidate';
import type { Catalog } from '../catalog';

/** Whether a row that was shown can still be run. A branch that newer matches have pushed off the list can. */
export function isStillOffered(row: Candidate, { candidates }: Rows, catalog: Catalog): boolean {
  const key = identity(row);
  return (
    candidates.some((each) => identity(each) === key) ||
    (row.effect.kind === 'switch' && row.match !== 'exact' && catalog.local.has(row.effect.branch))
  );
}

/** The new list, with the rows down to the one that the user moved to where they were. Newcomers go below. */
export function holdRows(before: Rows, after: Resolution, chosen: string, catalog: Catalog): Resolution {
  const above = before.candidates.slice(0, before.candidates.findIndex((row) => identity(row) === chosen) + 1);
  const fresh = new Map(after.candidates.map((row) => [identity(row), row]));
  const held = above.flatMap((row) => fresh.get(identity(row)) ?? (isStillOffered(row, rows([]), catalog) ? row : []));
  for (const row of held) fresh.delete(identity(row));
  return { ...after, candidates: [...held, ...fresh.values()] };
}
