// A row before it is worded, and lists of them.
import type { Action, Start } from './action';
import type { Problem } from './problem';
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

export interface Candidate {
  /** `exact` rows are the text's meanings; an `offer` is a way on that the text did not ask for. */
  readonly match: 'exact' | Likeness | 'recent' | 'listed' | 'offer';
  readonly group: Start['kind'] | 'file' | 'folder' | 'paths' | 'other';
  readonly label: string;
  readonly effect: Effect;
  /** For a folder taken from a revision, how many files were added to it since. */
  readonly addedSince?: number;
  /** The whole text, with the word being typed completed to this row. */
  readonly completion?: string;
}

export interface Rows {
  readonly candidates: readonly Candidate[];
  /** How many more match than are listed. */
  readonly more: number;
}

export function rows(candidates: readonly Candidate[], more = 0): Rows {
  return { candidates, more };
}

export function joinRows(...parts: readonly Rows[]): Rows {
  return rows(
    parts.flatMap((part) => part.candidates),
    parts.reduce((sum, part) => sum + part.more, 0),
  );
}

export function explain(problem: Problem): Candidate {
  return { match: 'offer', group: 'other', label: '', effect: { kind: 'explain', problem } };
}

export function isMeaning(candidate: Candidate): boolean {
  return candidate.match === 'exact' && candidate.effect.kind !== 'explain';
}

/** Equal for two rows that look and act alike. */
export function identity(candidate: Candidate): string {
  return JSON.stringify([candidate.label, candidate.effect]);
}

export interface Resolution extends Rows {
  readonly meanings: readonly Candidate[];
  /** The row that Enter takes. */
  readonly first?: Candidate;
  /** The meaning that can run unseen: the only one, or the default remote's among remotes. */
  readonly certain?: Candidate;
}
