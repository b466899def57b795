// Asks about edits in the way as a list. A dialog puts its buttons in one row, where these five are cut off in a narrow
// window. A list cuts each text to one line instead, so the files stand in a notification for as long as it is open.
import { CancellationTokenSource, ProgressLocation, l10n, window } from 'vscode';
import type { Choice, Question } from '../../checkout/user';
import { type RowText, itemFor, oneLine, withoutLinks } from '../text/escape';
import { countFiles, fileLine, fileLines } from '../text/format';
import { choiceText, questionText } from '../text/questionText';

type InTheWayQuestion<C extends Choice = Choice> = Question<C> & { readonly kind: 'inTheWay' };

function answerText(choice: Choice, question: InTheWayQuestion): RowText {
  const { files, conflicts } = question;
  const label = choiceText(choice, question);
  if (choice === 'leave') return { icon: 'archive', label, detail: l10n.t('All your edits wait until you return') };
  if (choice === 'discard')
    return {
      icon: 'discard',
      label,
      detail: l10n.t('Drops your edits to {0}, with a backup', countFiles(files.length)),
    };
  if (choice !== 'bring') return { icon: 'empty-window', label, detail: l10n.t('Nothing changes in this folder') };
  if (conflicts?.length) return { icon: 'warning', label, detail: l10n.t('Will conflict in {0}', fileLine(conflicts)) };
  const detail = conflicts ? l10n.t('They merge without conflicts') : l10n.t('They are merged, and may conflict');
  return { icon: 'arrow-right', label, detail };
}

function filesText({ files, conflicts }: InTheWayQuestion): string {
  const list = fileLines(files).replaceAll('\n', ', ');
  return conflicts?.length
    ? l10n.t('In the way: {0}. Bring Changes Along will conflict in {1}.', list, fileLine(conflicts))
    : l10n.t('In the way: {0}. Bring Changes Along keeps them in your files.', list);
}

export async function askInTheWay<C extends Choice>(
  question: InTheWayQuestion<C>,
  place: string | undefined,
): Promise<C | undefined> {
  const { message } = questionText(question);
  const dismissed = new CancellationTokenSource();
  const answer = window.showQuickPick(
    question.choices.map((choice) => ({ ...itemFor(answerText(choice, question)), choice })),
    {
      title: oneLine(place ? l10n.t('{0}: {1}', place, message) : message),
      placeHolder: l10n.t('You can undo any choice'),
      ignoreFocusOut: true,
    },
    dismissed.token,
  );
  // Only a progress notification can be taken down again, and only one with a button shows all its lines.
  const options = {
    location: ProgressLocation.Notification,
    title: withoutLinks(filesText(question)),
    cancellable: true,
  };
  const picked = await window.withProgress(options, (_progress, token) => {
    token.onCancellationRequested(() => dismissed.cancel());
    return answer;
  });
  dismissed.dispose();
  return picked?.choice;
}
