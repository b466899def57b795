// Shows notifications. No text in one can become a link.
import { commands, l10n, window } from 'vscode';
import { messageOf } from '../../checkout/outcome';
import { withoutLinks } from '../text/escape';
import { excerpt } from '../text/format';

/** About what fits on a notification's first line. */
const LONGEST_SINGLE_LINE = 50;

export interface Button {
  readonly title: string;
  readonly run: () => unknown;
}

export const showLog = (): Button => commandButton(l10n.t('Show Log'), 'guidedCheckout.showLog');

export function commandButton(title: string, command: string, ...args: unknown[]): Button {
  return { title, run: () => commands.executeCommand(command, ...args) };
}

export function notify(level: 'info' | 'warning' | 'error', message: string, ...buttons: readonly Button[]): void {
  const show = {
    info: window.showInformationMessage,
    warning: window.showWarningMessage,
    error: window.showErrorMessage,
  }[level];
  // Without a button the editor shows only the first line.
  const isCutOff = !buttons.length && message.length > LONGEST_SINGLE_LINE;
  const shown = isCutOff ? [{ title: l10n.t('Dismiss'), run: () => undefined }] : buttons;
  void show<Button>(withoutLinks(message), ...shown).then((button) => reportingErrors(() => button?.run()));
}

export async function reportingErrors(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    notify('error', l10n.t('Guided Checkout could not go on: {0}', excerpt(messageOf(error))), showLog());
  }
}
