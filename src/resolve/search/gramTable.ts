// An index of the runs of one to three characters in many texts, which lets a search read only the likely ones.
import { isSignAt, startsWord } from './wordStarts';

const SLOT_BITS = 9;
const SLOTS = 1 << SLOT_BITS;
const LONGEST_RUN = 3;
/** Seeds that keep a run at the start of a word apart from the same run anywhere. */
const [ANYWHERE, AT_START] = [1, 2];

/** A bit for each text. */
export type Bits = Int32Array;

const mix = (hash: number, code: number): number => Math.imul(hash ^ code ^ (hash >>> 15), 0x9e3779b1);
const slotOf = (hash: number): number => hash >>> (32 - SLOT_BITS);

export function noBits(size: number): Bits {
  return new Int32Array(Math.ceil(size / 32));
}

export function setBit(bits: Bits, index: number): void {
  bits[index >>> 5]! |= 1 << index;
}

export function hasBit(bits: Bits, index: number): boolean {
  return (bits[index >>> 5]! & (1 << index)) !== 0;
}

function slotsAt(word: string, at: number, seed: number): number[] {
  const slots: number[] = [];
  let hash = seed << 16;
  for (let next = at; next < Math.min(word.length, at + LONGEST_RUN); next++) {
    slots.push(slotOf((hash = mix(hash, word.charCodeAt(next)))));
  }
  return slots;
}

/** Runs share slots, so the table can pass a text that does not match, but never stops one that does. */
export class GramTable {
  /** The bits of one slot after those of another. */
  private readonly cells: Int32Array;
  private readonly width: number;

  constructor(size: number) {
    this.width = noBits(size).length;
    this.cells = new Int32Array(this.width * SLOTS);
  }

  /** With `capitals`, the same text before folding, the starts of its words are noted too. */
  add(index: number, folded: string, capitals?: string): void {
    for (let at = 0; at < folded.length; at++) {
      this.note(index, folded, at, ANYWHERE);
      if (capitals && !isSignAt(folded, at) && startsWord(capitals, at)) this.note(index, folded, at, AT_START);
    }
  }

  /** The texts that may hold every word, anywhere or at the start of one of their own. */
  mayHold(words: readonly string[], atStart = false): Bits {
    const wanted = new Set<number>();
    for (const word of words) {
      if (atStart && !isSignAt(word, 0)) for (const slot of slotsAt(word, 0, AT_START)) wanted.add(slot);
      for (let at = 0; at < word.length; at++) for (const slot of slotsAt(word, at, ANYWHERE)) wanted.add(slot);
    }
    const { cells, width } = this;
    const bits = new Int32Array(width).fill(-1);
    for (const slot of wanted) {
      for (let at = 0, cell = slot * width; at < width; at++, cell++) bits[at]! &= cells[cell]!;
    }
    return bits;
  }

  private note(index: number, text: string, at: number, seed: number): void {
    const end = Math.min(text.length, at + LONGEST_RUN);
    for (let hash = seed << 16; at < end; at++) {
      hash = mix(hash, text.charCodeAt(at));
      this.cells[slotOf(hash) * this.width + (index >>> 5)]! |= 1 << index;
    }
  }
}
