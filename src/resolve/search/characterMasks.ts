// Bit masks of the characters in names, which let a search skip most of them.

/**
 * What a run of names holds, in a few bits, so that a search can skip most names unread. Characters share bits, so the
 * masks can pass a name that does not match, but never stop one that does.
 */
export interface CharacterMasks {
  /** Per name, a bit for each character in it. */
  readonly letters: Int32Array;
  readonly symbols: Int32Array;
  /** Per name, a bit for its length and for that of the text after each slash. */
  readonly endings: Int32Array;
  /** Per pair of characters: whether any name has the second right after the first, and anywhere after it. */
  readonly adjacent: Uint8Array;
  readonly ordered: Int32Array;
}

/** Stands before and after every name. */
export const SEPARATOR = '\0';
export const SLASH = 47;
const SLOTS = 64;
const FIRST_SYMBOL = 32;

/** Letters have the slots 0 to 25 to themselves. Everything else shares those from 32 up. */
function slotOf(code: number): number {
  return code >= 97 && code <= 122 ? code - 97 : code === 0 ? 26 : FIRST_SYMBOL + (code & 31);
}

/** `text` is folded names, each followed by the separator. */
export function makeMasks(text: string, count: number): CharacterMasks {
  const masks = {
    letters: new Int32Array(count),
    symbols: new Int32Array(count),
    endings: new Int32Array(count),
    adjacent: new Uint8Array(SLOTS * SLOTS),
    ordered: new Int32Array(SLOTS * 2),
  };
  let [name, letters, symbols, endings, previous] = [0, 0, 0, 1, slotOf(0)];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const slot = slotOf(code);
    masks.adjacent[previous * SLOTS + slot] = 1;
    masks.ordered[slot * 2]! |= letters;
    masks.ordered[slot * 2 + 1]! |= symbols;
    previous = slot;
    if (code === 0) {
      masks.letters[name] = letters;
      masks.symbols[name] = symbols;
      masks.endings[name++] = endings;
      letters = symbols = 0;
      endings = 1;
    } else {
      if (slot < FIRST_SYMBOL) letters |= 1 << slot;
      else symbols |= 1 << slot;
      endings = (endings << 1) | (endings >>> 31) | (code === SLASH ? 1 : 0);
    }
  }
  return masks;
}

export function bitsOf(text: string): [letters: number, symbols: number] {
  const { letters, symbols } = makeMasks(text + SEPARATOR, 1);
  return [letters[0]!, symbols[0]!];
}

/** How many of the text's neighbouring characters are neighbours in no name. */
export function countMissingPairs({ adjacent }: CharacterMasks, text: string): number {
  let missing = 0;
  for (let at = 1; at < text.length; at++) {
    missing += 1 - adjacent[slotOf(text.charCodeAt(at - 1)) * SLOTS + slotOf(text.charCodeAt(at))]!;
  }
  return missing;
}

/** Whether some name may hold the text's characters in their order. */
export function allowsOrder({ ordered }: CharacterMasks, text: string): boolean {
  const before = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const slot = slotOf(text.charCodeAt(at));
    if (before[0]! & ~ordered[slot * 2]! || before[1]! & ~ordered[slot * 2 + 1]!) return false;
    before[slot < FIRST_SYMBOL ? 0 : 1]! |= 1 << slot;
  }
  return true;
}
