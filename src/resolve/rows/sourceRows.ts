// The rows of "Restore from…", where the files are chosen before their source.
import type { Start } from '../action';
import { type Candidate, type Resolution, explain, isMeaning } from '../candidate';
import type { Scope } from '../catalog';
import { listRefs } from '../refs/listRefs';
import { nearRefs } from '../refs/nearRefs';
import { commitStart, headStart } from '../refs/refs';
import { readRevision } from '../refs/revision';
import { plainCommand } from '../command';
import { explainPaths, restoreEffect, restoreMeanings } from './restoreRows';

/** Places to restore files from, when the files are already chosen. `history` holds the commits that changed them. */
export async function resolveSource(text: string, history: readonly string[], scope: Scope): Promise<Resolution> {
  const word = text.trim();
  const row = (source: Start | undefined, match: Candidate['match']): Candidate => ({
    match,
    group: source?.kind ?? 'other',
    label: source?.name ?? '',
    effect: restoreEffect(source, [], plainCommand()),
  });
  const head = headStart(scope);
  const own = word
    ? (await readRevision(word, scope)).commits.map((start) => row(start, 'exact'))
    : [undefined, ...(head ? [head] : []), ...history.map((oid) => commitStart(oid))].map((start) =>
        row(start, 'listed'),
      );
  const { matches, more } = word ? nearRefs(word, scope) : listRefs(scope);
  const near = matches.filter(
    ({ start }) => !own.some(({ label, group }) => label === start.name && group === start.kind),
  );
  const found = [...own, ...near.map(({ start, match }) => row(start, match))];
  return resolutionOf(found.length ? found : [explain({ kind: 'noSuchRevision', name: word })], more);
}

/** The ways to restore chosen files from a chosen source. */
export async function resolveRestore(
  source: Start | undefined,
  paths: readonly string[],
  scope: Scope,
): Promise<Resolution> {
  const found = await restoreMeanings(source, paths, plainCommand(), scope);
  return resolutionOf(found.length ? found : await explainPaths(source, paths, scope), false);
}

function resolutionOf(candidates: readonly Candidate[], more: boolean): Resolution {
  const meanings = candidates.filter(isMeaning);
  const first = candidates.find(({ match }) => match !== 'fuzzy');
  return { candidates, more, meanings, first, certain: meanings.length === 1 ? meanings[0] : undefined };
}
