// Recover: writes files from a backup into the work tree, and leaves HEAD alone.
import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { type Backup, stagedBlobs, stagedFolder } from '../backup/format';
import { openFiles } from '../backup/open';
import { commitOf, headName, ofKind } from '../change';
import type { Plan } from '../plan';
import { planPutBack } from '../edits/putBack';
import { planWork } from '../edits/work';
import type { Outcome } from '../outcome';
import type { Session } from '../session';
import { onDisk } from '../workTree/disk';
import { type PathWrite, contentOf, pathsOf } from '../workTree/pathWrite';
import { readSnapshot } from '../workTree/snapshot';
import { isWork } from '../workTree/userWork';

const MOST_PREVIEWED_BYTES = 16 * 1024 * 1024;

/** One version of a file that only a backup holds. */
export interface Recoverable {
  readonly path: string;
  /** `staged` is listed where the index and the disk differed. */
  readonly version: 'file' | 'staged';
}

export function listRecoverable({ changes }: Backup): Recoverable[] {
  return ofKind('file', changes).flatMap((change): Recoverable[] => {
    const { path, before } = change;
    const hasFile = before?.file.kind === 'copy' || before?.file.kind === 'link';
    const isAsStaged = before?.file.kind === 'copy' && !before.file.isEdit;
    const hasStaged = !isAsStaged && stagedBlobs([change])[0]?.stage === 0;
    return [
      ...(hasFile ? [{ path, version: 'file' as const }] : []),
      ...(hasStaged ? [{ path, version: 'staged' as const }] : []),
    ];
  });
}

/** For a preview, so only as much as an editor would show. */
export async function readRecoverable({ folder, changes }: Backup, { path, version }: Recoverable): Promise<Buffer> {
  const { file } = ofKind('file', changes).find((change) => change.path === path)!.before!;
  if (version === 'file' && file.kind === 'link') return Buffer.from(file.target);
  const source =
    version === 'file' && file.kind === 'copy' ? onDisk(file.source, '') : onDisk(stagedFolder(folder, 0), path);
  return buffer(createReadStream(source, { end: MOST_PREVIEWED_BYTES }));
}

/** Writes one version, or all the user's work, into the work tree as it is now. */
export async function planRecover(session: Session, backup: Backup, only?: Recoverable): Promise<Plan | Outcome> {
  const { git } = session;
  const { head } = await session.read();
  const exact = (await openFiles(git, backup)).flatMap(({ path, before }): PathWrite | [] => {
    if (!isWork(before) || (only && path !== only.path)) return [];
    return { ...before, path, file: only?.version === 'staged' ? contentOf(before.index[0]) : before.file };
  });
  // What was set aside during a checkout is a whole file, and belongs to no commit.
  const isSetAside = backup.label.kind === 'setAside';
  const merged = await planWork(
    git,
    { base: commitOf(isSetAside ? head : backup.head), exact },
    commitOf(head),
    headName(head),
  );
  // Whoever chose one version of one file is to get that version, rather than a conflict.
  let work = only && merged.conflicts.length ? { writes: exact, conflicts: [] } : merged;
  if (only || isSetAside) {
    const { state } = await readSnapshot(git, commitOf(head), pathsOf(work.writes));
    work = { ...work, writes: work.writes.map((write) => ({ ...write, index: state.get(write.path)?.index ?? [] })) };
  }
  const plan = await planPutBack(session, { kind: 'recover' }, head, work);
  return plan.changes.length || (plan.outcome?.kind === 'changesRestored' && plan.outcome.keptFiles.length)
    ? plan
    : { kind: 'unchanged' };
}
