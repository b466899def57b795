import type { Start } from './action';
import { type Candidate, type Rows, explain, isMeaning, joinRows, rows } from './candidate';
import type { Scene } from './catalog';
import { ownerRows } from './forge';
import { newBranchName } from './moveEffects';
import { createRows, fetchRows, moveMeanings, nearMoveRows, rowsWithoutName } from './moveRows';
import { nearRefs } from './nearRefs';
import { headStart } from './refs';
import { guessRemoteBranches } from './remoteBranch';
import type { Command } from './request';
import { explainPaths, nearRestoreRows, restoreMeanings } from './restoreRows';
import { readRevision } from './revision';

const isProblem = (candidate: Candidate): boolean => candidate.effect.kind === 'explain';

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

async function sourcesNamed(word: string, scene: Scene): Promise<{ sources: Start[]; problems: Candidate[] }> {
  const { commits, trees, problems } = await readRevision(word, scene);
  const named = [...commits, ...trees];
  const sources = named.length ? named : guessRemoteBranches(word, scene).map((branch) => branch.start);
  return {
    sources,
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
  const { sources } = await sourcesNamed(first, scene);
  const fromRevision = await rowsFromSources(sources, rest, command, scene);
  const fromIndex = await pathRows(undefined, command.words, command, scene);
  if (sources.length) return joinRows(fromRevision, rows(fromIndex.candidates.filter(isMeaning)));
  const firstIsPath = (await restoreMeanings(undefined, [first], command, scene)).length > 0;
  if (firstIsPath || !rest.length) return fromIndex;
  const phrase = command.words.join(' ');
  const corrected = (await revisionPathRows(first, rest, command, scene)).candidates;
  if (corrected.some(({ effect }) => effect.kind === 'restore')) return rows(corrected);
  // Neither a revision nor a path: words of a search, or of a new branch's name.
  return nameRows(phrase, { ...command, words: [phrase], lead: '' }, scene);
}

/** `<name>` and `<name> --`. */
async function nameRows(word: string, command: Command, scene: Scene): Promise<Rows> {
  const { options } = command;
  const onlyRefs =
    command.verb === 'switch' ||
    command.paths !== undefined ||
    newBranchName(options) !== undefined ||
    options.detach === true ||
    options.track !== undefined;
  const owned = ownerRows(word, command, scene);
  const moves = [...(await moveMeanings(word, command, scene)), ...owned];
  const files = onlyRefs ? [] : await restoreMeanings(undefined, [word], command, scene);
  const nearMoves = nearMoveRows(word, command, scene);
  const nearFiles = onlyRefs ? rows([]) : await nearRestoreRows(undefined, [word], command, scene);
  const spelled = (list: Rows, wanted: boolean): Candidate[] =>
    list.candidates.filter((row) => (row.match === 'spelling') === wanted);
  const near = [nearMoves, nearFiles];
  const nearRows = [true, false].flatMap((wanted) => near.flatMap((list) => spelled(list, wanted)));
  const more = nearMoves.more + nearFiles.more;

  if (moves.some((row) => row.match !== 'spelling')) {
    const [source] = command.paths && command.open ? (await sourcesNamed(word, scene)).sources : [];
    const rest = source ? await pathRows(source, [], command, scene) : rows(nearRows, more);
    return joinRows(rows([...moves, ...files]), rest);
  }
  const fetch = moves.length ? [] : fetchRows(word, scene);
  const create = createRows(word, command, scene);
  // A file must not hide a branch that is only one fetch away.
  if (files.length)
    return rows([...fetch, ...files, ...moves, ...nearRows, ...create.filter((row) => !isProblem(row))], more);
  const why = /^(?:\.\.|[a-z]:)?[\\/]/i.test(word) && !onlyRefs ? await explainPaths(undefined, [word], scene) : create;
  return rows([...moves, ...nearRows, ...fetch, ...why], more);
}

export async function commandRows(command: Command, scene: Scene): Promise<Rows> {
  const { words, paths, options } = command;
  const [first] = words;
  if (command.verb === 'restore') return restoreCommandRows(command, scene);
  const onlyFiles = options.patch || options.ours || options.theirs || options.overlay !== undefined;
  if (
    paths?.length ||
    (paths &&
      (onlyFiles || (first === undefined && newBranchName(options) === undefined && !options.detach && !options.force)))
  ) {
    return first === undefined
      ? pathRows(undefined, paths, command, scene)
      : revisionPathRows(first, paths, command, scene);
  }
  if (first === undefined) return onlyFiles ? pathRows(undefined, [], command, scene) : rowsWithoutName(command, scene);
  return words.length > 1 || onlyFiles ? severalWordRows(command, scene) : nameRows(first, command, scene);
}
