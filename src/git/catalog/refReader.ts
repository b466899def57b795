// Has git list refs, and hands on all of them, or first the few that hold a word.
import { createHash } from 'node:crypto';
import type { Git } from '../git';
import { visitPieces } from '../records';
import type { Output } from '../runner';
import { type Pause, awaitTurn, inTurns } from '../turns';

/** Reading more refs than this ahead of the rest would not be much quicker than reading all. */
const MOST_AHEAD = 16_384;
/** A word without wildcards, which can go into a `for-each-ref` pattern as it is. */
const PLAIN_WORD = /[a-z\d]{3,40}/gi;

/** A line for each ref: its object id, its name, and the ref it points to if it is symbolic. */
export type Listing = Pick<Output, 'chunks'>;

/** The word of `text` that is likely to be in the fewest names, in lower case. */
export function longestWord(text: string): string | undefined {
  return (text.match(PLAIN_WORD) ?? []).toSorted((a, b) => b.length - a.length)[0]?.toLowerCase();
}

async function digestOf({ chunks }: Listing, pause: Pause): Promise<string> {
  const hash = createHash('sha1');
  await inTurns(chunks.length, (at) => hash.update(chunks[at]!), pause);
  return hash.digest('hex');
}

async function linesWith(word: string, listing: Listing): Promise<Listing | undefined> {
  const pattern = new RegExp(`${word}[^\\n]*`, 'gi');
  const chunks: Buffer[] = [];
  let count = 0;
  await visitPieces(listing, '\n', (piece) => {
    if (count >= MOST_AHEAD) return;
    const text = piece.toString('latin1');
    let lines = '';
    for (const { 0: rest, index } of text.matchAll(pattern)) {
      lines += `${text.slice(text.lastIndexOf('\n', index) + 1, index)}${rest}\n`;
      count++;
    }
    chunks.push(Buffer.from(lines, 'latin1'));
  });
  return count < MOST_AHEAD ? { chunks } : undefined;
}

export class RefReader<T> {
  private last?: { readonly digest: string; readonly value: T };
  /** Git's list of refs, while a read is under way. */
  private listing?: Promise<Listing>;
  /** The user is waiting for these few refs, so the others make way. */
  private ahead?: Promise<void>;

  constructor(
    private readonly git: Git,
    private readonly patterns: readonly string[],
    private readonly make: (git: Git, output: Listing, pause: Pause, before?: T) => Promise<T>,
  ) {}

  /** Gives the same value again for as long as git lists the same. */
  async read(): Promise<T> {
    const pause = (): Promise<void> => this.ahead?.then(awaitTurn) ?? awaitTurn();
    try {
      const output = await (this.listing = this.list());
      await this.ahead;
      const digest = await digestOf(output, pause);
      if (digest !== this.last?.digest)
        this.last = { digest, value: await this.make(this.git, output, pause, this.last?.value) };
      return this.last.value;
    } finally {
      this.listing = undefined;
    }
  }

  /** The refs that hold a word from `longestWord`, which are ready long before all are. Undefined if they are not few. */
  readWith(word: string): Promise<T | undefined> {
    const reading = (this.listing ?? this.list()).then(async (listing) => {
      const few = await linesWith(word, listing);
      return few && this.make(this.git, few, awaitTurn);
    });
    this.ahead = reading.then(
      () => undefined,
      () => undefined,
    );
    return reading;
  }

  private list(): Promise<Listing> {
    return this.git.run(['for-each-ref', '--format=%(objectname) %(refname) %(symref)', ...this.patterns]);
  }
}
