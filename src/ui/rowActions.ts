import { l10n, window } from 'vscode';
import type { Candidate } from '../resolve/candidate';
import { secondActions } from '../resolve/secondActions';
import type { PickerKey } from './pickerKeys';
import { previewRow } from './preview';
import type { Repository } from './repository';
import { type Row, itemFor } from './rowItems';
import { type RowText, secondActionText } from './rowText';
import { runTask } from './run';
import { oneLine } from './text';

/** Opens the picker again, as it was or with other text. */
type GoBack = (text?: string) => Promise<void>;

async function preview(repository: Repository, candidate: Candidate, goBack: GoBack): Promise<void> {
  const { effect } = candidate;
  if (effect.kind === 'explain' || effect.kind === 'fetch') return goBack();
  const title = effect.kind === 'restore' ? l10n.t('Restore') : l10n.t('Check Out');
  await previewRow(repository, candidate, [
    { title, run: () => runTask(repository, effect) },
    { title: l10n.t('Back to the List'), run: () => goBack() },
  ]);
}

async function chooseAction(repository: Repository, row: Row, candidate: Candidate, goBack: GoBack): Promise<void> {
  const offer = (text: RowText, run: () => Promise<void>): ReturnType<typeof itemFor> & { run: typeof run } => ({
    ...itemFor(text),
    run,
  });
  const items = secondActions(candidate, await repository.scene('refs')).map((action) =>
    offer(secondActionText(action), async () => {
      await runTask(repository, action);
      if (action.kind === 'preferRemote') await goBack();
    }),
  );
  if (row.buttons?.some(({ does }) => does === 'preview')) {
    items.push(offer({ icon: 'diff', label: l10n.t('Preview Changes') }, () => preview(repository, candidate, goBack)));
  }
  if (candidate.completion) {
    const label = l10n.t('Put in the Box and Keep Typing');
    items.push(offer({ icon: 'insert', label }, () => goBack(candidate.completion)));
  }
  const options = { title: oneLine(candidate.label), placeHolder: l10n.t('Choose an action') };
  const picked = await window.showQuickPick(items, options);
  await (picked ? picked.run() : goBack());
}

/** Does what a row's button, or its key, asks for. */
export function actOnRow(
  repository: Repository,
  { kind, row }: { readonly kind: PickerKey; readonly row: Row },
  goBack: GoBack,
): Promise<void> {
  const { candidate } = row;
  if (!candidate) return goBack();
  return kind === 'preview' ? preview(repository, candidate, goBack) : chooseAction(repository, row, candidate, goBack);
}
