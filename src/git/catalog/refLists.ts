// Makes lists of refs with their tips. A commit never changes, so what is known of one is kept from the list before.
import { NameListBuilder } from '../../resolve/search/nameList';
import { type RefList, RefListBuilder, type Tip } from '../../resolve/search/refList';
import type { Git } from '../git';
import { visitRecords } from '../records';
import { type Pause, inTurns } from '../turns';
import type { Listing } from './refReader';
import { readTips } from './tips';

/** Git reads the next commits while these are being indexed. */
const REFS_PER_PROCESS = 16_384;
const PROCESSES_AHEAD = 2;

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

/** The names and object ids of one kind of ref, as git lists them. */
class Listed {
  readonly names = new NameListBuilder();
  readonly ids: string[] = [];

  constructor(readonly prefix: string) {}
}

/** Gives each ref to the first kind that it fits, and returns the symbolic ones. */
async function sortInto(output: Listing, kinds: readonly Listed[], pause: Pause): Promise<Map<string, string>> {
  const symbolic = new Map<string, string>();
  const sort = (line: string): void => {
    const [id = '', ref = '', target] = line.split(' ');
    const kind = kinds.find(({ prefix }) => ref.startsWith(prefix));
    kind?.names.add(ref.slice(kind.prefix.length));
    kind?.ids.push(id);
    if (target) symbolic.set(ref, target);
  };
  await visitRecords(output, '\n', sort, pause);
  return symbolic;
}

async function withTips(git: Git, { names, ids, prefix }: Listed, pause: Pause, before?: RefList): Promise<RefList> {
  const known = new Map<string, number>();
  const note = (index: number): unknown => before!.index.times[index] && known.set(before!.idAt(index), index);
  await inTurns(before?.size ?? 0, note, pause);
  const parts = Array.from({ length: Math.ceil(ids.length / REFS_PER_PROCESS) }, (_, at) =>
    ids.slice(at * REFS_PER_PROCESS, (at + 1) * REFS_PER_PROCESS),
  );
  const readPart = async (part: readonly string[]): Promise<Map<string, Tip>> => {
    await pause();
    return readTips(
      git,
      [...new Set(part)].filter((id) => !known.has(id)),
    );
  };
  const reading: Promise<Map<string, Tip>>[] = [];
  const startReading = (part: readonly string[] | undefined): void => {
    if (!part) return;
    reading.push(readPart(part));
    // If an earlier part fails, nobody awaits this one, and its failure must not go unhandled.
    reading.at(-1)!.catch(() => undefined);
  };
  parts.slice(0, PROCESSES_AHEAD).forEach(startReading);

  const builder = new RefListBuilder(names.build(), prefix === 'refs/tags/');
  for (const [at, part] of parts.entries()) {
    const tips = await reading.shift()!;
    startReading(parts[at + PROCESSES_AHEAD]);
    const add = (index: number): void => {
      const id = part[index]!;
      builder.add({ id, tip: known.has(id) ? before!.tipAt(known.get(id)!) : tips.get(id) });
    };
    await inTurns(part.length, add, pause);
  }
  await pause();
  const list = builder.build();
  // Without a pause, the first search would lengthen this stretch of blocking work.
  await pause();
  return list;
}

export async function localRefsIn(git: Git, output: Listing, pause: Pause, before?: LocalRefs): Promise<LocalRefs> {
  const branches = new Listed('refs/heads/');
  const symbolic = await sortInto(output, [branches], pause);
  return { local: await withTips(git, branches, pause, before?.local), symbolic };
}

export async function otherRefsIn(git: Git, output: Listing, pause: Pause, before?: OtherRefs): Promise<OtherRefs> {
  const kinds = ['refs/remotes/', 'refs/tags/', 'refs/heads/', 'refs/'].map((prefix) => new Listed(prefix));
  const symbolic = await sortInto(output, kinds, pause);
  const [remote, tags, other] = await Promise.all([
    withTips(git, kinds[0]!, pause, before?.remote),
    withTips(git, kinds[1]!, pause, before?.tags),
    withTips(git, kinds[3]!, pause, before?.other),
  ]);
  return { remote, tags, other, symbolic: new Map([...symbolic].filter(([ref]) => !ref.startsWith('refs/heads/'))) };
}
