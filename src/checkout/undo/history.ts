// The history: the backups of one action make one entry.
import { sameHead } from '../../git/commands/head';
import type { Git } from '../../git/git';
import type { Backup } from '../backup/format';
import { invert } from '../backup/invert';
import { findBackupsFolder, orphanedBackupsFolders } from '../backup/location';
import { listBackups, readBackups } from '../backup/store';
import { type Change, type SavedHead, ofKind } from '../change';
import { type Context, Session } from '../session';

/** The steps of one action, oldest first. */
export type Entry = readonly Backup[];

/** A backup that only holds the other version of a file saved during a checkout has no state to go back to. */
export const canUndo = ({ label }: Backup): boolean => label.kind !== 'setAside';

/** Latest first: this work tree's, and those of work trees that are gone. */
export async function readHistory(git: Git): Promise<Entry[]> {
  const entries = new Map<string, Backup[]>();
  for (const backup of await listBackups(git, [await findBackupsFolder(git), ...(await orphanedBackupsFolders(git))])) {
    const key = `${backup.group} ${canUndo(backup)}`;
    entries.set(key, [backup, ...(entries.get(key) ?? [])]);
  }
  return [...entries.values()];
}

/** This work tree's steps of the action `group`, or else of its latest action. Older steps are not read. */
export async function findUndoable(git: Git, group?: string): Promise<Entry> {
  const steps: Backup[] = [];
  for await (const backup of readBackups(git)) {
    if (!canUndo(backup)) continue;
    if (backup.group === (group ??= backup.group)) steps.unshift(backup);
    else if (steps.length) break;
  }
  return steps;
}

/** What undoing an entry would change, as the repository is now. */
export interface UndoPreview {
  /** Where HEAD goes, if it moves. */
  readonly to?: SavedHead;
  readonly changes: readonly Change[];
  /** The entry's changes that stay, since something else has changed the same thing. */
  readonly kept: readonly Change[];
}

export async function previewUndo(context: Context, entry: Entry): Promise<UndoPreview> {
  const session = new Session(context, '');
  const inverses = await Promise.all(entry.map((backup) => invert(session, backup)));
  const files = entry.flatMap(({ changes }) => ofKind('file', changes));
  return {
    to: inverses.find(({ from, to }) => !sameHead(from, to))?.to,
    changes: [
      ...inverses.flatMap(({ changes }) => changes),
      ...files.map((file) => ({ ...file, before: file.after, after: file.before })),
    ],
    kept: inverses.flatMap(({ kept }) => kept),
  };
}

/** All that an entry can be found by: its branches, files and folders. */
export function namesIn(entry: Entry): string[] {
  const names = entry.flatMap(({ head, label, changes }) => [
    label.from,
    label.target,
    head.branch,
    ...changes.flatMap((change) => ('name' in change ? change.name : 'path' in change ? change.path : [])),
  ]);
  return [...new Set(names.flatMap((name) => name ?? []))];
}
