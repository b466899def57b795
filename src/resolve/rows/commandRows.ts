// Chooses the form of a command (a name, paths, or both) and gathers the rows of each reading.
import type { Start } from '../action';
import { type Candidate, type Rows, explain, isMeaning, joinRows, rows } from '../candidate';
import type { Scope } from '../catalog';
import { nearRefs } from '../refs/nearRefs';
import { headStart } from '../refs/refs';
import { guessRemoteBranches } from '../refs/remoteBranch';
import { readRevision } from '../refs/revision';
import type { Command, Options } from '../request';
import { ownerRows } from './forgeRows';
import { createRows, fetchRows, moveMeanings, nearMoveRows, newBranchName, rowsWithoutName } from './moveRows';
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
  const problems = retried.candidates.length ? [] : await explainPaths(source, words, scope);
  return joinRows(rows([...problems, ...meanings]), retried);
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
  const [near] = nearRefs(word, scope).matches;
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

/** `<name> <paths>`, where the first word may be a revision or one more path. */
async function severalWordRows(command: Command, scope: Scope): Promise<Rows> {
  const [first = '', ...rest] = command.words;
  const { sources, guessed } = await sourcesNamed(first, scope);
  const fromRevision = await rowsFromSources(sources, rest, command, scope);
  const fromIndex = await pathRows(undefined, command.words, command, scope);
  const asPaths = rows(fromIndex.candidates.filter(isMeaning));
  if (sources.length) return guessed ? joinRows(asPaths, fromRevision) : joinRows(fromRevision, asPaths);
  const firstIsPath = (await restoreMeanings(undefined, [first], command, scope)).length > 0;
  if (firstIsPath || !rest.length) return fromIndex;
  const phrase = command.words.join(' ');
  const corrected = (await revisionPathRows(first, rest, command, scope)).candidates;
  if (corrected.some(({ effect }) => effect.kind === 'restore')) return rows(corrected);
  // Neither a revision nor a path: words of a search, or of a new branch's name.
  return nameRows(phrase, { ...command, words: [phrase], lead: '' }, scope);
}

/** Whether the options only make sense for a move. */
function asksToMove(options: Options): boolean {
  return newBranchName(options) !== undefined || options.detach === true || options.track !== undefined;
}

/** Whether the options only make sense for files. */
function asksForFiles(options: Options): boolean {
  return Boolean(options.patch || options.ours || options.theirs) || options.overlay !== undefined;
}

/** Refs before files, but another spelling of the very name before either. */
function rankNear(refs: Rows, files: Rows): Rows {
  const { candidates, more } = joinRows(refs, files);
  const rank = ({ match }: Candidate): number => Number(match !== 'spelling');
  return rows(
    candidates.toSorted((a, b) => rank(a) - rank(b)),
    more,
  );
}

/** `<name>` and `<name> --`. */
async function nameRows(word: string, command: Command, scope: Scope): Promise<Rows> {
  const mayBeFile = command.verb === 'checkout' && !command.paths && !asksToMove(command.options);
  const moves = [...(await moveMeanings(word, command, scope)), ...ownerRows(word, command, scope)];
  const files = mayBeFile ? await restoreMeanings(undefined, [word], command, scope) : [];
  const near = rankNear(
    nearMoveRows(word, command, scope),
    mayBeFile ? await nearRestoreRows(undefined, [word], command, scope) : rows([]),
  );

  if (moves.some((row) => row.match !== 'spelling')) {
    const [source] = command.paths && command.open ? (await sourcesNamed(word, scope)).sources : [];
    return joinRows(rows([...moves, ...files]), source ? await pathRows(source, [], command, scope) : near);
  }
  const fetch = moves.length ? [] : fetchRows(word, scope);
  const create = createRows(word, command, scope);
  // A file must not hide a branch that is only one fetch away.
  if (files.length) return joinRows(rows([...fetch, ...files, ...moves]), near, rows(create));
  const last = mayBeFile && ONLY_A_PATH.test(word) ? await explainPaths(undefined, [word], scope) : create;
  return joinRows(rows(moves), near, rows([...fetch, ...last]));
}

export async function commandRows(command: Command, scope: Scope): Promise<Rows> {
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
