// "Checkout…": opens the box and runs what is chosen.
import { ThemeIcon, l10n } from 'vscode';
import type { Action } from '../../resolve/action';
import { type Effect, isCreateOffer } from '../../resolve/candidate';
import { quote } from '../../resolve/parse/words';
import { headStart } from '../../resolve/refs/refs';
import { resolve } from '../../resolve/resolve';
import { describeLastFetch, fetchAgain } from '../actions/fetchAgain';
import { fetchRemotes, runSwitchAll, runTask } from '../actions/run';
import { pickHelp } from '../picker/help';
import { pick } from '../picker/picker';
import { keyName } from '../picker/pickerKeys';
import { actOnRow } from '../picker/rowActions';
import { chooseRepository, findRepository } from '../repositories/findRepository';
import type { Repositories } from '../repositories/repositories';
import type { Repository } from '../repositories/repository';
import type { RowText } from '../text/escape';
import { readArgument } from './checkoutArgument';
import { cleanUp } from './cleanUpCommand';
import { showHistory } from './recoverCommand';

/** As in the editor's Quick Open. */
const HELP = '?';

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
  /** The text that does the same. */
  readonly typed?: string;
  readonly run: (box: Box) => Promise<void>;
}

/** `fetched` says when that was, and is undefined without a remote. */
function titleActions(repositories: Repositories, fetched: string | undefined): TitleAction[] {
  const change: TitleAction = {
    icon: 'repo',
    label: l10n.t('Change Repository'),
    run: async (box) => {
      const repository = (await chooseRepository(repositories)) ?? box.repository;
      await showBox(repositories, repository === box.repository ? box : { repository, text: box.text });
    },
  };
  const create: TitleAction = {
    icon: 'add',
    label: l10n.t('Create Branch…'),
    run: async (box) => {
      const scope = await box.repository.scope('all');
      const name = (await resolve(box.text, scope)).candidates.find(isCreateOffer)?.label;
      // With a name at hand, the box shows where the branch can start.
      if (name) return showBox(repositories, { ...box, text: `-b ${quote(name)}` });
      return runTask(box.repository, { kind: 'newBranch', start: headStart(scope), options: {} });
    },
  };
  const fetch: TitleAction = {
    icon: 'cloud-download',
    label: l10n.t('Fetch'),
    description: fetched,
    run: (box) => fetchRemotes(box.repository).then(() => showBox(repositories, box)),
  };
  const actions: TitleAction[] = [
    ...(repositories.all.length > 1 ? [change] : []),
    ...(fetched ? [fetch] : []),
    create,
    { icon: 'trash', label: l10n.t('Clean Up Branches…'), run: ({ repository }) => cleanUp(repository) },
    { icon: 'history', label: l10n.t('Show History'), run: ({ repository }) => showHistory(repository) },
  ];
  const help: TitleAction = {
    icon: 'question',
    label: l10n.t('What You Can Type'),
    typed: HELP,
    run: async (box) => {
      const before = box.text === HELP ? { ...box, text: '' } : box;
      const choice = (await pickHelp(actions)) ?? before.text;
      await (typeof choice === 'string' ? showBox(repositories, { ...box, text: choice }) : choice.run(before));
    },
  };
  return [...actions, help];
}

/** A choice that is only a step on the way leads back to the box. */
export async function showBox(repositories: Repositories, { note, ...opened }: Box): Promise<void> {
  const { repository } = opened;
  const fetched = await describeLastFetch(repository);
  const actions = titleActions(repositories, fetched);
  const together = [repository, ...repositories.all.filter((other) => other !== repository)];
  const picked = await pick(repository, {
    ...opened,
    title: l10n.t('Checkout in {0}', repository.name),
    placeholder: l10n.t(
      'Search or paste anything · {0} actions · {1} preview · ? help',
      keyName('rowActions'),
      keyName('preview'),
    ),
    note,
    fetched,
    buttons: actions.map(({ icon, label, typed }) => ({ iconPath: new ThemeIcon(icon), tooltip: label, typed })),
    resolve,
    findsDeleted: true,
    together,
  });
  if (!picked) return;
  const box = { ...opened, text: picked.text };
  switch (picked.kind) {
    case 'button':
      return actions.find(({ label }) => label === picked.button.tooltip)?.run(box);
    case 'rowActions':
    case 'preview':
      return actOnRow(repository, picked, (text = box.text) => showBox(repositories, { ...box, text }), together);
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
