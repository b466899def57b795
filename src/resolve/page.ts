// How much of a long list of matches is shown at once.
import type { Scope } from './catalog';

/** This many more refs and files are worked out and taken in by the window without a noticeable pause. */
const PAGE_SIZE = 200;

/** How many matches are listed. `best` is how many that is before the user asks for more. */
export function limitOf({ page }: Pick<Scope, 'page'>, best: number): number {
  return page === undefined ? best : (page + 1) * PAGE_SIZE;
}
