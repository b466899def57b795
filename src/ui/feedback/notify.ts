// Shows notifications. No text in one can become a link.
import { commands, l10n, window } from 'vscode';
import { messageOf } from '../../checkout/outcome';
import { withoutIcons, withoutLinks } from '../text/escape';
import { excerpt } from '../text/format';

/** About what fits on a notification's first line. */
const LONGEST_SINGLE_LINE = 50;
/** What fits on a notification's row of buttons, in characters, and how many a button's padding takes. */
const BUTTON_ROW = 64;
const BUTTON_PADDING = 5;

export interface Button {
  readonly title: string;
  readonly run: () => unknown;
  /** It stays in sight when others go behind More…. */
  readonly stays?: boolean;
}

export const showLog = (): Button => commandButton(l10n.t('Show Log'), 'guidedCheckout.showLog');

export function commandButton(title: string, command: string, ...args: unknown[]): Button {
  return { title, run: () => commands.executeCommand(command, ...args) };
}

function moreButton(buttons: readonly Button[]): Button {
  const items = buttons.map(({ title, run }) => ({ label: withoutIcons(title), run }));
  const placeHolder = l10n.t('Choose an action');
  return { title: l10n.t('More…'), run: async () => (await window.showQuickPick(items, { placeHolder }))?.run() };
}

/** The editor cuts every button short when they do not fit, so the last go behind More…, whose list has them all. */
function fitted(buttons: readonly Button[]): readonly Button[] {
  const fits = (row: readonly Button[]): boolean =>
    row.reduce((width, { title }) => width + title.length + BUTTON_PADDING, 0) <= BUTTON_ROW;
  if (fits(buttons)) return buttons;
  const more = moreButton(buttons);
  const shown = [...buttons];
  for (const button of buttons.slice(1).reverse()) {
    if (!button.stays && !fits([...shown, more])) shown.splice(shown.indexOf(button), 1);
  }
  return [...shown, more];
}

export function notify(level: 'info' | 'warning' | 'error', message: string, ...buttons: readonly Button[]): void {
  const show = {
    info: window.showInformationMessage,
    warning: window.showWarningMessage,
    error: window.showErrorMessage,
  }[level];
  // Without a button the editor shows only the first line.
  const isCutOff = !buttons.length && message.length > LONGEST_SINGLE_LINE;
  const shown = isCutOff ? [{ title: l10n.t('Dismiss'), run: () => undefined }] : fitted(buttons);
  void show<Button>(withoutLinks(message), ...shown).then((button) => reportingErrors(() => button?.run()));
}

export async function reportingErrors(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    notify('error', l10n.t('Guided Checkout could not go on: {0}', excerpt(messageOf(error))), showLog());
  }
}
