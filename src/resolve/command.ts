// A `git checkout`, `git switch` or `git restore`, as git's grammar reads it.
import type { ConflictStyle, MoveOptions, Track } from './action';
import type { Problem } from './problem';

export type Verb = 'checkout' | 'switch' | 'restore';

export interface Options {
  create?: string;
  forceCreate?: string;
  orphan?: string;
  track?: Track;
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
  /** Not git's: a pasted `git stash` came first. */
  leave?: boolean;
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

export type Parsed = Command | { readonly kind: 'problem'; readonly problem: Problem };

/** A checkout of words that are taken as they stand. */
export function plainCommand(words: readonly string[] = []): Command {
  return { kind: 'command', verb: 'checkout', options: {}, words, lead: '', open: false };
}

export function moveOptions(options: Options): MoveOptions {
  const { force, conflictStyle, ignoreOtherWorktrees, submodules, reflog, leave } = options;
  const merge = conflictStyle !== undefined || options.merge;
  return { force, merge, conflictStyle, ignoreOtherWorktrees, submodules, reflog, leave };
}

export function newBranchName({ create, forceCreate, orphan }: Options): string | undefined {
  return create ?? forceCreate ?? orphan;
}
