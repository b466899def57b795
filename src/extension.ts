// Wires the commands, the status bar, the terminal and the log together. Activation loads as little as it can.
import { type ExtensionContext, type TerminalShellExecutionEndEvent, commands, l10n, window, workspace } from 'vscode';
import { providePreviews } from './ui/actions/previewContent';
import { writeLog } from './ui/feedback/log';
import { reportingErrors } from './ui/feedback/notify';
import type * as Commands from './ui/lazy';
import { Repositories } from './ui/repositories/repositories';
import { showStatusBar } from './ui/statusBar';
import { keepWarm } from './ui/warmUp';

const DAY_MS = 86_400_000;

type Handler = (ui: typeof Commands, args: unknown[]) => unknown;

function run(handle: Handler, args: unknown[] = []): Promise<void> {
  return reportingErrors(async () => handle(await import('./ui/lazy'), args));
}

/** Git refuses with 1 or dies with 128. Ctrl+C gives 130, or no code. */
function wantsRescue({ exitCode, execution }: TerminalShellExecutionEndEvent): boolean {
  const gitFailed = (exitCode === 1 || exitCode === 128) && /\bgit\b/i.test(execution.commandLine.value);
  return gitFailed && workspace.getConfiguration('guidedCheckout').get('terminalRescue', true);
}

export function activate(context: ExtensionContext): void {
  const channel = window.createOutputChannel(l10n.t('Guided Checkout'), { log: true });
  const repositories = new Repositories((entry) => writeLog(channel, entry));
  const handlers: Record<string, Handler> = {
    checkout: (ui, [argument]) => ui.checkoutCommand(repositories, argument),
    previous: (ui) => ui.checkoutCommand(repositories, '-'),
    restoreFile: (ui, args) => ui.restoreCommand(repositories, args),
    undo: (ui) => ui.undoCommand(repositories),
    recover: (ui) => ui.recoverCommand(repositories),
    cleanUp: (ui) => ui.cleanUpCommand(repositories),
    showLog: () => channel.show(),
    rowActions: (ui) => ui.pressKey('rowActions'),
    preview: (ui) => ui.pressKey('preview'),
    switchAndLeave: (ui) => ui.pressKey('switchAndLeave'),
  };
  const daily = setInterval(() => repositories.all.forEach((each) => void run((ui) => ui.tendBackups(each))), DAY_MS);
  context.subscriptions.push(
    channel,
    repositories,
    showStatusBar(repositories, context),
    keepWarm(repositories),
    providePreviews(),
    repositories.onDidOpen((repository) => run((ui) => ui.tendBackups(repository))),
    { dispose: () => clearInterval(daily) },
    window.onDidEndTerminalShellExecution(
      (event) => wantsRescue(event) && run((ui) => ui.offerRescue(repositories, event.execution)),
    ),
    ...Object.entries(handlers).map(([name, handle]) =>
      commands.registerCommand(`guidedCheckout.${name}`, (...args: unknown[]) => run(handle, args)),
    ),
  );
}
