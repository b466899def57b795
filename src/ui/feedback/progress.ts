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

export async function showFetching<T>(
  remotes: string | undefined,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const title =
    remotes === undefined ? l10n.t('Downloading files…') : withoutLinks(l10n.t('Fetching from {0}…', remotes));
  return window.withProgress(
    { location: ProgressLocation.Notification, title, cancellable: true },
    (_progress, token) => {
      const cancel = new AbortController();
      token.onCancellationRequested(() => cancel.abort());
      return work(cancel.signal);
    },
  );
}
