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

function isStart(before: number, here: number, after: number): boolean {
  if (before === SIGN || here === SIGN || (before === DIGIT) !== (here === DIGIT)) return true;
  return here === UPPER && (before === LOWER || after === LOWER);
}

/** A sign counts as a beginning too, so that `/login` finds what `login` does. */
export function startsWord(name: string, at: number): boolean {
  return isStart(kindAt(name, at - 1), kindAt(name, at), kindAt(name, at + 1));
}

/** Signs are left out. */
export function visitWordStarts(name: string, visit: (at: number) => void): void {
  for (let at = 0, before = SIGN, here = kindAt(name, 0); at < name.length; at++) {
    const after = kindAt(name, at + 1);
    if (here !== SIGN && isStart(before, here, after)) visit(at);
    before = here;
    here = after;
  }
}

/** The name with its capitals, unless folding has changed its length and so moved its letters. */
export function withCapitals(name: string, folded: string): string {
  return name.length === folded.length ? name : folded;
}
