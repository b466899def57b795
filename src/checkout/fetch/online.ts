// Runs the part of a switch that needs a remote, and describes what comes of it.
import type { LocalDestination, Move } from '../../resolve/action';
import type { Config } from '../../resolve/catalog';
import { fetchedInto } from '../../resolve/refs/upstream';
import { type FetchNews, Stop, messageOf, refuse } from '../outcome';
import type { Session } from '../session';
import type { Connection } from './staleRefs';

/** A destination whose commits are all here. */
export interface FetchedTarget extends FetchNews {
  readonly action: LocalDestination;
  /** The branch is brought up to date unasked. If it is still at `replaces`, it holds no local commits. */
  readonly update?: { readonly replaces?: string };
  readonly configFor?: (move: Move) => Readonly<Record<string, readonly string[]>>;
}

/** Does `work` once per `key`. If it fails, the switch is refused. */
export function online<T>(
  session: Session,
  key: unknown,
  remote: string,
  work: (connection: Connection) => Promise<T>,
): Promise<T> {
  const { git, user } = session;
  return session.once(key, () =>
    user.fetching(remote, (signal) =>
      work({ git, user, signal }).catch((error) => {
        if (signal.aborted) throw new Stop({ kind: 'cancelled' });
        if (error instanceof Stop) throw error;
        return refuse({ kind: 'fetchFailed', remote, detail: messageOf(error) });
      }),
    ),
  );
}

/** Where a fetch from the remote of this name stores its ref `source`, if it does. */
export function storedAt(name: string, source: string, { remotes }: Config): string | undefined {
  const remote = remotes.find((each) => each.name === name);
  return remote && fetchedInto(remote, source);
}
