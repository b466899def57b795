// The refs of one kind, with the commit at each tip, indexed for search and ordered newest first.
import { SEPARATOR } from './characterMasks';
import { GramTable } from './gramTable';
import { BLOCK_SIZE, type Block, NameList, NameListBuilder, fold, nameIn, startsOf } from './nameList';
import { versionOf } from './versionOrder';
import { withCapitals } from './wordStarts';

/** The commit that a ref leads to. */
export interface Tip {
  readonly oid: string;
  /** When it was committed, in seconds since 1970. */
  readonly time: number;
  readonly author: string;
  readonly subject: string;
}

/** What a ref holds: `id` is a commit, or a tag object. A ref to a tree or a missing object has no tip. */
interface Target {
  readonly id: string;
  readonly tip?: Tip;
}

type Texts = Pick<Block, 'text' | 'starts'>;

const LATEST_TIME = 2 ** 32 - 1;
/** Shorter words are one typo away from too many others. */
const LONG_WORD = /\p{L}{4,}/gu;

function pack(texts: readonly string[]): Texts {
  const text = [...texts, ''].join(SEPARATOR);
  return { text, starts: startsOf(text, texts.length) };
}

function textAt(blocks: readonly Texts[], index: number): string {
  return nameIn(blocks[Math.floor(index / BLOCK_SIZE)]!, index % BLOCK_SIZE);
}

function recordOf({ id, tip }: Target): string {
  return tip
    ? [id, tip.oid === id ? '' : tip.oid, tip.time, tip.author.replaceAll('\t', ' '), tip.subject].join('\t')
    : id;
}

interface RefIndex {
  readonly records: readonly Texts[];
  /** Each tip's author and subject, folded. */
  readonly tipTexts: readonly Texts[];
  readonly nameGrams: GramTable;
  readonly tipGrams: GramTable;
  /** The refs' indexes, newest first; each one's position among those, and the time that it is ranked by. */
  readonly newestFirst: Uint32Array;
  readonly places: Uint32Array;
  readonly times: Uint32Array;
  /** The distinct words of the names, in no order. */
  readonly vocabulary: readonly Block[];
}

export class RefList extends NameList {
  constructor(
    names: NameList,
    readonly index: RefIndex,
  ) {
    super(names.blocks);
  }

  static override of(names: Iterable<string>, tips: ReadonlyMap<string, Tip> = new Map(), areTags = false): RefList {
    const list = NameList.of(names);
    const builder = new RefListBuilder(list, areTags);
    for (const name of list.first(list.size)) builder.add({ id: tips.get(name)?.oid ?? '', tip: tips.get(name) });
    return builder.build();
  }

  foldedAt(index: number): string {
    const { folded, foldedStarts } = this.blocks[Math.floor(index / BLOCK_SIZE)]!;
    return folded.slice(foldedStarts[index % BLOCK_SIZE], foldedStarts[(index % BLOCK_SIZE) + 1]! - 1);
  }

  tipTextAt(index: number): string {
    return textAt(this.index.tipTexts, index);
  }

  idAt(index: number): string {
    return textAt(this.index.records, index).split('\t', 1)[0]!;
  }

  tipAt(index: number): Tip | undefined {
    const [id = '', oid, time, author = '', ...subject] = textAt(this.index.records, index).split('\t');
    return time === undefined ? undefined : { oid: oid || id, time: Number(time), author, subject: subject.join('\t') };
  }

  tipOf(name: string): Tip | undefined {
    const index = this.indexOf(name);
    return index === undefined ? undefined : this.tipAt(index);
  }
}

/** Takes the target of each name, in the names' order. No step is long, so a caller can pause between them. */
export class RefListBuilder {
  private readonly records: Texts[] = [];
  private readonly tipTexts: Texts[] = [];
  private readonly nameGrams: GramTable;
  private readonly tipGrams: GramTable;
  private readonly times: Uint32Array;
  private readonly words = new Set<string>();
  private readonly vocabulary = new NameListBuilder();
  private readonly series = new Map<string, { index: number; key: string }[]>();
  private pending: { record: string; tipText: string }[] = [];
  private count = 0;

  constructor(
    private readonly names: NameList,
    private readonly areTags: boolean,
  ) {
    this.nameGrams = new GramTable(names.size);
    this.tipGrams = new GramTable(names.size);
    this.times = new Uint32Array(names.size);
  }

  add(target: Target): void {
    const { tip } = target;
    const index = this.count++;
    const name = this.names.at(index)!;
    const folded = fold(name);
    const tipText = tip ? fold(`${tip.author} ${tip.subject}`) : '';
    this.nameGrams.add(folded, withCapitals(name, folded));
    this.tipGrams.add(tipText);
    this.times[index] = Math.min(Math.max(tip?.time ?? 0, 0), LATEST_TIME);
    if (this.areTags) this.noteVersion(name, index);
    if (this.pending.push({ record: recordOf(target), tipText }) === BLOCK_SIZE) this.flush();
  }

  build(): RefList {
    this.flush();
    const { names, records, tipTexts, nameGrams, tipGrams } = this;
    const vocabulary = this.vocabulary.build().blocks;
    return new RefList(names, { records, tipTexts, nameGrams, tipGrams, vocabulary, ...this.order() });
  }

  private noteVersion(name: string, index: number): void {
    const version = versionOf(name);
    if (!version) return;
    if (!this.series.has(version.series)) this.series.set(version.series, []);
    this.series.get(version.series)!.push({ index, key: version.key });
  }

  private flush(): void {
    if (!this.pending.length) return;
    for (const word of this.names.blocks[this.records.length]!.folded.match(LONG_WORD) ?? []) {
      if (!this.words.has(word)) this.vocabulary.add(word);
      this.words.add(word);
    }
    this.records.push(pack(this.pending.map(({ record }) => record)));
    this.tipTexts.push(pack(this.pending.map(({ tipText }) => tipText)));
    this.pending = [];
  }

  /** Orders refs by date. Tags of one series then swap their positions among themselves, so that `v1.10` precedes a later backport `v1.9.1`. */
  private order(): Pick<RefIndex, 'newestFirst' | 'places' | 'times'> {
    const { size } = this.names;
    // Age and index in one number, because sorting numbers natively is many times faster than with a comparator.
    const keys = new Float64Array(size);
    for (let index = 0; index < size; index++) keys[index] = (LATEST_TIME - this.times[index]!) * size + index;
    keys.sort();
    const newestFirst = new Uint32Array(size);
    const places = new Uint32Array(size);
    for (let place = 0; place < size; place++) places[(newestFirst[place] = keys[place]! % size)] = place;

    const times = this.times.slice();
    for (const tags of this.series.values()) {
      tags.sort((a, b) => (a.key < b.key ? 1 : a.key > b.key ? -1 : 0));
      const held = Uint32Array.from(tags, ({ index }) => places[index]!).sort();
      held.forEach((place, at) => {
        times[tags[at]!.index] = this.times[newestFirst[place]!]!;
        places[(newestFirst[place] = tags[at]!.index)] = place;
      });
    }
    return { newestFirst, places, times };
  }
}
