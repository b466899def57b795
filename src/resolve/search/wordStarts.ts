// Says where the words of a name begin: after punctuation, at a number's ends, and in camelCase.

const [SIGN, LOWER, UPPER, DIGIT] = [0, 1, 2, 3];

const ASCII_KINDS = Uint8Array.from({ length: 128 }, (_, code) => {
  const char = String.fromCharCode(code);
  return /[a-z]/.test(char) ? LOWER : /[A-Z]/.test(char) ? UPPER : /\d/.test(char) ? DIGIT : SIGN;
});

function kindAt(text: string, at: number): number {
  if (at < 0 || at >= text.length) return SIGN;
  const code = text.charCodeAt(at);
  if (code < 128) return ASCII_KINDS[code]!;
  return text[at] === text[at]!.toLowerCase() ? LOWER : UPPER;
}

export const isDigitAt = (text: string, at: number): boolean => kindAt(text, at) === DIGIT;
export const isSignAt = (text: string, at: number): boolean => kindAt(text, at) === SIGN;

/** A sign counts as a beginning too, so that `/login` finds what `login` does. */
export function startsWord(name: string, at: number): boolean {
  const before = kindAt(name, at - 1);
  const here = kindAt(name, at);
  if (before === SIGN || here === SIGN || (before === DIGIT) !== (here === DIGIT)) return true;
  return here === UPPER && (before === LOWER || kindAt(name, at + 1) === LOWER);
}

/** The name with its capitals, unless folding has changed its length and so moved its letters. */
export function withCapitals(name: string, folded: string): string {
  return name.length === folded.length ? name : folded;
}
