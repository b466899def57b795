import type { Start } from '../action';
import { type Candidate, type Rows, explain, rows } from '../candidate';
import type { Scene } from '../catalog';
import { fold } from '../search/nameList';
import { type FileSource, type PathReading, fromRoot, literalPath, readPath } from './paths';
import type { Problem } from '../problem';
import type { Command } from '../request';
import { indexRows, restoreEffect, restoreRow, revisionRows } from './restoreEffects';
import { type Hit, search } from '../search/search';
import { quote } from '../parse/words';

const MOST_MATCHES = 20;

async function sourceFiles(source: Start | undefined, scene: Scene): Promise<FileSource> {
  return source ? { files: await scene.lookup.filesAt(source.rev), rev: source.rev } : { files: scene.files };
}

/** Stops at the first word that is no path, as each may cost a process. */
async function readEach(
  words: readonly string[],
  bases: readonly string[],
  sources: readonly FileSource[],
  scene: Scene,
): Promise<PathReading[] | undefined> {
  const paths: PathReading[] = [];
  for (const word of words) {
    let path: PathReading | undefined;
    for (const base of bases) path ??= await readPath(word, base, sources, scene);
    if (!path) return undefined;
    paths.push(path);
  }
  return paths;
}

/** The ways to read all the words: from the workspace folder, from the root, or failing those some from each. */
async function readAll(
  words: readonly string[],
  sources: readonly FileSource[],
  scene: Scene,
): Promise<PathReading[][]> {
  const bases = [...new Set([scene.folder, ''])];
  const readings = await Promise.all(bases.map((base) => readEach(words, [base], sources, scene)));
  if (bases.length > 1 && !readings.some(Boolean)) readings.push(await readEach(words, bases, sources, scene));
  return readings.filter((paths) => paths !== undefined);
}

/** The exact readings of words as paths in `source`, or in the index. */
export async function restoreMeanings(
  source: Start | undefined,
  words: readonly string[],
  command: Command,
  scene: Scene,
): Promise<Candidate[]> {
  const from = await sourceFiles(source, scene);
  const readings = await readAll(words, [from], scene);
  if (!source) return readings.flatMap((paths) => indexRows(paths, command, scene, 'exact'));

  // A path that the revision lacks can only be restored by removing it, which git does when there is no overlay.
  const withRemovable = (): Promise<PathReading[][]> => readAll(words, [from, { files: scene.files }], scene);
  if (readings[0]) {
    const meant = restoreEffect(source, readings[0], command).overlay ? readings : await withRemovable();
    return (await Promise.all(meant.map((paths) => revisionRows(source, paths, command, scene)))).flat();
  }
  const removable = await withRemovable();
  return Promise.all(
    removable.map(async (paths) => {
      const effect = restoreEffect(source, paths, command);
      const row = restoreRow(paths, { ...effect, overlay: false }, effect.overlay ? 'offer' : 'exact');
      return { ...row, addedSince: await scene.lookup.countAddedSince(source.rev, effect.pathspecs) };
    }),
  );
}

/** The folder in which a hit's match ends, unless it ends in the file's own name. */
function matchedFolder({ name }: Hit, query: string): { path: string; whole: boolean } | undefined {
  const folded = fold(name);
  const at = query ? folded.indexOf(query) : -1;
  const end = at < 0 ? -1 : folded.indexOf('/', at + query.length);
  if (end < 0) return undefined;
  const depth = folded.slice(0, end).split('/').length;
  return { path: name.split('/').slice(0, depth).join('/'), whole: at === 0 && end === query.length };
}

/** Completes the last word with files and folders like it. */
export async function nearRestoreRows(
  source: Start | undefined,
  words: readonly string[],
  command: Command,
  scene: Scene,
): Promise<Rows> {
  const from = await sourceFiles(source, scene);
  const [earlier] = await readAll(words.slice(0, -1), [from], scene);
  const typed = (words.at(-1) ?? '').replaceAll('\\', '/');
  const query = fromRoot(typed, '', scene);
  if (!earlier || query === undefined) return rows([]);

  const { hits, total } = search(from.files, query, MOST_MATCHES, 1);
  const found = new Map<string, { path: PathReading; match: Candidate['match'] }>();
  for (const hit of hits) {
    const folder = matchedFolder(hit, fold(query));
    if (folder)
      found.set(folder.path, {
        path: literalPath(folder.path, 'folder'),
        match: folder.whole ? 'spelling' : hit.likeness,
      });
    found.set(hit.name, { path: literalPath(hit.name, 'file'), match: hit.likeness });
  }
  const candidates = [...found.values()].flatMap(({ path, match }) => {
    const paths = [...earlier, path];
    const own = source
      ? [restoreRow(paths, restoreEffect(source, paths, command), match)]
      : indexRows(paths, command, scene, match);
    return own.map((row) => ({ ...row, completion: `${command.lead}${quote(path.label)} ` }));
  });
  return rows(candidates, total - hits.length);
}

/** Names the first word that is no path. */
export async function explainPaths(
  source: Start | undefined,
  words: readonly string[],
  scene: Scene,
): Promise<Candidate[]> {
  const from = await sourceFiles(source, scene);
  for (const name of words) {
    if ((await readAll([name], [from], scene)).length) continue;
    const outside = fromRoot(name.replaceAll('\\', '/'), '', scene) === undefined;
    const problem: Problem = outside
      ? { kind: 'outsideRepository', name }
      : { kind: 'noSuchPath', name, source: source?.name };
    return [explain(problem)];
  }
  return [];
}
