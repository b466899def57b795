// The rows that restore files, from the index or from a revision.
import type { Restore, Start } from '../action';
import { type Candidate, type Match, type Rows, explain, rows } from '../candidate';
import type { Scope } from '../catalog';
import { limitOf } from '../page';
import { quote } from '../parse/words';
import type { Problem } from '../problem';
import type { Command } from '../command';
import { endingMatcher } from '../search/looseMatch';
import { NameList, fold } from '../search/nameList';
import { findNames, search } from '../search/search';
import { type FileSource, type FoundPath, endsInName, fromRoot, literalPath, readPath } from './paths';

/** The restore that git would do for this command. */
export function restoreEffect(source: Start | undefined, paths: readonly FoundPath[], command: Command): Restore {
  const { ours, theirs, merge, conflictStyle, patch = false, overlay, staged = false, worktree } = command.options;
  const isRestore = command.verb === 'restore';
  const side = ours ? 'ours' : theirs ? 'theirs' : merge || conflictStyle ? 'conflict' : undefined;
  return {
    kind: 'restore',
    source,
    pathspecs: paths.map((path) => path.pathspec),
    staged: isRestore ? staged : source !== undefined,
    worktree: isRestore ? (worktree ?? !staged) : true,
    overlay: overlay ?? (!isRestore && !patch),
    patch,
    side: source ? undefined : side,
    conflictStyle,
  };
}

export function restoreRow(paths: readonly FoundPath[], effect: Restore, match: Match): Candidate {
  const label = paths.map((path) => path.label).join(', ');
  return { match, group: paths.length === 1 ? paths[0]!.kind : 'paths', label, effect };
}

function holdsConflict({ kind, label }: FoundPath, { conflicts }: Scope): boolean {
  if (kind === 'paths') return conflicts.size > 0;
  return conflicts.has(label) || conflicts.firstUnder(label === '.' ? '' : label) !== undefined;
}

/** The rows for paths taken from the index: one, or one per way to settle a conflict. */
function indexRows(paths: readonly FoundPath[], command: Command, scope: Scope, match: Match): Candidate[] {
  const effect = restoreEffect(undefined, paths, command);
  const plain = restoreRow(paths, effect, match);
  if (effect.side || effect.patch || command.options.force || !paths.some((path) => holdsConflict(path, scope)))
    return [plain];
  const sides = (['ours', 'theirs', 'conflict'] as const).map((side) => restoreRow(paths, { ...effect, side }, match));
  return plain.group === 'file' ? sides : [plain, ...sides];
}

/** The rows for paths taken from a revision: two, when files added since could be kept or removed. */
async function revisionRows(
  source: Start,
  paths: readonly FoundPath[],
  command: Command,
  scope: Scope,
): Promise<Candidate[]> {
  const effect = restoreEffect(source, paths, command);
  const row = restoreRow(paths, effect, 'exact');
  const addedSince =
    row.group === 'file' || effect.patch ? 0 : await scope.lookup.countAddedSince(source.rev, effect.pathspecs);
  if (addedSince === 0) return [row];
  const other = { ...row, effect: { ...effect, overlay: !effect.overlay } };
  return (command.options.overlay === undefined ? [row, other] : [row]).map((each) => ({ ...each, addedSince }));
}

const MOST_MATCHES = 20;

async function sourceFiles(source: Start | undefined, scope: Scope): Promise<FileSource> {
  return source ? { files: await scope.lookup.filesAt(source.rev), rev: source.rev } : { files: scope.files };
}

/** Stops at the first word that is no path, as each may cost a process. */
async function readEach(
  words: readonly string[],
  bases: readonly string[],
  sources: readonly FileSource[],
  scope: Scope,
): Promise<FoundPath[] | undefined> {
  const paths: FoundPath[] = [];
  for (const word of words) {
    let path: FoundPath | undefined;
    for (const base of bases) path ??= await readPath(word, base, sources, scope);
    if (!path) return undefined;
    paths.push(path);
  }
  return paths;
}

/** The ways to read all the words: from the workspace folder, from the root, or failing those some from each. */
async function readAll(words: readonly string[], sources: readonly FileSource[], scope: Scope): Promise<FoundPath[][]> {
  const bases = [...new Set([scope.folder, ''])];
  const readings = await Promise.all(bases.map((base) => readEach(words, [base], sources, scope)));
  if (bases.length > 1 && !readings.some(Boolean)) readings.push(await readEach(words, bases, sources, scope));
  return readings.filter((paths) => paths !== undefined);
}

/** The exact readings of words as paths in `source`, or in the index. */
export async function restoreMeanings(
  source: Start | undefined,
  words: readonly string[],
  command: Command,
  scope: Scope,
): Promise<Candidate[]> {
  const from = await sourceFiles(source, scope);
  // A conflict that was settled by removing the file can be made again.
  const remakes = !source && restoreEffect(source, [], command).side === 'conflict';
  const settled = remakes ? [{ files: await scope.lookup.settledConflicts() }] : [];
  const readings = await readAll(words, [from, ...settled], scope);
  if (!source) return readings.flatMap((paths) => indexRows(paths, command, scope, 'exact'));

  // A path that the revision lacks can only be restored by removing it, which git does when there is no overlay.
  const withRemovable = (): Promise<FoundPath[][]> => readAll(words, [from, { files: scope.files }], scope);
  if (readings[0]) {
    const meant = restoreEffect(source, readings[0], command).overlay ? readings : await withRemovable();
    return (await Promise.all(meant.map((paths) => revisionRows(source, paths, command, scope)))).flat();
  }
  const removable = await withRemovable();
  return Promise.all(
    removable.map(async (paths) => {
      const effect = restoreEffect(source, paths, command);
      const row = restoreRow(paths, { ...effect, overlay: false }, effect.overlay ? 'offer' : 'exact');
      return { ...row, addedSince: await scope.lookup.countAddedSince(source.rev, effect.pathspecs) };
    }),
  );
}

