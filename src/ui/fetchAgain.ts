import { setTimeout } from 'node:timers/promises';
import { l10n } from 'vscode';
import { type RemoteAnswer, lookOnRemote } from '../checkout/fetch';
import type { Fetch } from '../resolve/candidate';
import { notify, showLog } from './notify';
import { fetchFailureText } from './outcomeText';
import { showFetching } from './progress';
import type { Repository } from './repository';

/** How long the other remotes get once one has the name. Later answers still reach the open picker. */
const STRAGGLER_MS = 1500;

/** Asks the remotes side by side. Returns a note for the picker's title if none has the name. */
export async function fetchAgain(repository: Repository, { names, remote }: Fetch): Promise<string | undefined> {
  const remotes = (await repository.scene('local')).config.remotes.filter(({ name }) => name === (remote ?? name));
  repository.onServer = [];
  let wasCancelled = false;
  const answers = await new Promise<readonly RemoteAnswer[] | undefined>((resume) => {
    const take = (answer: RemoteAnswer): RemoteAnswer => {
      repository.onServer = [...repository.onServer, ...answer.onServer];
      repository.touch();
      if (answer.failure !== undefined) notify('warning', fetchFailureText(answer.remote, answer.failure), showLog());
      if (answer.found) void setTimeout(STRAGGLER_MS).then(() => resume(undefined));
      return answer;
    };
    void showFetching(remotes.map(({ name }) => name).join(', '), async (signal) => {
      resume(
        await Promise.all(remotes.map((each) => lookOnRemote(repository.git, each, names, signal).then(take))).finally(
          () => (wasCancelled = signal.aborted),
        ),
      );
      void repository.refresh();
    });
  });
  const isNowhere = !wasCancelled && answers?.every(({ found, failure }) => !found && failure === undefined);
  return isNowhere ? l10n.t('Fetched; no remote has "{0}"', names[0] ?? '') : undefined;
}
