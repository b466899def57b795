import { isAbsolute } from 'node:path';
import { type QuickInputButton, ThemeIcon, Uri, l10n, window, workspace } from 'vscode';
import type { Action } from '../resolve/action';
import type { Effect } from '../resolve/candidate';
import { resolve } from '../resolve/resolve';
import { fetchAgain } from './fetchAgain';
import { chooseRepository, findRepository } from './findRepository';
import { pickHelp } from './help';
import { type Picked, pick } from './picker';
import { previewRow } from './preview';
import type { Repositories } from './repositories';
import type { Repository } from './repository';
import type { Row } from './rowItems';
import { runEverywhere, runTask } from './run';
import { oneLine, withoutIcons } from './text';

const HELP: QuickInputButton = { iconPath: new ThemeIcon('question'), tooltip: l10n.t('What You Can Type') };
const CHANGE_REPOSITORY: QuickInputButton = { iconPath: new ThemeIcon('repo'), tooltip: l10n.t('Change Repository') };

/** Where the picker opens next. */
interface Box {
  readonly repository: Repository;
  readonly text: string;
  readonly note?: string;
}

function uriOf(value: unknown): Uri | undefined {
  if (value instanceof Uri) return value;
  if (typeof value !== 'string')
    return value && typeof value === 'object' && 'rootUri' in value ? uriOf(value.rootUri) : undefined;
  const folder = workspace.workspaceFolders?.find(({ name }) => name === value) ?? workspace.workspaceFolders?.[0];
  if (value.startsWith('file:')) return Uri.parse(value);
  return isAbsolute(value) || !folder
    ? Uri.file(value)
    : folder.name === value
      ? folder.uri
      : Uri.joinPath(folder.uri, value);
}

/** A string, `{ input, repository }`, or the source control that the title action passes. */
function readArgument(argument: unknown): { input?: string; uri?: Uri } {
  if (typeof argument === 'string') return { input: argument };
  const { input, repository } = (argument ?? {}) as { input?: unknown; repository?: unknown };
  return { input: typeof input === 'string' ? input : undefined, uri: uriOf(repository ?? argument) };
}

/** Whether it can run without its row having been seen: it overwrites nothing and needs no network. */
function isHarmless(effect: Effect): effect is Action {
  return ['switch', 'detach', 'create', 'reuse'].includes(effect.kind) && 'options' in effect && !effect.options.force;
}

/** The row's buttons as a list, for the keyboard. Returns what was picked, or the box to come back to. */
async function pickRowAction(box: Box, row: Row): Promise<Picked | Box> {
  const { candidate, buttons = [] } = row;
  const items = buttons.map(({ iconPath, tooltip, does }) => ({ iconPath, label: withoutIcons(tooltip), does }));
  const options = { title: oneLine(candidate?.label ?? ''), placeHolder: l10n.t('Choose an action') };
  const { does } = (await window.showQuickPick(items, options)) ?? {};
  if (does === undefined) return box;
  if (does === 'complete') return { ...box, text: candidate?.completion ?? box.text };
  return does === 'preview' ? { kind: does, row, text: box.text } : { kind: 'effect', effect: does, text: box.text };
}

async function preview(repositories: Repositories, box: Box, { candidate }: Row): Promise<undefined> {
  const { repository } = box;
  const effect = candidate?.effect;
  if (!candidate || !effect || effect.kind === 'explain' || effect.kind === 'fetch') return;
  await previewRow(repository, candidate, [
    {
      title: effect.kind === 'restore' ? l10n.t('Restore') : l10n.t('Check Out'),
      run: () => runTask(repository, effect),
    },
    { title: l10n.t('Back to the List'), run: () => showBoxes(repositories, box) },
  ]);
}

/** Carries out what was picked. Returns the box to come back to, if the choice was only a step. */
async function act(repositories: Repositories, repository: Repository, picked: Picked): Promise<Box | undefined> {
  const box = { repository, text: picked.text };
  switch (picked.kind) {
    case 'button':
      if (picked.button === HELP) return { ...box, text: (await pickHelp()) ?? box.text };
      return { ...box, repository: (await chooseRepository(repositories)) ?? repository };
    case 'rowActions': {
      const next = await pickRowAction(box, picked.row);
      return 'kind' in next ? act(repositories, repository, next) : next;
    }
    case 'preview':
      return preview(repositories, box, picked.row);
    case 'everywhere':
      return runEverywhere(picked.everywhere).then(() => undefined);
    case 'effect':
      if (picked.effect.kind === 'fetch') return { ...box, note: await fetchAgain(repository, picked.effect) };
      await runTask(repository, picked.effect);
      return picked.effect.kind === 'preferRemote' ? box : undefined;
  }
}

async function showBoxes(repositories: Repositories, first: Box): Promise<void> {
  for (let box: Box | undefined = first; box;) {
    const { repository, text, note }: Box = box;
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
    box = picked && (await act(repositories, repository, picked));
  }
}

export async function checkoutCommand(repositories: Repositories, argument: unknown): Promise<void> {
  const { input = '', uri } = readArgument(argument);
  const repository = await findRepository(repositories, uri);
  if (!repository) return;
  const { effect } = (input && (await resolve(input, await repository.scene('all'))).certain) || {};
  if (effect && isHarmless(effect)) return runTask(repository, effect);
  await showBoxes(repositories, { repository, text: input });
}
