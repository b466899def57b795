// The reasons for which a task does nothing.
import type { NameProblem } from '../resolve/problem';

export type Refusal =
  | NameProblem
  | { readonly kind: 'locked' | 'nestedRepository' | 'folderInUse'; readonly path: string }
  | { readonly kind: 'gone' | 'historyGone' | 'notACommit'; readonly name: string }
  | { readonly kind: 'busy' }
  | { readonly kind: 'keepsChanging' | 'fileInUse'; readonly files: readonly string[] }
  | { readonly kind: 'backupFailed' | 'downloadFailed'; readonly detail: string }
  | { readonly kind: 'fetchFailed'; readonly remote: string; readonly detail: string }
  | { readonly kind: 'notOnRemote'; readonly remote: string; readonly name: string }
  | { readonly kind: 'noSuchRequest'; readonly remote: string; readonly number: number }
  | { readonly kind: 'heldElsewhere' | 'notItsWorktree'; readonly branch: string; readonly path: string };
