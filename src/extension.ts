import { type ExtensionContext, commands, l10n, window } from 'vscode';
import { checkoutCommand } from './ui/checkoutCommand';
import { writeLog } from './ui/log';
import { reportingErrors } from './ui/notify';
import { pressKey } from './ui/pickerKeys';
import { providePreviews } from './ui/preview';
import { recoverCommand } from './ui/recoverCommand';
import { Repositories } from './ui/repositories';
import { restoreCommand } from './ui/restoreCommand';
import { showStatusBar } from './ui/statusBar';
import { offerToPutBack, undoCommand } from './ui/undoCommand';
import { keepWarm } from './ui/warmUp';

export function activate({ subscriptions }: ExtensionContext): void {
  const channel = window.createOutputChannel(l10n.t('Guided Checkout'), { log: true });
  const repositories = new Repositories((entry) => writeLog(channel, entry));
  const handlers: Record<string, (...args: unknown[]) => unknown> = {
    checkout: (argument) => checkoutCommand(repositories, argument),
    previous: () => checkoutCommand(repositories, '-'),
    restoreFile: (...args) => restoreCommand(repositories, args),
    undo: () => undoCommand(repositories),
    recover: () => recoverCommand(repositories),
    showLog: () => channel.show(),
    rowActions: () => pressKey('rowActions'),
    preview: () => pressKey('preview'),
  };
  subscriptions.push(
    channel,
    repositories,
    showStatusBar(repositories),
    keepWarm(repositories),
    providePreviews(),
    repositories.onDidOpen((repository) => reportingErrors(() => offerToPutBack(repository))),
    ...Object.entries(handlers).map(([name, handle]) =>
      commands.registerCommand(`guidedCheckout.${name}`, (...args: unknown[]) =>
        reportingErrors(() => handle(...args)),
      ),
    ),
  );
}
