// What a backup holds on disk: one step's changes, and the files that they need. Described in docs/format.md.
import { join } from 'node:path';
import { type IndexEntry, SUBMODULE_MODE } from '../../git/commands/entries';
import type { Change, FileChange, Step } from '../change';
import type { FileState } from '../workTree/pathWrite';

export const FORMAT = 4;

export const MANIFEST = 'backup.json';
/** The files as they were, and those that the step wrote from a copy. */
export const FILES = 'files';
export const WRITTEN = 'written';
export const COMMITS = 'commits.pack';
export const OPERATION = 'operation';

export interface Manifest extends Step {
  readonly format: number;
  readonly time: string;
  /** The steps that share it are one entry in the history. */
  readonly group: string;
}

export interface Backup extends Manifest {
  readonly folder: string;
}

export function stagedFolder(folder: string, stage: number): string {
  return join(folder, stage === 0 ? 'staged' : `conflict-${stage}`);
}

/** The index entries whose contents a backup holds, since no commit does. */
export function stagedBlobs(changes: readonly FileChange[]): (IndexEntry & { readonly path: string })[] {
  return changes
    .flatMap(({ path, before }) => (before?.isStaged ? before.index.map((entry) => ({ ...entry, path })) : []))
    .filter(({ mode, intentToAdd }) => mode !== SUBMODULE_MODE && !intentToAdd);
}

/** The changes with the places that their files have in the backup's `folder`. A manifest does not name those. */
export function placedIn(folder: string, changes: readonly Change[]): Change[] {
  const place = (state: FileState | undefined, ...names: string[]): FileState | undefined =>
    state?.file.kind === 'copy' ? { ...state, file: { ...state.file, source: [folder, ...names].join('/') } } : state;
  return changes.map((change): Change => {
    if (change.kind === 'operation')
      return { ...change, before: change.before && { ...change.before, source: join(folder, OPERATION) } };
    if (change.kind !== 'file') return change;
    const { path, before, after } = change;
    return { ...change, before: place(before, FILES, path), after: place(after, WRITTEN, path) };
  });
}
