// What can be done with a stash: restore, preview, discard.
import { l10n } from 'vscode';
import type { EntryChange } from '../../git/commands/diff';
import { sameEntry } from '../../git/commands/entries';
import { readStashEdits } from '../../git/commands/stash';
import type { ListedStash } from '../../resolve/catalog';
import { previewChanges } from '../actions/preview';
import { runTask } from '../actions/run';
import type { Repository } from '../repositories/repository';
import { stashActionText, stashName } from '../text/stashText';
import type { Offer } from './rowItems';

export function stashOffers(
  repository: Repository,
  listed: ListedStash,
  goBack: () => Promise<void>,
): Record<'restore' | 'preview' | 'discard', Offer> {
  const { stash } = listed;
  const offerOf = (kind: 'restoreChanges' | 'discardChanges'): Offer => ({
    ...stashActionText(kind),
    run: () => runTask(repository, { kind, stash }),
  });
  const [restore, discard] = [offerOf('restoreChanges'), offerOf('discardChanges')];
  const showDiff = async (): Promise<void> => {
    const edits = await readStashEdits(repository.git, stash);
    // An edit that is only staged is in no file.
    const changes = edits.map(({ path, base, staged, work }): [string, EntryChange] => [
      path,
      { from: base, to: sameEntry(base, work) ? staged : work },
    ]);
    await previewChanges(repository, stashName(listed), changes, [
      ...[restore, discard].map(({ label, run }) => ({ title: label, run })),
      { title: l10n.t('Back to the List'), run: goBack },
    ]);
  };
  return { restore, preview: { icon: 'diff', label: l10n.t('Preview Changes'), run: showDiff }, discard };
}
