// Wraps an action's writes in a backup. If they fail, or a file is saved in between, everything is put back.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { readHead } from '../../git/commands/head';
import type { Head } from '../../resolve/catalog';
import { Stop, messageOf, refuse } from '../outcome';
import { Replan, type Session } from '../session';
import { forEachFile } from '../workTree/disk';
import { FileInUse, FileWriter, SavedMeanwhile, type Taking } from '../workTree/fileWriter';
import type { PathWrite } from '../workTree/pathWrite';
import type { Snapshot } from '../workTree/snapshot';
import { type Affected, type Draft, describeFile, draftBackup, saveBackup } from './capture';
import { pruneBackups } from './expiry';
import { type Backup, FILES, type SavedPath, filePath } from './format';
import { putBack } from './putBack';
import { deleteBackup, keepOnly, markFinished, writeManifest } from './store';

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

function takingFor({ folder, paths }: Backup): Taking {
  const taken = paths.filter(({ file }) => file.kind === 'copy' || file.kind === 'link');
  return { paths: new Set(taken.map(({ path }) => path)), into: join(folder, FILES) };
}

/**
 * Writes over what git has just written. The files `saved` since go to Recover…, and any that is saved during the write
 * stays and is returned.
 */
export async function writeAgain(
  session: Session,
  head: Head,
  snapshot: Snapshot,
  writes: readonly PathWrite[],
  saved: readonly string[],
): Promise<string[]> {
  const paths = saved.map((path) => ({ path, index: [], edited: true, file: describeFile(path, 'copy', snapshot) }));
  const affected: Affected = { label: { kind: 'putBack' }, head, snapshot, replaced: saved };
  const backup = saved.length
    ? await saveBackup(session.git, { affected, paths, sizes: new Map() }, session.group)
    : undefined;
  if (backup) await markFinished(backup);
  const writer = new FileWriter(session, snapshot, backup && takingFor(backup));
  try {
    const unsettled = await writer.writeAround(writes);
    // The edits would be left behind, so the whole action goes back.
    writer.throwIfInUse();
    await writer.refresh();
    return unsettled;
  } finally {
    if (backup) session.noteSetAside(await keepOnly(backup, new Set(saved)));
  }
}

async function fail(session: Session, backup: Backup, writer: FileWriter, error: unknown): Promise<never> {
  try {
    await (error instanceof Replan ? deleteBackup(backup) : putBack(session, backup, writer.stranded));
  } catch (cause) {
    // The backup stays unfinished, and is offered later.
    const head = await readHead(session.git).catch(() => undefined);
    const inUse = cause instanceof FileInUse ? cause.files : undefined;
    throw new Stop({ kind: 'failed', detail: messageOf(error), unfinished: backup, head, inUse });
  }
  if (error instanceof SavedMeanwhile) session.retry(error.files);
  if (error instanceof FileInUse) refuse({ kind: 'fileInUse', files: error.files });
  throw error;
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
      session.written.clear();
      const writer = new FileWriter(session, affected.snapshot, takingFor(backup), affected.head);
      const result = await write(writer).catch((error) => fail(session, backup, writer, error));
      // From here on, nothing may turn a success into a failure.
      session.backups.push(await dropSkipped(backup, skipped).catch(() => backup));
      await markFinished(backup);
      await pruneBackups(git).catch(() => undefined);
      return result;
    });
}
