// The one way in which a repository is changed: a plan is recorded, written, and taken back if a write fails.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { readHead } from '../../git/commands/head';
import { runCheckoutHook } from '../../git/commands/hooks';
import { withSettings } from '../../git/commands/scratch';
import { type Backup, FILES, placedIn } from '../backup/format';
import { record } from '../backup/record';
import { deleteBackup, markFinished, writeManifest } from '../backup/store';
import { type Change, ofKind } from '../change';
import type { Plan } from '../plan';
import { Stop, messageOf, refuse } from '../outcome';
import type { Session } from '../session';
import { forEachFile, onDisk } from '../workTree/disk';
import { Outdated, filesInUse } from '../workTree/interference';
import { KEEP, pathsOf } from '../workTree/pathWrite';
import { writesLate } from './files';
import { noteHook } from './hook';
import { SwitchFailed } from './moveHead';
import { takeBack } from './takeBack';
import { write } from './write';

/** Work that is brought along is in a stash for as long as any of it is off the disk. */
function withStandby(plan: Plan): Plan {
  const { standby, changes } = plan;
  if (!standby || !writesLate(plan)) return plan;
  return { ...plan, changes: [...changes, { kind: 'stash', after: standby }] };
}

/** An editor that stayed open would show this conflict's result for the next, and could save it over the file. */
async function closeMergeEditors({ user, mergeEditorText }: Session, { changes }: Plan): Promise<void> {
  const files = pathsOf(
    ofKind('file', changes).filter(({ before, after }) => before?.index[0]?.stage || after?.index[0]?.stage),
  );
  const revert = files.filter((path) => mergeEditorText.includes(path));
  if (files.length) await user.closeMergeEditors?.(files, revert).catch(() => undefined);
}

async function writeOrTakeBack(session: Session, plan: Plan, backup: Backup): Promise<readonly Change[]> {
  const taken = ofKind('file', plan.changes).filter(({ before }) => before?.file.kind === 'copy');
  try {
    return await write(session, plan, { paths: new Set(pathsOf(taken)), into: join(backup.folder, FILES) });
  } catch (error) {
    try {
      await takeBack(session, backup, error instanceof SwitchFailed && !error.wasRefused);
    } catch (cause) {
      // The backup stays unfinished, and Put Back is offered.
      const head = await readHead(session.git).catch(() => undefined);
      const inUse = filesInUse(cause) ?? filesInUse(error);
      throw new Stop({
        kind: 'failed',
        detail: messageOf(error instanceof Outdated ? cause : error),
        unfinished: backup,
        head,
        inUse,
      });
    }
    throw error;
  }
}

/** Rewrites the manifest with the changes as they went. Files whose backup the user skipped were taken too, in case of a failure, and are deleted now. */
async function correct(backup: Backup, written: readonly Change[], skipped: readonly string[]): Promise<Backup> {
  const changes = written.map((change): Change =>
    change.kind === 'file' && change.before && skipped.includes(change.path)
      ? { ...change, before: { ...change.before, file: KEEP } }
      : change,
  );
  const corrected = { ...backup, changes: placedIn(backup.folder, changes) };
  await writeManifest(corrected);
  await forEachFile(skipped, (path) => rm(onDisk(join(backup.folder, FILES), path), { force: true }));
  return corrected;
}

/** Adds the step to the session's backups. If it throws anything but a `Stop`, the repository is as it was. */
export function apply(session: Session, planned: Plan): Promise<void> {
  const plan = withStandby(planned);
  const { git, user } = session;
  const { head, skipped = [] } = plan;
  return user.writing(async () => {
    // Under that setting git marks each entry that it writes as unchanged, which would hide the work that is put there.
    if (ofKind('file', plan.changes).length && (await session.readConfig()).ignoresStat)
      session.git = withSettings(git, ['core.ignoreStat=false']);
    const backup = await record(session, plan).catch((error) =>
      refuse({ kind: 'backupFailed', detail: messageOf(error) }),
    );
    await closeMergeEditors(session, plan);
    const written = await writeOrTakeBack(session, plan, backup);
    if (!written.length) return deleteBackup(backup);
    // From here on, nothing may turn a success into a failure.
    const isAsPlanned = written === plan.changes && !skipped.length;
    session.backups.push(isAsPlanned ? backup : await correct(backup, written, skipped).catch(() => backup));
    await markFinished(backup).catch(() => undefined);
    if (plan.runsHook)
      await noteHook(session, await runCheckoutHook(git, await session.readConfig(), head, head, 'files'));
  });
}
