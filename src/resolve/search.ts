import { type Block, type NameList, characterBits, fold, nameIn } from './nameList';

/** Best first. `spelling` differs only in case or Unicode form, or leaves out leading folders. */
export const LIKENESS = ['spelling', 'prefix', 'substring', 'fuzzy', 'typo'] as const;
export type Likeness = (typeof LIKENESS)[number];

export interface Hit {
  readonly name: string;
  readonly likeness: Likeness;
}

export interface Found {
  readonly hits: readonly Hit[];
  /** How many names match, including those past the limit. */
  readonly total: number;
}

const SLASH = 47;
const SHORTEST_LOOSE_QUERY = 3;
const SHORTEST_QUERY_WITH_TWO_TYPOS = 7;

type Report = (block: Block, index: number, rank: number) => void;

/** The best `limit` names like `text`. Fuzzy and typo matches are looked for only while there is room for them. */
export function search(list: NameList, text: string, limit: number): Found {
  const query = fold(text);
  const ranked: Hit[][] = LIKENESS.map(() => []);
  let total = 0;
  const report: Report = (block, index, rank) => {
    total++;
    const hits = ranked[rank]!;
    if (hits.length < limit) hits.push({ name: nameIn(block, index), likeness: LIKENESS[rank]! });
  };
  if (query === '') return { hits: list.first(limit).map((name) => ({ name, likeness: 'prefix' })), total: list.size };
  if (query.includes('\0')) return { hits: [], total };

  for (const block of list.blocks) findSubstrings(block, query, report);
  if (total < limit && query.length >= SHORTEST_LOOSE_QUERY) {
    for (const block of list.blocks) findLoosely(block, query, report);
  }
  return { hits: ranked.flat().slice(0, limit), total };
}

function findSubstrings(block: Block, query: string, report: Report): void {
  const { folded, foldedStarts: starts } = block;
  let index = 0;
  for (let at = folded.indexOf(query); at >= 0; at = folded.indexOf(query, starts[++index])) {
    while (starts[index + 1]! <= at) index++;
    const opensSegment = at === starts[index] || folded.charCodeAt(at - 1) === SLASH;
    const endsName = at + query.length + 1 === starts[index + 1];
    report(block, index, !opensSegment ? 2 : endsName ? 0 : 1);
  }
}

function findLoosely(block: Block, query: string, report: Report): void {
  const { folded, foldedStarts: starts, letters, symbols } = block;
  const compact = query.replaceAll(' ', '');
  const [wantedLetters, wantedSymbols] = characterBits(compact, 0, compact.length);
  const typos = query.length >= SHORTEST_QUERY_WITH_TWO_TYPOS ? 2 : 1;
  for (let index = 0; index < letters.length; index++) {
    const missing = countBits(wantedLetters & ~letters[index]!) + countBits(wantedSymbols & ~symbols[index]!);
    if (missing > typos) continue;
    const start = starts[index]!;
    const end = starts[index + 1]! - 1;
    if (missing === 0 && holdsInOrder(folded, start, end, compact)) {
      if (!folded.slice(start, end).includes(query)) report(block, index, 3);
    } else if (endsWithTypo(folded, start, end, query, typos)) {
      report(block, index, 4);
    }
  }
}

/** Stops at three, which is more than any search allows. */
function countBits(bits: number): number {
  const withoutOne = bits & (bits - 1);
  return bits === 0 ? 0 : withoutOne === 0 ? 1 : (withoutOne & (withoutOne - 1)) === 0 ? 2 : 3;
}

function holdsInOrder(text: string, start: number, end: number, query: string): boolean {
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
