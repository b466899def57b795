// Reads text by git's grammar. It never throws.
import type { Problem } from '../problem';
import type { Parsed, Verb } from '../command';
import { readArguments } from './options';
import { type Word, clean, splitWords } from './words';

export const MAX_TEXT_LENGTH = 4096;

const VERBS: Readonly<Record<string, Verb>> = {
  checkout: 'checkout',
  co: 'checkout',
  switch: 'switch',
  restore: 'restore',
};
const GIT_COMMAND = /^(?:checkout|switch|restore|fetch|pull|push|merge|rebase|reset|branch|status|stash|commit|add)$/;

const refuse = (problem: Problem): Parsed => ({ kind: 'problem', problem });

/** An input box turns the line break between two pasted commands into a space, so `git <command>` counts as one too. */
function findSecondCommand(words: readonly Word[]): Word | undefined {
  return words.find(
    (word, index) =>
      word.operator || (index > 0 && word.text === 'git' && GIT_COMMAND.test(words[index + 1]?.text ?? '')),
  );
}

export function parse(typed: string): Parsed {
  if (typed.length > MAX_TEXT_LENGTH) return refuse({ kind: 'tooLong', limit: MAX_TEXT_LENGTH });
  const text = clean(typed);
  const words = splitWords(text);
  const second = findSecondCommand(words);
  const texts = words.map((word) => word.text);
  if (second) return refuse({ kind: 'secondCommand', text: text.slice(second.at).trim() });

  const [program = '', subcommand] = texts;
  let verb: Verb = 'checkout';
  if (subcommand !== undefined && /^git(\.exe)?$/i.test(program)) {
    if (!Object.hasOwn(VERBS, subcommand)) {
      const verbs = texts.length === 2 && !text.endsWith(' ') ? Object.keys(VERBS) : [];
      const begun = verbs.find((each) => each.startsWith(subcommand));
      return refuse(begun ? { kind: 'unfinished', text: `git ${begun}` } : { kind: 'otherCommand', text: text.trim() });
    }
    verb = VERBS[subcommand]!;
    texts.splice(0, 2);
  }
  const read = readArguments(verb, texts);
  if ('kind' in read) return refuse(read);
  const open = text.endsWith(' ');
  const last = words.at(-1);
  const typingOperand = !open && last !== undefined && last.text === [...read.words, ...(read.paths ?? [])].at(-1);
  const lead = typingOperand ? text.slice(0, last.at) : open || !text ? text : `${text} `;
  return { kind: 'command', verb, ...read, lead, open };
}
