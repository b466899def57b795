import { type Matcher, fuzzyMatcher, typoMatcher } from './looseMatch';
import { type Block, type NameList, fold, nameIn } from './nameList';
import { SEPARATOR, bitsOf, countMissingPairs } from './sieve';

/** Best first. `spelling` differs only in case or Unicode form, or leaves out leading folders. */
export const LIKENESS = ['spelling', 'prefix', 'substring', 'fuzzy', 'typo'] as const;
export type Likeness = (typeof LIKENESS)[number];

export interface Hit {
  readonly name: string;
  readonly likeness: Likeness;
}

export interface Found {
  readonly hits: readonly Hit[];
  /** How many names match. Past the limit, fuzzy and typo matches are not looked for and so not counted. */
  readonly total: number;
}

const SHORTEST_LOOSE_QUERY = 3;
const SHORTEST_QUERY_WITH_TWO_TYPOS = 7;
/** Among many names some hold any few letters in order, and they must not bury the name that was misspelt. */
const MOST_FUZZY_ABOVE_A_TYPO = 3;

/** The first `limit` hits, which are in order of likeness. */
export function bestOf<T extends Pick<Hit, 'likeness'>>(hits: readonly T[], limit: number): T[] {
  const hasTypo = hits.at(-1)?.likeness === 'typo';
  let fuzzy = 0;
  return hits
    .filter(({ likeness }) => !hasTypo || likeness !== 'fuzzy' || fuzzy++ < MOST_FUZZY_ABOVE_A_TYPO)
    .slice(0, limit);
}

/** The best `limit` names like `text`. */
export function search(list: NameList, text: string, limit: number): Found {
  const query = fold(text);
  if (query === '') return { hits: list.first(limit).map((name) => ({ name, likeness: 'prefix' })), total: list.size };
  if (query.includes(SEPARATOR)) return { hits: [], total: 0 };
  const direct = findSubstrings(list, query, limit);
  if (direct.total >= limit || query.length < SHORTEST_LOOSE_QUERY) return direct;

  const fuzzy = findLoosely(list, fuzzyMatcher(query), limit);
  let typos = direct.total ? [] : findLoosely(list, typoMatcher(query, 1), limit);
  if (!direct.total && !typos.length && query.length >= SHORTEST_QUERY_WITH_TWO_TYPOS) {
    typos = findLoosely(list, typoMatcher(query, 2), limit);
  }
  const hits = [
    ...direct.hits,
    ...fuzzy.map((name): Hit => ({ name, likeness: 'fuzzy' })),
    ...typos.filter((name) => !fuzzy.includes(name)).map((name): Hit => ({ name, likeness: 'typo' })),
  ];
  return { hits: bestOf(hits, limit), total: hits.length };
}

function findLoosely(list: NameList, matcher: Matcher, limit: number): string[] {
  const names: string[] = [];
  for (const block of list.blocks) {
    if (names.length < limit) matcher(block, (index) => names.push(nameIn(block, index)) < limit);
  }
  return names;
}

/** Calls `visit` for each name that holds the query, and returns how many do. */
function scan({ folded, foldedStarts: starts }: Block, query: string, visit?: (index: number) => void): number {
  let count = 0;
  let index = 0;
  for (let at = folded.indexOf(query); at >= 0; at = folded.indexOf(query, starts[++index])) {
    while (starts[index + 1]! <= at) index++;
    count++;
    visit?.(index);
  }
  return count;
}

function countLetter({ sieve: { letters } }: Block, letter: number): number {
  let count = 0;
  for (let index = 0; index < letters.length; index++) count += letters[index]! & letter ? 1 : 0;
  return count;
}

function findSubstrings(list: NameList, query: string, limit: number): Found {
  const ranked: Hit[][] = [[], [], []];
  const segment = `/${query}`;
  const letter = query.length === 1 ? bitsOf(query)[0] : 0;
  let total = 0;
  for (const block of list.blocks) {
    const mayHold = (text: string): boolean => countMissingPairs(block.sieve, text) === 0;
    if (!mayHold(query)) continue;
    const mayOpenSegment = mayHold(segment) || mayHold(SEPARATOR + query);
    const bestRank = !mayOpenSegment ? 2 : mayHold(query + SEPARATOR) ? 0 : 1;
    const isFull = (rank: number): boolean =>
      ranked.slice(0, rank + 1).reduce((sum, hits) => sum + hits.length, 0) >= limit;
    // Most blocks of a long list cannot better what is found, and are only counted.
    if (isFull(bestRank)) {
      total += letter ? countLetter(block, letter) : scan(block, query);
      continue;
    }
    const { folded, foldedStarts: starts } = block;
    let nextSegment = -1;
    total += scan(block, query, (index) => {
      const start = starts[index]!;
      const lastFit = starts[index + 1]! - 1 - query.length;
      if (nextSegment < start) nextSegment = (folded.indexOf(segment, start) + 1 || folded.length) - 1;
      const opensSegment = nextSegment < lastFit || folded.startsWith(query, start);
      const isWhole = opensSegment && (lastFit === start || folded.startsWith(segment, lastFit - 1));
      const rank = isWhole ? 0 : opensSegment ? 1 : 2;
      if (ranked[rank]!.length < limit) ranked[rank]!.push({ name: nameIn(block, index), likeness: LIKENESS[rank] });
    });
  }
  return { hits: ranked.flat().slice(0, limit), total };
}
