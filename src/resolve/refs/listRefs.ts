// The refs of the empty box: waiting changes, recent branches, then local branches, remote branches and tags.
import type { Config, Scope } from '../catalog';
import { limitOf } from '../page';
import type { RefMatches } from './nearRefs';
import { type RefPosition, copyOfRef, firstPassing, refAt, shownNamespaces, visitedBranches } from './refOrder';
import { startAt } from './refs';

const MOST_RECENT = 10;
/** How many refs of each kind are listed, so that many branches do not hide that there are tags. */
const MOST_LISTED = { local: 15, remote: 10, other: 10, tags: 5 };

/** Whether a refspec stores branches outside `refs/remotes`. If none does, the other refs need not be read. */
function fetchesIntoOtherRefs({ remotes }: Config): boolean {
  return remotes.some(({ refspecs }) =>
    refspecs.some((refspec) => /:refs\/(?!heads\/|remotes\/|tags\/)/.test(refspec)),
  );
}

function leadingBranches(scope: Scope): Set<number> {
  const visited = visitedBranches(scope);
  const waiting = [...scope.waiting].flatMap((name) =>
    name === scope.head.branch ? [] : (scope.local.indexOf(name) ?? []),
  );
  const recent = visited.filter((index) => !waiting.includes(index)).slice(0, MOST_RECENT);
  return new Set([...waiting, ...recent]);
}

/** With `asPlaces`, a remote branch is left out where its local copy is the same place to go. */
export function listRefs(scope: Scope, asPlaces = false): RefMatches {
  const namespaces = shownNamespaces(scope).filter(
    ({ list }) => list !== 'other' || fetchesIntoOtherRefs(scope.config),
  );
  const local = namespaces.find(({ list }) => list === 'local');
  const leading = local ? leadingBranches(scope) : new Set<number>();
  const isListed = (position: RefPosition): boolean => {
    const { list } = position.namespace;
    if (list === 'local') return !leading.has(position.index);
    const ref = refAt(position, scope);
    if (scope.symbolic.has(ref) || (list === 'other' && startAt(ref, scope).kind !== 'remote')) return false;
    return !(asPlaces && local && copyOfRef(ref, scope));
  };
  const rowAt = (position: RefPosition, match: 'recent' | 'listed'): RefMatches['matches'][number] => ({
    start: startAt(refAt(position, scope), scope),
    match,
  });
  const matches = [...leading].map((index) => rowAt({ namespace: local!, index }, 'recent'));
  let more = false;
  for (const namespace of namespaces) {
    const limit = limitOf(scope, MOST_LISTED[namespace.list]);
    const found = firstPassing(
      scope[namespace.list],
      { holds: (index) => isListed({ namespace, index }) },
      limit + 1,
      scope,
    );
    matches.push(...found.slice(0, limit).map((index) => rowAt({ namespace, index }, 'listed')));
    more ||= found.length > limit;
  }
  return { matches, more };
}
