// Finds the paths, or other plain names, in a list that are most like a text. Refs have `refMatch.ts`.
import { SEPARATOR, countMissingPairs } from './characterMasks';
import { type Matcher, endingMatcher, fuzzyMatcher, typoMatcher } from './looseMatch';
import { type Block, type NameList, fold, nameIn } from './nameList';

/** Best first. `spelling` differs only in case or Unicode form, or leaves out leading folders. */
export type Likeness = 'spelling' | 'prefix' | 'substring' | 'typo' | 'fuzzy';

export interface Hit {
  readonly name: string;
  readonly likeness: Likeness;
}

export const SHORTEST_LOOSE_QUERY = 3;
/** A longer text that finds a name was written out, not abbreviated. */
export const LONGEST_ABBREVIATION = 10;
/** Among many names some hold any few letters in order, and they must not bury the name that was misspelt. */
const MOST_FUZZY_BESIDE_A_TYPO = 3;

/** The best `limit` names like `text`. With no typos allowed, no loose match is looked for. */
export function search(list: NameList, text: string, limit: number, mostTypos: 0 | 1 = 1): Hit[] {
  const query = fold(text);
  if (query === '') return list.first(limit).map((name) => ({ name, likeness: 'prefix' }));
  if (query.includes(SEPARATOR)) return [];
  const direct = findSubstrings(list, query, limit);
  if (mostTypos === 0 || direct.length >= limit || query.length < SHORTEST_LOOSE_QUERY) return direct;

  const typos = direct.length ? [] : findLoosely(list, typoMatcher(query, 1), limit);
  const isWrittenOut = query.length > LONGEST_ABBREVIATION && typos.length > 0;
  const fuzzy = isWrittenOut
    ? []
    : findLoosely(list, fuzzyMatcher(query), typos.length ? MOST_FUZZY_BESIDE_A_TYPO : limit);
  return [
    ...direct,
    ...typos.map((name): Hit => ({ name, likeness: 'typo' })),
    ...fuzzy.filter((name) => !typos.includes(name)).map((name): Hit => ({ name, likeness: 'fuzzy' })),
  ].slice(0, limit);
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

/** Each likeness is looked for only until the list is full, so most of a long list is never read. */
function findSubstrings(list: NameList, query: string, wanted: number): Hit[] {
  const mayHold = (block: Block, text: string): boolean => countMissingPairs(block.masks, text) === 0;
  const holding = list.blocks.filter((block) => mayHold(block, query) && block.folded.includes(query));
  const hits = new Map<string, Hit>();
  const collect = (likeness: Likeness, needs: readonly string[], find: Matcher): void => {
    for (const block of holding) {
      if (hits.size === wanted || !needs.some((text) => mayHold(block, text))) continue;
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
  return [...hits.values()];
}
