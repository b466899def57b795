// The refs of the empty box: waiting changes, recent branches, then local branches, remote branches and tags.
import type { Candidate } from '../candidate';
import type { Config, Scope } from '../catalog';
import { rangeOf } from '../page';
import type { RefMatches } from './nearRefs';
import { type Place, copyOfRef, firstPassing, refAt, shownNamespaces, visitedBranches } from './refOrder';
import { startAt } from './refs';

const MOST_RECENT = 10;
const MOST_LISTED = 30;
/** Kept free for each later kind of ref, so that many branches do not hide that there are tags. */
const LEAST_OF_A_KIND = 5;

/** Whether a refspec stores branches outside `refs/remotes`. If none does, the other refs need not be read. */
function fetchesIntoOtherRefs({ remotes }: Config): boolean {
  return remotes.some(({ refspecs }) =>
    refspecs.some((refspec) => /:refs\/(?!heads\/|remotes\/|tags\/)/.test(refspec)),
  );
}

function leadingBranches(scope: Scope): Map<number, Candidate['match']> {
  const visited = visitedBranches(scope);
  const waiting = [...scope.waiting].flatMap((name) =>
    name === scope.head.branch ? [] : (scope.local.indexOf(name) ?? []),
  );
  const recent = visited.filter((index) => !waiting.includes(index)).slice(0, MOST_RECENT);
  return new Map<number, Candidate['match']>([
    ...waiting.map((index) => [index, 'waiting'] as const),
    ...recent.map((index) => [index, 'recent'] as const),
  ]);
}

/** How many of each kind fit: the earlier kinds get what the later ones can spare. */
function shares(sizes: readonly number[]): number[] {
  const reserved = sizes.map((size) => Math.min(size, LEAST_OF_A_KIND));
  let spare = MOST_LISTED - reserved.reduce((sum, each) => sum + each, 0);
  return sizes.map((size, at) => {
    const extra = Math.min(spare, size - reserved[at]!);
    spare -= extra;
    return reserved[at]! + extra;
  });
}

/** With `asPlaces`, a remote branch is left out where its local copy is the same place to go. */
export function listRefs(scope: Scope, asPlaces = false): RefMatches {
  const { from, to } = rangeOf(scope, MOST_LISTED);
  const namespaces = shownNamespaces(scope).filter(
    ({ list }) => list !== 'other' || fetchesIntoOtherRefs(scope.config),
  );
  const local = namespaces.find(({ list }) => list === 'local');
  const leading = local ? leadingBranches(scope) : new Map<number, Candidate['match']>();
  const isListed = (place: Place): boolean => {
    const { list } = place.namespace;
    if (list === 'local') return !leading.has(place.index);
    const ref = refAt(place, scope);
    if (scope.symbolic.has(ref) || (list === 'other' && startAt(ref, scope).kind !== 'remote')) return false;
    return !(asPlaces && local && copyOfRef(ref, scope));
  };
  const kinds = namespaces.map((namespace) =>
    firstPassing(scope[namespace.list], { holds: (index) => isListed({ namespace, index }) }, to + 1, scope).map(
      (index) => ({
        namespace,
        index,
      }),
    ),
  );
  const sizes = kinds.map(({ length }) => length);
  const counts = scope.page === undefined ? shares(sizes) : sizes;
  const all = [
    ...[...leading.keys()].map((index) => ({ namespace: local!, index })),
    ...kinds.flatMap((places, at) => places.slice(0, counts[at])),
  ];
  const matches = (scope.page === undefined ? all : all.slice(from, to)).map((place) => ({
    start: startAt(refAt(place, scope), scope),
    match: (place.namespace === local ? leading.get(place.index) : undefined) ?? 'listed',
  }));
  return { matches, more: scope.page === undefined ? sizes.some((size, at) => size > counts[at]!) : all.length > to };
}
