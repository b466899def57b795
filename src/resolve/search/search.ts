// Finds the paths, or other plain names, in a list that are most like a text. Refs have `refMatch.ts`.
import { SEPARATOR, countMissingPairs } from './characterMasks';
import { type Matcher, endingMatcher, lettersMatcher, typoMatcher } from './looseMatch';
import { type Block, type NameList, fold, nameIn } from './nameList';

export const SHORTEST_LOOSE_QUERY = 3;

function holding(needle: string, atStart = false): Matcher {
  return ({ folded, foldedStarts: starts, masks }, take) => {
    if (countMissingPairs(masks, atStart ? SEPARATOR + needle : needle) > 0) return;
    let index = 0;
    for (let at = folded.indexOf(needle); at >= 0; at = folded.indexOf(needle, starts[++index])) {
      while (starts[index + 1]! <= at) index++;
      if ((!atStart || at === starts[index]) && !take(index)) return;
    }
  };
}

/** The search stops when it has `limit` names, so most of a long list is never read. */
export function findNames(blocks: readonly Block[], matchers: readonly Matcher[], limit: number): string[] {
  const names = new Set<string>();
  for (const match of matchers) {
    for (const block of blocks)
      if (names.size < limit) match(block, (index) => names.add(nameIn(block, index)).size < limit);
  }
  return [...names];
}

/**
 * The best `limit` names that hold `text`: as their last segments, at the start of one, or anywhere. Where none does, a
 * loose search goes on to a typo.
 */
export function search({ blocks }: NameList, text: string, limit: number, isLoose = false): string[] {
  const query = fold(text);
  if (query.includes(SEPARATOR)) return [];
  const matchers = query
    ? [endingMatcher(query), holding(query, true), holding(`/${query}`), holding(query)]
    : [lettersMatcher('')];
  const direct = findNames(
    blocks.filter(({ folded, masks }) => !countMissingPairs(masks, query) && folded.includes(query)),
    matchers,
    limit,
  );
  if (direct.length || !isLoose || query.length < SHORTEST_LOOSE_QUERY) return direct;
  return findNames(blocks, [typoMatcher(query, 1)], limit);
}
