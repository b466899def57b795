// Recover: writes files from a backup into the work tree, and leaves HEAD alone.
import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { placeOf } from '../../git/commands/stash';
import { openBackup, readSavedWork } from '../backup/content';
import {
  type Backup,
  type SavedPath,
  commitOf,
  filePath,
  isUserWork,
  stagedBlobs,
  stagedFolder,
} from '../backup/format';
import { diffFor, planWork } from '../edits/work';
import { checkWrites, planWrites } from '../edits/writeWork';
import { type Plan, type Session, done } from '../session';
import { onDisk } from '../workTree/disk';
import { contentOf } from '../workTree/pathWrite';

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
  const { head } = await session.readPosition();
  const exact = (await readSavedWork(git, backup))
    .filter(({ path }) => !only || path === only.saved.path)
    .map((write) => (only?.version === 'staged' ? { ...write, file: contentOf(write.index[0]) } : write));
  // What was set aside during a checkout is a whole file, and belongs to no commit.
  const isSetAside = backup.label.kind === 'putBack';
  const work = { base: isSetAside ? head.oid : commitOf(backup.head), exact };
  const merged = await planWork(git, work, await diffFor(git, work, head.oid, { target: placeOf(head), base: 'base' }));
  // Whoever chose one version of one file is to get that version, rather than a conflict.
  const { writes, conflicts } = only && merged.conflicts.length ? { writes: exact, conflicts: [] } : merged;
  const checked = await checkWrites(git, head, writes, only !== undefined || isSetAside);
  const files = checked.writes.map(({ path }) => path);
  if (!files.length) return done({ kind: 'unchanged' });
  return planWrites(session, checked, { label: { kind: 'recover' }, head }, () =>
    conflicts.length ? { kind: 'changesRestored', files, conflicts } : { kind: 'restored', files },
  );
}
