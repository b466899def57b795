// Turns candidates into QuickPick items, with sections and buttons.
import { type QuickInputButton, type QuickPickItem, QuickPickItemKind, ThemeIcon, l10n } from 'vscode';
import { type Candidate, identity } from '../../resolve/candidate';
import type { Scope } from '../../resolve/catalog';
import { secondActions, startOf } from '../../resolve/rows/secondActions';
import type { SwitchAll } from '../repositories/switchAll';
import { type RowText, itemFor } from '../text/escape';
import { type RowFacts, rowText, sectionText, switchAllText } from '../text/rowText';
import { type RowKey, keyName } from './pickerKeys';
import type { Listing, PickerModel } from './pickerModel';

export interface RowButton extends QuickInputButton {
  readonly does: RowKey;
}

export interface Row extends QuickPickItem {
  /** The same for the same row in a later list. */
  readonly key?: string;
  readonly candidate?: Candidate;
  readonly switchAll?: SwitchAll;
  /** The page of all matches that it adds. */
  readonly page?: number;
  readonly buttons?: readonly RowButton[];
}

/** Opens the picker again, as it was or with other text. */
export type GoBack = (text?: string) => Promise<void>;

/** An entry in a row's list of actions. */
export interface Offer extends RowText {
  readonly run: () => Promise<void>;
}

/** Words the rows of a list that is only a step on the way. They get no buttons. */
export type Describe = (candidate: Candidate, facts: RowFacts) => RowText;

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
  const { effect, group } = candidate;
  const hasCommit = group !== 'other' && startOf(candidate) !== undefined;
  if (effect.kind === 'restore' || group === 'stash' || hasCommit) return [PREVIEW, MORE];
  return secondActions(candidate, scope).length ? [MORE] : [];
}

export function rowsFor(listing: Listing, model: PickerModel, describe?: Describe): Row[] {
  const { text, scope, resolution, switchAll } = listing;
  const { candidates, meanings, first, more } = resolution;
  const factsOf = model.factsIn(listing);
  const rows: Row[] = [];
  let section = '';
  const add = (title: string, words: RowText, row: Omit<Row, 'label'>): void => {
    if (title !== section) rows.push({ kind: QuickPickItemKind.Separator, label: title });
    section = title;
    // Rows for a text are already matched. Those of the empty box are not, so the window may narrow them until ours arrive.
    rows.push({ ...itemFor(words), ...row, alwaysShow: text !== '' });
  };
  const lastMatch = candidates.findLast(({ match }) => match !== 'offer');
  const beforeSwitchAll = meanings.findLast(({ effect }) => effect.kind !== 'restore') ?? first;
  for (const candidate of candidates) {
    const buttons = describe ? [] : buttonsFor(candidate, scope);
    const words = (describe ?? rowText)(candidate, factsOf(candidate));
    add(sectionText(candidate, scope), words, { key: identity(candidate), candidate, buttons });
    if (switchAll && candidate === beforeSwitchAll)
      add(section, switchAllText(switchAll), { key: 'switchAll', switchAll });
    if (more && candidate === lastMatch)
      add('', { icon: 'unfold', label: l10n.t('Show More') }, { key: 'more', page: (scope.page ?? -1) + 1 });
  }
  return rows;
}
