// Turns candidates into QuickPick items, with sections and buttons.
import { type QuickInputButton, type QuickPickItem, QuickPickItemKind, ThemeIcon, l10n } from 'vscode';
import type { Waiting } from '../../git/commands/waiting';
import { type Candidate, type Resolution, identity, isMeaning } from '../../resolve/candidate';
import type { Scope } from '../../resolve/catalog';
import { secondActions, startOf } from '../../resolve/rows/secondActions';
import type { SwitchAll } from '../repositories/switchAll';
import { type RowText, itemFor } from '../text/escape';
import { pageText, sectionText, switchAllText } from '../text/rowText';
import { type PickerKey, keyName } from './pickerKeys';

export interface RowButton extends QuickInputButton {
  readonly does: PickerKey;
}

export interface Row extends QuickPickItem {
  /** The same for the same row in a later list. */
  readonly key?: string;
  readonly candidate?: Candidate;
  readonly switchAll?: SwitchAll;
  readonly waiting?: Waiting;
  /** The page of all matches that it turns to. */
  readonly page?: number;
  readonly buttons?: readonly RowButton[];
}

/** An entry in a row's list of actions. */
export interface Offer extends RowText {
  readonly run: () => Promise<void>;
}

interface RowSource {
  readonly text: string;
  readonly scope: Scope;
  readonly resolution: Resolution;
  readonly switchAll?: SwitchAll;
  readonly waiting: readonly (RowText & { readonly waiting: Waiting })[];
  readonly withButtons: boolean;
  describe(candidate: Candidate): RowText;
}

export const PREVIEW: RowButton = {
  iconPath: new ThemeIcon('diff'),
  tooltip: l10n.t('Preview Changes ({0})', keyName('preview')),
  does: 'preview',
};

const MORE: RowButton = {
  iconPath: new ThemeIcon('ellipsis'),
  tooltip: l10n.t('More Actions ({0})', keyName('rowActions')),
  does: 'rowActions',
};

/** Two at most: buttons take their room from the words that say what the row does. */
function buttonsFor(candidate: Candidate, scope: Scope): RowButton[] {
  const hasActions = secondActions(candidate, scope).length > 0;
  const hasCommit = candidate.group !== 'other' && startOf(candidate) !== undefined;
  if (candidate.effect.kind === 'restore' || (hasActions && hasCommit)) return [PREVIEW, MORE];
  return hasActions || candidate.completion ? [MORE] : [];
}

export function rowsFor(source: RowSource): Row[] {
  const { text, scope, resolution, switchAll } = source;
  const rows: Row[] = [];
  let section: string | undefined;
  const add = (title: string, row: Row): void => {
    if (title !== (section ?? '')) rows.push({ kind: QuickPickItemKind.Separator, label: title });
    section = title;
    // Rows for a text are already matched. Those of the empty box are not, so the window may narrow them until ours arrive.
    rows.push({ ...row, alwaysShow: text !== '' });
  };
  const addCandidate = (candidate: Candidate): void =>
    add(sectionText(candidate), {
      ...itemFor(source.describe(candidate)),
      key: identity(candidate),
      candidate,
      buttons: source.withButtons ? buttonsFor(candidate, scope) : [],
    });

  const { candidates, meanings, more } = resolution;
  const afterMeanings = meanings.length ? candidates.findLastIndex(isMeaning) + 1 : 0;
  const afterMatches = Math.max(afterMeanings, candidates.findLastIndex(({ match }) => match !== 'offer') + 1);
  const turnTo = (page: number): void => add('', { ...itemFor(pageText(page, scope.page)), key: `page ${page}`, page });
  if (scope.page) turnTo(scope.page - 1);
  for (const { waiting, ...words } of source.waiting) {
    add(l10n.t('changes waiting'), { ...itemFor(words), key: waiting.stash.oid, waiting, buttons: [PREVIEW, MORE] });
  }
  candidates.slice(0, afterMeanings).forEach(addCandidate);
  if (switchAll) {
    const named = switchAll.switches.map(({ repository: { name }, action }) => ({ name, action }));
    add('', { ...itemFor(switchAllText(switchAll.branch, named)), key: 'switchAll', switchAll });
  }
  candidates.slice(afterMeanings, afterMatches).forEach(addCandidate);
  if (more) turnTo(scope.page === undefined ? 0 : scope.page + 1);
  candidates.slice(afterMatches).forEach(addCandidate);
  return rows;
}
