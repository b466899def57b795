// What a row can do. An action holds full ref names and the exact upstream, so git is left nothing to guess.
import type { Tracking } from './catalog';

/** A commit to go to, or a commit or tree to take files from. */
export interface Start {
  readonly kind: 'branch' | 'remote' | 'tag' | 'ref' | 'commit';
  readonly name: string;
  /** A full ref name or an object id, so that git has nothing to guess. */
  readonly rev: string;
}

export interface Upstream extends Tracking {
  readonly rebase: boolean;
}

export type ConflictStyle = 'merge' | 'diff3' | 'zdiff3';

export interface MoveOptions {
  readonly force?: boolean;
  readonly merge?: boolean;
  readonly conflictStyle?: ConflictStyle;
  readonly ignoreOtherWorktrees?: boolean;
  readonly submodules?: boolean;
  readonly reflog?: boolean;
}

interface Moving {
  readonly options: MoveOptions;
}

export interface Switch extends Moving {
  readonly kind: 'switch';
  readonly branch: string;
}

export interface Detach extends Moving {
  readonly kind: 'detach';
  readonly start: Start;
}

/** `reset` moves a branch that exists. Without a start the branch is unborn. */
export interface Create extends Moving {
  readonly kind: 'create' | 'reset';
  readonly branch: string;
  readonly start?: Start;
  readonly upstream?: Upstream;
}

/** Without a start the work tree is emptied, as `git switch --orphan` does. */
export interface Orphan extends Moving {
  readonly kind: 'orphan';
  readonly branch: string;
  readonly start?: Start;
}

/** A remote branch that the local `branch` already tracks. */
export interface Reuse extends Moving {
  readonly kind: 'reuse';
  readonly branch: string;
  readonly start: Start;
}

/** A new branch whose name belongs to, or is blocked by, the branch `holder`. */
export interface NameTaken extends Moving {
  readonly kind: 'nameTaken';
  readonly branch: string;
  readonly holder: string;
  readonly suggestion?: string;
  readonly start: Start;
  readonly upstream?: Upstream;
}

/** A new branch whose name the user is yet to give. */
export interface NewBranch extends Moving {
  readonly kind: 'newBranch';
  readonly start?: Start;
}

export interface FetchBranch extends Moving {
  readonly kind: 'fetchBranch';
  readonly remote: string;
  readonly branch: string;
}

export interface PullRequest extends Moving {
  readonly kind: 'pullRequest';
  readonly remote: string;
  readonly number: number;
  /** Where the forge may keep it, likeliest first. */
  readonly refs: readonly string[];
}

export interface Restore {
  readonly kind: 'restore';
  /** Undefined for the index. */
  readonly source?: Start;
  /** Relative to the root, and marked literal unless they are patterns. */
  readonly pathspecs: readonly string[];
  readonly staged: boolean;
  readonly worktree: boolean;
  /** Whether files that the source lacks are kept. */
  readonly overlay: boolean;
  readonly patch: boolean;
  /** What becomes of conflicted files. They are left alone without it. */
  readonly side?: 'ours' | 'theirs' | 'conflict';
  readonly conflictStyle?: ConflictStyle;
}

export interface NewWorktree {
  readonly kind: 'newWorktree';
  readonly move: Move;
}

export interface PreferRemote {
  readonly kind: 'preferRemote';
  readonly remote: string;
}

/** An action that moves HEAD and needs no more input. */
export type Move = Switch | Detach | Create | Orphan;
/** An action that becomes a move once the user, or a remote, has answered. */
export type Destination = Move | Reuse | NameTaken | NewBranch | FetchBranch | PullRequest;
export type Action = Destination | Restore | NewWorktree | PreferRemote;
