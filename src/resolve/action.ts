// What a row can do. An action holds full ref names and the exact upstream, so git is left nothing to guess.
import type { Stash, Tracking } from './catalog';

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

export type Track = 'direct' | 'inherit' | false;
export type ConflictStyle = 'merge' | 'diff3' | 'zdiff3';

export interface MoveOptions {
  readonly force?: boolean;
  readonly merge?: boolean;
  readonly conflictStyle?: ConflictStyle;
  readonly ignoreOtherWorktrees?: boolean;
  readonly submodules?: boolean;
  readonly reflog?: boolean;
  /** All edits are left where they are, in the way or not. */
  readonly leave?: boolean;
  /** The branch's upstream is fetched first, and the branch fast-forwarded to it if it can be. */
  readonly pull?: boolean;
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
  /** The start, a remote's branch, is fetched first if the remote answers. */
  readonly fetchesStart?: boolean;
  /** The start, a local branch, gives up its `count` unpushed commits and goes back `to` its upstream. */
  readonly movesCommits?: { readonly to: Start; readonly count: number };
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

/** How to get onto a commit that is yet to be fetched. Left empty, a branch is tracked and anything else detaches. */
export interface Landing {
  /** The local branch to create there, or to switch to if it exists. */
  readonly branch?: string;
  readonly track?: Track;
  readonly detach?: boolean;
  /** What becomes of a local branch that is elsewhere. Without it the user is asked. */
  readonly update?: 'fastForward' | 'reset';
}

export interface PullRequest extends Moving {
  readonly kind: 'pullRequest';
  readonly remote: string;
  readonly number: number;
  /** Where the forge may keep it, likeliest first. A final `*` stands for the highest number. */
  readonly refs: readonly string[];
  readonly landing?: Landing;
}

/** A branch, tag, other ref or full hash; only the remote can tell which. */
export interface FetchRef extends Moving {
  readonly kind: 'fetchRef';
  /** A remote's name, or else an address, which is asked about. */
  readonly remote: string;
  readonly name: string;
  readonly landing: Landing;
  /** Every remote has just been fetched, and the branch is taken from the one that has it. */
  readonly isOnAnyRemote?: boolean;
}

/** Without `names`, all that the remote's refspecs cover. */
export interface FetchStep {
  readonly remote: string;
  readonly names: readonly string[];
  readonly prune?: boolean;
  readonly tags?: boolean;
  /** Tags that have moved on the server replace those here. */
  readonly force?: boolean;
}

export interface FetchRemotes {
  readonly kind: 'fetchRemotes';
  readonly fetches: readonly FetchStep[];
}

/** Pasted instructions: fetch, go somewhere, and fast-forward to `pull`. */
export interface Steps extends Moving {
  readonly kind: 'steps';
  readonly fetches: readonly FetchStep[];
  readonly destination: OneStep;
  readonly pull?: Tracking;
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
  readonly move: Destination;
}

/** Each branch goes only if it is still at its `oid`. */
export interface DeleteBranches {
  readonly kind: 'deleteBranches';
  readonly branches: readonly { readonly name: string; readonly oid: string }[];
  /** The folders of worktrees that go without their branch. */
  readonly worktrees?: readonly string[];
  /** The user has seen what each one holds, and is not asked again. */
  readonly isConfirmed?: boolean;
}

/** It fetches the upstream first, unless the user has chosen to take the version that is here. */
export interface UpdateBranch {
  readonly kind: 'updateBranch';
  readonly branch: string;
  readonly takesNewVersion?: boolean;
}

export interface RenameBranch {
  readonly kind: 'renameBranch';
  readonly branch: string;
  /** What the name's box starts with, if not the old name. */
  readonly suggestion?: string;
}

export interface OpenWorktree {
  readonly kind: 'openWorktree';
  readonly path: string;
}

export interface PreferRemote {
  readonly kind: 'preferRemote';
  readonly remote: string;
}

export interface StashAction {
  readonly kind: 'restoreChanges' | 'discardChanges';
  readonly stash: Stash;
  /** Nobody chose it, so it is cancelled where it would need a question. */
  readonly unasked?: boolean;
}

/** An action that moves HEAD and needs no more input. */
export type Move = Switch | Detach | Create | Orphan;
/** A destination whose commit is here. */
export type LocalDestination = Move | Reuse | NameTaken | NewBranch;
export type OneStep = LocalDestination | FetchBranch | PullRequest | FetchRef;
/** An action that becomes a move once the user, or a remote, has answered. */
export type Destination = OneStep | Steps;
/** What can be done with a local branch besides going there. */
export type BranchAction = UpdateBranch | RenameBranch | OpenWorktree | DeleteBranches;
export type Action = Destination | Restore | NewWorktree | BranchAction | FetchRemotes | PreferRemote | StashAction;
