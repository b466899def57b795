// Puts the repository back after a failure, around every file that somebody has saved since.
import { dropStash } from '../../git/commands/stash';
import type { Head } from '../../resolve/catalog';
import type { Session } from '../session';
import { versionOf } from '../workTree/disk';
import { FileWriter } from '../workTree/fileWriter';
import type { PathWrite } from '../workTree/pathWrite';
import { isEditedOnDisk } from '../workTree/snapshot';
import { openBackup } from './content';
import { type Backup, isUserWork } from './format';
import { applyRollback, planRollback } from './rollback';
import { planRefRollback } from './rollbackRefs';
import { keepOnly } from './store';

/** Another program may have committed or switched, and that stays. */
function isOwnMove({ branch, oid }: Head, { head, movedTo }: Backup): boolean {
  return branch === undefined ? [head.tree, movedTo?.oid].includes(oid) : branch === movedTo?.branch;
}

/** Taken files are moved back, which needs no room and keeps their times. Those that cannot be stay in Recover…. */
export async function putBack(session: Session, stored: Backup, stranded: ReadonlySet<string>): Promise<void> {
  const { git, written } = session;
  const backup = await openBackup(git, stored);
  const { head } = await session.readPosition();
  const refs = await planRefRollback(session, isOwnMove(head, backup) ? backup : { ...backup, movedTo: undefined });
  const rollback = await planRollback(git, backup, refs);
  const { snapshot, gitsOwn } = rollback;
  const isSaved = (path: string): boolean =>
    snapshot.disk.hasFile(path) &&
    (isEditedOnDisk(path, snapshot) || !snapshot.asked.has(path)) &&
    !gitsOwn.has(path) &&
    written.get(path) !== versionOf(snapshot.disk.stat(path));
  const superseded = new Set<string>();
  const writes = rollback.writes.map(({ path, index, file }): PathWrite => {
    if (file.kind === 'keep' || !isSaved(path))
      return { path, index, file: file.kind === 'copy' ? { kind: 'move', from: file.from } : file };
    superseded.add(path);
    return { path, index, file: { kind: 'keep' } };
  });
  // The user's files go first, since a failing filter must not keep them away.
  const writer = new FileWriter(session, snapshot);
  const spent = rollback.stashes.filter(({ existed }) => existed);
  await applyRollback(git, { ...rollback, stashes: rollback.stashes.filter(({ existed }) => !existed) }, async () => {
    for (const path of await writer.writeAround(writes, true)) superseded.add(path);
  });
  await writer.refresh();
  // All else is back. The stash and the backup stay until these files can follow.
  writer.throwIfInUse();
  for (const stash of spent) await dropStash(git, stash);
  const onlyHere = backup.paths.filter((saved) => superseded.has(saved.path) && isUserWork(saved));
  session.noteSetAside(await keepOnly(backup, new Set([...onlyHere.map(({ path }) => path), ...stranded])));
}
