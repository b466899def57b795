// A sorted set of names, packed so that hundreds of thousands cost little memory.
import { type CharacterMasks, SEPARATOR, makeMasks } from './characterMasks';

export const BLOCK_SIZE = 2048;
const BEYOND_ASCII = /[\x80-\uffff]/;
const SURROGATE = /[\ud800-\udfff]/;

/** A run of names held as one string: a few flat objects cost far less memory and collection time than many small ones. */
export interface Block {
  readonly text: string;
  /** Where each name starts, and one past the last separator. */
  readonly starts: Uint32Array;
  readonly folded: string;
  readonly foldedStarts: Uint32Array;
  readonly masks: CharacterMasks;
}

/** Letters that Unicode does not take apart. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  ς: 'σ',
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
};

/** Makes names that differ only in letter case, Unicode form or accents equal. */
export function fold(text: string): string {
  if (!BEYOND_ASCII.test(text)) return text.toLowerCase();
  const parted = text.normalize('NFKD').toLowerCase();
  return parted.replace(/[\u0300-\u036f]|[ςßæœøłđı]/g, (char) => PLAIN_LETTERS[char] ?? '').normalize();
}

/** Where each of `count` separated texts starts, and one past the last separator. */
export function startsOf(text: string, count: number): Uint32Array {
  const starts = new Uint32Array(count + 1);
  for (let i = 0; i < count; i++) starts[i + 1] = text.indexOf(SEPARATOR, starts[i]) + 1;
  return starts;
}

function makeBlock(names: readonly string[]): Block {
  const text = [...names, ''].join(SEPARATOR);
  const starts = startsOf(text, names.length);
  const folded = fold(text);
  const same = folded === text;
  const foldedStarts = same ? starts : startsOf(folded, names.length);
  return {
    text,
    starts,
    folded: same ? text : folded,
    foldedStarts,
    masks: makeMasks(folded, names.length),
  };
}

export function nameIn(block: Pick<Block, 'text' | 'starts'>, index: number): string {
  return block.text.slice(block.starts[index], block.starts[index + 1]! - 1);
}

/** Git sorts by UTF-8 bytes, which is not JavaScript's order beyond the Basic Multilingual Plane. */
function compareAsGit(a: string, b: string): number {
  if (SURROGATE.test(a) || SURROGATE.test(b)) return Buffer.compare(Buffer.from(a), Buffer.from(b));
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Collects names that arrive in git's order. */
export class NameListBuilder {
  private readonly blocks: Block[] = [];
  private pending: string[] = [];
  private last: string | undefined;

  add(name: string): void {
    // The index lists a conflicted path once per side.
    if (name === this.last) return;
    this.last = name;
    if (this.pending.push(name) === BLOCK_SIZE) this.flush();
  }

  build(): NameList {
    this.flush();
    return new NameList(this.blocks);
  }

  private flush(): void {
    if (this.pending.length) this.blocks.push(makeBlock(this.pending));
    this.pending = [];
  }
}

/** A sorted, immutable set of ref names or paths. */
export class NameList {
  readonly size: number;

  constructor(readonly blocks: readonly Block[] = []) {
    this.size = blocks.reduce((sum, block) => sum + block.starts.length - 1, 0);
  }

  static of(names: Iterable<string>): NameList {
    const builder = new NameListBuilder();
    for (const name of [...names].sort(compareAsGit)) builder.add(name);
    return builder.build();
  }

  has(name: string): boolean {
    return this.indexOf(name) !== undefined;
  }

  indexOf(name: string): number | undefined {
    const index = this.lowerBound(name);
    return this.at(index) === name ? index : undefined;
  }

  /** The first name inside `folder`, where the empty string is the root. */
  firstUnder(folder: string): string | undefined {
    const prefix = folder && `${folder}/`;
    const name = this.at(this.lowerBound(prefix));
    return name?.startsWith(prefix) ? name : undefined;
  }

  first(count: number): string[] {
    return Array.from({ length: Math.min(count, this.size) }, (_, index) => this.at(index)!);
  }

  at(index: number): string | undefined {
    return index < this.size ? nameIn(this.blocks[Math.floor(index / BLOCK_SIZE)]!, index % BLOCK_SIZE) : undefined;
  }

  private lowerBound(name: string): number {
    let low = 0;
    let high = this.size;
    // For plain ASCII, JavaScript's order is git's, so the quicker comparison will do.
    const isAscii = !BEYOND_ASCII.test(name);
    while (low < high) {
      const middle = (low + high) >>> 1;
      const other = this.at(middle)!;
      if (isAscii ? other < name : compareAsGit(other, name) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
