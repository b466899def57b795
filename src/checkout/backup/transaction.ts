// Wraps an action's writes in a backup. If they fail, or a file is saved in between, everything is put back.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { readHead } from '../../git/commands/head';
import type { Git } from '../../git/git';
import type { Head } from '../../resolve/catalog';
import { Stop, messageOf, refuse } from '../outcome';
import type { Session } from '../session';
import { forEachFile } from '../workTree/disk';
import { FileWriter, SavedMeanwhile } from '../workTree/fileWriter';
import { type PathWrite, replacedBy } from '../workTree/pathWrite';
import { type Snapshot, isEditedOnDisk } from '../workTree/snapshot';
import { type Affected, type Draft, describeFile, draftBackup, saveBackup } from './capture';
import { pruneBackups } from './expiry';
import { type Backup, FILES, type SavedPath, filePath, hasUserWork } from './format';
import { applyRollback, planRollback } from './rollback';
import { keepOnly, markFinished, writeManifest } from './store';

/** The largest files, as few as bring the rest under the limit, if the user wants no backup of them. */
async function askWhatToSkip(session: Session, { sizes, affected }: Draft): Promise<string[]> {
  // Left changes come back from their backup.
  if (affected.left) return [];
  const bytes = [...sizes.values()].reduce((sum, size) => sum + size, 0);
  const files: string[] = [];
  let rest = bytes;
  for (const [path, size] of [...sizes].sort(([, a], [, b]) => b - a)) {
    if (rest <= session.settings.backupBytes) break;
    files.push(path);
    rest -= size;
  }
  if (!files.length) return [];
  const choice = await session.ask({ kind: 'largeBackup', bytes, files, choices: ['backUp', 'skipBackup'] });
  return choice === 'backUp' ? [] : files;
}

/** Skipped files are taken like the others, so that a failure can be put back, and go only now. */
async function dropSkipped(backup: Backup, skipped: readonly string[]): Promise<Backup> {
  if (!skipped.length) return backup;
  const paths = backup.paths.map((saved): SavedPath =>
    skipped.includes(saved.path) ? { ...saved, file: { kind: 'skipped' } } : saved,
  );
  await writeManifest({ ...backup, paths });
  await forEachFile(skipped, (path) => rm(filePath(backup.folder, path), { force: true }));
  return { ...backup, paths };
}

function writerFor(git: Git, backup: Backup, snapshot: Snapshot): FileWriter {
  return new FileWriter(git, snapshot, join(backup.folder, FILES), hasUserWork(backup));
}

/**
 * Writes over what the action itself has written, around any file that is saved meanwhile, and returns those. What it
 * replaces stays in Recover… only if `isUsers`.
 */
export async function writeAgain(
  session: Session,
  head: Head,
  snapshot: Snapshot,
  writes: readonly PathWrite[],
  isUsers: (path: string) => boolean,
): Promise<string[]> {
  const { git } = session;
  const replaced = replacedBy(writes).filter((path) => snapshot.disk.hasFile(path));
  // With nothing to take, no room on the disk is needed.
  if (!replaced.length) return new FileWriter(git, snapshot, '', false).writeAround(writes);
  const paths = replaced.map((path): SavedPath => ({
    path,
    index: [],
    edited: isUsers(path) || undefined,
    file: describeFile(path, true, snapshot),
  }));
  const affected: Affected = { label: { kind: 'putBack' }, head, snapshot, replaced };
  const backup = await saveBackup(git, { affected, paths, sizes: new Map() }, session.group);
  await markFinished(backup);
  const writer = writerFor(git, backup, snapshot);
  try {
    return await writer.writeAround(writes);
  } finally {
    session.noteSetAside(await keepOnly(backup, new Set([...replaced.filter(isUsers), ...writer.stranded])));
  }
}

/** Moves the taken files back, which needs no room and keeps their times. With `spareSaves`, a newer file stays. */
async function putBack(session: Session, backup: Backup, writer: FileWriter, spareSaves: boolean): Promise<void> {
  const { git } = session;
  const rollback = await planRollback(git, backup, { kind: 'putBack' });
  const { snapshot, head } = rollback.affected;
  const isForeign = (path: string): boolean => snapshot.disk.hasFile(path) && !writer.wrote(path, snapshot.disk);
  const writes = rollback.writes.map(({ file, ...write }): PathWrite => {
    if (spareSaves && isForeign(write.path)) return { ...write, file: { kind: 'keep' } };
    return { ...write, file: file.kind === 'copy' ? { kind: 'move', from: file.from } : file };
  });
  const superseded = new Set(spareSaves ? replacedBy(rollback.writes).filter(isForeign) : []);
  await applyRollback(git, rollback, async () => {
    const isUsers = (path: string): boolean => isForeign(path) && isEditedOnDisk(path, snapshot);
    for (const path of await writeAgain(session, head, snapshot, writes, isUsers)) superseded.add(path);
  });
  const onlyHere = backup.paths.filter((saved) => superseded.has(saved.path) && (saved.edited ?? saved.filtered));
  session.noteSetAside(await keepOnly(backup, new Set([...onlyHere.map(({ path }) => path), ...writer.stranded])));
}

/** Measures the backup now, during planning. The function returned backs up and writes. */
export async function transaction<T>(
  session: Session,
  affected: Affected,
  write: (writer: FileWriter) => Promise<T>,
): Promise<() => Promise<T>> {
  const { git, user } = session;
  const draft = await draftBackup(git, affected, await session.readConfig());
  const skipped = await askWhatToSkip(session, draft);
  return () =>
    user.writing(async () => {
      const backup = await saveBackup(git, draft, session.group, skipped).catch((error) =>
        refuse({ kind: 'backupFailed', detail: messageOf(error) }),
      );
      const writer = writerFor(git, backup, affected.snapshot);
      const result = await write(writer).catch(async (error) => {
        const detail = messageOf(error);
        await putBack(session, backup, writer, error instanceof SavedMeanwhile).catch(async () => {
          // The backup stays unfinished, and is offered later.
          throw new Stop({
            kind: 'failed',
            detail,
            unfinished: backup,
            head: await readHead(git).catch(() => undefined),
          });
        });
        if (error instanceof SavedMeanwhile) session.retry(error.files);
        throw error;
      });
      // From here on, nothing may turn a success into a failure.
      session.backups.push(await dropSkipped(backup, skipped).catch(() => backup));
      await markFinished(backup);
      await pruneBackups(git).catch(() => undefined);
      return result;
    });
}
