import type { Start } from '../action';
import { type Candidate, explain, isMeaning } from '../candidate';
import type { Scene } from '../catalog';
import { listRefs, nearRefs } from '../refs/nearRefs';
import { commitStart, headStart } from '../refs/refs';
import { plainCommand } from '../request';
import type { Resolution } from '../resolve';
import { restoreEffect } from './restoreEffects';
import { explainPaths, restoreMeanings } from './restoreRows';
import { readRevision } from '../refs/revision';

/** Places to restore files from, when the files are already chosen. `history` holds the commits that changed them. */
export async function resolveSource(text: string, history: readonly string[], scene: Scene): Promise<Resolution> {
  const word = text.trim();
  const row = (source: Start | undefined, match: Candidate['match']): Candidate => ({
    match,
    group: source?.kind ?? 'other',
    label: source?.name ?? '',
    effect: restoreEffect(source, [], plainCommand([])),
  });
  const head = headStart(scene);
  const own = word
    ? (await readRevision(word, scene)).commits.map((start) => row(start, 'exact'))
    : [undefined, ...(head ? [head] : []), ...history.map((oid) => commitStart(oid))].map((start) =>
        row(start, 'listed'),
      );
  const { matches, more } = word ? nearRefs(word, scene) : listRefs(scene);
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
  scene: Scene,
): Promise<Resolution> {
  const found = await restoreMeanings(source, paths, plainCommand([]), scene);
  return resolutionOf(found.length ? found : await explainPaths(source, paths, scene), 0);
}

function resolutionOf(candidates: readonly Candidate[], more: number): Resolution {
  const meanings = candidates.filter(isMeaning);
  return { candidates, more, meanings, first: candidates[0], certain: meanings.length === 1 ? meanings[0] : undefined };
}
