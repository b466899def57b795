// The reasons for which a task does nothing.
import type { NameProblem } from '../resolve/problem';

/** Why a worktree cannot go with its branch. */
export type Obstacle = 'main' | 'locked' | 'open' | 'edits' | 'unreadable';

export type Refusal =
  | NameProblem
  | { readonly kind: 'locked' | 'nestedRepository' | 'folderInUse'; readonly path: string }
  | { readonly kind: 'gone' | 'historyGone' | 'notACommit'; readonly name: string }
  | { readonly kind: 'branchStays'; readonly name: string }
  | { readonly kind: 'worktreeStays'; readonly path: string; readonly obstacle: Obstacle }
  | { readonly kind: 'noUpstream'; readonly branch: string }
  | {
      readonly kind: 'diverged';
      readonly branch: string;
      readonly other: string;
      readonly ahead: number;
      readonly behind: number;
    }
  | { readonly kind: 'busy' }
  | { readonly kind: 'keepsChanging' | 'fileInUse'; readonly files: readonly string[] }
  | { readonly kind: 'backupFailed' | 'downloadFailed'; readonly detail: string }
  | { readonly kind: 'fetchFailed'; readonly remote: string; readonly detail: string }
  | { readonly kind: 'notOnRemote'; readonly remote: string; readonly name: string }
  | { readonly kind: 'noSuchPullRequest'; readonly remote: string; readonly number: number }
  | {
      readonly kind: 'heldElsewhere' | 'branchBusy' | 'updateElsewhere' | 'notItsWorktree';
      readonly branch: string;
      readonly path: string;
    };
