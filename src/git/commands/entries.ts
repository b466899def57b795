// Reads and writes index entries.
import { resolve } from 'node:path';
import type { Git } from '../git';
import { joinRecords, records, visitRecords } from '../records';
import { runOnPaths } from './pathspecs';

export const LINK_MODE = '120000';
export const SUBMODULE_MODE = '160000';

/** A file in a tree. */
export interface Entry {
  readonly mode: string;
  readonly oid: string;
}

export interface IndexEntry extends Entry {
  /** 0, or 1 to 3 for the base, ours and theirs of a conflict. */
  readonly stage: number;
  readonly intentToAdd?: boolean;
  readonly skipWorktree?: boolean;
  readonly assumeUnchanged?: boolean;
}

export interface IndexedPath {
  readonly path: string;
  readonly index: readonly IndexEntry[];
}

export function indexFile(git: Git): string {
  return resolve(git.gitDir, process.env.GIT_INDEX_FILE ?? 'index');
}

export function sameEntry(a: Entry | undefined, b: Entry | undefined): boolean {
  return a?.mode === b?.mode && a?.oid === b?.oid;
}

export function asIndex(entry: Entry | undefined, stage = 0): IndexEntry[] {
  return entry ? [{ mode: entry.mode, oid: entry.oid, stage }] : [];
}

/** `isSelected` narrows what the pathspecs match. */
export async function readIndex(
  git: Git,
  pathspecs: readonly string[],
  isSelected?: (path: string) => boolean,
): Promise<Map<string, IndexEntry[]>> {
  const index = new Map<string, IndexEntry[]>();
  const output = await runOnPaths(git, ['ls-files', '-z', '--stage', '-v'], pathspecs);
  await visitRecords(output, '\0', (record) => {
    const tab = record.indexOf('\t');
    const path = record.slice(tab + 1);
    if (isSelected && !isSelected(path)) return;
    const [tag = '', mode = '', oid = '', stage] = record.slice(0, tab).split(' ');
    const entry: IndexEntry = {
      mode,
      oid,
      stage: Number(stage),
      ...(tag.toUpperCase() === 'S' && { skipWorktree: true }),
      ...(tag !== tag.toUpperCase() && { assumeUnchanged: true }),
    };
    index.set(path, [...(index.get(path) ?? []).filter((other) => other.stage !== entry.stage), entry]);
  });
  return index;
}

/** Paths whose conflict was resolved, and can be recreated because both sides have the file. */
export async function readResolvedPaths(git: Git, pathspecs: readonly string[]): Promise<string[]> {
  const listed = records(await runOnPaths(git, ['ls-files', '-z', '--resolve-undo'], pathspecs));
  const atStage = (stage: number): string[] =>
    listed.flatMap((record) => new RegExp(`^\\S+ \\S+ ${stage}\\t(.*)`, 's').exec(record)?.[1] ?? []);
  const theirs = new Set(atStage(3));
  return atStage(2).filter((path) => theirs.has(path));
}

/** Replaces whatever the index holds for these paths, in one atomic write. */
export async function writeIndex(git: Git, paths: readonly IndexedPath[]): Promise<void> {
  if (!paths.length) return;
  const nothing = '0'.repeat(git.emptyTree.length);
  const input = joinRecords([
    ...paths.map(({ path }) => `0 ${nothing}\t${path}`),
    ...paths.flatMap(({ path, index }) =>
      index.filter((entry) => !entry.intentToAdd).map(({ mode, oid, stage }) => `${mode} ${oid} ${stage}\t${path}`),
    ),
  ]);
  await git.run(['update-index', '-z', '--index-info'], { input });
}

/** The entries, with the marks that hide a file's edits taken from `marked`. A conflict has none. */
export function withMarksOf(index: readonly IndexEntry[], marked: IndexEntry | undefined): IndexEntry[] {
  const marks = {
    ...(marked?.skipWorktree && { skipWorktree: true }),
    ...(marked?.assumeUnchanged && { assumeUnchanged: true }),
  };
  return index.map((entry) => (entry.stage === 0 ? { ...entry, ...marks } : entry));
}

export function sameIndex(a: readonly IndexEntry[], b: readonly IndexEntry[]): boolean {
  const fields = ['mode', 'oid', 'stage', 'intentToAdd', 'skipWorktree', 'assumeUnchanged'] as const;
  return a.length === b.length && a.every((entry, at) => fields.every((field) => entry[field] === b[at]![field]));
}

/** Sets the marks that `writeIndex` cannot. A path that is to be added must be on disk. */
export async function markIndex(git: Git, paths: readonly IndexedPath[]): Promise<void> {
  const marked = (mark: keyof IndexEntry): string[] =>
    paths.filter(({ index }) => index[0]?.[mark]).map(({ path }) => path);
  const commands = [
    [
      [
        '-c',
        'core.sparseCheckout=false',
        'add',
        '--intent-to-add',
        '--force',
        '--pathspec-from-file=-',
        '--pathspec-file-nul',
      ],
      marked('intentToAdd').map(literal),
    ],
    [['update-index', '--skip-worktree', '-z', '--stdin'], marked('skipWorktree')],
    [['update-index', '--assume-unchanged', '-z', '--stdin'], marked('assumeUnchanged')],
  ] as const;
  for (const [args, input] of commands) if (input.length) await git.run(args, { input: joinRecords(input) });
}

/** Updates the index's file times, so that the next status need not read the files again. */
export async function refreshIndex(git: Git): Promise<void> {
  await git.run(['update-index', '-q', '--unmerged', '--ignore-submodules', '--refresh'], { expect: 'any' });
}

export function literal(path: string): string {
  return `:(literal)${path}`;
}
