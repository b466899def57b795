// Backups that one Undo covers, although their tasks ran one after the other.
import type { Git } from '../../git/git';
import type { Backup } from './format';
import { findBackupsFolder } from './location';
import { backupsIn, findLatestBackup, readBackup, writeManifest } from './store';

/** Makes `later` a part of the action that `first` belongs to. */
export async function joinGroup(later: Backup, first: Backup): Promise<void> {
  const stored = await readBackup(later.folder);
  if (stored) await writeManifest({ ...stored, group: first.group });
}

/** The backup that names what Undo would undo: the latest, or the switch on which its changes came back. */
export async function findUndoable(git: Git): Promise<Backup | undefined> {
  const latest = await findLatestBackup(git);
  if (latest?.label.kind !== 'takeBack') return latest;
  const folders = await backupsIn([await findBackupsFolder(git)]);
  for (const folder of folders.slice(folders.indexOf(latest.folder) + 1)) {
    const backup = await readBackup(folder);
    if (backup && backup.label.kind !== 'putBack') return backup.group === latest.group ? backup : latest;
  }
  return latest;
}
