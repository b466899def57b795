// Finds changes that were left on a branch, and whose stash somebody has popped or dropped outside the editor.
import { placeOf, readStashes } from '../../git/commands/stash';
import type { Git } from '../../git/git';
import type { Backup } from '../backup/format';
import { leftStashOf, readUndoable } from '../backup/store';

/** Only the last departure counts, so the user is told once. `arrival` is the switch that has just come back. */
export async function findUnstashed(git: Git, arrival: Backup): Promise<Backup | undefined> {
  const place = arrival.movedTo && placeOf(arrival.movedTo);
  const takenByUs = new Set<string>();
  for await (const backup of readUndoable(git)) {
    for (const { oid, existed } of backup.stashes) if (existed) takenByUs.add(oid);
    if (backup.time >= arrival.time || !backup.movedTo) continue;
    if (placeOf(backup.movedTo) === place) return undefined;
    if (placeOf(backup.head) !== place) continue;
    const stash = backup.brought ? undefined : leftStashOf(backup);
    if (!stash || takenByUs.has(stash.oid)) return undefined;
    return (await readStashes(git)).some(({ oid }) => oid === stash.oid) ? undefined : backup;
  }
  return undefined;
}
