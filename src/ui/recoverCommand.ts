import { type QuickPickItem, env, l10n, window } from 'vscode';
import { type Backup, isPrecious } from '../checkout/backupFormat';
import { BACKUP_DAYS, listBackups } from '../checkout/backupStore';
import type { Task } from '../checkout/perform';
import { type Recoverable, listRecoverable, readRecoverable } from '../checkout/recover';
import { labelText } from './backupText';
import { findRepository } from './findRepository';
import { notify, reportingErrors } from './notify';
import { bindKeys } from './pickerKeys';
import { previewFiles } from './preview';
import type { Repositories } from './repositories';
import type { Repository } from './repository';
import { itemFor, previewButton } from './rowItems';
import { runTask } from './run';
import { ago, fileLine, headName, oneLine } from './text';

interface Item extends QuickPickItem {
  readonly task: Task;
  readonly versions: readonly Recoverable[];
}

function backupItem(backup: Backup): QuickPickItem & { backup: Backup } {
  const time = new Date(backup.time);
  const files = backup.paths.filter(({ staged, edited }) => staged ?? edited).map(({ path }) => path);
  const description = `${ago(time.getTime())} · ${time.toLocaleString(env.language, { dateStyle: 'medium', timeStyle: 'short' })}`;
  const detail = files.length ? fileLine(files) : l10n.t('Commits and branches only');
  return { ...itemFor({ icon: 'archive', label: labelText(backup.label), description, detail }), backup };
}

function contentItems(backup: Backup): Item[] {
  const versions = listRecoverable(backup);
  const buttons = [previewButton()];
  const all: Item = {
    ...itemFor({ icon: 'files', label: l10n.t('Restore All Files'), description: l10n.t('Stay on this branch') }),
    task: { kind: 'recover', backup },
    versions: versions.filter(({ version }) => version === 'file'),
    buttons,
  };
  const back: Item = {
    ...itemFor({
      icon: 'discard',
      label: l10n.t('Undo It All'),
      description: l10n.t('Put back {0} and its files as they were', headName(backup.head)),
    }),
    task: { kind: 'undo', backup },
    versions: all.versions,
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
  return [...(files.length ? [all] : []), back, ...files];
}

function pickContent(repository: Repository, backup: Backup): Promise<Task | undefined> {
  const quickPick = window.createQuickPick<Item>();
  const preview = (item: Item | undefined): Promise<void> => {
    quickPick.ignoreFocusOut = true;
    const files = (item?.versions ?? []).map((version) => ({
      path: version.saved.path,
      read: () => readRecoverable(backup, version),
    }));
    return reportingErrors(() => previewFiles(repository, l10n.t('Backup'), files));
  };
  quickPick.title = oneLine(l10n.t('Before "{0}"', labelText(backup.label)));
  quickPick.placeholder = l10n.t('Choose what to bring back');
  quickPick.items = contentItems(backup);
  quickPick.onDidTriggerItemButton(({ item }) => preview(item));
  bindKeys(quickPick, () => preview(quickPick.activeItems[0]));
  quickPick.show();
  return new Promise<Task | undefined>((finish) => {
    quickPick.onDidAccept(() => finish(quickPick.selectedItems[0]?.task));
    quickPick.onDidHide(() => finish(undefined));
  }).finally(() => quickPick.dispose());
}

export async function recoverCommand(repositories: Repositories): Promise<void> {
  const repository = await findRepository(repositories);
  if (!repository) return;
  const backups = (await listBackups(repository.git)).filter(isPrecious);
  if (!backups.length)
    return notify(
      'info',
      l10n.t('No checkout has overwritten your work in {0} in the last {1} days.', repository.name, BACKUP_DAYS),
    );
  const picked = await window.showQuickPick(backups.map(backupItem), {
    title: oneLine(l10n.t('Recover in {0}', repository.name)),
    placeHolder: l10n.t('Choose a backup, or type a file name'),
    matchOnDetail: true,
  });
  const task = picked && (await pickContent(repository, picked.backup));
  if (task) await runTask(repository, task);
}
