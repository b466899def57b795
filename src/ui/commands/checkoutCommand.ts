// "Checkout…": opens the box and runs what is chosen.
import { ThemeIcon, l10n } from 'vscode';
import type { Action } from '../../resolve/action';
import type { Effect } from '../../resolve/candidate';
import { resolve } from '../../resolve/resolve';
import { fetchAgain } from '../actions/fetchAgain';
import { runSwitchAll, runTask } from '../actions/run';
import { pickHelp } from '../picker/help';
import { pick } from '../picker/picker';
import { actOnRow } from '../picker/rowActions';
import { chooseRepository, findRepository } from '../repositories/findRepository';
import type { Repositories } from '../repositories/repositories';
import type { Repository } from '../repositories/repository';
import type { RowText } from '../text/escape';
import { readArgument } from './checkoutArgument';
import { cleanUp } from './cleanUpCommand';

/** Where the picker opens. */
interface Box {
  readonly repository: Repository;
  readonly text: string;
  readonly note?: string;
  readonly asked?: readonly string[];
  /** The folder, from the root, that paths are read from, if not the workspace's. */
  readonly folder?: string;
}

/** Whether it can run without its row having been seen: it overwrites nothing and needs no network. */
function isHarmless(effect: Effect): effect is Action {
  return ['switch', 'detach', 'create', 'reuse'].includes(effect.kind) && 'options' in effect && !effect.options.force;
}

interface TitleAction extends RowText {
  /** Returns the box to come back to. */
  readonly ask: (box: Box) => Promise<Box>;
}

function titleActions(repositories: Repositories): TitleAction[] {
  const change: TitleAction = {
    icon: 'repo',
    label: l10n.t('Change Repository'),
    ask: async (box) => {
      const repository = (await chooseRepository(repositories)) ?? box.repository;
      return repository === box.repository ? box : { repository, text: box.text };
    },
  };
  const help: TitleAction = {
    icon: 'question',
    label: l10n.t('What You Can Type'),
    ask: async (box) => ({ ...box, text: (await pickHelp()) ?? box.text }),
  };
  return repositories.all.length > 1 ? [change, help] : [help];
}

/** A choice that is only a step on the way leads back to the box. */
export async function showBox(
  repositories: Repositories,
  { repository, text, note, asked, folder }: Box,
): Promise<void> {
  const actions = titleActions(repositories);
  const buttons = actions.map(({ icon, label }) => ({ iconPath: new ThemeIcon(icon), tooltip: label }));
  const picked = await pick(repository, {
    title: l10n.t('Checkout in {0}', repository.name),
    placeholder: l10n.t('Search names, subjects and authors, or type a commit, file or git command'),
    text,
    note,
    asked,
    buttons,
    resolve,
    folder,
    findsDeleted: true,
    offersWaiting: true,
    together: [repository, ...repositories.all.filter((other) => other !== repository)],
  });
  if (!picked) return;
  const box = { repository, text: picked.text, asked, folder };
  const goBack = (text = box.text): Promise<void> => showBox(repositories, { ...box, text });
  const offers = actions.map((action) => ({
    ...action,
    run: async () => showBox(repositories, await action.ask(box)),
  }));
  switch (picked.kind) {
    case 'button':
      return offers.find(({ label }) => label === picked.button.tooltip)?.run();
    case 'rowActions':
    case 'preview':
      return actOnRow(repository, picked, goBack, [
        { icon: 'trash', label: l10n.t('Clean Up Branches…'), run: () => cleanUp(repository) },
        ...offers,
      ]);
    case 'waiting':
      return runTask(repository, { kind: 'restoreChanges', stash: picked.waiting.stash });
    case 'switchAll':
      return runSwitchAll(picked.switchAll);
    case 'effect':
      if (picked.effect.kind !== 'fetch') return runTask(repository, picked.effect);
      return showBox(repositories, { ...box, ...(await fetchAgain(repository, picked.effect)) });
  }
}

export async function checkoutCommand(repositories: Repositories, argument: unknown): Promise<void> {
  await repositories.ready();
  const { input, folder } = readArgument(argument, repositories.all);
  const repository = await findRepository(repositories, folder);
  if (!repository) return;
  const certain = input ? (await resolve(input, await repository.scope('all'))).certain : undefined;
  if (certain && isHarmless(certain.effect)) return runTask(repository, certain.effect);
  await showBox(repositories, { repository, text: input });
}
