// The rows for paths and the revision that they may come from.
import type { Start } from '../action';
import { type Candidate, type Rows, explain, isMeaning, joinRows, rows } from '../candidate';
import type { Scope } from '../catalog';
import { nearRefs } from '../refs/nearRefs';
import { headStart } from '../refs/refs';
import { guessRemoteBranches } from '../refs/remoteBranch';
import { readRevision } from '../refs/revision';
import type { Files } from '../request';
import { deletedFileRows } from './deletedRows';
import { fetchRows } from './moveRows';
import { explainPaths, nearRestoreRows, restoreMeanings } from './restoreRows';

/** "main menu" is a search, so don't report that `main` has no file `menu`. */
function areLikePaths({ paths, isAsked }: Files, { files, folder }: Scope): boolean {
  const isTracked = (path: string): boolean => files.has(path) || files.firstUnder(path) !== undefined;
  return isAsked || paths.every((word) => /[./\\*]/.test(word) || isTracked(word) || isTracked(`${folder}/${word}`));
}

/** Paths from one source: their meanings, completions of the last, and what is wrong when there are neither. */
async function pathRows(source: Start | undefined, request: Files, scope: Scope): Promise<Rows> {
  const { paths, command, isAsked } = request;
  // `-p` alone goes through the whole repository.
  const named = paths.length || !command.options.patch ? paths : [':/'];
  const meanings = named.length ? await restoreMeanings(source, named, command, scope) : [];
  const isMeant = meanings.some(isMeaning);
  const words = !paths.length || (command.open && isMeant) ? [...paths, ''] : paths;
  const mayBeGone = !isMeant && !source && paths.length === 1;
  const near = joinRows(
    await nearRestoreRows(source, words, command, scope, { isLoose: true, isAsked }),
    mayBeGone ? deletedFileRows(paths[0]!, command, scope) : rows([]),
  );
  const isMistake = !isMeant && !near.candidates.length && areLikePaths(request, scope);
  const why = !isMistake
    ? []
    : paths.length
      ? await explainPaths(source, paths, scope)
      : [explain({ kind: 'noChanges' })];
  const like = near.candidates.map((row): Candidate => (isAsked ? { ...row, typedAs: 'file' } : row));
  return rows([...why, ...meanings, ...like], near.more);
}

/** The paths from the revision that a misspelt name is most like. */
async function correctedRows(name: string, request: Files, scope: Scope): Promise<Rows> {
  const { paths, command } = request;
  // Reading a revision's files takes a process.
  const matches =
    paths.length && areLikePaths(request, scope) ? nearRefs(name, { ...scope, page: undefined }).matches : [];
  const near = matches.find(({ match }) => match !== 'subject');
  const found = near ? await restoreMeanings(near.start, paths, command, scope) : [];
  return rows(found.map((row) => ({ ...row, match: 'typo', typedAs: 'exactName' })));
}

export async function fileRows(request: Files, scope: Scope): Promise<Rows> {
  const { source: name, paths, command, isAsked, sourceMayBePath } = request;
  if (name === undefined) {
    const head = headStart(scope);
    if (command.options.staged && !head) return rows([explain({ kind: 'noCommits' })]);
    return pathRows(command.options.staged ? head : undefined, request, scope);
  }
  const { commits, trees, problems } = await readRevision(name, scope);
  const named = [...commits, ...trees];
  // Git does not find a remote's branch by its bare name here, so that reading goes last.
  const guessed = named.length ? [] : guessRemoteBranches(name, scope).map(({ start }) => start);
  const from = async (sources: readonly Start[]): Promise<Rows> =>
    joinRows(...(await Promise.all(sources.map((source) => pathRows(source, request, scope)))));
  const all = { ...request, paths: [name, ...paths] };
  const isPath = sourceMayBePath && (await restoreMeanings(undefined, [name], command, scope)).length > 0;
  if (named.length || guessed.length) {
    const asPaths = isPath ? await restoreMeanings(undefined, all.paths, command, scope) : [];
    return joinRows(await from(named), rows(asPaths.filter(isMeaning)), await from(guessed));
  }
  if (isPath || (sourceMayBePath && !paths.length)) return pathRows(undefined, all, scope);
  const corrected = await correctedRows(name, request, scope);
  if (!isAsked && !corrected.candidates.length) return corrected;
  const why = (problems.length ? problems : [{ kind: 'noSuchRevision', name } as const]).map((each) => explain(each));
  return rows([...why, ...corrected.candidates, ...fetchRows(name, scope)]);
}