/** The folder in which a hit's match ends, unless it ends in the file's own name. */
function matchedFolder(name: string, query: string): FoundPath[] {
  const folded = fold(name);
  const at = query ? folded.indexOf(query) : -1;
  const end = at < 0 ? -1 : folded.indexOf('/', at + query.length);
  const depth = folded.slice(0, end).split('/').length;
  return end < 0 ? [] : [literalPath(name.split('/', depth).join('/'), 'folder')];
}

/** A long list of matches must not crowd out those of the workspace folder. */
function hitsFor(query: string, files: NameList, limit: number, { folder }: Scope): string[] {
  const inside = folder && !query.startsWith(`${folder}/`) ? search(files, `${folder}/${query}`, limit) : [];
  return [...inside, ...search(files, query, limit)];
}

/** The files that a restore from `source` would change. */
async function changedFiles(source: Start | undefined, command: Command, scope: Scope): Promise<NameList> {
  const { lookup } = scope;
  if (!source) return lookup.changedFiles(undefined);
  const { worktree } = restoreEffect(source, [], command);
  const [files, ...lists] = await Promise.all([
    lookup.filesAt(source.rev),
    lookup.changedFiles(source.rev),
    worktree ? lookup.changedFiles(undefined) : new NameList(),
  ]);
  return NameList.of(lists.flatMap((list) => list.first(list.size)).filter((path) => files.has(path)));
}

/** A path from another computer is taken for the tracked file that it ends in, if a folder agrees too. */
function ownEnding(path: string, { files }: FileSource): string | undefined {
  const segments = path.split(/\/+/);
  const endings = path.startsWith('.') ? [] : segments.map((_, at) => segments.slice(at).join('/'));
  return endings.find((ending) => ending.includes('/') && files.has(ending));
}

/**
 * Completes the last word with the files and folders like it that would change. Any other file is listed if the word ends
 * in its name, or if files were asked for and nothing else is there.
 */
export async function nearRestoreRows(
  source: Start | undefined,
  words: readonly string[],
  command: Command,
  scope: Scope,
  { isLoose, isAsked }: { readonly isLoose: boolean; readonly isAsked?: boolean },
): Promise<Rows> {
  const from = await sourceFiles(source, scope);
  const [earlier] = await readAll(words.slice(0, -1), [from], scope);
  const typed = (words.at(-1) ?? '').replaceAll('\\', '/');
  const query = fromRoot(typed, '', scope) ?? ownEnding(typed, from);
  if (!earlier || query === undefined) return rows([]);

  const limit = limitOf(scope, MOST_MATCHES);
  const changed = (!source && !isAsked && scope.edited) || (await changedFiles(source, command, scope));
  const ending = typed.includes('.') ? findNames(from.files.blocks, [endingMatcher(fold(query))], limit) : [];
  const hits = [...ending.filter((name) => endsInName(typed, name)), ...hitsFor(query, changed, limit + 1, scope)];
  const others = isAsked && typed ? [from.files] : [];
  // Every list is searched for the word as it stands before any is searched for a typo.
  for (const files of others) if (!hits.length) hits.push(...hitsFor(query, files, limit + 1, scope));
  for (const files of isLoose ? [changed, ...others] : [])
    if (!hits.length) hits.push(...search(files, query, limit + 1, true));
  const isInside = (name: string): number => Number(name.startsWith(`${scope.folder}/`));
  const candidates = hits
    .sort((a, b) => isInside(b) - isInside(a))
    .slice(0, limit)
    .flatMap((hit) =>
      [...matchedFolder(hit, fold(query)), literalPath(hit, 'file')].flatMap((path) => {
        const paths = [...earlier, path];
        const match = typed ? 'file' : 'listed';
        const own = source
          ? [restoreRow(paths, restoreEffect(source, paths, command), match)]
          : indexRows(paths, command, scope, match);
        const isPartial = path.kind !== 'file' || !endsInName(typed, path.label);
        return own.map((row) => ({ ...row, isPartial, completion: `${command.lead}${quote(path.label)} ` }));
      }),
    );
  return rows(candidates, hits.length > limit);
}

/** Names the first word that is no path. */
export async function explainPaths(
  source: Start | undefined,
  words: readonly string[],
  scope: Scope,
  match?: 'offer',
): Promise<Candidate[]> {
  const from = await sourceFiles(source, scope);
  for (const name of words) {
    if ((await readAll([name], [from], scope)).length) continue;
    const outside = fromRoot(name.replaceAll('\\', '/'), '', scope) === undefined;
    const problem: Problem = outside
      ? { kind: 'outsideRepository', name }
      : { kind: 'noSuchPath', name, source: source?.name };
    return [explain(problem, match)];
  }
  return [];
}
