// What a backup holds on disk. Every released format must keep opening.
import { join } from 'node:path';
import { type IndexEntry, SUBMODULE_MODE } from '../../git/commands/entries';
import type { OperationRefs } from '../../git/commands/operation';
import type { Stash } from '../../git/commands/stash';
import type { Head } from '../../resolve/catalog';
import { onDisk } from '../workTree/disk';

/** Described in docs/format.md. Backups of every released format must keep opening. */
export const FORMAT = 3;

export const MANIFEST = 'backup.json';
export const FILES = 'files';
export const COMMITS = 'commits.pack';
export const OPERATION = 'operation';

export interface Label {
  /** `takeBack` is how Restore Changes is spelt on disk. */
  readonly kind:
    | 'switch'
    | 'restore'
    | 'abort'
    | 'quitRebase'
    | 'markResolved'
    | 'delete'
    | 'takeBack'
    | 'dropStash'
    | 'recover'
    | 'undo'
    | 'putBack';
  readonly target?: string;
}

/** An unborn branch made by `--orphan` has no commit, but its index is `tree`. */
export interface SavedHead extends Head {
  readonly tree?: string;
}

/** The commit whose files are checked out. */
export function commitOf({ oid, tree }: SavedHead): string | undefined {
  return oid ?? tree;
}

/** Undefined stands for no such branch. */
export interface BranchChange {
  readonly name: string;
  readonly before?: string;
  readonly after?: string;
}

export interface ConfigChange {
  readonly key: string;
  readonly before: readonly string[];
  readonly after: readonly string[];
}

export interface StashChange extends Stash {
  /** True if the action dropped it, false if the action made it. */
  readonly existed: boolean;
}

export type SavedFile =
  /** `kept`: not taken. `skipped`: the user chose no backup. `index`: unedited, so git gives it back. */
  | { readonly kind: 'absent' | 'folder' | 'index' | 'kept' | 'skipped' }
  /** If the action was cut short, the file may still be in the work tree instead. */
  | { readonly kind: 'copy'; readonly mode: number }
  | { readonly kind: 'link'; readonly target: string };

export interface SavedPath {
  readonly path: string;
  readonly index: readonly IndexEntry[];
  /** The index differed from HEAD, so its blobs are copied too. */
  readonly staged?: boolean;
  /** The disk differed from the index. */
  readonly edited?: boolean;
  /** Git called it unedited, but through a filter that may strip something. */
  readonly filtered?: boolean;
  readonly file: SavedFile;
}

/** A submodule that was updated after the switch. */
export interface SubmoduleChange {
  readonly path: string;
  readonly before: Head;
  readonly after: Head;
}

/** What an action was about to change, as it was before. */
export interface Manifest {
  readonly format: number;
  readonly time: string;
  readonly group: string;
  readonly label: Label;
  readonly head: SavedHead;
  /** Only if the action moves HEAD. */
  readonly movedTo?: SavedHead;
  readonly branches: readonly BranchChange[];
  readonly config: readonly ConfigChange[];
  readonly stashes: readonly StashChange[];
  /** Whether the action changes which merge, rebase or the like is under way. */
  readonly operation: boolean;
  /** Format 1 has these as files in `operation`. */
  readonly operationRefs?: OperationRefs;
  readonly hasCommits: boolean;
  /** The paths that Leave or Bring put aside. Their files here are the exact form of the stash. */
  readonly left?: readonly string[];
  /** Their stash was Bring's, and went with the end of the action. */
  readonly brought?: boolean;
  /** The folders of the worktrees that went with deleted branches. */
  readonly removedWorktrees?: readonly string[];
  /** The paths to which work was written after the switch. */
  readonly written?: readonly string[];
  readonly submodules?: readonly SubmoduleChange[];
  /** From format 3, without those that `git switch` alone changed. */
  readonly paths: readonly SavedPath[];
}

export interface Backup extends Manifest {
  readonly folder: string;
}

export function filePath(folder: string, path: string): string | Buffer {
  return onDisk(join(folder, FILES), path);
}

export function stagedFolder(folder: string, stage: number): string {
  return join(folder, stage === 0 ? 'staged' : `conflict-${stage}`);
}

/** The index entries whose contents a backup holds, since no commit does. */
export function stagedBlobs(paths: readonly SavedPath[]): (IndexEntry & { readonly path: string })[] {
  return paths
    .filter(({ staged, file }) => staged && file.kind !== 'skipped')
    .flatMap(({ path, index }) => index.map((entry) => ({ ...entry, path })))
    .filter(({ mode, intentToAdd }) => mode !== SUBMODULE_MODE && !intentToAdd);
}

export function isUserWork({ staged, edited, filtered }: Omit<SavedPath, 'file'>): boolean {
  return Boolean(staged ?? edited ?? filtered);
}

/** Whether it holds anything that the repository's branches do not. */
export function hasUserWork({ paths, hasCommits, operation, branches }: Manifest): boolean {
  return hasCommits || operation || paths.some(isUserWork) || branches.some(({ before }) => before);
}
