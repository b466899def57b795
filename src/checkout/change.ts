// What an action does, as a list of changes. Each has a `before` and an `after`, and is undone by swapping them.
import type { OperationState } from '../git/commands/operation';
import type { Stash } from '../git/commands/stash';
import type { MoveOptions } from '../resolve/action';
import type { Head } from '../resolve/catalog';
import type { FileState } from './workTree/pathWrite';

/** An undefined side means that the thing is not there. */
interface Sides<Kind, State> {
  readonly kind: Kind;
  readonly before?: State;
  readonly after?: State;
}

export interface SavedHead extends Head {
  /** An unborn branch made by `--orphan` has no commit, but it has this commit's files. */
  readonly tree?: string;
  /** The tag or remote branch that `git status` names a detached HEAD by. */
  readonly detachedAt?: string;
}

export interface HeadChange extends Required<Sides<'head', SavedHead>>, Pick<MoveOptions, 'reflog'> {
  readonly ignoreOtherWorktrees?: boolean;
  /** Only the name of the current branch changes, so a merge or rebase can go on. */
  readonly isInPlace?: boolean;
  /** A detached HEAD leaves commits behind that no ref holds. */
  readonly strandsCommits?: boolean;
}

/** The tip of a local branch. */
export interface RefChange extends Sides<'ref', string>, Pick<MoveOptions, 'reflog'> {
  readonly name: string;
  /** For the reflog. */
  readonly reason?: string;
}

export interface TagChange extends Required<Sides<'tag', string>> {
  readonly name: string;
}

/** The name of a branch, which takes its settings, reflog and worktree along. */
export type RenameChange = Required<Sides<'rename', string>>;

export interface ConfigChange extends Required<Sides<'config', readonly string[]>> {
  readonly key: string;
  /** The value is this submodule's address, which its own remote gets too. */
  readonly submodule?: string;
}

export interface StashChange extends Sides<'stash', Stash> {
  /** The stash was made from these paths, so their `before` is its exact form. */
  readonly paths?: readonly string[];
}

/** Here an undefined side means that the path is as HEAD has it at that moment. */
export interface FileChange extends Sides<'file', FileState> {
  readonly path: string;
  /** Formats 1 to 3 did not record how a file was left. */
  readonly isAfterUnknown?: boolean;
}

export type OperationChange = Sides<'operation', OperationState>;

/** The ignored files that a new worktree gets copies of. */
export interface Includes {
  readonly hasFile: boolean;
  readonly pathspecs: readonly string[];
}

export interface WorktreeChange extends Sides<'worktree', Head> {
  readonly path: string;
  readonly includes?: Includes;
  /** Its folder was gone already, and git only forgets it. That cannot be undone. */
  readonly isPruned?: boolean;
}

/** The commit that a submodule has checked out. */
export interface SubmoduleChange extends Sides<'submodule', Head> {
  readonly path: string;
  /** It is cloned even if git's settings do not have it as active. */
  readonly init?: boolean;
}

export type Change =
  | HeadChange
  | RefChange
  | TagChange
  | RenameChange
  | ConfigChange
  | StashChange
  | FileChange
  | OperationChange
  | WorktreeChange
  | SubmoduleChange;

export type EditsChoice = 'bring' | 'leave' | 'discard';

/** What the history calls a step. */
export interface Label {
  /** Only formats 1 to 3 have `undo`. `setAside` is what stays of a step that was taken back. */
  readonly kind:
    | 'switch'
    | 'create'
    | 'reset'
    | 'restore'
    | 'abort'
    | 'quitRebase'
    | 'markResolved'
    | 'delete'
    | 'switchAndDelete'
    | 'replaceTags'
    | 'syncSubmodules'
    | 'rename'
    | 'update'
    | 'restoreChanges'
    | 'discardChanges'
    | 'moveChanges'
    | 'recover'
    | 'addWorktree'
    | 'removeWorktree'
    | 'submodules'
    | 'preferRemote'
    | 'setAside'
    | 'undo';
  readonly from?: string;
  readonly target?: string;
  /** The message of a stash that the user made. */
  readonly stash?: string;
  readonly edits?: EditsChoice;
  /** How many files were brought, left, discarded or restored. */
  readonly count?: number;
  /** It undoes or redoes the step that the other fields describe, whose backup has this name. */
  readonly reverses?: { readonly step: string; readonly way: 'undo' | 'redo' };
}

/** Most actions are one step. An abort before a switch is a step of its own, and so are changes that come back after one. */
export interface Step {
  readonly label: Label;
  /** Where HEAD is before it. */
  readonly head: SavedHead;
  readonly changes: readonly Change[];
}

export function ofKind<K extends Change['kind']>(kind: K, changes: readonly Change[]): Extract<Change, { kind: K }>[] {
  return changes.filter((change): change is Extract<Change, { kind: K }> => change.kind === kind);
}

/** The commit whose files are checked out. */
export function commitOf({ oid, tree }: SavedHead): string | undefined {
  return oid ?? tree;
}

export function headAfter({ head, changes }: Step): SavedHead {
  const rename = ofKind('rename', changes).find(({ before }) => before === head.branch);
  return ofKind('head', changes)[0]?.after ?? (rename ? { ...head, branch: rename.after } : head);
}

/** A branch, else the tag or remote branch that HEAD is detached at, else its short hash. */
export function headName({ branch, oid, detachedAt }: SavedHead): string {
  return branch ?? detachedAt?.replace(/^refs\/(tags\/|remotes\/)?/, '') ?? oid?.slice(0, 7) ?? '';
}
