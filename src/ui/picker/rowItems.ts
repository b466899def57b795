import { type QuickInputButton, type QuickPickItem, QuickPickItemKind, ThemeIcon, l10n } from 'vscode';
import { type Candidate, identity } from '../../resolve/candidate';
import type { Scene } from '../../resolve/catalog';
import type { Resolution } from '../../resolve/resolve';
import { secondActions, startOf } from '../../resolve/rows/secondActions';
import { type Everywhere, everywhereText } from '../repositories/switchAll';
import { type PickerKey, keyName } from './pickerKeys';
import { type RowText, sectionText } from '../text/rowText';
import { count, withoutIcons, withoutMarkup } from '../text/format';

export interface RowButton extends QuickInputButton {
  readonly does: PickerKey;
}

export interface Row extends QuickPickItem {
  /** The same for the same row in a later list. */
  readonly key?: string;
  readonly candidate?: Candidate;
  readonly everywhere?: Everywhere;
  readonly buttons?: readonly RowButton[];
}

export interface RowSource {
  readonly text: string;
  readonly scene: Scene;
  readonly resolution: Resolution;
  readonly everywhere?: Everywhere;
  readonly withButtons: boolean;
  describe(candidate: Candidate): RowText;
}

/** Every row is made here, so that no name in one can become an icon or a link. */
export function itemFor({ icon, label, description, detail }: RowText): Omit<QuickPickItem, 'buttons'> {
  return {
    iconPath: new ThemeIcon(icon),
    label: withoutIcons(label),
    description: description && withoutMarkup(description),
    detail: detail && withoutMarkup(detail),
  };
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
function buttonsFor(candidate: Candidate, scene: Scene): RowButton[] {
  if (candidate.effect.kind === 'restore' || secondActions(candidate, scene).length) return [PREVIEW, MORE];
  return candidate.completion ? [MORE] : [];
}

export function rowsFor(source: RowSource): Row[] {
  const { text, scene, resolution, everywhere } = source;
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
      buttons: source.withButtons ? buttonsFor(candidate, scene) : [],
    });

  const { candidates, meanings, more } = resolution;
  const afterMeanings = meanings.length ? candidates.indexOf(meanings.at(-1)!) + 1 : 0;
  const afterMatches = Math.max(afterMeanings, candidates.findLastIndex(({ match }) => match !== 'offer') + 1);
  candidates.slice(0, afterMeanings).forEach(addCandidate);
  if (everywhere) add('', { ...itemFor(everywhereText(everywhere)), key: 'everywhere', everywhere });
  candidates.slice(afterMeanings, afterMatches).forEach(addCandidate);
  if (more > 0)
    add(
      '',
      itemFor({
        icon: 'ellipsis',
        label: l10n.t('{0} more match', count(more)),
        description: l10n.t('Keep typing to narrow the list'),
      }),
    );
  candidates.slice(afterMatches).forEach(addCandidate);
  return rows;
}

/** The commits whose dates and subjects the rows show. */
export function revsOf({ candidates }: Resolution): string[] {
  return candidates.flatMap((candidate) => startOf(candidate)?.rev ?? []);
}
