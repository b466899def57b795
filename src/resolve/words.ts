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
const PROMPT = /^(?:.*?[$%#>❯➜λ✗]\s*)?(?=(?:git(?:\.exe)?|gh|glab)\s)/iu;
const OPERATOR = /^(?:&&|\|\|?|;|\n|\d?>|<|\$\(|`|&(?=\s|$))/;
const OPERATOR_IN_WORD = /^(?:&&|\||;|\$\(|`)/;

/** Strips what chat, documents and terminals wrap a command in. */
export function clean(text: string): string {
  let rest = text
    .replace(INVISIBLE, '')
    .replace(/[\u2018-\u201b]/g, "'")
    .replace(/[\u201c-\u201f«»]/g, '"')
    .replace(/\\\r?\n/g, ' ')
    .replace(/[^\S\n]/g, ' ')
    .trimStart();
  const ticks = /^`+/.exec(rest)?.[0];
  const inner = ticks && rest.trimEnd().replace(/[.,]$/, '');
  if (inner?.endsWith(ticks!))
    rest = inner.slice(ticks!.length, -ticks!.length).replace(/^(?:\w*sh|shell|console)\s/, '');
  rest = /^(["'])(git\s.*)\1\s*$/.exec(rest)?.[2] ?? rest;
  rest = rest.trimStart().replace(/^[$%>❯] +/, '');
  const prompt = PROMPT.exec(rest)?.[0] ?? '';
  // A first command that redirects or pipes into a second is no prompt.
  if (!/^git\s/i.test(rest)) rest = rest.slice(prompt.length);
  return /[;\n] *$/.test(rest) ? rest.trimEnd().replace(/;$/, '') : rest;
}

/** Undoes a word processor's dashes: `—track` was `--track`, `–b` was `-b`, and a lone long dash was `--`. */
function plainDashes(word: string): string {
  const plain = word.replace(ANY_DASH, '-');
  if (!plain.startsWith('-')) return word;
  const wasDouble = LONG_DASH.test(word) && !plain.startsWith('--') && plain.length !== 2;
  return wasDouble ? `-${plain}` : plain;
}

/**
 * Splits as a shell would, but forgivingly, which shell parsers are not: a quote with no partner is a letter (`it's`),
 * a backslash is one too unless it escapes a space or a quote (`src\a.ts`), and `@{2 days ago}` is one word.
 */
export function splitWords(text: string): Word[] {
  const words: Word[] = [];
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
      const { value, end } = readWord(text, at);
      words.push({ text: /["']/.test(text[at]!) ? value : plainDashes(value), at, operator: false });
      at = end;
    }
  }
  return words;
}

function readWord(text: string, start: number): { value: string; end: number } {
  let value = '';
  let at = start;
  do {
    const char = text[at]!;
    const opensBraces = char === '{' && /[@^]/.test(text[at - 1] ?? '');
    const close = opensBraces ? text.indexOf('}', at) : /["']/.test(char) ? text.indexOf(char, at + 1) : -1;
    if (close >= 0) {
      value += opensBraces ? text.slice(at, close + 1) : text.slice(at + 1, close);
      at = close + 1;
    } else if (char === '\\' && /[ "']/.test(text[at + 1] ?? '')) {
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
  return /[\s"'`;|&<>$]/.test(name) ? `"${name.replaceAll('"', `"'"'"`)}"` : name;
}
