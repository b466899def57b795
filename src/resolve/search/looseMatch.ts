// Matches names by scattered letters, or with a typo.
import { allowsOrder, bitsOf, countMissingPairs } from './characterMasks';
import type { Block } from './nameList';

export const SLASH = 47;
/** Swapping two letters breaks three pairs of neighbours; no other typo breaks more. */
const PAIRS_PER_TYPO = 3;

/** Finds the names of a block that are like the query, until `take` returns false. */
export type Matcher = (block: Block, take: (index: number) => boolean) => void;

/** Names that hold the query's characters in order, but not side by side. */
export function fuzzyMatcher(query: string): Matcher {
  const compact = query.replaceAll(' ', '');
  const [letters, symbols] = bitsOf(compact);
  return ({ folded, foldedStarts: starts, masks }, take) => {
    if (!allowsOrder(masks, compact)) return;
    for (let index = 0; index < masks.letters.length; index++) {
      if ((letters & ~masks.letters[index]!) | (symbols & ~masks.symbols[index]!)) continue;
      const start = starts[index]!;
      const end = starts[index + 1]! - 1;
      if (holdsInOrder(folded, start, end, compact) && !folded.slice(start, end).includes(query) && !take(index))
        return;
    }
  };
}

/** Names that are, or whose last segments are, within `typos` edits of the query. */
export function typoMatcher(query: string, typos: 1 | 2): Matcher {
  const [letters, symbols] = bitsOf(query);
  return ({ folded, foldedStarts: starts, masks }, take) => {
    if (countMissingPairs(masks, query) > typos * PAIRS_PER_TYPO) return;
    for (let index = 0; index < masks.letters.length; index++) {
      if (countBits(letters & ~masks.letters[index]!) + countBits(symbols & ~masks.symbols[index]!) > typos) continue;
      if (endsWithTypo(folded, starts[index]!, starts[index + 1]! - 1, query, typos) && !take(index)) return;
    }
  };
}

/** Stops at three, which is more than any search allows. */
function countBits(bits: number): number {
  const withoutOne = bits & (bits - 1);
  return bits === 0 ? 0 : withoutOne === 0 ? 1 : (withoutOne & (withoutOne - 1)) === 0 ? 2 : 3;
}

export function holdsInOrder(text: string, start: number, end: number, query: string): boolean {
  let at = start;
  for (let next = 0; next < query.length; next++, at++) {
    const wanted = query.charCodeAt(next);
    const last = end - (query.length - next);
    while (at <= last && text.charCodeAt(at) !== wanted) at++;
    if (at > last) return false;
  }
  return true;
}

/** Whether the name, or its last segments, are within `typos` edits of the query. */
function endsWithTypo(text: string, start: number, end: number, query: string, typos: number): boolean {
  const aligned = end - query.length;
  for (let from = Math.max(start, aligned - typos); from <= aligned + typos && from < end; from++) {
    const opensSegment = from === start || text.charCodeAt(from - 1) === SLASH;
    if (opensSegment && withinEdits(text, from, end, query, 0, typos)) return true;
  }
  return false;
}

// Edit-distance libraries want a string per name and compute the whole distance. This reads in place and gives up early.
function withinEdits(text: string, at: number, end: number, query: string, next: number, edits: number): boolean {
  if (Math.abs(end - at - (query.length - next)) > edits) return false;
  while (at < end && next < query.length && text.charCodeAt(at) === query.charCodeAt(next)) {
    at++;
    next++;
  }
  if (at === end || next === query.length) return true;
  if (edits === 0) return false;
  const swapped =
    text.charCodeAt(at) === query.charCodeAt(next + 1) && text.charCodeAt(at + 1) === query.charCodeAt(next);
  return (
    (swapped && withinEdits(text, at + 2, end, query, next + 2, edits - 1)) ||
    withinEdits(text, at + 1, end, query, next + 1, edits - 1) ||
    withinEdits(text, at + 1, end, query, next, edits - 1) ||
    withinEdits(text, at, end, query, next + 1, edits - 1)
  );
}
