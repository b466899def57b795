// Finds changes that were left on a branch, and whose stash somebody has popped or dropped outside the editor.
import { findStash, placeOf, readStashes } from '../../git/commands/stash';
import type { Git } from '../../git/git';
import type { Backup } from '../backup/format';
import { readBackups } from '../backup/store';
import { headAfter, ofKind } from '../change';

/** Older departures are not looked for, so that a switch does not read the whole history. */
const MOST_STEPS = 50;

/** Only the last departure counts, so the user is told once. `arrival` is the switch that has just come back. */
export async function findUnstashed(git: Git, arrival: Backup): Promise<Backup | undefined> {
  const place = placeOf(headAfter(arrival));
  const takenByUs = new Set<string>();
  let count = 0;
  for await (const backup of readBackups(git)) {
    const [stashes, [move]] = [ofKind('stash', backup.changes), ofKind('head', backup.changes)];
    for (const { before } of stashes) if (before) takenByUs.add(before.oid);
    if (++count > MOST_STEPS) return undefined;
    if (backup.time >= arrival.time || !move) continue;
    if (placeOf(move.after) === place) return undefined;
    if (placeOf(move.before) !== place) continue;
    const stash = stashes.find(({ paths }) => paths)?.after;
    if (!stash || takenByUs.has(stash.oid)) return undefined;
    return findStash(stash.oid, await readStashes(git)) ? undefined : backup;
  }
  return undefined;
}
