// Matches the names of a block by their last segments, by scattered letters, or with a typo.
import { SEPARATOR, SLASH, allowsOrder, bitsOf, countMissingPairs } from './characterMasks';
import type { Block } from './nameList';

/** Swapping two letters breaks three pairs of neighbours; no other typo breaks more. */
const PAIRS_PER_TYPO = 3;

/** Finds the names of a block that are like the query, until `take` returns false. */
export type Matcher = (block: Block, take: (index: number) => boolean) => void;

/** Names that are the query, or end in it after a slash. */
export function endingMatcher(query: string): Matcher {
  return ({ folded, foldedStarts: starts, masks }, take) => {
    if (countMissingPairs(masks, query + SEPARATOR) > 0) return;
    const { endings } = masks;
    for (let index = 0; index < endings.length; index++) {
      if (!(endings[index]! & (1 << query.length))) continue;
      const from = starts[index + 1]! - 1 - query.length;
      const opensSegment = from === starts[index] || (from > starts[index]! && folded.charCodeAt(from - 1) === SLASH);
      if (opensSegment && folded.startsWith(query, from) && !take(index)) return;
    }
  };
}

/** Names that may hold the query's characters in order, as far as their masks tell. */
export function lettersMatcher(query: string): Matcher {
  const [letters, symbols] = bitsOf(query);
  return ({ masks }, take) => {
    if (!allowsOrder(masks, query)) return;
    const { letters: heldLetters, symbols: heldSymbols } = masks;
    for (let index = 0; index < heldLetters.length; index++) {
      if (!((letters & ~heldLetters[index]!) | (symbols & ~heldSymbols[index]!)) && !take(index)) return;
    }
  };
}

/** Names that are, or whose last segments are, within `typos` edits of the query. */
export function typoMatcher(query: string, typos: 1 | 2): Matcher {
  const [letters, symbols] = bitsOf(query);
  let lengths = 0;
  for (let length = query.length - typos; length <= query.length + typos; length++) lengths |= 1 << length;
  return ({ folded, foldedStarts: starts, masks }, take) => {
    if (countMissingPairs(masks, query + SEPARATOR) > typos * PAIRS_PER_TYPO) return;
    const { endings, letters: heldLetters, symbols: heldSymbols } = masks;
    for (let index = 0; index < endings.length; index++) {
      if (!(endings[index]! & lengths)) continue;
      if (countBits(letters & ~heldLetters[index]!) + countBits(symbols & ~heldSymbols[index]!) > typos) continue;
      if (endsWithTypo(folded, starts[index]!, starts[index + 1]! - 1, query, typos) && !take(index)) return;
    }
  };
}

/** Counts the bits that are set. It has no `if`, which the processor would mispredict for every other name. */
function countBits(bits: number): number {
  const pairs = (bits - ((bits >>> 1) & 0x55555555)) | 0;
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function holdsInOrder({ folded: text, foldedStarts: starts }: Block, index: number, query: string): boolean {
  const end = starts[index + 1]! - 1;
  for (let next = 0, at = starts[index]!; next < query.length; next++) {
    at = text.indexOf(query[next]!, at) + 1;
    if (at === 0 || at > end - (query.length - 1 - next)) return false;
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
