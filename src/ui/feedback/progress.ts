// Shows the progress of slow writes and of fetches.
import { setTimeout } from 'node:timers/promises';
import { ProgressLocation, l10n, window } from 'vscode';
import { withoutLinks } from '../text/escape';

const QUIET_MS = 700;

/** Shows progress only for work that is slow enough to be wondered about. It cannot be cancelled. */
export async function showWriting<T>(name: string, work: () => Promise<T>): Promise<T> {
  const running = work();
  const ended = running.then(
    () => true,
    () => true,
  );
  if (!(await Promise.race([ended, setTimeout(QUIET_MS, false)]))) {
    void window.withProgress(
      { location: ProgressLocation.Notification, title: withoutLinks(l10n.t('Updating the files in {0}…', name)) },
      () => ended,
    );
  }
  return running;
}

type Cancellable<T> = (signal: AbortSignal, report: (done: number) => void) => Promise<T>;

async function showCancellable<T>(title: string, work: Cancellable<T>): Promise<T> {
  const options = { location: ProgressLocation.Notification, title: withoutLinks(title), cancellable: true };
  return window.withProgress(options, (progress, token) => {
    const cancel = new AbortController();
    token.onCancellationRequested(() => cancel.abort());
    let shown = 0;
    return work(cancel.signal, (done) => {
      const increment = Math.floor(done * 100) - shown;
      if (increment > 0) progress.report({ increment });
      shown += increment;
    });
  });
}

export function showFetching<T>(remotes: string | undefined, work: Cancellable<T>): Promise<T> {
  return showCancellable(
    remotes === undefined ? l10n.t('Downloading files…') : l10n.t('Fetching from {0}…', remotes),
    work,
  );
}

export function showSettingUp<T>(folder: string, work: Cancellable<T>): Promise<T> {
  return showCancellable(l10n.t('Setting up {0}…', folder), work);
}
