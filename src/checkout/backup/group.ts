// Backups that one Undo covers, although their tasks ran one after the other.
import type { Git } from '../../git/git';
import type { Backup } from './format';
import { readBackup, readUndoable, writeManifest } from './store';

/** Makes `later` a part of the action that `first` belongs to. */
export async function joinGroup(later: Backup, first: Backup): Promise<void> {
  const stored = await readBackup(later.folder);
  if (stored) await writeManifest({ ...stored, group: first.group });
}

/** The backup that names what Undo would undo: the latest, or the switch on which its changes came back. */
export async function findUndoable(git: Git): Promise<Backup | undefined> {
  const backups = readUndoable(git);
  const { value: latest } = await backups.next();
  if (latest?.label.kind !== 'takeBack') return latest;
  const { value: before } = await backups.next();
  return before?.group === latest.group ? before : latest;
}
