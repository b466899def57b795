// Reads text by git's grammar. It never throws.
import type { Problem } from '../problem';
import type { Parsed, Verb } from '../command';
import { readArguments } from './options';
import { splitCommands } from './shell';
import { clean } from './words';

export const MAX_TEXT_LENGTH = 4096;

const VERBS: Readonly<Record<string, Verb>> = {
  checkout: 'checkout',
  co: 'checkout',
  switch: 'switch',
  restore: 'restore',
};

const refuse = (problem: Problem): Parsed => ({ kind: 'problem', problem });

/** The words of a command, with or without `git checkout` before them. */
export function parseWords(words: readonly string[]): Parsed {
  const [program = '', subcommand] = words;
  const isSpeltOut = subcommand !== undefined && /^git(\.exe)?$/i.test(program);
  if (isSpeltOut && !Object.hasOwn(VERBS, subcommand)) {
    const begun = Object.keys(VERBS).find((verb) => words.length === 2 && verb.startsWith(subcommand));
    return refuse(
      begun ? { kind: 'unfinished', text: `git ${begun}` } : { kind: 'otherCommand', text: words.join(' ') },
    );
  }
  const verb = isSpeltOut ? VERBS[subcommand]! : 'checkout';
  const read = readArguments(verb, words.slice(isSpeltOut ? 2 : 0));
  return 'kind' in read ? refuse(read) : { kind: 'command', verb, ...read, lead: '', open: false };
}

export function parse(typed: string): Parsed {
  const text = clean(typed);
  const { words, end } = splitCommands(text)[0]!;
  const operator = words.find(({ operator }) => operator) ?? end;
  if (operator) return refuse({ kind: 'secondCommand', text: text.slice(operator.at).trim() });
  const command = parseWords(words.map((word) => word.text));
  if (command.kind === 'problem') return command;
  const open = text.endsWith(' ');
  const last = words.at(-1);
  const isOperand = !open && last !== undefined && last.text === [...command.words, ...(command.paths ?? [])].at(-1);
  return { ...command, lead: isOperand ? text.slice(0, last.at) : open || !text ? text : `${text} `, open };
}
