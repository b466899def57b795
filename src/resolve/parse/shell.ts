// Splits a line into the commands that a shell would run. Typed text, pasted text and the terminal all go through it.
import { type Word, splitWords } from './words';

export interface ShellCommand {
  /** The command's words, with any operators among them. */
  readonly words: readonly Word[];
  /** Whether only a shell could tell its words, as with `$(…)`, or whether to run it, as after `||`. */
  readonly needsShell: boolean;
  /** The `&&`, `;`, `&` or line break that ends it, or the pipe or redirection that starts the next. */
  readonly end?: Word;
}

const SEPARATOR = /^(?:&&?|;|\n)$/;
const SUBSTITUTION = /^(?:\$\(|`)$/;

/** There is always a first command, though it may have no words. */
export function splitCommands(line: string): ShellCommand[] {
  const commands: Word[][] = [[]];
  const ends: Word[] = [];
  const needsShell = (words: readonly Word[]): boolean => words.some(({ operator }) => operator);
  for (const word of splitWords(line)) {
    const isSeparator = word.operator && SEPARATOR.test(word.text);
    if (isSeparator || (word.operator && !SUBSTITUTION.test(word.text) && !needsShell(commands.at(-1)!))) {
      ends.push(word);
      commands.push([]);
    }
    if (!isSeparator) commands.at(-1)!.push(word);
  }
  return commands.map((words, at) => ({ words, needsShell: needsShell(words), end: ends[at] }));
}
