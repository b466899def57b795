// The refs that are like a text: by class of match, then by visit, then newest first whatever their kind.
import type { Start } from '../action';
import type { Candidate } from '../candidate';
import type { Config, Scope } from '../catalog';
import { rangeOf } from '../page';
import { fold } from '../search/nameList';
import { type Reach, type RefLikeness, type RefTest, type TestFor, matchClasses, passes } from '../search/refMatch';
import type { Relevant } from '../search/subjectIndex';
import { DEFAULT_NAMES, defaultBranch } from './defaultBranch';
import { type Place, copyOfRef, firstPassing, refAt, shownNamespaces, visitedBranches } from './refOrder';
import { startAt } from './refs';
import { guessRemoteBranches } from './remoteBranch';
import { HEADS, originsOf } from './upstream';

const MOST_MATCHES = 30;
/** Of the weakest classes, until the user asks for all. */
const FEW: Partial<Record<RefLikeness, number>> = { partial: 5, fuzzy: 3 };

export interface RefMatches {
  readonly matches: readonly (Pick<Candidate, 'match' | 'subject'> & { readonly start: Start })[];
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

type IsWanted = (place: Place, localTest: RefTest | undefined) => boolean;

/** The first `most` that still exist, and are of a kind that is shown. */
function bestOfRelevant(relevant: readonly Relevant[], isWanted: IsWanted, most: number, scope: Scope): Place[] {
  const localTest = {
    holds: (index: number): boolean => relevant.some(({ ref }) => ref === HEADS + scope.local.at(index)!),
  };
  const places: Place[] = [];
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
  testFor: TestFor,
  isWanted: IsWanted,
  most: number,
  visited: ReadonlySet<number>,
  scope: Scope,
): Place[] {
  const namespaces = shownNamespaces(scope);
  const local = namespaces.find(({ list }) => list === 'local');
  const localTest = local && testFor(scope.local);
  const recent = [...visited]
    .filter((index) => passes(localTest, index))
    .map((index) => ({ namespace: local!, index }));
  const others = namespaces.flatMap((namespace) => {
    const test = namespace === local ? localTest : testFor(scope[namespace.list]);
    if (!test) return [];
    const holds = (index: number): boolean =>
      test.holds(index) && !(namespace === local && visited.has(index)) && isWanted({ namespace, index }, localTest);
    return firstPassing(scope[namespace.list], { ...test, holds }, most, scope).map((index) => ({ namespace, index }));
  });
  const timeOf = ({ namespace, index }: Place): number => scope[namespace.list].index.times[index]!;
  if (!scope.display?.alphabetical) others.sort((a, b) => timeOf(b) - timeOf(a));
  return [...recent.filter((place) => isWanted(place, localTest)), ...others].slice(0, most);
}

/** With `asPlaces`, a remote branch is left out where its local copy matches too, unless the text names the remote. */
export function nearRefs(text: string, scope: Scope, asPlaces = false, reach?: Reach): RefMatches {
  const { from, to } = rangeOf(scope, MOST_MATCHES);
  const found = new Map<string, Candidate['match']>();
  const likenesses: RefLikeness[] = [];
  const visited = new Set(visitedBranches(scope));
  const standIn = defaultBranchFor(text, scope);
  if (standIn) found.set(standIn, 'default');

  const isWanted: IsWanted = (place, localTest) => {
    const ref = refAt(place, scope);
    if (found.has(ref)) return false;
    if (place.namespace.list === 'local') return true;
    // `git maintenance` keeps a second copy of every remote branch.
    if (scope.symbolic.has(ref) || (ref.startsWith('refs/prefetch/') && !text.includes('prefetch'))) return false;
    const copy = asPlaces ? copyOfRef(ref, scope) : undefined;
    if (copy === undefined || namesRemote(text, ref, scope.config)) return true;
    return !found.has(HEADS + copy) && !passes(localTest, scope.local.indexOf(copy)!);
  };
  let end = to;
  let relevant: readonly Relevant[] | undefined;
  const remotes = scope.config.remotes.map(({ name }) => name);
  for (const { likeness, isNeeded, testFor, has } of matchClasses(text, remotes, reach)) {
    if (found.size > end) break;
    if (isNeeded && !isNeeded(likenesses)) continue;
    if (scope.page === undefined) end = Math.min(end, found.size + (FEW[likeness] ?? to));
    if (has) relevant ??= scope.subjects?.search(text) ?? [];
    // One more than fits tells whether there are more.
    const most = end + 1 - found.size;
    const places = testFor
      ? bestOfClass(testFor, isWanted, most, visited, scope)
      : bestOfRelevant(
          relevant!.filter((each) => each.has === has),
          isWanted,
          most,
          scope,
        );
    for (const place of places) {
      found.set(refAt(place, scope), likeness);
      likenesses.push(likeness);
    }
  }
  const matches = [...found].slice(from, end).map(([ref, match]) => ({
    start: startAt(ref, scope),
    match,
    subject: ['commit', 'mentioned', 'partial'].includes(match)
      ? relevant?.find((each) => each.ref === ref)?.subject
      : undefined,
  }));
  return { matches, more: found.size > end };
}
