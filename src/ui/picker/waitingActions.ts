// What can be done with changes that were left on a branch: restore, preview, discard.
import { l10n } from 'vscode';
import type { Change } from '../../git/commands/diff';
import { sameEntry } from '../../git/commands/entries';
import { readStashEdits } from '../../git/commands/stash';
import type { Waiting } from '../../git/commands/waiting';
import { previewChanges } from '../actions/preview';
import { runTask } from '../actions/run';
import type { Repository } from '../repositories/repository';
import { waitingPlaceText } from '../text/waitingText';
import type { Offer } from './rowItems';

export function waitingOffers(
  repository: Repository,
  waiting: Waiting,
  goBack: () => Promise<void>,
): Record<'restore' | 'preview' | 'discard', Offer> {
  const { stash } = waiting;
  const restore: Offer = {
    icon: 'archive',
    label: l10n.t('Restore Changes'),
    description: l10n.t('Into your files, on the current branch'),
    run: () => runTask(repository, { kind: 'restoreChanges', stash }),
  };
  const discard: Offer = {
    icon: 'trash',
    label: l10n.t('Discard Changes'),
    description: l10n.t('You can undo this'),
    run: () => runTask(repository, { kind: 'discardChanges', stash }),
  };
  const showDiff = async (): Promise<void> => {
    const edits = await readStashEdits(repository.git, stash);
    // An edit that is only staged is in no file.
    const changes = edits.map(({ path, base, staged, work }): [string, Change] => [
      path,
      { from: base, to: sameEntry(base, work) ? staged : work },
    ]);
    await previewChanges(repository, l10n.t('Changes left on {0}', waitingPlaceText(waiting)), changes, [
      ...[restore, discard].map(({ label, run }) => ({ title: label, run })),
      { title: l10n.t('Back to the List'), run: goBack },
    ]);
  };
  return { restore, preview: { icon: 'diff', label: l10n.t('Preview Changes'), run: showDiff }, discard };
}
