// How a task can end.
import type { Distance } from '../git/commands/commits';
import type { MovedSubmodule } from '../git/commands/submodules';
import type { Head } from '../resolve/catalog';
import type { Backup } from './backup/format';
import type { HookReport } from './hookReport';
import type { Refusal } from './refusal';

type Files = readonly string[];

/** A branch against its upstream. There is no distance when the upstream is gone. */
export interface UpstreamStatus {
  readonly upstream: string;
  readonly distance?: Distance;
}

/** What came of the fetches that a switch can do without. */
export interface FetchNews {
  /** Why `git.pullBeforeCheckout` had no effect. */
  readonly pullFailure?: string;
  /** With a `failure`, the new branch starts from the remote's branch as it was last fetched. */
  readonly fetchedStart?: { readonly name: string; readonly failure?: string };
}

export interface Moved extends HookReport, FetchNews {
  readonly kind: 'moved';
  readonly from: Head;
  readonly head: Head;
  /** The tag or remote branch that HEAD was detached at. */
  readonly detachedAt?: string;
  /** What became of the edits that were in the way. */
  readonly edits?: { readonly choice: 'bring' | 'leave' | 'discard'; readonly files: Files };
  readonly overwritten: Files;
  /** Files that git called modified because of a rule, not an edit. */
  readonly alwaysModified: Files;
  /** The files that differ between the two commits. */
  readonly changed: Files;
  readonly conflicts: Files;
  /** Files that were saved just as edits were to be written to them, and so are as they were last saved. */
  readonly unsettled: Files;
  /** Whether commits were left without a branch, or a branch was moved. */
  readonly rewrote?: 'detachedCommits' | 'reset' | 'fastForward';
  readonly upstream?: UpstreamStatus;
  readonly submodules: readonly MovedSubmodule[];
  readonly updateSubmodules?: boolean;
  /** The new branch is a copy of a pull request, and no push can update that. */
  readonly isRequestCopy?: boolean;
  /** The branch that gave its commits to the new one, and the upstream that it is back at. */
  readonly movedOff?: { readonly branch: string; readonly upstream: string };
}

export interface Undone extends HookReport, Pick<Moved, 'head' | 'detachedAt' | 'edits' | 'conflicts' | 'unsettled'> {
  readonly kind: 'undone';
  readonly keptBranches: Files;
  /** After a deletion: the branches that are back, and the worktrees that are not. */
  readonly undeleted?: { readonly branches: Files; readonly worktrees: Files };
}

export interface OpenedWorktree extends HookReport {
  readonly kind: 'worktree';
  readonly path: string;
  readonly created: boolean;
  /** The ignored files that were copied into it. */
  readonly copied?: Files;
  /** Why it lacks some of them, or a submodule. It is empty if the user cancelled. */
  readonly unfinishedBecause?: string;
}

export interface Deleted {
  readonly kind: 'deleted';
  readonly branches: Files;
  readonly worktrees: Files;
  /** Branches that have moved, or whose worktree has to stay. */
  readonly kept: Files;
}

export type Outcome =
  | Moved
  | { readonly kind: 'cancelled' | 'showConflicts' | 'changesDiscarded' }
  | { readonly kind: 'unchanged'; readonly head?: Head }
  | ({
      readonly kind: 'restored';
      readonly files: Files;
      readonly indexKept?: boolean;
      readonly skipped?: Files;
    } & HookReport)
  | { readonly kind: 'changesRestored'; readonly files: Files; readonly conflicts: Files }
  | Undone
  | (OpenedWorktree & FetchNews)
  | Deleted
  | { readonly kind: 'preferredRemote'; readonly remote: string }
  | { readonly kind: 'submodules'; readonly updated: Files; readonly skipped: Files; readonly failures: Files }
  | { readonly kind: 'refused'; readonly refusal: Refusal }
  /** Without `unfinished`, the repository is as it was. Files that were `inUse` kept it from going back. */
  | {
      readonly kind: 'failed';
      readonly detail: string;
      readonly unfinished?: Backup;
      readonly head?: Head;
      readonly inUse?: Files;
    };

export type Result = Outcome & {
  /** What undoes it, oldest first. */
  readonly backups: readonly Backup[];
  /** Files that were saved while it ran, and whose other version is in Recover…. */
  readonly setAside?: Files;
};

/** Ends an action early. */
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
