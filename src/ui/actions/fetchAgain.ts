// "Fetch and look again", and how old the last fetch is.
import { setTimeout } from 'node:timers/promises';
import { l10n } from 'vscode';
import { type RemoteAnswer, lookOnRemote } from '../../checkout/fetch/fetch';
import { readLastFetch } from '../../git/catalog/lastFetch';
import type { Fetch } from '../../resolve/candidate';
import { notify, showLog } from '../feedback/notify';
import { showFetching } from '../feedback/progress';
import type { Repository } from '../repositories/repository';
import { fetchFailureText } from '../text/refusalText';
import { lastFetchText } from '../text/rowText';
import { contextFor } from './editorUser';

/** How long the other remotes get once one has the name. Later answers still reach the open picker. */
const STRAGGLER_MS = 1500;

function takeAnswer(repository: Repository, { remote, onServer, failure }: RemoteAnswer): void {
  repository.onServer = [...repository.onServer, ...onServer];
  repository.touch();
  if (failure !== undefined) notify('warning', fetchFailureText(remote, failure), showLog());
}

/** What the box is told when no remote has the name. */
interface NotFound {
  readonly note: string;
  readonly asked: readonly string[];
}

/** Asks the remotes side by side. */
export async function fetchAgain(repository: Repository, { names, remote }: Fetch): Promise<NotFound | undefined> {
  const { config } = await repository.scope('local');
  const remotes = config.remotes.filter(({ name }) => remote === undefined || name === remote);
  repository.onServer = [];
  return new Promise((resume, fail) => {
    const askAll = async (signal: AbortSignal): Promise<NotFound | undefined> => {
      const answers = remotes.map(async (each) => {
        const answer = await lookOnRemote({ ...contextFor(repository), signal }, each, names);
        takeAnswer(repository, answer);
        if (answer.found) void setTimeout(STRAGGLER_MS, undefined).then(resume);
        return answer;
      });
      const isNowhere = (await Promise.all(answers)).every(
        ({ found, failure, cancelled }) => !found && !cancelled && failure === undefined,
      );
      void repository.refresh();
      return isNowhere && names[0]
        ? { note: l10n.t('Fetched; no remote has "{0}"', names[0]), asked: names }
        : undefined;
    };
    showFetching(remotes.map(({ name }) => name).join(', '), askAll).then(resume, fail);
  });
}

/** Undefined for a repository without a remote. */
export async function describeLastFetch({ git, catalog }: Repository): Promise<string | undefined> {
  const [config, time] = await Promise.all([catalog.config.current().catch(() => undefined), readLastFetch(git)]);
  return config?.remotes.length ? lastFetchText(time) : undefined;
}
