import type { Start } from '../action';
import { type Candidate, type Rows, explain, isMeaning, joinRows, rows } from '../candidate';
import type { Scene } from '../catalog';
import { ownerRows } from './forgeRows';
import { newBranchName } from './moveEffects';
import { createRows, fetchRows, moveMeanings, nearMoveRows, rowsWithoutName } from './moveRows';
import { nearRefs } from '../refs/nearRefs';
import { headStart } from '../refs/refs';
import { guessRemoteBranches } from '../refs/remoteBranch';
import type { Command, Options } from '../request';
import { explainPaths, nearRestoreRows, restoreMeanings } from './restoreRows';
import { readRevision } from '../refs/revision';

/** Starts as a path does, or holds a wildcard: nobody meant it for a new branch's name. */
const ONLY_A_PATH = /^(?:\.\.?|[a-z]:)?[\\/]|\*/i;

/** Paths from one source: their meanings, completions of the last, and what is wrong when there are no meanings. */
async function pathRows(
  source: Start | undefined,
  words: readonly string[],
  command: Command,
  scene: Scene,
): Promise<Rows> {
  // `-p` alone goes through the whole repository.
  const named = words.length || !command.options.patch ? words : [':/'];
  const meanings = named.length ? await restoreMeanings(source, named, command, scene) : [];
  const near = await nearRestoreRows(source, command.open || !words.length ? [...words, ''] : words, command, scene);
  if (meanings.some(isMeaning)) return joinRows(rows(meanings), near);
  const retried = command.open && words.length ? await nearRestoreRows(source, words, command, scene) : near;
  const problems = retried.candidates.length ? [] : await explainPaths(source, words, scene);
  return joinRows(rows([...problems, ...meanings]), retried);
}

interface Sources {
  readonly sources: readonly Start[];
  /** Whether they are remote branches found by their bare name, which git does not do for paths. */
  readonly guessed: boolean;
  /** What to say if there are none. */
  readonly problems: readonly Candidate[];
}

async function sourcesNamed(word: string, scene: Scene): Promise<Sources> {
  const { commits, trees, problems } = await readRevision(word, scene);
  const named = [...commits, ...trees];
  return {
    sources: named.length ? named : guessRemoteBranches(word, scene).map((branch) => branch.start),
    guessed: !named.length,
    problems: (problems.length ? problems : [{ kind: 'noSuchRevision', name: word } as const]).map(explain),
  };
}

async function rowsFromSources(
  sources: readonly Start[],
  words: readonly string[],
  command: Command,
  scene: Scene,
): Promise<Rows> {
  return joinRows(...(await Promise.all(sources.map((source) => pathRows(source, words, command, scene)))));
}

/** `<revision> -- <paths>`. A misspelt revision is corrected, or fetched. */
async function revisionPathRows(word: string, words: readonly string[], command: Command, scene: Scene): Promise<Rows> {
  const { sources, problems } = await sourcesNamed(word, scene);
  if (sources.length) return rowsFromSources(sources, words, command, scene);
  const [near] = nearRefs(word, scene).matches;
  const corrected = near && words.length ? await restoreMeanings(near.start, words, command, scene) : [];
  return rows([
    ...problems,
    ...corrected.map((row) => ({ ...row, match: 'typo' as const })),
    ...fetchRows(word, scene),
  ]);
}

function restoreCommandRows(command: Command, scene: Scene): Promise<Rows> | Rows {
  const { source, staged } = command.options;
  const words = [...command.words, ...(command.paths ?? [])];
  if (source !== undefined) return revisionPathRows(source, words, command, scene);
  if (!staged) return pathRows(undefined, words, command, scene);
  const head = headStart(scene);
  return head ? pathRows(head, words, command, scene) : rows([explain({ kind: 'noCommits' })]);
}

/** `<name> <paths>`, where the first word may be a revision or one more path. */
async function severalWordRows(command: Command, scene: Scene): Promise<Rows> {
  const [first = '', ...rest] = command.words;
  const { sources, guessed } = await sourcesNamed(first, scene);
  const fromRevision = await rowsFromSources(sources, rest, command, scene);
  const fromIndex = await pathRows(undefined, command.words, command, scene);
  const asPaths = rows(fromIndex.candidates.filter(isMeaning));
  if (sources.length) return guessed ? joinRows(asPaths, fromRevision) : joinRows(fromRevision, asPaths);
  const firstIsPath = (await restoreMeanings(undefined, [first], command, scene)).length > 0;
  if (firstIsPath || !rest.length) return fromIndex;
  const phrase = command.words.join(' ');
  const corrected = (await revisionPathRows(first, rest, command, scene)).candidates;
  if (corrected.some(({ effect }) => effect.kind === 'restore')) return rows(corrected);
  // Neither a revision nor a path: words of a search, or of a new branch's name.
  return nameRows(phrase, { ...command, words: [phrase], lead: '' }, scene);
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
async function nameRows(word: string, command: Command, scene: Scene): Promise<Rows> {
  const mayBeFile = command.verb === 'checkout' && !command.paths && !asksToMove(command.options);
  const moves = [...(await moveMeanings(word, command, scene)), ...ownerRows(word, command, scene)];
  const files = mayBeFile ? await restoreMeanings(undefined, [word], command, scene) : [];
  const near = rankNear(
    nearMoveRows(word, command, scene),
    mayBeFile ? await nearRestoreRows(undefined, [word], command, scene) : rows([]),
  );

  if (moves.some((row) => row.match !== 'spelling')) {
    const [source] = command.paths && command.open ? (await sourcesNamed(word, scene)).sources : [];
    return joinRows(rows([...moves, ...files]), source ? await pathRows(source, [], command, scene) : near);
  }
  const fetch = moves.length ? [] : fetchRows(word, scene);
  const create = createRows(word, command, scene);
  // A file must not hide a branch that is only one fetch away.
  if (files.length) return joinRows(rows([...fetch, ...files, ...moves]), near, rows(create));
  const last = mayBeFile && ONLY_A_PATH.test(word) ? await explainPaths(undefined, [word], scene) : create;
  return joinRows(rows(moves), near, rows([...fetch, ...last]));
}

export async function commandRows(command: Command, scene: Scene): Promise<Rows> {
  const { words, paths, options } = command;
  const [first] = words;
  if (command.verb === 'restore') return restoreCommandRows(command, scene);
  const wantsFiles = Boolean(paths?.length) || asksForFiles(options);
  if (first === undefined) {
    const awaitsPath = paths !== undefined && !asksToMove(options) && !options.force;
    return wantsFiles || awaitsPath
      ? pathRows(undefined, paths ?? [], command, scene)
      : rowsWithoutName(command, scene);
  }
  if (paths && wantsFiles) return revisionPathRows(first, paths, command, scene);
  return words.length > 1 || wantsFiles ? severalWordRows(command, scene) : nameRows(first, command, scene);
}
