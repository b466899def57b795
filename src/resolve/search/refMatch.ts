// The classes of near match between a text and a ref, best first.
import { type Bits, hasBit, noBits, setBit } from './gramTable';
import { type Matcher, endingMatcher, holdsInOrder, lettersMatcher, typoMatcher } from './looseMatch';
import { BLOCK_SIZE, fold, nameIn } from './nameList';
import type { RefList } from './refList';
import { LONGEST_ABBREVIATION, SHORTEST_LOOSE_QUERY } from './search';
import type { Relevant } from './subjectIndex';
import { isDigitAt, startsWord, withCapitals } from './wordStarts';

/**
 * `words` start words of the name, and `substring` are anywhere in it. With its subjects and author a `commit` has most
 * of the words, and a `partial` some. The text holds the whole of a name that is `mentioned`.
 */
export type RefLikeness = 'spelling' | 'words' | 'substring' | 'commit' | 'mentioned' | 'typo' | 'partial' | 'fuzzy';

/** How far a search goes: to `names` that hold the text, to refs with `allWords` of it or a typo, or with `someWords`. */
export type Reach = 'names' | 'allWords' | 'someWords';

/** A ref matches if its bit is set, which is quick to see, and it then passes `holds`. */
export interface RefTest {
  readonly bits?: Bits;
  readonly holds: (index: number) => boolean;
}

export function passes(test: RefTest | undefined, index: number): boolean {
  return test !== undefined && (!test.bits || hasBit(test.bits, index)) && test.holds(index);
}

/** Undefined where no ref of the list can match. */
export type TestFor = (list: RefList) => RefTest | undefined;

interface MatchClass {
  readonly likeness: RefLikeness;
  /** Whether it is worth looking for, given what the better classes found. */
  readonly isNeeded?: (found: readonly RefLikeness[]) => boolean;
  readonly testFor?: TestFor;
  /** Instead of a test: the branches that have this much of the text, by relevance. */
  readonly has?: Relevant['has'];
}

const SHORTEST_QUERY_WITH_TWO_TYPOS = 7;
const SHORTEST_WORD_WITH_A_TYPO = 5;
const MOST_WORDS_WITH_A_TYPO = 4;
const MOST_CORRECTIONS = 3;
/** Among many names some hold any few letters in order, so they are looked for only while there is little else. */
const ENOUGH_WITHOUT_SCATTERED = 5;
/** The dots of a version do not part words: `1.2` is not `2.1`. */
const PUNCTUATION = /[\s/_-]|(?<!\d)\.|\.(?!\d)/;

const distinctWords = (text: string, separator: RegExp): string[] =>
  [...new Set(text.split(separator))].filter(Boolean);

function among(bits: Bits, holds: RefTest['holds']): RefTest | undefined {
  for (let at = 0; at < bits.length; at++) if (bits[at]) return { bits, holds };
  return undefined;
}

function matchedBy(match: Matcher, list: RefList): Bits {
  const bits = noBits(list.size);
  list.blocks.forEach((block, at) =>
    match(block, (index) => {
      setBit(bits, at * BLOCK_SIZE + index);
      return true;
    }),
  );
  return bits;
}

/** `prefixes` may be left out of the name, as a remote's is. */
function spelling(query: string, prefixes: readonly string[]): TestFor {
  const names = ['', ...prefixes].map((prefix) => fold(prefix) + query);
  return (list) => among(matchedBy(endingMatcher(query), list), (index) => names.includes(list.foldedAt(index)));
}

function holdsAtStart(list: RefList, index: number, word: string, wholeNumber: boolean): boolean {
  const folded = list.foldedAt(index);
  for (let at = folded.indexOf(word); at >= 0; at = folded.indexOf(word, at + 1)) {
    const end = at + word.length;
    if (wholeNumber && isDigitAt(folded, end - 1) && isDigitAt(folded, end)) continue;
    if (startsWord(withCapitals(list.at(index)!, folded), at)) return true;
  }
  return false;
}

function atStarts(words: readonly string[], wholeNumbers: boolean): TestFor {
  return (list) =>
    among(list.index.nameGrams.mayHold(words, true), (index) =>
      words.every((word) => holdsAtStart(list, index, word, wholeNumbers)),
    );
}

function inName(words: readonly string[]): TestFor {
  return (list) =>
    among(list.index.nameGrams.mayHold(words), (index) => words.every((word) => list.foldedAt(index).includes(word)));
}

