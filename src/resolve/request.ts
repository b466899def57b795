// What typed text asks for, before any name in it is looked up.
import type { ConflictStyle } from './action';
import type { Problem } from './problem';

export type Verb = 'checkout' | 'switch' | 'restore';

export interface Options {
  create?: string;
  forceCreate?: string;
  orphan?: string;
  track?: 'direct' | 'inherit' | false;
  guess?: boolean;
  detach?: boolean;
  force?: boolean;
  merge?: boolean;
  conflictStyle?: ConflictStyle;
  ours?: boolean;
  theirs?: boolean;
  patch?: boolean;
  overlay?: boolean;
  ignoreOtherWorktrees?: boolean;
  submodules?: boolean;
  reflog?: boolean;
  source?: string;
  staged?: boolean;
  worktree?: boolean;
}

export interface Command {
  readonly kind: 'command';
  readonly verb: Verb;
  readonly options: Readonly<Options>;
  /** The words before `--`. */
  readonly words: readonly string[];
  /** The words after `--`, if there is one. */
  readonly paths?: readonly string[];
  /** The text up to the word being typed. */
  readonly lead: string;
  /** Whether a space has ended the last word. */
  readonly open: boolean;
}

export type Request = Command | { readonly kind: 'problem'; readonly problem: Problem };

/** A checkout of words that are taken as they stand. */
export function plainCommand(words: readonly string[]): Command {
  return { kind: 'command', verb: 'checkout', options: {}, words, lead: '', open: false };
}
