// Holds the refs that the box shows for its text until all refs are loaded.
import type { CatalogReader } from '../../git/catalog/catalog';
import type { OtherRefs } from '../../git/catalog/refLists';
import { longestWord } from '../../git/catalog/refReader';

export class EarlyRefs {
  /** Those that hold the word last read. Undefined where they were too many. */
  refs?: OtherRefs;
  private word?: string;
  private text = '';
  private reading: Promise<void> = Promise.resolve();

  constructor(private readonly catalog: CatalogReader) {}

  /**
   * Returns whether `refs` changed. One read runs at a time, for the latest text, and none where typing on only narrows
   * what is held.
   */
  async readFor(text: string): Promise<boolean> {
    const before = this.refs;
    this.text = text;
    await (this.reading = this.reading.then(() => this.readLatest()));
    return this.refs !== before;
  }

  private async readLatest(): Promise<void> {
    const word = longestWord(this.text);
    if (!word || word === this.word || (this.refs && word.includes(this.word!))) return;
    // The log says why, and the full list follows.
    this.refs = await this.catalog.readRefsWith(word).catch(() => undefined);
    this.word = word;
  }
}
