// How much of a long list of matches is shown at once.
import type { Scope } from './catalog';

/** This many refs and as many files are worked out and taken in by the window without a noticeable pause. */
export const PAGE_SIZE = 200;

/** The part of the matches that is listed. `best` is how many that is before the user asks for all. */
export function rangeOf({ page }: Pick<Scope, 'page'>, best: number): { readonly from: number; readonly to: number } {
  return page === undefined ? { from: 0, to: best } : { from: page * PAGE_SIZE, to: (page + 1) * PAGE_SIZE };
}
