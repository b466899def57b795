// Gathers everything that is like a text, in the order of the classes of match.
import { type Candidate, type Rows, isDirectMatch, joinRows, rows } from '../candidate';
import type { Scope } from '../catalog';
import type { Problem } from '../problem';
import { refsNamed } from '../refs/refs';
import { guessRemoteBranches } from '../refs/remoteBranch';
import { type Command, plainCommand } from '../request';
import { fold } from '../search/nameList';
import { deletedBranchRows, deletedFileRows } from './deletedRows';
import { nearMoveRows } from './moveRows';
import { nearRestoreRows } from './restoreRows';

/** Words that open a command or name a request, and the short aliases of git that shells come with. */
const COMMAND_WORD = /^(?:g[a-z]{0,3}|glab|hub|co|sw|checkout|switch|cd|pr|mr|pull|merge|fetch|rebase|branch)$/i;

/** Whether the words may well be a command that the box does not know, and so no name for a new branch. */
export function isLikeCommand(words: readonly string[], scope: Scope): boolean {
  const [first = '', ...rest] = words;
  const isRef = (word: string): boolean => refsNamed(word, scope).length + guessRemoteBranches(word, scope).length > 0;
  return rest.length > 0 && (COMMAND_WORD.test(first) || /^[#!]?\d+$/.test(rest.join(' ')) || isRef(rest.at(-1)!));
}

function classOf(row: Candidate, text: string): number {
  const isFile = row.effect.kind === 'restore';
  if (row.match === 'default' || (row.match === 'spelling' && !isFile)) return 0;
  if (row.match === 'fuzzy') return 7;
  if (row.match === 'deleted') return isFile ? 6 : 4;
  if (isFile) return fold(row.label) === fold(text) ? 1 : 5;
  return row.match === 'typo' ? 3 : 2;
}

/** Refs, a typo, deleted branches, files, deleted files, scattered letters. */
export function inClassOrder(text: string, ...parts: readonly Rows[]): Rows {
  const { candidates, more } = joinRows(...parts);
  return rows(
    candidates.toSorted((a, b) => classOf(a, text) - classOf(b, text)),
    more,
  );
}

export async function nearRows(text: string, mayBeFile: boolean, command: Command, scope: Scope): Promise<Rows> {
  const refs = nearMoveRows(text, command, scope);
  // Text that finds a ref is not a slip of the hand for a file.
  const mostTypos = refs.candidates.some(isDirectMatch) ? 0 : 1;
  const files = mayBeFile
    ? [await nearRestoreRows(undefined, [text], command, scope, mostTypos), await deletedFileRows(text, command, scope)]
    : [];
  return inClassOrder(text, refs, deletedBranchRows(text, command, scope), ...files);
}

/** The refs that text which cannot be read as a command is on the way to, such as `a$(bug)b` for `a$(`. */
export function halfTypedRows(text: string, problem: Problem, scope: Scope): Rows {
  if (problem.kind === 'tooLong') return rows([]);
  const { candidates, more } = nearMoveRows(text, plainCommand([]), scope);
  const typed = fold(text).trim();
  // An option is in many names by chance, as `-b` is in `fix-bug`.
  const holdsText = (name: string): boolean =>
    problem.kind === 'secondCommand' || problem.kind === 'otherCommand'
      ? typed.split(/\s+/).every((word) => name.includes(word))
      : `/${name}`.includes(`/${typed}`);
  const found = candidates.filter(({ label }) => holdsText(fold(label)));
  return rows(found, more && found.length === candidates.length);
}
