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

async function pickRowAction(box: Box, { candidate, buttons = [] }: Row): Promise<Box | undefined> {
  const items = buttons.map(({ iconPath, tooltip, does }) => ({ iconPath, label: withoutIcons(tooltip), does }));
  const { does } =
    (await window.showQuickPick(items, {
      title: oneLine(candidate?.label ?? ''),
      placeHolder: l10n.t('Choose an action'),
    })) ?? {};
  if (does === 'complete') return { ...box, text: candidate?.completion ?? box.text };
  if (does === 'preview' && candidate) await previewRow(box.repository, candidate);
  if (typeof does !== 'object') return box;
  return act(box, { kind: 'effect', effect: does, text: box.text });
}

/** Carries out what was picked. Returns the box to come back to, if the choice was only a step. */
async function act(box: Box, picked: Exclude<Picked, { kind: 'button' }>): Promise<Box | undefined> {
  if (picked.kind === 'rowActions') return pickRowAction(box, picked.row);
  if (picked.kind === 'everywhere') return runEverywhere(picked.everywhere).then(() => undefined);
  const { effect } = picked;
  if (effect.kind === 'fetch') return { ...box, note: await fetchAgain(box.repository, effect) };
  await runTask(box.repository, effect);
  return effect.kind === 'preferRemote' ? box : undefined;
}

async function showBox(repositories: Repositories, { repository, text, note }: Box): Promise<Box | undefined> {
  const help: QuickInputButton = { iconPath: new ThemeIcon('question'), tooltip: l10n.t('What You Can Type') };
  const change: QuickInputButton = { iconPath: new ThemeIcon('repo'), tooltip: l10n.t('Change Repository') };
  const { all } = repositories;
  const picked = await pick(repository, {
    title: l10n.t('Checkout in {0}', repository.name),
    placeholder: l10n.t('Type a branch, tag, commit or file, or paste a git command'),
    text,
    note,
    buttons: all.length > 1 ? [change, help] : [help],
    resolve,
    together: [repository, ...all.filter((other) => other !== repository)],
  });
  if (!picked) return undefined;
  const box = { repository, text: picked.text };
  if (picked.kind !== 'button') return act(box, picked);
  if (picked.button === help) return { ...box, text: (await pickHelp()) ?? box.text };
  return { ...box, repository: (await chooseRepository(repositories)) ?? repository };
}

export async function checkoutCommand(repositories: Repositories, argument: unknown): Promise<void> {
  const { input = '', uri } = readArgument(argument);
  const repository = await findRepository(repositories, uri);
  if (!repository) return;
  const { effect } = (input && (await resolve(input, await repository.scene('all'))).certain) || {};
  if (effect && isHarmless(effect)) return runTask(repository, effect);
  let box: Box | undefined = { repository, text: input };
  while (box) box = await showBox(repositories, box);
}
