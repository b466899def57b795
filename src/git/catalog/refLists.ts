// Reads refs with their tips. A commit never changes, so what is known of one is kept from the list before.
import { createHash } from 'node:crypto';
import { NameListBuilder } from '../../resolve/search/nameList';
import { type RefList, RefListBuilder, type Tip } from '../../resolve/search/refList';
import type { Git } from '../git';
import { visitRecords } from '../records';
import type { Output } from '../runner';
import { awaitTurn, inTurns } from '../turns';
import { readTips } from './tips';

/** Git reads the next commits while these are being indexed. */
const REFS_PER_PROCESS = 16_384;
const PROCESSES_AHEAD = 2;
/** Such a word is the same in a pattern as in a name. */
const PLAIN_WORD = /[a-z\d]{3,40}/gi;

export interface LocalRefs {
  readonly local: RefList;
  readonly symbolic: ReadonlyMap<string, string>;
}

export interface OtherRefs {
  readonly remote: RefList;
  readonly tags: RefList;
  readonly other: RefList;
  readonly symbolic: ReadonlyMap<string, string>;
}

/** Git's list of refs, a line each. */
type Listing = Pick<Output, 'chunks'>;

/** The names and object ids of one kind of ref, as git lists them. */
class Listed {
  readonly names = new NameListBuilder();
  readonly ids: string[] = [];

  constructor(readonly prefix: string) {}
}

/** Gives each ref to the first kind that it fits, and returns the symbolic ones. */
async function sortInto(output: Listing, kinds: readonly Listed[]): Promise<Map<string, string>> {
  const symbolic = new Map<string, string>();
  await visitRecords(output, '\n', (line) => {
    const [id = '', ref = '', target] = line.split(' ');
    const kind = kinds.find(({ prefix }) => ref.startsWith(prefix));
    kind?.names.add(ref.slice(kind.prefix.length));
    kind?.ids.push(id);
    if (target) symbolic.set(ref, target);
  });
  return symbolic;
}

async function withTips(git: Git, { names, ids, prefix }: Listed, before: RefList | undefined): Promise<RefList> {
  const known = new Map<string, number>();
  await inTurns(before?.size ?? 0, (index) => before!.index.times[index] && known.set(before!.idAt(index), index));
  const parts = Array.from({ length: Math.ceil(ids.length / REFS_PER_PROCESS) }, (_, at) =>
    ids.slice(at * REFS_PER_PROCESS, (at + 1) * REFS_PER_PROCESS),
  );
  const readPart = async (part: readonly string[]): Promise<Map<string, Tip>> => {
    await awaitTurn();
    return readTips(
      git,
      [...new Set(part)].filter((id) => !known.has(id)),
    );
  };
  const reading: Promise<Map<string, Tip>>[] = [];
  const startReading = (part: readonly string[] | undefined): void => {
    if (!part) return;
    reading.push(readPart(part));
    // It is awaited in its turn, unless an earlier part fails.
    reading.at(-1)!.catch(() => undefined);
  };
  parts.slice(0, PROCESSES_AHEAD).forEach(startReading);

  const builder = new RefListBuilder(names.build(), prefix === 'refs/tags/');
  for (const [at, part] of parts.entries()) {
    const tips = await reading.shift()!;
    startReading(parts[at + PROCESSES_AHEAD]);
    await inTurns(part.length, (index) => {
      const id = part[index]!;
      builder.add({ id, tip: known.has(id) ? before!.tipAt(known.get(id)!) : tips.get(id) });
    });
  }
  await awaitTurn();
  const list = builder.build();
  // The first search follows at once, and would add to this block.
  await awaitTurn();
  return list;
}

async function digestOf({ chunks }: Listing): Promise<string> {
  const hash = createHash('sha1');
  await inTurns(chunks.length, (at) => hash.update(chunks[at]!));
  return hash.digest('hex');
}

/** Undefined where they are too many for one process. */
function linesWith(word: string, { chunks }: Listing): Listing | undefined {
  const text = Buffer.concat(chunks).toString('latin1');
  const pattern = new RegExp(`${word}[^\\n]*\\n`, 'gi');
  const lines: Buffer[] = [];
  for (const { 0: rest, index } of text.matchAll(pattern)) {
    const line = text.slice(text.lastIndexOf('\n', index) + 1, index + rest.length);
    if (lines.push(Buffer.from(line, 'latin1')) === REFS_PER_PROCESS) return undefined;
  }
  return { chunks: lines };
}

export class RefReader<T> {
  private last?: { readonly digest: string; readonly value: T };
  /** That of the read under way. */
  private listing?: Promise<Listing>;
  /** The user is waiting for these few refs, so the others make way. */
  private ahead?: Promise<unknown>;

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
    this.ahead = reading.catch(() => undefined);
    return reading;
  }

  private list(): Promise<Listing> {
    return this.git.run(['for-each-ref', '--format=%(objectname) %(refname) %(symref)', ...this.patterns]);
  }
}

async function localRefsIn(git: Git, output: Listing, before?: LocalRefs): Promise<LocalRefs> {
  const branches = new Listed('refs/heads/');
  const symbolic = await sortInto(output, [branches]);
  return { local: await withTips(git, branches, before?.local), symbolic };
}

async function otherRefsIn(git: Git, output: Listing, before?: OtherRefs): Promise<OtherRefs> {
  const kinds = ['refs/remotes/', 'refs/tags/', 'refs/heads/', 'refs/'].map((prefix) => new Listed(prefix));
  const symbolic = await sortInto(output, kinds);
  const [remote, tags, other] = await Promise.all([
    withTips(git, kinds[0]!, before?.remote),
    withTips(git, kinds[1]!, before?.tags),
    withTips(git, kinds[3]!, before?.other),
  ]);
  return { remote, tags, other, symbolic: new Map([...symbolic].filter(([ref]) => !ref.startsWith('refs/heads/'))) };
}

export function localRefReader(git: Git): RefReader<LocalRefs> {
  return new RefReader(git, ['refs/heads/'], localRefsIn);
}

export function otherRefReader(git: Git): RefReader<OtherRefs> {
  return new RefReader(git, [], otherRefsIn);
}
