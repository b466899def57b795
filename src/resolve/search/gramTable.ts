// An index of the runs of one to three characters in many texts, which lets a search read only the likely ones.
import { isSignAt, visitWordStarts } from './wordStarts';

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

/** The bits that are set, or undefined if there are more than `most`. */
export function listBits(bits: Bits, most: number): number[] | undefined {
  const indexes: number[] = [];
  for (let at = 0; at < bits.length; at++) {
    for (let rest = bits[at]!; rest; rest &= rest - 1) indexes.push(at * 32 + 31 - Math.clz32(rest & -rest));
    if (indexes.length > most) return undefined;
  }
  return indexes;
}

/** The slots of the runs that start at `at`, shortest first. */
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
  /** All slots' bits in one array, slot after slot. */
  private readonly cells: Int32Array;
  private readonly width: number;
  /** The bits of the latest 32 texts, which lie far apart in `cells`. */
  private readonly column = new Int32Array(SLOTS);
  private count = 0;

  constructor(private readonly size: number) {
    this.width = noBits(size).length;
    this.cells = new Int32Array(this.width * SLOTS);
  }

  /** Takes the next text. With `capitals`, the same text before folding, the starts of its words are noted too. */
  add(folded: string, capitals?: string): void {
    const { cells, column, width } = this;
    const index = this.count++;
    const bit = 1 << index;
    let [one, two] = [0, 0];
    for (let at = 0; at < folded.length; at++) {
      const code = folded.charCodeAt(at);
      if (at > 1) column[slotOf(mix(two, code))]! |= bit;
      if (at > 0) column[slotOf((two = mix(one, code)))]! |= bit;
      column[slotOf((one = mix(ANYWHERE << 16, code)))]! |= bit;
    }
    if (capitals) visitWordStarts(capitals, (at) => this.noteStart(folded, at, bit));
    if (this.count % 32 !== 0 && this.count < this.size) return;
    for (let slot = 0; slot < SLOTS; slot++) cells[slot * width + (index >>> 5)] = column[slot]!;
    column.fill(0);
  }

  /** The texts that may hold every word, anywhere or at the start of one of their own. */
  mayHold(words: readonly string[], atStart = false): Bits {
    const runs = words.flatMap((word) => [
      ...(atStart && !isSignAt(word, 0) ? [slotsAt(word, 0, AT_START)] : []),
      ...word.split('').map((_, at) => slotsAt(word, at, ANYWHERE)),
    ]);
    const { cells, width } = this;
    // Long runs first: they are the rarest, and once no text is left the other slots need not be read.
    const slots = new Set([2, 1, 0].flatMap((length) => runs.flatMap((run) => run[length] ?? [])));
    const rows = Int32Array.from(slots, (slot) => slot * width);
    const bits = new Int32Array(width);
    for (let at = 0; at < width; at++) {
      let possible = -1;
      for (let row = 0; possible && row < rows.length; row++) possible &= cells[rows[row]! + at]!;
      bits[at] = possible;
    }
    return bits;
  }

  private noteStart(text: string, at: number, bit: number): void {
    const end = Math.min(text.length, at + LONGEST_RUN);
    for (let hash = AT_START << 16; at < end; at++)
      this.column[slotOf((hash = mix(hash, text.charCodeAt(at))))]! |= bit;
  }
}
