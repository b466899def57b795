// "Clean Up Branches…": lists the branches that are finished with, and deletes the ticked ones.
import { l10n } from 'vscode';
import { type Finished, isTicked, listFinished } from '../../checkout/branches/finished';
import { offline } from '../../git/git';
import { runTask } from '../actions/run';
import { notify } from '../feedback/notify';
import { findRepository } from '../repositories/findRepository';
import type { Repositories } from '../repositories/repositories';
import type { Repository } from '../repositories/repository';
import { finishedText } from '../text/branchText';
import { CleanUpList, type CleanUpRow } from './cleanUpList';

function rowOf(branch: Finished): CleanUpRow<Finished> {
  return { id: branch.name, text: finishedText(branch), isTicked: isTicked(branch), value: branch };
}

/** Fills the list from the refs as they are now. It can be called again, as after a fetch. */
async function fill(list: CleanUpList<Finished>, repository: Repository): Promise<void> {
  const options = { signal: list.signal, openFolders: repository.settings.openFolders };
  const show = (branches: readonly Finished[]): void => list.show(branches.map(rowOf));
  list.quickPick.busy = true;
  await listFinished(offline(repository.git), await repository.scope('refs'), show, options);
  if (list.signal.aborted) return;
  list.quickPick.busy = false;
  if (list.quickPick.items.length) return;
  list.quickPick.hide();
  notify('info', l10n.t('No branch in {0} is merged or has lost its upstream, as last fetched.', repository.name));
}

export async function cleanUp(repository: Repository): Promise<void> {
  const list = new CleanUpList<Finished>(l10n.t('Clean Up Branches in {0}', repository.name));
  const chosen = await list.choose(() => fill(list, repository));
  const branches = chosen.map(({ name, tip }) => ({ name, oid: tip.oid }));
  if (branches.length) await runTask(repository, { kind: 'deleteBranches', branches, isConfirmed: true });
}

export async function cleanUpCommand(repositories: Repositories): Promise<void> {
  const repository = await findRepository(repositories);
  if (repository) await cleanUp(repository);
}
