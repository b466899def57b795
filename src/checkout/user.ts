// The questions a task can ask, and the user and settings as a task sees them.
import type { OperationKind } from '../git/commands/operation';
import type { Hunk } from '../git/commands/patch';
import type { Head, Naming, Worktree } from '../resolve/catalog';
import type { NameProblem } from '../resolve/problem';
import type { SavedHead } from './change';

export type Choice =
  | 'bring'
  | 'leave'
  | 'discard'
  | 'overwrite'
  | 'merge'
  | 'keepNewer'
  | 'save'
  | 'keepInBranch'
  | 'goOn'
  | 'abort'
  | 'showConflicts'
  | 'fastForward'
  | 'asIs'
  | 'takeNew'
  | 'detach'
  | 'newBranch'
  | 'suggestion'
  | 'existing'
  | 'reset'
  | 'openWorktree'
  | 'prune'
  | 'locate'
  | 'quit'
  | 'copy'
  | 'noCopy'
  | 'delete'
  | 'remove'
  | 'markResolved'
  | 'skipDownloads'
  | 'track'
  | 'noTrack'
  | 'backUp'
  | 'skipBackup'
  | 'repair'
  | 'fetch'
  | 'asPullRequest'
  | `branch:${string}`;

type Files = readonly string[];

/** The remote-tracking ref of a branch that the remote has deleted. */
export interface StaleRef {
  readonly ref: string;
  readonly oid: string;
}

export type Topic =
  /** `conflicts` is what Bring would leave; undefined when that is unknown. */
  | { readonly kind: 'inTheWay'; readonly target: string; readonly files: Files; readonly conflicts?: Files }
  | { readonly kind: 'discardAll' | 'ignored' | 'restore'; readonly target: string; readonly files: Files }
  | { readonly kind: 'unsaved' | 'newerChanges' | 'unmerged'; readonly files: Files }
  /** An Undo leaves the branch where it is now, and nothing else holds `count` commits that it had before. */
  | { readonly kind: 'earlierTip'; readonly branch: string; readonly count: number }
  /** Without a `branch`, HEAD itself is damaged. `last` is where the reflog last saw it. */
  | { readonly kind: 'damaged'; readonly branch?: string; readonly last?: Head }
  | { readonly kind: 'copyEnv'; readonly files: Files }
  /** `count` commits are on no other ref, and `waiting` sets of changes were left on it. */
  | { readonly kind: 'deleteBranch'; readonly branch: string; readonly count: number; readonly waiting: number }
  /** `files` are the ignored ones that only these worktrees have. The folders of some are `gone`. */
  | {
      readonly kind: 'removeWorktrees';
      readonly paths: Files;
      readonly gone: Files;
      readonly branches: Files;
      readonly files: Files;
    }
  | { readonly kind: 'leftOverRebase' }
  /** `other`, the branch's upstream, was force-pushed. */
  | { readonly kind: 'rewritten'; readonly branch: string; readonly other: string }
  | { readonly kind: 'whichRemote' | 'currentBranch'; readonly branch: string }
  | { readonly kind: 'lfsMissing'; readonly files: Files; readonly detail: string }
  | { readonly kind: 'detachedCommits'; readonly count: number }
  | { readonly kind: 'operation'; readonly operation: OperationKind; readonly files: Files }
  | {
      readonly kind: 'behind' | 'diverged';
      readonly branch: string;
      readonly other: string;
      readonly ahead: number;
      readonly behind: number;
    }
  | {
      readonly kind: 'nameTaken';
      readonly branch: string;
      readonly holder: string;
      readonly other: string;
      readonly suggestion?: string;
    }
  | { readonly kind: 'resetBranch'; readonly branch: string; readonly other: string; readonly count: number }
  | { readonly kind: 'heldElsewhere'; readonly branch: string; readonly worktree: Worktree }
  | { readonly kind: 'widenRefspec'; readonly remote: string; readonly branch: string; readonly refspec: string }
  | { readonly kind: 'staleRefs'; readonly remote: string; readonly refs: readonly StaleRef[] }
  | { readonly kind: 'foreignAddress'; readonly address: string; readonly name: string }
  | {
      readonly kind: 'pullRequestBranch';
      readonly remote: string;
      readonly number: number;
      readonly branches: readonly string[];
    }
  | { readonly kind: 'largeBackup'; readonly bytes: number; readonly files: Files };

export type Question<C extends Choice = Choice> = Topic & {
  /** The first is the one that Enter takes. */
  readonly choices: readonly C[];
  /** The files that any answer but Cancel saves. */
  readonly unsaved?: Files;
};

/** The person at the editor. Every question can be dismissed, which answers undefined. */
export interface User {
  choose<C extends Choice>(question: Question<C>): Promise<C | undefined>;
  /** `check` gets the name as it will be created. With an `oldName`, that branch is renamed. */
  branchName(
    suggestion: string | undefined,
    check: (name: string) => NameProblem | undefined,
    oldName?: string,
  ): Promise<string | undefined>;
  hunks(hunks: readonly Hunk[]): Promise<readonly Hunk[] | undefined>;
  worktreeFolder(suggestion: string): Promise<string | undefined>;
  /** Asks where a folder is that used to be at `path`. */
  locateFolder(path: string): Promise<string | undefined>;
  /** Paths, from the root, of editors with unsaved text. */
  unsavedFiles(): readonly string[];
  unsavedText?(file: string): string | undefined;
  save(files: readonly string[]): Promise<void>;
  /** Told before files become conflicted, or stop being so. Editors drop the unsaved text of the files to `revert`. */
  closeMergeEditors?(files: readonly string[], revert: readonly string[]): Promise<void>;
  /** Told as soon as git has moved HEAD. The outcome follows, and has the last word. */
  switched?(head: SavedHead): Promise<void> | void;
  /** Shown if it takes a while. Writes cannot be cancelled. */
  writing<T>(work: () => Promise<T>): Promise<T>;
  /** For the files and submodules of a new worktree. `report` takes the share that is done, from 0 to 1. */
  settingUp<T>(folder: string, work: (signal: AbortSignal, report: (done: number) => void) => Promise<T>): Promise<T>;
  /** Without a `remote` it is the download of a switch's files. */
  fetching<T>(remote: string | undefined, work: (signal: AbortSignal) => Promise<T>): Promise<T>;
}

export interface Settings {
  readonly changesInTheWay: 'ask' | 'bring' | 'leave' | 'alwaysLeave';
  /** Whether the changes that were left on a branch come back by themselves. */
  readonly waitingChanges: 'restore' | 'ask';
  /** Globs of the ignored files that a new worktree gets. */
  readonly worktreeIncludes?: readonly string[];
  /** The folders that are open in this window. */
  readonly openFolders?: readonly string[];
  readonly naming: Naming;
  readonly pullBeforeCheckout: boolean;
  /** Larger backups are asked about. */
  readonly backupBytes: number;
}
