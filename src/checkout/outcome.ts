// How a task can end.
import type { OperationState } from '../git/commands/operation';
import type { MovedSubmodule } from '../git/commands/submodules';
import type { Head } from '../resolve/catalog';
import type { Backup } from './backup/format';
import type { Change, EditsChoice, SavedHead } from './change';
import type { Refusal } from './refusal';

type Files = readonly string[];

/** What came of the fetches that the user asked for. */
export interface Fetched {
  /** Those that answered. */
  readonly remotes: Files;
  readonly failures: readonly { readonly remote: string; readonly detail: string }[];
  /** They have moved on the server, and stay as they are here. */
  readonly movedTags: Files;
}

/** What came of the fetches that a switch can do without. */
export interface FetchNews {
  readonly fetched?: Fetched;
  /** Why `git.pullBeforeCheckout` had no effect. */
  readonly pullFailure?: string;
  /** With a `failure`, the new branch starts from the remote's branch as it was last fetched. */
  readonly fetchedStart?: { readonly name: string; readonly failure?: string };
}

/** What became of the user's files. */
export interface FileNews {
  /** The changes that were in the way. */
  readonly edits?: { readonly choice: EditsChoice; readonly files: Files };
  readonly conflicts: Files;
  /** Ignored files. */
  readonly overwritten: Files;
  /** Files that git called modified because of a rule, not an edit. */
  readonly alwaysModified: Files;
  /** Files that stay as they are, and whose earlier version stays in the backup or the stash. */
  readonly keptFiles: Files;
  /** Files that the user had deleted, and that are back because the target has changed them. */
  readonly undeleted: Files;
}

export const NO_FILE_NEWS: FileNews = {
  conflicts: [],
  overwritten: [],
  alwaysModified: [],
  keptFiles: [],
  undeleted: [],
};

export interface Moved extends FileNews, FetchNews {
  readonly kind: 'moved';
  readonly from: SavedHead;
  readonly head: SavedHead;
  /** The files that differ between the two commits. */
  readonly changed: Files;
  /** Whether commits were left without a branch, or a branch was moved. */
  readonly rewrote?: 'detachedCommits' | 'reset' | 'fastForward';
  /** The submodules that were not asked to follow. */
  readonly submodules: readonly MovedSubmodule[];
  /** The new branch is a copy of a pull request, and no push can update that. */
  readonly isPullRequestCopy?: boolean;
  /** The branch that gave its commits to the new one, and the upstream that it is back at. */
  readonly movedOff?: { readonly branch: string; readonly upstream: string };
  /** The changes that waited here, and came back by themselves. */
  readonly restored?: Files;
  /** The changes that had conflicted are as they were before they were brought along. */
  readonly isBackFromConflicts?: boolean;
}

export interface Undone extends FileNews {
  readonly kind: 'undone';
  readonly head: SavedHead;
  /** The branches, worktrees and submodules that have changed since, and stay as they are. */
  readonly kept: readonly Change[];
  /** The new branches that have the earlier commits of those. */
  readonly keptIn: Files;
  /** The merge, rebase or the like that was not resumed, since its branch has moved on. */
  readonly notResumed?: OperationState['kind'];
}

export interface OpenedWorktree extends FetchNews {
  readonly kind: 'worktree';
  readonly path: string;
  readonly created: boolean;
}

/** The `added` and `deleted` files are among `files`. */
export interface Restored {
  readonly kind: 'restored';
  readonly files: Files;
  readonly added: Files;
  readonly deleted: Files;
  /** The hunks were not taken out of the index, whose version differs. */
  readonly indexKept?: boolean;
  /** The disk cannot hold these names. */
  readonly skipped?: Files;
}

/** The branch got that many `commits` from `other`. */
export interface Updated extends FileNews {
  readonly kind: 'updated';
  readonly branch: string;
  readonly other: string;
  readonly commits: number;
  readonly isNewVersion?: boolean;
}

export type Outcome =
  | Moved
  | Undone
  | OpenedWorktree
  | { readonly kind: 'cancelled' | 'showConflicts' | 'submodules' | 'changesDiscarded' }
  /** Its label says all that there is to say. */
  | { readonly kind: 'done' }
  | { readonly kind: 'fetched'; readonly fetched: Fetched }
  | Updated
  | { readonly kind: 'unchanged'; readonly head?: Head; readonly fetched?: Fetched }
  | Restored
  | ({ readonly kind: 'changesRestored'; readonly files: Files } & FileNews)
  | { readonly kind: 'resolved'; readonly path: string; readonly isDeleted: boolean }
  | { readonly kind: 'changesMoved'; readonly path: string; readonly conflicted?: Files }
  /** Branches are `kept` if they have moved, or if their worktree has to stay. */
  | { readonly kind: 'deleted'; readonly kept: Files }
  | { readonly kind: 'preferredRemote'; readonly remote: string }
  | { readonly kind: 'refused'; readonly refusal: Refusal }
  /** Without `unfinished`, the repository is as it was. Files that were `inUse` kept it from going back. */
  | {
      readonly kind: 'failed';
      readonly detail: string;
      readonly unfinished?: Backup;
      readonly head?: Head;
      readonly inUse?: Files;
    };

/** A worktree or a submodule that did not go as planned, which the rest of the action does not depend on. */
export interface Shortfall {
  readonly kind: 'worktreeStays' | 'folderStays' | 'setUpStopped' | 'submoduleHasWork' | 'submoduleFailed';
  readonly path: string;
  /** Git's or the system's words. */
  readonly detail?: string;
}

/** What only turns out while a plan is written. */
export interface Incidents {
  /** What a failing post-checkout hook printed. */
  hookFailure?: string;
  /** What a passing one printed, unless it printed the same last time. */
  hookOutput?: string;
  /** The branch that was made for commits which another program added to a detached HEAD during the switch. */
  lateCommitsIn?: string;
  /** The ignored files that were copied into a new worktree. */
  readonly copied: string[];
  /** Files that were saved while the action ran. They stay as they were saved, and the other version is in a backup. */
  readonly setAside: string[];
  readonly shortfalls: Shortfall[];
}

export type Result = Outcome &
  Readonly<Incidents> & {
    /** The steps that were applied, oldest first. */
    readonly backups: readonly Backup[];
  };

/** Ends a task early. */
export class Stop extends Error {
  constructor(readonly outcome: Outcome) {
    super(outcome.kind);
  }
}

export function refuse(refusal: Refusal): never {
  throw new Stop({ kind: 'refused', refusal });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
