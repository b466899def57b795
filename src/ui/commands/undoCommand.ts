// "Undo Last Checkout", and what is done about backups when a repository opens.
import { l10n } from 'vscode';
import { pruneBackups } from '../../checkout/backup/expiry';
import { markFinished } from '../../checkout/backup/store';
import { headName } from '../../checkout/change';
import { findInterrupted } from '../../checkout/perform';
import { findUndoable } from '../../checkout/undo/history';
import { contextFor } from '../actions/editorUser';
import { type Undoable, confirmUndo, putBackButton } from '../actions/run';
import { notify } from '../feedback/notify';
import { findRepository } from '../repositories/findRepository';
import type { Repositories } from '../repositories/repositories';
import type { Repository } from '../repositories/repository';
import { entryText } from '../text/historyText';

export async function undoCommand(repositories: Repositories): Promise<void> {
  const active = await findRepository(repositories);
  if (!active) return;
  const [latest] = await findUndoable(active.git);
  if (!latest) return notify('info', l10n.t('There is nothing to undo in {0}.', active.name));
  const stepsIn = async (repository: Repository): Promise<Undoable[]> =>
    (await findUndoable(repository.git, latest.group)).map((backup) => ({ repository, backup }));
  const all = [active, ...repositories.all.filter((other) => other !== active)];
  await confirmUndo((await Promise.all(all.map(stepsIn))).flat());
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
    'This was interrupted in {0}: {1}. You are on {2}, and some files may be changed or missing. Your work is backed up.',
    repository.name,
    entryText([backup.label]),
    headName(await repository.catalog.head.current()),
  );
  notify('warning', message, putBackButton(repository, backup), {
    title: l10n.t('Keep As Is'),
    run: () => markFinished(backup),
  });
}
