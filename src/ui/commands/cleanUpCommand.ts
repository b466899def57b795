// "Clean Up Branches…": lists the branches that are finished with, and deletes the ticked ones.
import { type QuickPickItem, l10n, window } from 'vscode';
import { type Finished, isTicked, listFinished } from '../../checkout/branches/finished';
import { offline } from '../../git/git';
import { runTask } from '../actions/run';
import { notify } from '../feedback/notify';
import { findRepository } from '../repositories/findRepository';
import type { Repositories } from '../repositories/repositories';
import type { Repository } from '../repositories/repository';
import { finishedText } from '../text/branchText';
import { itemFor, oneLine } from '../text/escape';

/** A tick younger than this cannot have been seen, so Enter leaves the list open. */
const SEEN_AFTER_MS = 300;

interface Item extends QuickPickItem {
  readonly branch: Finished;
}

async function pickFinished(repository: Repository): Promise<readonly Finished[]> {
  const { git, details, settings } = repository;
  const quickPick = window.createQuickPick<Item>();
  const cancel = new AbortController();
  Object.assign(quickPick, {
    title: oneLine(l10n.t('Clean Up Branches in {0}', repository.name)),
    placeholder: l10n.t('Enter deletes the ticked'),
    ...{ canSelectMany: true, matchOnDescription: true, keepScrollPosition: true, busy: true },
  });
  let tickedAt = 0;
  const show = (branches: readonly Finished[]): void => {
    if (cancel.signal.aborted) return;
    // A row is ticked for the user once. From then on the tick is theirs.
    const offered = new Set(quickPick.items.filter(({ branch }) => isTicked(branch)).map(({ branch }) => branch.name));
    const chosen = new Set(quickPick.selectedItems.map(({ branch }) => branch.name));
    const isNew = (branch: Finished): boolean => isTicked(branch) && !offered.has(branch.name);
    if (branches.some(isNew)) tickedAt = Date.now();
    quickPick.items = branches.map((branch) => ({ ...itemFor(finishedText(branch)), branch }));
    quickPick.selectedItems = quickPick.items.filter(({ branch }) => chosen.has(branch.name) || isNew(branch));
  };
  quickPick.show();
  return new Promise<readonly Finished[]>((finish, fail) => {
    quickPick.onDidHide(() => finish([]));
    quickPick.onDidAccept(() => {
      if (Date.now() - tickedAt > SEEN_AFTER_MS) finish(quickPick.selectedItems.map(({ branch }) => branch));
    });
    const options = { signal: cancel.signal, openFolders: settings.openFolders };
    const load = async (): Promise<void> => {
      await listFinished(offline(git), await repository.scope('refs'), details, show, options);
      if (cancel.signal.aborted) return;
      quickPick.busy = false;
      if (quickPick.items.length) return;
      finish([]);
      notify('info', l10n.t('No branch in {0} is merged or has lost its upstream, as last fetched.', repository.name));
    };
    load().catch(fail);
  }).finally(() => {
    cancel.abort();
    quickPick.dispose();
  });
}

export async function cleanUp(repository: Repository): Promise<void> {
  const branches = (await pickFinished(repository)).map(({ name, tip }) => ({ name, oid: tip.oid }));
  if (branches.length) await runTask(repository, { kind: 'deleteBranches', branches, isConfirmed: true });
}

export async function cleanUpCommand(repositories: Repositories): Promise<void> {
  const repository = await findRepository(repositories);
  if (repository) await cleanUp(repository);
}
