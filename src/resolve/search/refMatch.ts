// The classes of near match between a text and a ref, best first.
import type { Match } from '../candidate';
import { type Bits, hasBit, noBits, setBit } from './gramTable';
import { type Matcher, endingMatcher, holdsInOrder, lettersMatcher, typoMatcher } from './looseMatch';
import { BLOCK_SIZE, fold } from './nameList';
import type { RefList } from './refList';
import { SHORTEST_LOOSE_QUERY, findNames } from './search';
import type { Relevant } from './subjectIndex';
import { isDigitAt, startsWord, withCapitals } from './wordStarts';

/** How far a search goes: only to `names` that hold the text; also to refs with `allWords` of it or a typo; or to refs with fewer of its words. */
export type Reach = 'names' | 'allWords' | 'mostWords' | 'someWords';

/** A test in two steps: a ref's bit rules most refs out at once, and `holds` decides for the rest. */
export interface RefTest {
  readonly bits?: Bits;
  readonly holds: (index: number) => boolean;
}

export function passes(test: RefTest | undefined, index: number): boolean {
  return test !== undefined && (!test.bits || hasBit(test.bits, index)) && test.holds(index);
}

/** Undefined where no ref of the list can match. */
type TestFor = (list: RefList) => RefTest | undefined;

export interface MatchClass {
  readonly match: Match;
  readonly only?: 'tags';
  /** Whether this class of match is worth looking for, given what the better classes found. */
  readonly isNeeded?: (found: readonly Match[]) => boolean;
  readonly testFor?: TestFor;
  /** For a class that goes by relevance and has no test: how much of the text a branch must have. */
  readonly has?: Relevant['has'];
}

const SHORTEST_QUERY_WITH_TWO_TYPOS = 7;
const SHORTEST_WORD_WITH_A_TYPO = 5;
const MOST_WORDS_WITH_A_TYPO = 4;
const MOST_CORRECTIONS = 3;
const START_OF_VERSION = /^[a-z/@_-]*\d+\.[\d.]*$/;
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

/** A number matches from its first digit: `8` is not in `fix-6809`. */
function holdsWord(text: string, word: string): boolean {
  let at = text.indexOf(word);
  while (at > 0 && isDigitAt(word, 0) && isDigitAt(text, at - 1)) at = text.indexOf(word, at + 1);
  return at >= 0;
}

/** `v0.` and `0.` start `v0.9`, but not `v10.1` or `v1.0.3`. */
function startsVersion(query: string): TestFor {
  const end = query.endsWith('.') ? '' : String.raw`(?!\d)`;
  const start = new RegExp(String.raw`^\D*${query.replaceAll('.', '\\.')}${end}`);
  return (list) => among(list.index.nameGrams.mayHold([query]), (index) => start.test(list.foldedAt(index)));
}

function inName(words: readonly string[]): TestFor {
  return (list) =>
    among(list.index.nameGrams.mayHold(words), (index) => words.every((word) => holdsWord(list.foldedAt(index), word)));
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
      holdsWord(list.tipTextAt(index), word) || holdsWord(list.foldedAt(index), word);
    return bits && among(bits, (index) => words.every((word) => holds(index, word)));
  };
}

function scattered(query: string): TestFor {
  return (list) =>
    among(matchedBy(lettersMatcher(query), list), (index) =>
      holdsInOrder(list.blocks[Math.floor(index / BLOCK_SIZE)]!, index % BLOCK_SIZE, query),
    );
}

function misspeltName(query: string, typos: 1 | 2): TestFor {
  return (list) => among(matchedBy(typoMatcher(query, typos), list), () => true);
}

/** One of the words is a typo away from a word of the name. With another first letter it is another word: `faster`. */
function misspeltWord(words: readonly string[]): TestFor {
  return (list) => {
    const tests = words.flatMap((word, at) => {
      if (word.length < SHORTEST_WORD_WITH_A_TYPO || words.length > MOST_WORDS_WITH_A_TYPO) return [];
      return findNames(list.index.vocabulary, [typoMatcher(word, 1)], Infinity)
        .filter((name) => name[0] === word[0])
        .slice(0, MOST_CORRECTIONS)
        .flatMap((name) => atStarts(words.with(at, name), false)(list) ?? []);
    });
    const bits = noBits(list.size);
    for (const test of tests) for (let at = 0; at < bits.length; at++) bits[at]! |= test.bits![at]!;
    return among(bits, (index) => tests.some((test) => passes(test, index)));
  };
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
  const isProse = reach === 'mostWords' || reach === 'someWords';
  // Names hold no spaces, and nearly any long one holds the letters of a short phrase.
  const isOneWord = isLong && words.length === 1 && !isProse;
  const noName = (found: readonly Match[]): boolean => found.every((each) => each === 'subject');
  const nothing = (found: readonly Match[]): boolean => !found.length;
  const prefixes = remotes.map((remote) => `${remote}/`);
  const byName: (MatchClass | false)[] = [
    { match: 'name', testFor: spelling(query, prefixes) },
    START_OF_VERSION.test(query) && { match: 'name', only: 'tags', testFor: startsVersion(query) },
    hasNumber(words) && { match: 'name', testFor: atStarts(words, true) },
    { match: 'name', testFor: atStarts(words, false) },
    areParted && hasNumber(pieces) && { match: 'name', testFor: atStarts(pieces, true) },
    areParted && { match: 'name', testFor: atStarts(pieces, false) },
    { match: 'name', testFor: inName(words) },
  ];
  const mayHaveTwoTypos = isOneWord && query.length >= SHORTEST_QUERY_WITH_TWO_TYPOS;
  const others: (MatchClass | false)[] = [
    { match: 'subject', has: 'all' },
    /[\p{L}\p{N}]/u.test(query) && { match: 'subject', testFor: inNameOrTip(words) },
    isProse && { match: 'subject', has: 'most' },
    isProse && { match: 'subject', has: 'name' },
    isOneWord && { match: 'typo', isNeeded: noName, testFor: misspeltName(query, 1) },
    isLong && { match: 'typo', isNeeded: noName, testFor: misspeltWord(words) },
    mayHaveTwoTypos && { match: 'typo', isNeeded: nothing, testFor: misspeltName(query, 2) },
    reach === 'someWords' && { match: 'subject', has: 'some', isNeeded: noName },
    isOneWord && { match: 'scattered', isNeeded: nothing, testFor: scattered(query) },
  ];
  return [...byName, ...(reach === 'names' ? [] : others)].filter((each) => each !== false);
}
