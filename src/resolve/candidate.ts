// A row before it is worded, and lists of them.
import type { Action, Start } from './action';
import type { Problem } from './problem';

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

/** The groups of the list, from top to bottom. */
export const MATCHES = [
  /** A meaning of the text, or the reason why it cannot be run. */
  'exact',
  /** A branch that carries the short number that was typed. */
  'number',
  /** Before a name is typed. */
  'recent',
  'listed',
  'name',
  /** By words of its name, author and subjects, or because a sentence mentions it. */
  'subject',
  'typo',
  'stash',
  'deletedBranch',
  'file',
  'deletedFile',
  'scattered',
  /** A way on that the text did not ask for, such as Fetch and Create. */
  'offer',
] as const;

export type Match = (typeof MATCHES)[number];

/** How well a row fits the text. Whoever finds the row states these facts, and only `rank` draws conclusions. */
export interface Fit {
  readonly match: Match;
  /** It has only some of the words, or the text is only a part of a file's or deleted branch's name. */
  readonly isPartial?: boolean;
  /** `fix-6809` for `fix-680`, or a branch of another ticket. */
  readonly hasOtherNumber?: boolean;
  /** Another way to do what the meaning above it does. */
  readonly isAlternative?: boolean;
  /**
   * What the words were typed as, if not a search: the name that a `command` was given, a `file`, or an `exactName`
   * where a near match will not do, such as a start point.
   */
  readonly typedAs?: 'command' | 'file' | 'exactName';
}

export interface Candidate extends Fit {
  readonly group: Start['kind'] | 'file' | 'folder' | 'paths' | 'stash' | 'other';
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

export function explain(problem: Problem, match: 'exact' | 'offer' = 'exact'): Candidate {
  return { match, group: 'other', label: '', effect: { kind: 'explain', problem } };
}

export function isMeaning(candidate: Candidate): boolean {
  return candidate.match === 'exact' && candidate.effect.kind !== 'explain' && !candidate.isAlternative;
}

const identities = new WeakMap<Candidate, string>();

/** Equal for two rows that look and act alike. */
export function identity(candidate: Candidate): string {
  if (!identities.has(candidate)) identities.set(candidate, JSON.stringify([candidate.label, candidate.effect]));
  return identities.get(candidate)!;
}

export interface Resolution extends Rows {
  readonly meanings: readonly Candidate[];
  /** The best row that is no guess. Enter does not take it where only an exact name will do. */
  readonly likeliest?: Candidate;
  /** The row that Enter takes. There is none where the user has to choose one. */
  readonly first?: Candidate;
  /** The meaning that can run unseen: the only one, or the default remote's among remotes. */
  readonly certain?: Candidate;
}

/** Whether it offers to make a new branch out of the text. */
export function isCreateOffer({ match, effect }: Candidate): boolean {
  return match === 'offer' && (effect.kind === 'steps' ? effect.destination : effect).kind === 'create';
}
