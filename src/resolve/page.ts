// How much of a long list of matches is shown at once.
import type { Scope } from './catalog';

/** The window takes in this many rows without a noticeable pause. */
export const PAGE_SIZE = 500;

/** The part of the matches that is listed. `best` is how many that is before the user asks for all. */
export function rangeOf({ page }: Pick<Scope, 'page'>, best: number): { readonly from: number; readonly to: number } {
  return page === undefined ? { from: 0, to: best } : { from: page * PAGE_SIZE, to: (page + 1) * PAGE_SIZE };
}
