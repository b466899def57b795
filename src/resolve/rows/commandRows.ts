// Chooses the form of a command (a name, paths, or both) and gathers the rows of each reading.
import type { Start } from '../action';
import {
  type Candidate,
  type Rows,
  explain,
  isCreateOffer,
  isDirectMatch,
  isMeaning,
  joinRows,
  rows,
} from '../candidate';
import type { Scope } from '../catalog';
import { nearRefs } from '../refs/nearRefs';
import { headStart } from '../refs/refs';
import { guessRemoteBranches } from '../refs/remoteBranch';
import { readRevision } from '../refs/revision';
import type { Command, Options } from '../request';
import { deletedFileRows } from './deletedRows';
import { ownerRows } from './forgeRows';
import { createRows, fetchRows, moveMeanings, newBranchName, rowsWithoutName, withNamesExpanded } from './moveRows';
import { inClassOrder, isLikeCommand, nearRows } from './nearRows';
import { climbsOut } from './paths';
import { explainPaths, nearRestoreRows, restoreMeanings } from './restoreRows';

/** Starts as a path does, or holds a wildcard: nobody meant it for a new branch's name. */
const ONLY_A_PATH = /^(?:\.\.?|[a-z]:)?[\\/]|\*/i;

/** Paths from one source: their meanings, completions of the last, and what is wrong when there are no meanings. */
async function pathRows(
  source: Start | undefined,
  words: readonly string[],
  command: Command,
  scope: Scope,
): Promise<Rows> {
  // `-p` alone goes through the whole repository.
  const named = words.length || !command.options.patch ? words : [':/'];
  const meanings = named.length ? await restoreMeanings(source, named, command, scope) : [];
  const near = await nearRestoreRows(source, command.open || !words.length ? [...words, ''] : words, command, scope);
  if (meanings.some(isMeaning)) return joinRows(rows(meanings), near);
  const retried = command.open && words.length ? await nearRestoreRows(source, words, command, scope) : near;
  const deleted = !source && words.length === 1 ? await deletedFileRows(words[0]!, command, scope) : rows([]);
  const like = deleted.candidates.length ? inClassOrder(words[0]!, retried, deleted) : retried;
  const problems = like.candidates.length ? [] : await explainPaths(source, words, scope);
  return joinRows(rows([...problems, ...meanings]), like);
}

interface Sources {
  readonly sources: readonly Start[];
  /** Whether they are remote branches found by their bare name, which git does not do for paths. */
  readonly guessed: boolean;
  /** What to say if there are none. */
  readonly problems: readonly Candidate[];
}

async function sourcesNamed(word: string, scope: Scope): Promise<Sources> {
  const { commits, trees, problems } = await readRevision(word, scope);
  const named = [...commits, ...trees];
  return {
    sources: named.length ? named : guessRemoteBranches(word, scope).map((branch) => branch.start),
    guessed: !named.length,
    problems: (problems.length ? problems : [{ kind: 'noSuchRevision', name: word } as const]).map(explain),
  };
}

async function rowsFromSources(
  sources: readonly Start[],
  words: readonly string[],
  command: Command,
  scope: Scope,
): Promise<Rows> {
  return joinRows(...(await Promise.all(sources.map((source) => pathRows(source, words, command, scope)))));
}

/** `<revision> -- <paths>`. A misspelt revision is corrected, or fetched. */
async function revisionPathRows(word: string, words: readonly string[], command: Command, scope: Scope): Promise<Rows> {
  const { sources, problems } = await sourcesNamed(word, scope);
  if (sources.length) return rowsFromSources(sources, words, command, scope);
  const near = nearRefs(word, { ...scope, page: undefined }).matches.find(({ match }) => match !== 'commit');
  const corrected = near && words.length ? await restoreMeanings(near.start, words, command, scope) : [];
  return rows([
    ...problems,
    ...corrected.map((row) => ({ ...row, match: 'typo' as const })),
    ...fetchRows(word, scope),
  ]);
}

function restoreCommandRows(command: Command, scope: Scope): Promise<Rows> | Rows {
  const { source, staged } = command.options;
  const words = [...command.words, ...(command.paths ?? [])];
  if (source !== undefined) return revisionPathRows(source, words, command, scope);
  if (!staged) return pathRows(undefined, words, command, scope);
  const head = headStart(scope);
  return head ? pathRows(head, words, command, scope) : rows([explain({ kind: 'noCommits' })]);
}

/** `<name> <paths>`, where the first word may be a revision or one more path. Undefined if it is neither. */
async function pathReadings(command: Command, scope: Scope): Promise<Rows | undefined> {
  const [first = '', ...rest] = command.words;
  const { sources, guessed } = await sourcesNamed(first, scope);
  const firstIsPath = (await restoreMeanings(undefined, [first], command, scope)).length > 0;
  if (!sources.length)
    return firstIsPath || !rest.length ? pathRows(undefined, command.words, command, scope) : undefined;
  const fromRevision = await rowsFromSources(sources, rest, command, scope);
  const asPaths = rows(
    firstIsPath ? (await restoreMeanings(undefined, command.words, command, scope)).filter(isMeaning) : [],
  );
  return guessed ? joinRows(asPaths, fromRevision) : joinRows(fromRevision, asPaths);
}

