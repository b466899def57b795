import { type QuickInputButton, type QuickPickItem, QuickPickItemKind, ThemeIcon, l10n } from 'vscode';
import type { Action } from '../resolve/action';
import { type Candidate, identity } from '../resolve/candidate';
import type { Scene } from '../resolve/catalog';
import type { Resolution } from '../resolve/resolve';
import { secondActions, startOf } from '../resolve/secondActions';
import { type Everywhere, everywhereText } from './everywhere';
import type { RowText } from './rowText';
import { secondActionText, sectionText } from './rowText';
import { count, oneLine, withoutIcons, withoutMarkup } from './text';

export interface RowButton extends QuickInputButton {
  readonly tooltip: string;
  readonly does: Action | 'preview' | 'complete';
}

export interface Row extends QuickPickItem {
  /** The same for the same row in a later list. */
  readonly key?: string;
  readonly candidate?: Candidate;
  readonly everywhere?: Everywhere;
  readonly buttons?: readonly RowButton[];
}

export interface RowSource {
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

export function previewButton(): RowButton {
  return { iconPath: new ThemeIcon('diff'), tooltip: l10n.t('Preview Changes'), does: 'preview' };
}

function buttonsFor(candidate: Candidate, scene: Scene): RowButton[] {
  const actions = secondActions(candidate, scene).map((action): RowButton => {
    const { icon, label } = secondActionText(action);
    return { iconPath: new ThemeIcon(icon), tooltip: oneLine(label), does: action };
  });
  const isFiles = candidate.effect.kind === 'restore';
  const complete: RowButton = {
    iconPath: new ThemeIcon('insert'),
    tooltip: l10n.t('Put in the Box and Keep Typing'),
    does: 'complete',
  };
  return [
    ...actions,
    ...(actions.length || isFiles ? [previewButton()] : []),
    ...(candidate.completion ? [complete] : []),
  ];
}

export function rowsFor(source: RowSource): Row[] {
  const { scene, resolution, everywhere } = source;
  const rows: Row[] = [];
  let section: string | undefined;
  const add = (title: string, row: Row): void => {
    if (title !== (section ?? '')) rows.push({ kind: QuickPickItemKind.Separator, label: title });
    section = title;
    // The rows are already matched and ranked.
    rows.push({ ...row, alwaysShow: true });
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
