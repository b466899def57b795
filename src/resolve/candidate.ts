// A row before it is worded, and lists of them.
import type { Action, Start } from './action';
import type { Problem } from './problem';
import type { RefLikeness } from './search/refMatch';
import type { Likeness } from './search/search';

/** Asks the remotes for any of `names`, then resolves the same text again. */
export interface Fetch {
  readonly kind: 'fetch';
  readonly names: readonly string[];
  /** Undefined for all of them. */
  readonly remote?: string;
}

/** A row that cannot be run. */
export interface Explain {
  readonly kind: 'explain';
  readonly problem: Problem;
}

export type Effect = Action | Fetch | Explain;

type Unasked = 'waiting' | 'recent' | 'listed' | 'offer';

export interface Candidate {
  /**
   * `exact` rows are the text's meanings, `number` is a branch that carries the number typed, `default` is the default
   * branch under another of its usual names, and an `offer` is a way on that the text did not ask for. The empty box has
   * `waiting`, `recent` and `listed` rows.
   */
  readonly match: 'exact' | 'number' | 'default' | RefLikeness | Likeness | 'deleted' | Unasked | 'problem';
  readonly group: Start['kind'] | 'file' | 'folder' | 'paths' | 'other';
  readonly label: string;
  readonly effect: Effect;
  /** For a folder taken from a revision, how many files were added to it since. */
  readonly addedSince?: number;
  /** The whole text, with the word being typed completed to this row. */
  readonly completion?: string;
  /** Pasted commands that are never run. */
  readonly leftOut?: readonly string[];
  /** The subject that the text matched. */
  readonly subject?: string;
  /** For a file or a deleted branch: whether the text names it, or asks for files. */
  readonly isNamed?: boolean;
  /** Why Enter does not take a row that matches well enough. A `command`, or a `path` that is like a file's, is no new name. */
  readonly doubt?: 'otherNumber' | 'startPoint' | 'otherStart' | 'command' | 'path';
}

export interface Rows {
  readonly candidates: readonly Candidate[];
  /** Whether more match than are listed. */
  readonly more: boolean;
}

export function rows(candidates: readonly Candidate[], more = false): Rows {
  return { candidates, more };
}

export function joinRows(...parts: readonly Rows[]): Rows {
  return rows(
    parts.flatMap((part) => part.candidates),
    parts.some((part) => part.more),
  );
}

export function explain(problem: Problem, match: 'problem' | 'offer' = 'problem'): Candidate {
  return { match, group: 'other', label: '', effect: { kind: 'explain', problem } };
}

export function isMeaning(candidate: Candidate): boolean {
  return candidate.match === 'exact' && candidate.effect.kind !== 'explain' && candidate.doubt !== 'otherStart';
}

const identities = new WeakMap<Candidate, string>();

/** Equal for two rows that look and act alike. */
export function identity(candidate: Candidate): string {
  if (!identities.has(candidate)) identities.set(candidate, JSON.stringify([candidate.label, candidate.effect]));
  return identities.get(candidate)!;
}

export interface Resolution extends Rows {
  readonly meanings: readonly Candidate[];
  /** The row that Enter takes. There is none where the user has to choose one. */
  readonly first?: Candidate;
  /** The meaning that can run unseen: the only one, or the default remote's among remotes. */
  readonly certain?: Candidate;
}

/** Whether the row was found by what was typed, with no guess at a slip of the hand. */
export function isDirectMatch({ match }: Pick<Candidate, 'match'>): boolean {
  return ['default', 'spelling', 'words', 'substring', 'commit'].includes(match);
}

export function isNameMatch({ match, effect }: Candidate): boolean {
  return match !== 'commit' && isDirectMatch({ match }) && effect.kind !== 'restore';
}

/** Whether it offers to make a new branch out of the text. */
export function isCreateOffer({ match, effect }: Candidate): boolean {
  return match === 'offer' && (effect.kind === 'steps' ? effect.destination : effect).kind === 'create';
}
