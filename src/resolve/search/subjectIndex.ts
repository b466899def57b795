// Finds branches by what they were for: words of their names and of their own commits' subjects, by relevance.
import MiniSearch from 'minisearch';
import { stemmer } from 'stemmer';
import { fold } from './nameList';

interface BranchWork {
  readonly ref: string;
  /** Without its remote's. */
  readonly name: string;
  readonly author: string;
  /** Of its tip, in seconds since 1970. */
  readonly time: number;
  readonly subjects: readonly string[];
}

export interface Relevant {
  readonly ref: string;
  /** The branch's subject that holds most of the words. */
  readonly subject?: string;
  /** How much of the text the branch has. With `name`, the text holds the whole of its name. */
  readonly has: 'all' | 'most' | 'name' | 'some';
}

/** A version is one word, and so is each character of a script that has no spaces. */
const WORD =
  /\d+(?:\.\d+)*|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{M}])+/gu;
const CAMEL_HUMP = /(?<=\p{Ll})(?=\p{Lu})/u;
/** Words such as "the" count for nothing, not even towards "most of the words". */
const SMALL_WORDS = new Set(
  'a an and as at be by for from in is it of on or s t that the this to v when with'.split(' '),
);
/** A sentence holds these by chance, as "fix main menu" does, so it names such a branch only by ending in it. */
const EVERYDAY_NAMES = /^(?:main|master|trunk|dev|develop|next|release|stable|staging|docs?|tests?|fix|wip|new|old)$/;
/** Only this many of the best branches are read subject by subject. */
const MOST_READ = 60;
const MOST_WORDS = 30;
/** The share of the words, by rarity, that is most of them: "Remove regex helpers" is not about removing another helper. */
const MOST = 0.6;
/** A branch with more commits has almost any words somewhere, so there a single subject must have them all. */
const FEW_COMMITS = 10;
/** The newest work counts this much more than the oldest, and that of three months ago half as much more. */
const NEWNESS = 0.5;
const THREE_MONTHS = 90 * 24 * 3600;

interface Entry extends BranchWork {
  /** A branch's stems, between spaces: those of the name and author, and of each subject. */
  readonly shared: string;
  readonly lines: readonly string[];
}

export class SubjectIndex {
  /** The branches that have no commit of their own. */
  readonly unstarted = new Set<string>();
  private readonly index = new MiniSearch<{ id: number; text: string }>({
    fields: ['text'],
    tokenize: (text) => text.split(' '),
  });
  private readonly entries: Entry[] = [];
  private readonly stems = new Map<string, string>();
  /** How many branches have each stem. */
  private readonly counts = new Map<string, number>();
  private newest = 0;

  add(work: BranchWork): void {
    if (!work.subjects.length) this.unstarted.add(work.ref);
    const line = (text: string): string => ` ${this.stemsOf(text, true).join(' ')} `;
    const [name, lines] = [line(work.name), work.subjects.map(line)];
    // The name was chosen for the whole of the work, so it counts twice.
    const stems = [name, name, ...lines].join('').split(' ').filter(Boolean);
    for (const stem of new Set(stems)) this.counts.set(stem, (this.counts.get(stem) ?? 0) + 1);
    this.index.add({ id: this.entries.length, text: stems.join(' ') });
    this.entries.push({ ...work, shared: name + line(work.author), lines });
    this.newest = Math.max(this.newest, work.time);
  }

  /** Best first. Words count more where one subject has them together. */
  search(text: string): Relevant[] {
    const typed = this.stemsOf(text, false).slice(0, MOST_WORDS);
    const words = [...new Set(typed)];
    // A last word that nothing has is still being typed.
    const isBegun = (word: string): boolean => word === typed.at(-1) && !this.counts.has(word) && /\D{3}/.test(word);
    const needles = words.map((word) => ({
      text: isBegun(word) ? ` ${word}` : ` ${word} `,
      rarity: Math.log(1 + this.entries.length / (this.counts.get(word) ?? 1)),
    }));
    const weigh = (some: typeof needles): number => some.reduce((sum, { rarity }) => sum + rarity, 0);
    const hits = this.index
      .search(words.join(' '), { prefix: isBegun })
      .map(({ id, score, queryTerms }) => {
        const entry = this.entries[id as number]!;
        const newness = 1 + NEWNESS / (1 + (this.newest - entry.time) / THREE_MONTHS);
        return { entry, count: queryTerms.length, score: (score / queryTerms.length) * newness };
      })
      .sort((a, b) => b.score - a.score);
    const read = hits.slice(0, MOST_READ).map(({ entry, count, score }) => {
      const heldBy = (line: string): typeof needles =>
        needles.filter(({ text }) => entry.shared.includes(text) || line.includes(text));
      let [together, subject]: [typeof needles, string?] = [heldBy('')];
      entry.lines.map(heldBy).forEach((held, at) => {
        if (weigh(held) > weigh(together)) [together, subject] = [held, entry.subjects[at]];
      });
      const isMost =
        (together.length * 2 > words.length && weigh(together) >= weigh(needles) * MOST) ||
        (count === words.length && entry.lines.length <= FEW_COMMITS);
      const has =
        together.length === words.length ? 'all' : isMost ? 'most' : this.isNamedIn(typed, entry) ? 'name' : 'some';
      return { ref: entry.ref, subject, has, score: score * together.length } as const;
    });
    const rest = hits
      .slice(MOST_READ)
      .map(({ entry, count }): Relevant => ({ ref: entry.ref, has: count === words.length ? 'most' : 'some' }));
    return [...read.sort((a, b) => b.score - a.score), ...rest];
  }

  /** `feature/parser-v2` is named by "parser v2" too. */
  private isNamedIn(typed: readonly string[], { name }: Entry): boolean {
    const [whole, last] = [this.stemsOf(name, false), this.stemsOf(name.replace(/.*\//, ''), false)];
    if (EVERYDAY_NAMES.test(name)) return typed.at(-1) === whole[0];
    return whole.length > 0 && (last.length > 1 ? last : whole).every((word) => typed.includes(word));
  }

  /** What is indexed has `getCaptures` whole as well as in parts, for those who type it in lower case. */
  private stemsOf(text: string, isIndexed: boolean): string[] {
    const words = (text.match(WORD) ?? []).flatMap((word) => {
      const parts = word.split(CAMEL_HUMP);
      return isIndexed && parts.length > 1 ? [word, ...parts] : parts;
    });
    return words.flatMap((word) => {
      const stem = this.stems.get(word) ?? (SMALL_WORDS.has(fold(word)) ? '' : stemmer(fold(word)));
      if (isIndexed) this.stems.set(word, stem);
      return stem || [];
    });
  }
}
