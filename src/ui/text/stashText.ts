// The wording of a stash's row.
import { l10n } from 'vscode';
import type { StashAction } from '../../resolve/action';
import type { Head, ListedStash } from '../../resolve/catalog';
import { placeOf } from '../../git/commands/stash';
import type { RowText } from './escape';
import { ago, fileLine, placeName } from './format';

export function stashName({ isWaiting, place = '', title }: ListedStash): string {
  return isWaiting ? l10n.t('Changes left on {0}', placeName(place)) : title;
}

/** `files` is undefined until they have been read. */
export function stashText(listed: ListedStash, head: Head, files: readonly string[] | undefined): RowText {
  const { isWaiting, place, time } = listed;
  const isHere = place === placeOf(head);
  const restore = l10n.t('Restore Changes');
  const detail = [ago(time * 1000), files && fileLine(files)].filter(Boolean).join(' · ');
  if (isWaiting && isHere)
    return { icon: 'archive', label: restore, description: l10n.t('Left on {0}', placeName(place)), detail };
  const onto = placeName(placeOf(head));
  const description = isHere
    ? restore
    : isWaiting || !place
      ? l10n.t('Restore Changes onto {0}', onto)
      : l10n.t('Restore Changes from {0} onto {1}', place, onto);
  return { icon: 'archive', label: stashName(listed), description, detail };
}

export function stashActionText(kind: StashAction['kind']): RowText {
  return kind === 'restoreChanges'
    ? { icon: 'archive', label: l10n.t('Restore Changes') }
    : { icon: 'trash', label: l10n.t('Discard Changes'), description: l10n.t('You can undo this') };
}
