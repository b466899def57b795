// Has git list refs, and hands on all of them, or first the few that a text may mean.
import { createHash } from 'node:crypto';
import type { Git } from '../git';
import type { Output } from '../runner';
import { inTurns } from '../turns';

/** Reading more than these would not be much quicker than reading all. */
const MOST_AHEAD = 16_384;
/** Such a word is the same in a pattern as in a name. */
const PLAIN_WORD = /[a-z\d]{3,40}/gi;

/** A line for each ref: its object id, its name, and the ref it points to if it is symbolic. */
export type Listing = Pick<Output, 'chunks'>;

async function digestOf({ chunks }: Listing): Promise<string> {
  const hash = createHash('sha1');
  await inTurns(chunks.length, (at) => hash.update(chunks[at]!));
  return hash.digest('hex');
}

function linesWith(word: string, { chunks }: Listing): Listing | undefined {
  const text = Buffer.concat(chunks).toString('latin1');
  const pattern = new RegExp(`${word}[^\\n]*\\n`, 'gi');
  const lines: Buffer[] = [];
  for (const { 0: rest, index } of text.matchAll(pattern)) {
    const line = text.slice(text.lastIndexOf('\n', index) + 1, index + rest.length);
    if (lines.push(Buffer.from(line, 'latin1')) === MOST_AHEAD) return undefined;
  }
  return { chunks: lines };
}

export class RefReader<T> {
  private last?: { readonly digest: string; readonly value: T };
  /** That of the read under way. */
  private listing?: Promise<Listing>;
  /** The user is waiting for these few refs, so the others make way. */
  private ahead?: Promise<void>;

  constructor(
    private readonly git: Git,
    private readonly patterns: readonly string[],
    private readonly make: (git: Git, output: Listing, before?: T) => Promise<T>,
  ) {}

  /** Gives the same value again for as long as git lists the same. */
  async read(): Promise<T> {
    try {
      const output = await (this.listing = this.list());
      await this.ahead;
      const digest = await digestOf(output);
      if (digest !== this.last?.digest)
        this.last = { digest, value: await this.make(this.git, output, this.last?.value) };
      return this.last.value;
    } finally {
      this.listing = undefined;
    }
  }

  /**
   * The refs that hold the longest word of `text`, which are ready long before all are. Undefined where there is
   * no such word, or they are not few.
   */
  async readLike(text: string): Promise<T | undefined> {
    const [word] = (text.match(PLAIN_WORD) ?? []).toSorted((a, b) => b.length - a.length);
    if (!word) return undefined;
    const reading = (this.listing ?? this.list()).then((listing) => {
      const few = linesWith(word, listing);
      return few && this.make(this.git, few);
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
