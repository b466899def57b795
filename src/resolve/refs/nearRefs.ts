// The refs that are like a text, and those of the empty box.
import type { Start } from '../action';
import type { Candidate } from '../candidate';
import type { Catalog } from '../catalog';
import { NameList } from '../search/nameList';
import { LIKENESS, bestOf, search } from '../search/search';
import { NAMESPACES, startAt } from './refs';
import { HEADS } from './upstream';

const MOST_MATCHES = 40;
const MOST_RECENT = 10;
const MOST_LISTED = 50;
/** Kept free for each later kind of ref, so that many branches do not hide that there are tags. */
const LEAST_OF_A_KIND = 5;

export interface RefMatches {
  readonly matches: readonly { readonly start: Start; readonly match: Candidate['match'] }[];
  readonly more: number;
}

function recentBranches(catalog: Catalog): string[] {
  return [...new Set(catalog.visits)].filter((name) => name !== catalog.head.branch && catalog.local.has(name));
}

/** What an empty box shows: recent branches, then local ones, remote ones and tags. */
export function listRefs(catalog: Catalog): RefMatches {
  const recent = recentBranches(catalog).slice(0, MOST_RECENT);
  const seen = new Set(recent.map((name) => HEADS + name));
  const matches: RefMatches['matches'][number][] = [...seen].map((ref) => ({
    start: startAt(ref, catalog),
    match: 'recent',
  }));
  let total = 0;
  const reserved = NAMESPACES.map(({ list }) => Math.min(catalog[list].size, LEAST_OF_A_KIND));
  let spare = MOST_LISTED - reserved.reduce((sum, each) => sum + each);
  for (const [index, { prefix, list }] of NAMESPACES.entries()) {
    const extra = Math.min(spare, catalog[list].size - reserved[index]!);
    spare -= extra;
    const refs = catalog[list].first(reserved[index]! + extra).map((name) => prefix + name);
    const starts = refs.filter((ref) => !seen.has(ref)).map((ref) => startAt(ref, catalog));
    const shown = starts.filter((start) => start.kind !== 'ref');
    matches.push(...shown.map((start) => ({ start, match: 'listed' as const })));
    total += (list === 'other' && !shown.length ? starts.length : catalog[list].size) - (starts.length - shown.length);
  }
  return { matches, more: total - matches.length };
}

/** Refs like `text`: by likeness, then recently visited, then local, remote and tags. */
export function nearRefs(text: string, catalog: Catalog): RefMatches {
  const recent = recentBranches(catalog);
  const recency = new Map(recent.map((name, index) => [HEADS + name, index]));
  const likeness = new Map(
    search(NameList.of(recent), text, MOST_MATCHES).hits.map((hit) => [HEADS + hit.name, hit.likeness]),
  );
  let total = 0;
  for (const { prefix, list } of NAMESPACES) {
    const found = search(catalog[list], text, MOST_MATCHES);
    total += found.total;
    for (const hit of found.hits) {
      if (catalog.symbolic.has(prefix + hit.name)) total--;
      else likeness.set(prefix + hit.name, hit.likeness);
    }
  }
  const visited = (ref: string): number => recency.get(ref) ?? recent.length;
  const ranked = [...likeness]
    .map(([ref, like]) => ({ ref, likeness: like }))
    .sort((a, b) => LIKENESS.indexOf(a.likeness) - LIKENESS.indexOf(b.likeness) || visited(a.ref) - visited(b.ref));
  const matches = bestOf(ranked, MOST_MATCHES).map((hit) => ({
    start: startAt(hit.ref, catalog),
    match: hit.likeness,
  }));
  return { matches, more: Math.max(0, total - matches.length) };
}
