// "Recover…": lists backups and their files, and waiting changes that no branch leads to.
import { type QuickPickItem, env, l10n, window } from 'vscode';
import { BACKUP_DAYS } from '../../checkout/backup/expiry';
import { type Backup, isUserWork } from '../../checkout/backup/format';
import { listRecoverableBackups } from '../../checkout/backup/store';
import type { Task } from '../../checkout/perform';
import { type Recoverable, listRecoverable, readRecoverable } from '../../checkout/undo/recover';
import { readStashEdits } from '../../git/commands/stash';
import type { Waiting } from '../../git/commands/waiting';
import { offline } from '../../git/git';
import { previewFiles } from '../actions/preview';
import { runTask } from '../actions/run';
import { notify } from '../feedback/notify';
import { bindKeys } from '../picker/pickerKeys';
import { PREVIEW } from '../picker/rowItems';
import { waitingOffers } from '../picker/waitingActions';
import { findRepository } from '../repositories/findRepository';
import type { Repositories } from '../repositories/repositories';
import type { Repository } from '../repositories/repository';
import { labelText } from '../text/backupText';
import { itemFor, oneLine } from '../text/escape';
import { ago, fileLine, headName } from '../text/format';
import { waitingPlaceText, waitingText } from '../text/waitingText';

interface Item extends QuickPickItem {
  readonly task: Task;
  readonly versions: readonly Recoverable[];
}

function backupItem(backup: Backup): QuickPickItem & { backup: Backup } {
  const time = new Date(backup.time);
  const files = backup.paths.filter(isUserWork).map(({ path }) => path);
  const description = `${ago(time.getTime())} · ${time.toLocaleString(env.language, { dateStyle: 'medium', timeStyle: 'short' })}`;
  const detail = files.length ? fileLine(files) : l10n.t('Commits and branches only');
  return { ...itemFor({ icon: 'archive', label: labelText(backup.label), description, detail }), backup };
}

function contentItems(backup: Backup): Item[] {
  const versions = listRecoverable(backup);
  const buttons = [PREVIEW];
  const all: Item = {
    ...itemFor({ icon: 'files', label: l10n.t('Restore all files'), description: l10n.t('Stay on this branch') }),
    task: { kind: 'recover', backup },
    versions: versions.filter(({ version }) => version === 'file'),
    buttons,
  };
  const back: Item = {
    ...itemFor({
      icon: 'discard',
      label: l10n.t('Undo it all'),
      description: l10n.t('Put back {0} and its files as they were', headName(backup.head)),
    }),
    task: { kind: 'undo', backup },
    versions: all.versions,
    buttons,
  };
  const files = versions.map((only): Item => {
    const description =
      only.version === 'staged' ? l10n.t('Restore the text that was staged') : l10n.t('Restore this file');
    return {
      ...itemFor({ icon: 'symbol-file', label: only.saved.path, description }),
      task: { kind: 'recover', backup, only },
      versions: [only],
      buttons,
    };
  });
  return [...(files.length ? [all] : []), ...(backup.label.kind === 'putBack' ? [] : [back]), ...files];
}

function pickContent(backup: Backup): Promise<{ item: Item; preview: boolean } | undefined> {
  const quickPick = window.createQuickPick<Item>();
  quickPick.title = oneLine(l10n.t('Before "{0}"', labelText(backup.label)));
  quickPick.placeholder = l10n.t('Choose what to bring back');
  quickPick.items = contentItems(backup);
  quickPick.show();
  return new Promise<{ item: Item; preview: boolean } | undefined>((finish) => {
    const choose = (item: Item | undefined, preview: boolean): void => item && finish({ item, preview });
    bindKeys(quickPick, (key) => key === 'preview' && choose(quickPick.activeItems[0], true));
    quickPick.onDidTriggerItemButton(({ item }) => choose(item, true));
    quickPick.onDidAccept(() => choose(quickPick.selectedItems[0], false));
    quickPick.onDidHide(() => finish(undefined));
  }).finally(() => quickPick.dispose());
}

async function browse(repository: Repository, backup: Backup): Promise<void> {
  const { item, preview } = (await pickContent(backup)) ?? {};
  if (!item) return;
  if (!preview) return runTask(repository, item.task);
  const files = item.versions.map((version) => ({
    path: version.saved.path,
    read: () => readRecoverable(backup, version),
  }));
  await previewFiles(repository, l10n.t('Backup'), files, [
    { title: l10n.t('Restore'), run: () => runTask(repository, item.task) },
    { title: l10n.t('Back to the List'), run: () => browse(repository, backup) },
  ]);
}

/** Changes whose branch was deleted, or that were left on a detached commit. */
async function strandedItems(repository: Repository): Promise<(QuickPickItem & { waiting: Waiting })[]> {
  const [all, { local }] = await Promise.all([repository.catalog.waiting(), repository.catalog.read('local')]);
  const items = all
    .filter(({ place }) => !local.has(place))
    .map(async (waiting) => {
      const edits = await readStashEdits(offline(repository.git), waiting.stash).catch(() => undefined);
      const files = edits?.map(({ path }) => path);
      const label = l10n.t('Changes left on {0}', waitingPlaceText(waiting));
      return { ...itemFor({ ...waitingText(waiting, files), label, description: l10n.t('On no branch') }), waiting };
    });
  return Promise.all(items);
}

async function browseWaiting(repository: Repository, waiting: Waiting, title: string): Promise<void> {
  const offers = Object.values(waitingOffers(repository, waiting, () => browseWaiting(repository, waiting, title)));
  const items = offers.map((offer) => ({ ...itemFor(offer), offer }));
  await (await window.showQuickPick(items, { title, placeHolder: l10n.t('Choose an action') }))?.offer.run();
}

export async function recoverCommand(repositories: Repositories): Promise<void> {
  const repository = await findRepository(repositories);
  if (!repository) return;
  const [stranded, backups] = await Promise.all([strandedItems(repository), listRecoverableBackups(repository.git)]);
  if (!stranded.length && !backups.length)
    return notify(
      'info',
      l10n.t('No checkout has overwritten your work in {0} in the last {1} days.', repository.name, BACKUP_DAYS),
    );
  const picked = await window.showQuickPick([...stranded, ...backups.map(backupItem)], {
    title: oneLine(l10n.t('Recover in {0}', repository.name)),
    placeHolder: l10n.t('Choose a backup, or type a file name'),
    matchOnDetail: true,
  });
  if (!picked) return;
  await ('backup' in picked
    ? browse(repository, picked.backup)
    : browseWaiting(repository, picked.waiting, picked.label));
}