/** The paths from a revision whose name is misspelt. Reading its files takes a process, so the words must look like paths. */
async function correctedRows(command: Command, scope: Scope): Promise<Rows | undefined> {
  const [first = '', ...rest] = command.words;
  const isLikePath = (word: string): boolean =>
    /[./\\*]/.test(word) ||
    [word, `${scope.folder}/${word}`].some(
      (path) => scope.files.has(path) || scope.files.firstUnder(path) !== undefined,
    );
  const corrected = rest.every(isLikePath) ? await revisionPathRows(first, rest, command, scope) : undefined;
  return corrected?.candidates.some(({ effect }) => effect.kind === 'restore') ? corrected : undefined;
}

/** Several words are a search, unless they read as a revision and paths that all exist. */
async function severalWordRows(command: Command, scope: Scope): Promise<Rows> {
  const asPaths = await pathReadings(command, scope);
  if (asPaths && (asksForFiles(command.options) || asPaths.candidates.some(isMeaning))) return asPaths;
  const phrase = command.words.join(' ');
  const asPhrase = await nameRows(phrase, { ...command, words: [phrase], lead: '' }, scope, !climbsOut(phrase));
  if (asPhrase.candidates.some((row) => isMeaning(row) || isDirectMatch(row) || row.match === 'deleted')) {
    const completions = asPaths?.candidates.filter(({ match }) => match !== 'offer') ?? [];
    const matches = asPhrase.candidates.filter(({ match }) => match !== 'offer');
    const offers = asPhrase.candidates.filter(({ match }) => match === 'offer');
    return rows([...matches, ...completions, ...offers], asPhrase.more || asPaths?.more);
  }
  const files = asPaths ?? (await correctedRows(command, scope));
  if (files) return joinRows(files, rows(asPhrase.candidates.filter(isCreateOffer)));
  const warning = isLikeCommand(command.words, scope) ? [explain({ kind: 'likeCommand', text: phrase })] : [];
  return joinRows(rows(warning), asPhrase);
}

/** Whether the options only make sense for a move. */
function asksToMove(options: Options): boolean {
  return newBranchName(options) !== undefined || options.detach === true || options.track !== undefined;
}

/** Whether the options only make sense for files. */
function asksForFiles(options: Options): boolean {
  return Boolean(options.patch || options.ours || options.theirs) || options.overlay !== undefined;
}

/** `<name>` and `<name> --`. */
async function nameRows(word: string, command: Command, scope: Scope, isPathLike = true): Promise<Rows> {
  const mayBeFile = isPathLike && command.verb === 'checkout' && !command.paths && !asksToMove(command.options);
  const moves = [...(await moveMeanings(word, command, scope)), ...ownerRows(word, command, scope)];
  const files = mayBeFile ? await restoreMeanings(undefined, [word], command, scope) : [];
  const near = await nearRows(word, mayBeFile, command, scope);

  if (moves.some((row) => row.match !== 'spelling')) {
    const [source] = command.paths && command.open ? (await sourcesNamed(word, scope)).sources : [];
    return joinRows(rows([...moves, ...files]), source ? await pathRows(source, [], command, scope) : near);
  }
  const fetch = moves.length ? [] : fetchRows(word, scope);
  const create = createRows(word, command, scope);
  // A file must not hide a branch that is only one fetch away.
  if (files.length) return joinRows(rows([...fetch, ...files, ...moves]), near, rows(create));
  const last = mayBeFile && ONLY_A_PATH.test(word) ? await explainPaths(undefined, [word], scope) : create;
  // Text on its way to a name, such as `feature/`, is no mistake.
  const isOnItsWay = near.candidates.some((row) => isDirectMatch(row) || row.match === 'deleted');
  return joinRows(
    rows(moves),
    near,
    rows([...fetch, ...last.filter((row) => !isOnItsWay || row.effect.kind !== 'explain')]),
  );
}

export async function commandRows(typed: Command, scope: Scope): Promise<Rows> {
  const command = withNamesExpanded(typed, scope);
  const { words, paths, options } = command;
  const [first] = words;
  if (command.verb === 'restore') return restoreCommandRows(command, scope);
  const wantsFiles = Boolean(paths?.length) || asksForFiles(options);
  if (first === undefined) {
    const awaitsPath = paths !== undefined && !asksToMove(options) && !options.force;
    return wantsFiles || awaitsPath
      ? pathRows(undefined, paths ?? [], command, scope)
      : rowsWithoutName(command, scope);
  }
  if (paths && wantsFiles) return revisionPathRows(first, paths, command, scope);
  return words.length > 1 || wantsFiles ? severalWordRows(command, scope) : nameRows(first, command, scope);
}
