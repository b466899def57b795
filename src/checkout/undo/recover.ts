// Recover: writes files from a backup into the work tree, and leaves HEAD alone.
import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { refreshIndex } from '../../git/commands/entries';
import { readHead } from '../../git/commands/head';
import { type Affected, affectedByWrites } from '../backup/capture';
import { openBackup, remainderOf, savedContent } from '../backup/content';
import { type Backup, type SavedPath, filePath, isUserWork, stagedBlobs, stagedFolder } from '../backup/format';
import { transaction } from '../backup/transaction';
import { confirmOverwrite, saveEditors } from '../checks/checks';
import type { Outcome } from '../outcome';
import { type Plan, type Session, done } from '../session';
import { withClearedWay } from '../workTree/collisions';
import { onDisk } from '../workTree/disk';
import { type PathWrite, contentOf } from '../workTree/pathWrite';
import { holdsWork, readSnapshot } from '../workTree/snapshot';

const MOST_PREVIEWED_BYTES = 16 * 1024 * 1024;

/** One version of a file that only a backup holds. */
export interface Recoverable {
  readonly saved: SavedPath;
  /** `staged` is listed where the index and the disk differed. */
  readonly version: 'file' | 'staged';
}

export function listRecoverable({ paths }: Backup): Recoverable[] {
  return paths.flatMap((saved): Recoverable[] => {
    const hasFile = isUserWork(saved) && (saved.file.kind === 'copy' || saved.file.kind === 'link');
    const hasStaged = (saved.edited ?? !hasFile) && stagedBlobs([saved])[0]?.stage === 0;
    return [
      ...(hasFile ? [{ saved, version: 'file' as const }] : []),
      ...(hasStaged ? [{ saved, version: 'staged' as const }] : []),
    ];
  });
}

/** For a preview, so only as much as an editor would show. */
export async function readRecoverable(
  { folder }: Backup,
  { saved: { path, file }, version }: Recoverable,
): Promise<Buffer> {
  if (version === 'file' && file.kind === 'link') return Buffer.from(file.target);
  const source = version === 'staged' ? onDisk(stagedFolder(folder, 0), path) : filePath(folder, path);
  return buffer(createReadStream(source, { end: MOST_PREVIEWED_BYTES }));
}

/** Writes one version, or all the user's work, into the work tree as it is now. HEAD stays where it is. */
export async function planRecover(session: Session, stored: Backup, only?: Recoverable): Promise<Plan> {
  const { git } = session;
  const backup = await openBackup(git, stored);
  const head = await readHead(git);
  const chosen = backup.paths.filter((saved) => (only ? saved.path === only.saved.path : isUserWork(saved)));
  const snapshot = await readSnapshot(
    git,
    head.oid,
    chosen.map(({ path }) => path),
    true,
  );
  // What was staged only means the same on the same commit.
  const withIndex = !only && head.oid === backup.head.oid && backup.label.kind !== 'putBack';
  const wanted = chosen.map((saved): PathWrite => ({
    path: saved.path,
    index: withIndex ? saved.index : (snapshot.state.get(saved.path)?.index ?? []),
    file: only?.version === 'staged' ? contentOf(saved.index[0]) : savedContent(backup, saved),
  }));
  const writes = await remainderOf(await withClearedWay(wanted, snapshot), snapshot);
  const paths = writes.map(({ path }) => path);
  if (!paths.length) return done({ kind: 'unchanged' });
  saveEditors(session, paths);
  await confirmOverwrite(
    session,
    paths.filter((path) => holdsWork(path, snapshot)),
    snapshot,
  );
  const affected: Affected = { ...affectedByWrites(writes), label: { kind: 'recover' }, head, snapshot };
  return transaction(session, affected, async (writer): Promise<Outcome> => {
    await writer.write(writes);
    await refreshIndex(git);
    return { kind: 'restored', files: paths };
  });
}
