// Recover: writes files from a backup into the work tree, and leaves HEAD alone.
import { readFile } from 'node:fs/promises';
import { readHead } from '../../git/commands/head';
import { remainderOf, reviveObjects, savedContent } from '../backup/content';
import { type Backup, type SavedPath, filePath, stagedBlobs, stagedPath } from '../backup/format';
import { transaction } from '../backup/transaction';
import { confirmOverwrite, saveEditors } from '../checks/checks';
import type { Outcome } from '../outcome';
import { type Plan, type Session, done } from '../session';
import { forEachFile } from '../workTree/disk';
import { filterAsync, holdsWork, readSnapshot, withClearedWay } from '../workTree/snapshot';
import { type PathWrite, contentOf, writePaths } from '../workTree/writePaths';

/** One version of a file that only a backup holds. */
export interface Recoverable {
  readonly saved: SavedPath;
  /** `staged` is listed where the index and the disk differed. */
  readonly version: 'file' | 'staged';
}

export function listRecoverable({ paths }: Backup): Recoverable[] {
  return paths.flatMap((saved): Recoverable[] => {
    const { staged, edited, file } = saved;
    const hasFile = (staged ?? edited) && (file.kind === 'copy' || file.kind === 'link');
    const hasStaged = edited && stagedBlobs([saved])[0]?.stage === 0;
    return [
      ...(hasFile ? [{ saved, version: 'file' as const }] : []),
      ...(hasStaged ? [{ saved, version: 'staged' as const }] : []),
    ];
  });
}

export function readRecoverable({ folder }: Backup, { saved: { path, file }, version }: Recoverable): Promise<Buffer> {
  if (version === 'staged') return readFile(stagedPath(folder, path, 0));
  return file.kind === 'link' ? Promise.resolve(Buffer.from(file.target)) : readFile(filePath(folder, path));
}

/** Writes one version, or all the user's work, into the work tree as it is now. HEAD stays where it is. */
export async function planRecover(session: Session, backup: Backup, only?: Recoverable): Promise<Plan> {
  const { git } = session;
  await reviveObjects(git, backup);
  const head = await readHead(git);
  const chosen = only ? [only.saved] : backup.paths.filter(({ staged, edited }) => staged ?? edited);
  const snapshot = await readSnapshot(
    git,
    head.oid,
    chosen.map(({ path }) => path),
    true,
  );
  // What was staged only means the same on the same commit.
  const withIndex = !only && head.oid === backup.head.oid;
  const wanted = chosen.map((saved): PathWrite => ({
    path: saved.path,
    index: withIndex ? saved.index : (snapshot.state.get(saved.path)?.index ?? []),
    file: only?.version === 'staged' ? contentOf(saved.index[0]) : savedContent(backup, saved),
  }));
  const writes = (
    await forEachFile(await withClearedWay(wanted, snapshot), (write) => remainderOf(write, snapshot))
  ).flat();
  const paths = writes.map(({ path }) => path);
  if (!paths.length) return done({ kind: 'unchanged' });
  await saveEditors(session, paths);
  await confirmOverwrite(session, await filterAsync(paths, (path) => holdsWork(path, snapshot)), snapshot);
  return transaction(session, { label: { kind: 'recover' }, head, snapshot, paths }, async (): Promise<Outcome> => {
    await writePaths(git, writes);
    return { kind: 'restored', files: paths };
  });
}