function inNameOrTip(words: readonly string[]): TestFor {
  return (list) => {
    let bits: Bits | undefined;
    for (const word of words) {
      const [before, inTips] = [bits, list.index.tipGrams.mayHold([word])];
      bits = list.index.nameGrams.mayHold([word]);
      for (let at = 0; at < bits.length; at++) bits[at] = (bits[at]! | inTips[at]!) & (before ? before[at]! : -1);
    }
    const holds = (index: number, word: string): boolean =>
      list.tipTextAt(index).includes(word) || list.foldedAt(index).includes(word);
    return bits && among(bits, (index) => words.every((word) => holds(index, word)));
  };
}

function misspeltName(query: string, typos: 1 | 2): TestFor {
  return (list) => among(matchedBy(typoMatcher(query, typos), list), () => true);
}

/** One of the words is a typo away from a word of the name. With another first letter it is another word: `faster`. */
function misspeltWord(words: readonly string[]): TestFor {
  return (list) => {
    const tests = words.flatMap((word, at) => {
      if (word.length < SHORTEST_WORD_WITH_A_TYPO || words.length > MOST_WORDS_WITH_A_TYPO) return [];
      const corrections: string[] = [];
      const match = typoMatcher(word, 1);
      for (const block of list.index.vocabulary) match(block, (index) => corrections.push(nameIn(block, index)) > 0);
      return corrections
        .filter((each) => each[0] === word[0])
        .slice(0, MOST_CORRECTIONS)
        .flatMap((each) => atStarts(words.with(at, each), false)(list) ?? []);
    });
    const bits = noBits(list.size);
    for (const test of tests) for (let at = 0; at < bits.length; at++) bits[at]! |= test.bits![at]!;
    return among(bits, (index) => tests.some((test) => passes(test, index)));
  };
}

function scattered(compact: string): TestFor {
  return (list) =>
    among(matchedBy(lettersMatcher(compact), list), (index) => {
      const { folded, foldedStarts: starts } = list.blocks[Math.floor(index / BLOCK_SIZE)]!;
      return holdsInOrder(folded, starts[index % BLOCK_SIZE]!, starts[(index % BLOCK_SIZE) + 1]! - 1, compact);
    });
}

/**
 * Words are first taken as typed, so that `release-1.` finds that series before `release-3.1`, and then parted at
 * their punctuation.
 */
export function matchClasses(text: string, remotes: readonly string[], reach: Reach = 'allWords'): MatchClass[] {
  const query = fold(text).trim();
  const words = distinctWords(query, /\s/);
  if (!words.length) return [];
  const pieces = distinctWords(query, PUNCTUATION);
  const areParted = pieces.length > words.length;
  const hasNumber = (some: readonly string[]): boolean => some.some((word) => /\d$/.test(word));
  const isLong = query.length >= SHORTEST_LOOSE_QUERY;
  // Names hold no spaces, and nearly any long one holds the letters of a short phrase.
  const isOneWord = isLong && words.length === 1 && reach !== 'someWords';
  const noName = (found: readonly RefLikeness[]): boolean =>
    found.every((each) => each === 'commit' || each === 'mentioned');
  const isProse = reach === 'someWords';
  const byName: (MatchClass | false)[] = [
    {
      likeness: 'spelling',
      testFor: spelling(
        query,
        remotes.map((remote) => `${remote}/`),
      ),
    },
    hasNumber(words) && { likeness: 'words', testFor: atStarts(words, true) },
    { likeness: 'words', testFor: atStarts(words, false) },
    areParted && hasNumber(pieces) && { likeness: 'words', testFor: atStarts(pieces, true) },
    areParted && { likeness: 'words', testFor: atStarts(pieces, false) },
    { likeness: 'substring', testFor: inName(words) },
  ];
  const others: (MatchClass | false)[] = [
    { likeness: 'commit', has: 'all' },
    /[\p{L}\p{N}]/u.test(query) && { likeness: 'commit', testFor: inNameOrTip(words) },
    isProse && { likeness: 'commit', has: 'most' },
    isProse && { likeness: 'mentioned', has: 'name' },
    isOneWord && { likeness: 'typo', isNeeded: noName, testFor: misspeltName(query, 1) },
    isLong && { likeness: 'typo', isNeeded: noName, testFor: misspeltWord(words) },
    isOneWord &&
      query.length >= SHORTEST_QUERY_WITH_TWO_TYPOS && {
        likeness: 'typo',
        isNeeded: (found) => !found.length,
        testFor: misspeltName(query, 2),
      },
    isProse && { likeness: 'partial', has: 'some' },
    isOneWord && {
      likeness: 'fuzzy',
      isNeeded: (found) => found.length < (query.length > LONGEST_ABBREVIATION ? 1 : ENOUGH_WITHOUT_SCATTERED),
      testFor: scattered(words[0]!),
    },
  ];
  return [...byName, ...(reach === 'names' ? [] : others)].filter((each) => each !== false);
}
