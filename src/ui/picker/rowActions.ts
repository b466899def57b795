// A row's second actions and its preview.
import { type QuickPickItem, QuickPickItemKind, l10n, window } from 'vscode';
import type { Candidate } from '../../resolve/candidate';
import { secondActions } from '../../resolve/rows/secondActions';
import { compareWithWorkTree, isBranchRow, previewRow } from '../actions/preview';
import { runTask } from '../actions/run';
import type { Repository } from '../repositories/repository';
import { type RowText, itemFor, oneLine } from '../text/escape';
import { secondActionText } from '../text/rowText';
import type { PickerKey } from './pickerKeys';
import type { Row } from './rowItems';

/** Opens the picker again, as it was or with other text. */
type GoBack = (text?: string) => Promise<void>;

export interface Offer extends RowText {
  readonly run: () => Promise<void>;
}

interface Item extends QuickPickItem {
  readonly offer?: Offer;
}

async function preview(repository: Repository, candidate: Candidate, goBack: GoBack, show = previewRow): Promise<void> {
  const { effect } = candidate;
  if (effect.kind === 'explain' || effect.kind === 'fetch') return goBack();
  const title = effect.kind === 'restore' ? l10n.t('Restore') : l10n.t('Check Out');
  await show(repository, candidate, [
    { title, run: () => runTask(repository, effect) },
    { title: l10n.t('Back to the List'), run: () => goBack() },
  ]);
}

async function offersFor(repository: Repository, { candidate, buttons }: Row, goBack: GoBack): Promise<Offer[]> {
  if (!candidate) return [];
  const offers = secondActions(candidate, await repository.scope('refs')).map((action): Offer => ({
    ...secondActionText(action),
    run: async () => {
      await runTask(repository, action);
      if (action.kind === 'preferRemote') await goBack();
    },
  }));
  if (buttons?.some(({ does }) => does === 'preview')) {
    offers.push({ icon: 'diff', label: l10n.t('Preview Changes'), run: () => preview(repository, candidate, goBack) });
    const compare = (): Promise<void> => preview(repository, candidate, goBack, compareWithWorkTree);
    if (isBranchRow(candidate))
      offers.push({ icon: 'git-compare', label: l10n.t('Compare with Work Tree'), run: compare });
  }
  const { completion } = candidate;
  if (completion)
    offers.push({ icon: 'insert', label: l10n.t('Put in the Box and Keep Typing'), run: () => goBack(completion) });
  return offers;
}

/** Does what a row's button, or its key, asks for. `general` offers are listed after the row's own. */
export async function actOnRow(
  repository: Repository,
  { kind, row }: { readonly kind: PickerKey; readonly row?: Row },
  goBack: GoBack,
  general: readonly Offer[] = [],
): Promise<void> {
  if (kind === 'preview' && row?.candidate) return preview(repository, row.candidate, goBack);
  const own = row ? await offersFor(repository, row, goBack) : [];
  const itemOf = (offer: Offer): Item => ({ ...itemFor(offer), offer });
  const line: Item = { kind: QuickPickItemKind.Separator, label: '' };
  const picked = await window.showQuickPick([...own.map(itemOf), line, ...general.map(itemOf)], {
    title: own.length ? oneLine(row?.candidate?.label ?? '') : undefined,
    placeHolder: l10n.t('Choose an action'),
  });
  await (picked?.offer ? picked.offer.run() : goBack());
}
