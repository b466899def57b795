// Finds the paths, or other plain names, in a list that are most like a text. Refs have `refMatch.ts`.
import { SEPARATOR, bitsOf, countMissingPairs } from './characterMasks';
import { type Matcher, endingMatcher, fuzzyMatcher, typoMatcher } from './looseMatch';
import { type Block, type NameList, fold, nameIn } from './nameList';

/** Best first. `spelling` differs only in case or Unicode form, or leaves out leading folders. */
export type Likeness = 'spelling' | 'prefix' | 'substring' | 'fuzzy' | 'typo';

export interface Hit {
  readonly name: string;
  readonly likeness: Likeness;
}

export interface Found {
  readonly hits: readonly Hit[];
  /** How many names match. Past the limit, fuzzy and typo matches are not looked for and so not counted. */
  readonly total: number;
}

export const SHORTEST_LOOSE_QUERY = 3;
export const SHORTEST_QUERY_WITH_TWO_TYPOS = 7;
/** A longer text that finds a name was written out, not abbreviated. */
export const LONGEST_ABBREVIATION = 10;
/** Among many names some hold any few letters in order, and they must not bury the name that was misspelt. */
const MOST_FUZZY_ABOVE_A_TYPO = 3;

/** The first `limit` hits, which are in order of likeness. */
function bestOf<T extends Pick<Hit, 'likeness'>>(hits: readonly T[], limit: number): T[] {
  const hasTypo = hits.at(-1)?.likeness === 'typo';
  let fuzzy = 0;
  return hits
    .filter(({ likeness }) => !hasTypo || likeness !== 'fuzzy' || fuzzy++ < MOST_FUZZY_ABOVE_A_TYPO)
    .slice(0, limit);
}

/** The best `limit` names like `text`. Two typos can take several times as long as one, and with none no loose match is looked for. */
export function search(list: NameList, text: string, limit: number, mostTypos: 0 | 1 | 2 = 2): Found {
  const query = fold(text);
  if (query === '') return { hits: list.first(limit).map((name) => ({ name, likeness: 'prefix' })), total: list.size };
  if (query.includes(SEPARATOR)) return { hits: [], total: 0 };
  const direct = findSubstrings(list, query, limit);
  if (mostTypos === 0 || direct.total >= limit || query.length < SHORTEST_LOOSE_QUERY) return direct;

  let typos = direct.total ? [] : findLoosely(list, typoMatcher(query, 1), limit);
  if (!direct.total && !typos.length && mostTypos === 2 && query.length >= SHORTEST_QUERY_WITH_TWO_TYPOS) {
    typos = findLoosely(list, typoMatcher(query, 2), limit);
  }
  const isWrittenOut = query.length > LONGEST_ABBREVIATION && typos.length > 0;
  const fuzzy = isWrittenOut ? [] : findLoosely(list, fuzzyMatcher(query), limit);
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

/** Visits the names that hold `needle`, until `visit` returns false. */
function scan({ folded, foldedStarts: starts }: Block, needle: string, visit: (index: number) => boolean): void {
  let index = 0;
  for (let at = folded.indexOf(needle); at >= 0; at = folded.indexOf(needle, starts[++index])) {
    while (starts[index + 1]! <= at) index++;
    if (!visit(index)) return;
  }
}

function countHolding(block: Block, query: string): number {
  const { letters } = block.masks;
  if (block.sharedFolder.includes(query)) return letters.length;
  let count = 0;
  if (/^[a-z]$/.test(query)) {
    const [bit] = bitsOf(query);
    for (let index = 0; index < letters.length; index++) count += letters[index]! & bit ? 1 : 0;
  } else {
    scan(block, query, () => ++count > 0);
  }
  return count;
}

/** Each likeness is looked for only until the list is full, so most of a long list is merely counted. */
function findSubstrings(list: NameList, query: string, limit: number): Found {
  const mayHold = (block: Block, text: string): boolean => countMissingPairs(block.masks, text) === 0;
  const counted = list.blocks.map((block) => ({
    block,
    count: mayHold(block, query) ? countHolding(block, query) : 0,
  }));
  const total = counted.reduce((sum, { count }) => sum + count, 0);
  const hits = new Map<string, Hit>();
  const wanted = Math.min(limit, total);
  const collect = (likeness: Likeness, needs: readonly string[], find: Matcher): void => {
    for (const { block, count } of counted) {
      if (count === 0 || hits.size === wanted || !needs.some((text) => mayHold(block, text))) continue;
      find(block, (index) => {
        const name = nameIn(block, index);
        if (!hits.has(name)) hits.set(name, { name, likeness });
        return hits.size < wanted;
      });
    }
  };
  const [atStart, afterSlash] = [SEPARATOR + query, `/${query}`];
  collect('spelling', [atStart + SEPARATOR, afterSlash + SEPARATOR], endingMatcher(query));
  collect('prefix', [atStart], (block, take) =>
    scan(block, query, (index) => !block.folded.startsWith(query, block.foldedStarts[index]) || take(index)),
  );
  collect('prefix', [afterSlash], (block, take) => scan(block, afterSlash, take));
  collect('substring', [query], (block, take) => scan(block, query, take));
  return { hits: [...hits.values()], total };
}
