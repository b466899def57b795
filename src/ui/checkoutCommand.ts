import { type QuickInputButton, ThemeIcon, l10n } from 'vscode';
import type { Action } from '../resolve/action';
import type { Effect } from '../resolve/candidate';
import { resolve } from '../resolve/resolve';
import { readArgument } from './checkoutArgument';
import { fetchAgain } from './fetchAgain';
import { chooseRepository, findRepository } from './findRepository';
import { pickHelp } from './help';
import { pick } from './picker';
import type { Repositories } from './repositories';
import type { Repository } from './repository';
import { actOnRow } from './rowActions';
import { runEverywhere, runTask } from './run';

const HELP: QuickInputButton = { iconPath: new ThemeIcon('question'), tooltip: l10n.t('What You Can Type') };
const CHANGE_REPOSITORY: QuickInputButton = { iconPath: new ThemeIcon('repo'), tooltip: l10n.t('Change Repository') };

/** Where the picker opens. */
interface Box {
  readonly repository: Repository;
  readonly text: string;
  readonly note?: string;
}

/** Whether it can run without its row having been seen: it overwrites nothing and needs no network. */
function isHarmless(effect: Effect): effect is Action {
  return ['switch', 'detach', 'create', 'reuse'].includes(effect.kind) && 'options' in effect && !effect.options.force;
}

/** A choice that is only a step on the way leads back to the box. */
async function showBox(repositories: Repositories, { repository, text, note }: Box): Promise<void> {
  const { all } = repositories;
  const picked = await pick(repository, {
    title: l10n.t('Checkout in {0}', repository.name),
    placeholder: l10n.t('Type a branch, tag, commit or file, or paste a git command'),
    text,
    note,
    buttons: all.length > 1 ? [CHANGE_REPOSITORY, HELP] : [HELP],
    resolve,
    together: [repository, ...all.filter((other) => other !== repository)],
  });
  if (!picked) return;
  const box = { repository, text: picked.text };
  const goBack = (text = box.text): Promise<void> => showBox(repositories, { ...box, text });
  switch (picked.kind) {
    case 'button':
      if (picked.button === HELP) return goBack(await pickHelp());
      return showBox(repositories, { ...box, repository: (await chooseRepository(repositories)) ?? repository });
    case 'rowActions':
    case 'preview':
      return actOnRow(repository, picked, goBack);
    case 'everywhere':
      return runEverywhere(picked.everywhere);
    case 'effect':
      if (picked.effect.kind !== 'fetch') return runTask(repository, picked.effect);
      return showBox(repositories, { ...box, note: await fetchAgain(repository, picked.effect) });
  }
}

export async function checkoutCommand(repositories: Repositories, argument: unknown): Promise<void> {
  await repositories.ready();
  const { input, folder } = readArgument(argument, repositories.all);
  const repository = await findRepository(repositories, folder);
  if (!repository) return;
  const certain = input ? (await resolve(input, await repository.scene('all'))).certain : undefined;
  if (certain && isHarmless(certain.effect)) return runTask(repository, certain.effect);
  await showBox(repositories, { repository, text: input });
}
