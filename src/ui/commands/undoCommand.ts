// "Undo Last Checkout", and what is done about backups when a repository opens.
import { l10n, window } from 'vscode';
import { pruneBackups } from '../../checkout/backup/expiry';
import { findUndoable } from '../../checkout/backup/group';
import { listBackups, markFinished } from '../../checkout/backup/store';
import { findInterrupted } from '../../checkout/perform';
import { readHead } from '../../git/commands/head';
import { contextFor } from '../actions/editorUser';
import { putBackButton, runUndo } from '../actions/run';
import { notify } from '../feedback/notify';
import { findRepository } from '../repositories/findRepository';
import type { Repositories } from '../repositories/repositories';
import type { Repository } from '../repositories/repository';
import { labelText } from '../text/backupText';
import { oneLine, withoutLinks } from '../text/escape';
import { ago, headName } from '../text/format';

/** After this the user may no longer remember what the last checkout was. */
const FRESH_MS = 10 * 60_000;

export async function undoCommand(repositories: Repositories): Promise<void> {
  const active = await findRepository(repositories);
  if (!active) return;
  const latest = await findUndoable(active.git);
  if (!latest) return notify('info', l10n.t('There is no checkout to undo in {0}.', active.name));

  const time = Date.parse(latest.time);
  const movedOn = (await readHead(active.git)).branch !== (latest.movedTo ?? latest.head).branch;
  if (movedOn || Date.now() - time > FRESH_MS) {
    const message = withoutLinks(oneLine(l10n.t('Undo "{0}" from {1}?', labelText(latest.label), ago(time))));
    if (!(await window.showWarningMessage(message, { modal: true }, l10n.t('Undo')))) return;
  }
  const lists = await Promise.all(
    repositories.all.map(async (repository) =>
      (await listBackups(repository.git)).map((backup) => ({ repository, backup })),
    ),
  );
  const entries = lists.flat().filter(({ backup }) => backup.label.kind !== 'putBack');
  await runUndo(entries.filter(({ backup }) => backup.group === latest.group));
}

/** Removes old backups, and offers to put back an action that the editor was killed in the middle of. */
export async function tendBackups(repository: Repository): Promise<void> {
  await pruneBackups(repository.git).catch(() => undefined);
  const context = contextFor(repository);
  // Nobody asked, so no progress is shown, and another window that stays busy is no reason to speak.
  const quietly = { ...context, user: { ...context.user, writing: <T>(work: () => Promise<T>) => work() } };
  const backup = await findInterrupted(quietly).catch(() => undefined);
  if (!backup) return;
  const message = l10n.t(
    '"{0}" was interrupted in {1}. You are on {2}, and some files may be changed or missing. Your work is backed up.',
    labelText(backup.label),
    repository.name,
    headName(await readHead(repository.git)),
  );
  notify('warning', message, putBackButton(repository, backup), {
    title: l10n.t('Keep As Is'),
    run: () => markFinished(backup),
  });
}
