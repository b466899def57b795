// The refs that are like a text: by class of match, then by visit, then newest first whatever their kind.
import type { Start } from '../action';
import type { Candidate } from '../candidate';
import type { Config, Scope } from '../catalog';
import { rangeOf } from '../page';
import { fold } from '../search/nameList';
import { type MatchClass, type RefLikeness, type RefTest, matchClasses, passes } from '../search/refMatch';
import { DEFAULT_NAMES, defaultBranch } from './defaultBranch';
import { type Place, copyOfRef, firstPassing, refAt, shownNamespaces, visitedBranches } from './refOrder';
import { startAt } from './refs';
import { guessRemoteBranches } from './remoteBranch';
import { HEADS, originsOf } from './upstream';

const MOST_MATCHES = 30;
const MOST_SCATTERED = 3;

export interface RefMatches {
  readonly matches: readonly { readonly start: Start; readonly match: Candidate['match'] }[];
  readonly more: boolean;
}

/** Whether the text asks for a remote's side of a branch. */
export function namesRemote(text: string, ref: string, config: Config): boolean {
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

/** The best `most` refs of one class. */
function bestOfClass(
  { testFor }: MatchClass,
  isWanted: (place: Place, localTest: RefTest | undefined) => boolean,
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
export function nearRefs(text: string, scope: Scope, asPlaces = false): RefMatches {
  const { from, to } = rangeOf(scope, MOST_MATCHES);
  const found = new Map<string, Candidate['match']>();
  const likenesses: RefLikeness[] = [];
  const visited = new Set(visitedBranches(scope));
  const standIn = defaultBranchFor(text, scope);
  if (standIn) found.set(standIn, 'default');

  const isWanted = (place: Place, localTest: RefTest | undefined): boolean => {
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
  for (const matchClass of matchClasses(
    text,
    scope.config.remotes.map(({ name }) => name),
  )) {
    const { likeness, isNeeded } = matchClass;
    if (found.size > end) break;
    if (isNeeded && !isNeeded(likenesses)) continue;
    if (likeness === 'fuzzy' && scope.page === undefined) end = found.size + MOST_SCATTERED;
    // One more than fits tells whether there are more.
    for (const place of bestOfClass(matchClass, isWanted, end + 1 - found.size, visited, scope)) {
      found.set(refAt(place, scope), likeness);
      likenesses.push(likeness);
    }
  }
  const matches = [...found].slice(from, end).map(([ref, match]) => ({ start: startAt(ref, scope), match }));
  return { matches, more: found.size > end };
}
