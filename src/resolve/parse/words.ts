// Cleans pasted text and splits it into words.

export interface Word {
  readonly text: string;
  /** Where it starts in the cleaned text. */
  readonly at: number;
  /** Shell syntax that would start or feed another command. */
  readonly operator: boolean;
}

const INVISIBLE = /[\u00ad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]/g;
const LONG_DASH = /^[\u2012-\u2015]/;
const ANY_DASH = /[\u2010-\u2015\u2212\uff0d]/g;
const PROGRAM = String.raw`(?:git(?:\.exe)?|gh|glab|gco|gcb|gswc?)\s`;
/** Ends in a sign, or in the `git:(main)` of oh-my-zsh. A terminal may break it over two lines. */
const PROMPT = new RegExp(String.raw`^.*?(?:[$%#>❯λ✗]|git:\(\S+\)|➜(?: +[^\s:]+)??)\s*(?=${PROGRAM})`, 'isu');
const STARTS_COMMAND = new RegExp(`^${PROGRAM}`, 'i');
const FENCE_LANGUAGE = /^(?:(?:ba|z|fi|pw)?sh|(?:power)?shell|console|cmd|text)\s/i;
const OPERATOR = /^(?:&&|\|\|?|;|\n|\d?>|<|\$\(|`|&(?=\s|$))/;
const OPERATOR_IN_WORD = /^(?:&&|\||;|\$\(|`)/;

export function plainCharacters(text: string): string {
  return text
    .replace(INVISIBLE, '')
    .replace(/[\u2018-\u201b]/g, "'")
    .replace(/[\u201c-\u201f«»]/g, '"')
    .replace(/\\\r?\n/g, ' ')
    .replace(/[^\S\n]/g, ' ');
}

/** Markdown's backticks and fences, or quotes round a whole command, perhaps at the end of a sentence. */
export function unwrap(text: string): string {
  const whole = text.trimEnd().replace(/[.,]$/, '');
  const ticks = /^`+/.exec(whole)?.[0];
  if (!ticks || !whole.endsWith(ticks)) return /^(["'])(git\s.*)\1$/.exec(whole)?.[2] ?? text;
  const inner = whole.slice(ticks.length, -ticks.length);
  return (ticks.length < 3 ? inner : inner.replace(FENCE_LANGUAGE, '')).trim();
}

function withoutPrompt(text: string): string {
  const rest = text.replace(/^[$%>❯] +/, '');
  // In `git status > git checkout x` the `>` is no prompt.
  return STARTS_COMMAND.test(rest) ? rest : rest.replace(PROMPT, '');
}

/** Strips what chat, documents and terminals wrap a command in. A final space stays: it ends the word being typed. */
export function clean(text: string): string {
  const rest = withoutPrompt(unwrap(plainCharacters(text).trimStart()));
  return /[;\n] *$/.test(rest) ? rest.trimEnd().replace(/;$/, '').trimEnd() : rest;
}

/**
 * Undoes a word processor's dashes: `—track` was `--track` and `–b` was `-b`. A lone long dash was `--`, unless it is the
 * only argument: the previous branch.
 */
function plainDashes(word: string, isAlone: boolean): string {
  const plain = word.replace(ANY_DASH, '-');
  if (!plain.startsWith('-')) return word;
  const wasSingle = plain.length === 2 || (plain === '-' && isAlone);
  return LONG_DASH.test(word) && !plain.startsWith('--') && !wasSingle ? `-${plain}` : plain;
}

/**
 * Splits as a shell would, but forgivingly, which shell parsers are not: a quote with no partner is a letter (`it's`),
 * a backslash is one too unless it escapes a space or a quote (`src\a.ts`), and `@{2 days ago}` is one word.
 */
export function splitWords(text: string): Word[] {
  const words: Word[] = [];
  // PowerShell completes a folder as `.\docs\`, and the space after that ends the word.
  const escaped = /\\(?:[\p{L}\d._]|$)/u.test(text) ? /["']/ : /[ "']/;
  let at = 0;
  while (at < text.length) {
    const operator = OPERATOR.exec(text.slice(at, at + 3))?.[0];
    if (text[at] === ' ') {
      at++;
    } else if (text.startsWith('# ', at) && words.length) {
      break;
    } else if (operator) {
      words.push({ text: operator, at, operator: true });
      at += operator.length;
    } else {
      const { value, end } = readWord(text, at, escaped);
      const isAlone = end === text.length && words.length === (words[0]?.text === 'git' ? 2 : 0);
      words.push({ text: /["']/.test(text[at]!) ? value : plainDashes(value, isAlone), at, operator: false });
      at = end;
    }
  }
  return words;
}

function readWord(text: string, start: number, escaped: RegExp): { value: string; end: number } {
  let value = '';
  let at = start;
  do {
    const char = text[at]!;
    const opensBraces = char === '{' && /[@^]/.test(text[at - 1] ?? '');
    const close = opensBraces ? text.indexOf('}', at) : /["']/.test(char) ? text.indexOf(char, at + 1) : -1;
    if (close >= 0) {
      value += opensBraces ? text.slice(at, close + 1) : text.slice(at + 1, close);
      at = close + 1;
    } else if (char === '\\' && escaped.test(text[at + 1] ?? '')) {
      value += text[at + 1];
      at += 2;
    } else {
      value += char;
      at++;
    }
  } while (at < text.length && !/\s/.test(text[at]!) && !OPERATOR_IN_WORD.test(text.slice(at, at + 2)));
  return { value, end: at };
}

/** Spells a name so that `splitWords` reads it back as one word. */
export function quote(name: string): string {
  return /[\s"'`;|&<>$\\]|[@^]\{|^#$/.test(name) || plainDashes(name, false) !== name
    ? `"${name.replaceAll('"', `"'"'"`)}"`
    : name;
}
