// "Clean Up Branches…": lists the branches that are finished with, and deletes the ticked ones.
import { l10n } from 'vscode';
import { type Finished, isTicked, listFinished } from '../../checkout/branches/finished';
import { type SpareWorktree, listSpareWorktrees } from '../../checkout/worktrees/spareWorktrees';
import { offline } from '../../git/git';
import { describeLastFetch } from '../actions/fetchAgain';
import { fetchRemotes, runTask } from '../actions/run';
import { notify } from '../feedback/notify';
import { findRepository } from '../repositories/findRepository';
import type { Repositories } from '../repositories/repositories';
import type { Repository } from '../repositories/repository';
import { finishedText, spareWorktreeText } from '../text/branchText';
import { CleanUpList, type CleanUpRow } from './cleanUpList';

type Chosen = Finished | SpareWorktree;

function rowOf(branch: Finished): CleanUpRow<Chosen> {
  return { id: branch.name, text: finishedText(branch), isTicked: isTicked(branch), value: branch };
}

/** Nothing proves that somebody is done with a worktree, so it is never ticked. */
function worktreeRow(worktree: SpareWorktree): CleanUpRow<Chosen> {
  return { id: worktree.path, text: spareWorktreeText(worktree), isTicked: false, isWorktree: true, value: worktree };
}

/** Returns whether there is anything to list. */
async function fill(list: CleanUpList<Chosen>, repository: Repository): Promise<boolean> {
  const [git, { openFolders }] = [offline(repository.git), repository.settings];
  let rows: CleanUpRow<Chosen>[] = [];
  const show = (branches: readonly Finished[]): void => list.show((rows = branches.map(rowOf)));
  await listFinished(git, await repository.scope('refs'), show, { signal: list.signal, openFolders });
  const worktrees = await listSpareWorktrees(git, openFolders);
  if (worktrees.length) list.show([...rows, ...worktrees.map(worktreeRow)]);
  return rows.length + worktrees.length > 0;
}

export async function cleanUp(repository: Repository): Promise<void> {
  const { name } = repository;
  const fetched = await describeLastFetch(repository);
  const title = [l10n.t('Clean Up Branches in {0}', name), fetched].filter(Boolean).join(' · ');
  const list = new CleanUpList<Chosen>(title, fetched !== undefined);
  const chosen = await list.choose(() => fill(list, repository));
  const fetch = (): Promise<void> => fetchRemotes(repository).then(() => cleanUp(repository));
  if (chosen === 'fetch') return fetch();
  if (chosen === 'empty')
    return fetched
      ? notify('info', l10n.t('No branch in {0} is merged or has lost its upstream ({1}).', name, fetched), {
          title: l10n.t('Fetch'),
          run: fetch,
        })
      : notify('info', l10n.t('No branch in {0} is merged.', name));
  const branches = chosen.flatMap((each) => ('tip' in each ? { name: each.name, oid: each.tip.oid } : []));
  const worktrees = chosen.flatMap((each) => ('path' in each ? each.path : []));
  if (chosen.length) await runTask(repository, { kind: 'deleteBranches', branches, worktrees, isConfirmed: true });
}

export async function cleanUpCommand(repositories: Repositories): Promise<void> {
  const repository = await findRepository(repositories);
  if (repository) await cleanUp(repository);
}
