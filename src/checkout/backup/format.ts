// What a backup holds on disk. Every released format must keep opening.
import { join } from 'node:path';
import { type IndexEntry, SUBMODULE_MODE } from '../../git/commands/entries';
import type { Stash } from '../../git/commands/stash';
import type { Head } from '../../resolve/catalog';
import { onDisk } from '../workTree/disk';

/** Described in docs/backups.md. Backups of every released format must keep opening. */
export const FORMAT = 1;

export const MANIFEST = 'backup.json';
export const COMMITS = 'commits.pack';
export const OPERATION = 'operation';

export interface Label {
  /** `takeBack` is how Restore Changes is spelt on disk. */
  readonly kind: 'switch' | 'restore' | 'abort' | 'takeBack' | 'recover' | 'undo' | 'putBack';
  readonly target?: string;
}

/** An unborn branch made by `--orphan` has no commit, but its index is `tree`. */
export interface SavedHead extends Head {
  readonly tree?: string;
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
  /** `index`: the file matched its index entry and was not copied. `skipped`: the user chose no backup. */
  | { readonly kind: 'absent' | 'folder' | 'index' | 'skipped' }
  | { readonly kind: 'copy'; readonly mode: number }
  | { readonly kind: 'link'; readonly target: string };

export interface SavedPath {
  readonly path: string;
  readonly index: readonly IndexEntry[];
  /** The index differed from HEAD, so its blobs are copied too. */
  readonly staged?: boolean;
  /** The disk differed from the index. */
  readonly edited?: boolean;
  readonly file: SavedFile;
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
  readonly hasCommits: boolean;
  readonly paths: readonly SavedPath[];
}

export interface Backup extends Manifest {
  readonly folder: string;
}

export function filePath(folder: string, path: string): Buffer {
  return onDisk(join(folder, 'files'), path);
}

export function stagedPath(folder: string, path: string, stage: number): Buffer {
  return onDisk(join(folder, stage === 0 ? 'staged' : `conflict-${stage}`), path);
}

/** The index entries whose contents a backup holds, since no commit does. */
export function stagedBlobs(paths: readonly SavedPath[]): (IndexEntry & { readonly path: string })[] {
  return paths
    .filter(({ staged, file }) => staged && file.kind !== 'skipped')
    .flatMap(({ path, index }) => index.map((entry) => ({ ...entry, path })))
    .filter(({ mode, intentToAdd }) => mode !== SUBMODULE_MODE && !intentToAdd);
}

/** Whether it holds anything that the repository's branches do not. */
export function hasUserWork({ paths, hasCommits, operation, branches }: Manifest): boolean {
  return (
    hasCommits ||
    operation ||
    paths.some((saved) => saved.staged ?? saved.edited) ||
    branches.some(({ before }) => before)
  );
}
