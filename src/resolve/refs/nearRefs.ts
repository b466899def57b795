// The refs that are like a text: by class of match, then by visit, then newest first whatever their kind.
import type { Start } from '../action';
import type { Candidate } from '../candidate';
import type { Config, Scope } from '../catalog';
import { limitOf } from '../page';
import { fold } from '../search/nameList';
import { type MatchClass, type Reach, type RefTest, matchClasses, passes } from '../search/refMatch';
import type { Relevant } from '../search/subjectIndex';
import { DEFAULT_NAMES, defaultBranch } from './defaultBranch';
import { type RefPosition, copyOfRef, firstPassing, refAt, shownNamespaces, visitedBranches } from './refOrder';
import { startAt } from './refs';
import { guessRemoteBranches } from './remoteBranch';
import { HEADS, originsOf } from './upstream';

const MOST_MATCHES = 30;
/** How many matches of a weak class, such as typos, are listed before Show More. */
const FEW = 5;

type Found = Pick<Candidate, 'match' | 'isPartial' | 'subject'>;

export interface RefMatches {
  readonly matches: readonly (Found & { readonly start: Start })[];
  readonly more: boolean;
}

/** Whether the text asks for a remote's side of a branch. */
function namesRemote(text: string, ref: string, config: Config): boolean {
  const words = fold(text).split(/\s/);
  const names = originsOf(ref, config).map(({ remote }) => fold(remote));
  return names.some((name) => words.some((word) => word === name || word.includes(`${name}/`)));
}

/** `main`, `master` or `trunk`, in a repository that uses another of them or a name of its own. */
function defaultBranchFor(text: string, scope: Scope): string | undefined {
  const name = fold(text).trim();
  if (!DEFAULT_NAMES.includes(name) || scope.local.has(name) || guessRemoteBranches(name, scope).length)
    return undefined;
  const { local, remote } = defaultBranch(scope) ?? {};
  return local ?? remote;
}

type IsWanted = (position: RefPosition, localTest: RefTest | undefined) => boolean;

/** The first `most` that still exist, and are of a kind that is shown. */
function bestOfRelevant(relevant: readonly Relevant[], isWanted: IsWanted, most: number, scope: Scope): RefPosition[] {
  const localTest = {
    holds: (index: number): boolean => relevant.some(({ ref }) => ref === HEADS + scope.local.at(index)!),
  };
  const places: RefPosition[] = [];
  for (const { ref } of relevant) {
    if (places.length === most) break;
    const namespace = shownNamespaces(scope).find(({ prefix, list }) => list !== 'other' && ref.startsWith(prefix));
    const index = namespace && scope[namespace.list].indexOf(ref.slice(namespace.prefix.length));
    if (namespace && index !== undefined && isWanted({ namespace, index }, localTest))
      places.push({ namespace, index });
  }
  return places;
}

/** The best `most` refs of one class. */
function bestOfClass(
  { testFor, only }: MatchClass,
  isWanted: IsWanted,
  most: number,
  visited: ReadonlySet<number>,
  scope: Scope,
): RefPosition[] {
  const namespaces = shownNamespaces(scope).filter(({ list }) => list === (only ?? list));
  const local = namespaces.find(({ list }) => list === 'local');
  const localTest = local && testFor?.(scope.local);
  const recent = [...visited]
    .filter((index) => passes(localTest, index))
    .map((index) => ({ namespace: local!, index }));
  const others = namespaces.flatMap((namespace) => {
    const test = namespace === local ? localTest : testFor?.(scope[namespace.list]);
    if (!test) return [];
    const holds = (index: number): boolean =>
      test.holds(index) && !(namespace === local && visited.has(index)) && isWanted({ namespace, index }, localTest);
    return firstPassing(scope[namespace.list], { ...test, holds }, most, scope).map((index) => ({ namespace, index }));
  });
  const timeOf = ({ namespace, index }: RefPosition): number => scope[namespace.list].index.times[index]!;
  if (!scope.display?.alphabetical) others.sort((a, b) => timeOf(b) - timeOf(a));
  return [...recent.filter((position) => isWanted(position, localTest)), ...others].slice(0, most);
}

/** With `asPlaces`, a remote branch is left out where its local copy matches too, unless the text names the remote. */
export function nearRefs(text: string, scope: Scope, asPlaces = false, reach?: Reach): RefMatches {
  let end = limitOf(scope, MOST_MATCHES);
  const found = new Map<string, Found>();
  const visited = new Set(visitedBranches(scope));
  const standIn = defaultBranchFor(text, scope);
  if (standIn) found.set(standIn, { match: 'name' });

  const isWanted: IsWanted = (position, localTest) => {
    const ref = refAt(position, scope);
    if (found.has(ref) || ref === 'refs/stash') return false;
    if (position.namespace.list === 'local') return true;
    // `git maintenance` keeps a second copy of every remote branch.
    if (scope.symbolic.has(ref) || (ref.startsWith('refs/prefetch/') && !text.includes('prefetch'))) return false;
    const copy = asPlaces ? copyOfRef(ref, scope) : undefined;
    if (copy === undefined || namesRemote(text, ref, scope.config)) return true;
    return !found.has(HEADS + copy) && !passes(localTest, scope.local.indexOf(copy)!);
  };
  let relevant: readonly Relevant[] | undefined;
  const remotes = scope.config.remotes.map(({ name }) => name);
  for (const each of matchClasses(text, remotes, reach)) {
    const { match, isNeeded, has } = each;
    if (found.size > end) break;
    if (isNeeded && !isNeeded([...found.values()].map(({ match }) => match))) continue;
    const isPartial = has === 'some';
    if (scope.page === undefined && (isPartial || match === 'scattered')) end = Math.min(end, found.size + FEW);
    if (has) relevant ??= scope.subjects?.search(text) ?? [];
    // Looking for one match more than fits tells whether Show More is needed.
    const most = end + 1 - found.size;
    // The tip of a branch that has no commit of its own says nothing about it.
    const isOwn: IsWanted = (position, localTest) =>
      isWanted(position, localTest) && !(match === 'subject' && scope.subjects?.unstarted.has(refAt(position, scope)));
    const places = has
      ? bestOfRelevant(
          relevant!.filter((work) => work.has === has),
          isWanted,
          most,
          scope,
        )
      : bestOfClass(each, isOwn, most, visited, scope);
    for (const ref of places.map((position) => refAt(position, scope))) {
      const subject = match === 'subject' ? relevant?.find((work) => work.ref === ref)?.subject : undefined;
      found.set(ref, { match, isPartial, subject });
    }
  }
  const matches = [...found].slice(0, end).map(([ref, fit]) => ({ ...fit, start: startAt(ref, scope) }));
  return { matches, more: found.size > end };
}
