// Which refs the box lists, and in what order.
import type { Catalog, Config, Display, Scope } from '../catalog';
import { hasBit, listBits } from '../search/gramTable';
import type { RefList } from '../search/refList';
import type { RefTest } from '../search/refMatch';
import { NAMESPACES, type Namespace, startAt } from './refs';
import { localCopyOf, remoteBranchesAt } from './remoteBranch';
import { upstreamRef } from './upstream';

const EVERYTHING: Display = { kinds: ['local', 'remote', 'tags'], alphabetical: false, details: true };
/** Up to this many possible matches, sorting them is quicker than walking through all refs in order. */
const MOST_SORTED = 2000;

/** A ref, by its position in one of the catalog's lists. */
export interface RefPosition {
  readonly namespace: Namespace;
  readonly index: number;
}

export function refAt({ namespace: { prefix, list }, index }: RefPosition, catalog: Catalog): string {
  return prefix + catalog[list].at(index)!;
}

/** The kinds of ref that the user wants listed, in their order. Other refs can hold remote branches. */
export function shownNamespaces({ display = EVERYTHING }: Scope): Namespace[] {
  return display.kinds.flatMap((kind) =>
    NAMESPACES.filter(({ list }) => list === kind || (list === 'other' && kind === 'remote')),
  );
}

/** The indexes of the local branches that HEAD has been on, latest first. */
export function visitedBranches({ visits, head, local }: Catalog): number[] {
  return [...new Set(visits)].flatMap((name) => (name === head.branch ? [] : (local.indexOf(name) ?? [])));
}

/** The first `most` refs of a list that pass: newest first, or by name if the user prefers. */
export function firstPassing(list: RefList, { bits, holds }: RefTest, most: number, { display }: Scope): number[] {
  const { newestFirst, places } = list.index;
  const few = bits && listBits(bits, MOST_SORTED);
  const byDate = few
    ? Uint32Array.from(few, (index) => places[index]!)
        .sort()
        .map((position) => newestFirst[position]!)
    : newestFirst;
  const order = display?.alphabetical ? few : byDate;
  const found: number[] = [];
  for (let position = 0; position < (order?.length ?? list.size) && found.length < most; position++) {
    const index = order ? order[position]! : position;
    if ((!bits || hasBit(bits, index)) && holds(index)) found.push(index);
  }
  return found;
}

/** The local copy of a remote's branch, whose row stands for both. */
export function copyOfRef(ref: string, catalog: Catalog): string | undefined {
  if (!trackedRefs(catalog.config).has(ref)) return undefined;
  const copies = remoteBranchesAt(startAt(ref, catalog), catalog.config).map((branch) => localCopyOf(branch, catalog));
  return copies.find(Boolean);
}

const tracked = new WeakMap<Config, ReadonlySet<string | undefined>>();

function trackedRefs(config: Config): ReadonlySet<string | undefined> {
  if (!tracked.has(config)) {
    tracked.set(config, new Set([...config.tracking.keys()].map((branch) => upstreamRef(branch, config))));
  }
  return tracked.get(config)!;
}
