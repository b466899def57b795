// The wording for changes that were left on a branch.
import { l10n } from 'vscode';
import type { Waiting } from '../../git/commands/waiting';
import type { RowText } from './escape';
import { ago, fileLine } from './format';

/** A branch, or a detached commit's short id. */
export function waitingPlaceText({ place }: Waiting): string {
  return /^[0-9a-f]{40,64}$/.test(place) ? place.slice(0, 7) : place;
}

/** `files` is undefined until they have been read. */
export function waitingText(waiting: Waiting, files: readonly string[] | undefined): RowText {
  return {
    icon: 'archive',
    label: l10n.t('Restore Changes'),
    description: l10n.t('Left on {0}', waitingPlaceText(waiting)),
    detail: [ago(waiting.time * 1000), files && fileLine(files)].filter(Boolean).join(' · '),
  };
}
