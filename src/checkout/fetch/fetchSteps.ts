// Runs the fetches that the user asked for by name, and plans the replacement of tags that have moved on the server.
import { readConfig } from '../../git/commands/config';
import { objectAt } from '../../git/commands/head';
import type { FetchStep } from '../../resolve/action';
import type { TagChange } from '../change';
import { type Fetched, Stop, refuse } from '../outcome';
import type { Plan } from '../plan';
import type { Session } from '../session';
import { type MovedTag, TAGS, fetchAll, fetchOne } from './fetch';
import { findOnRemote } from './fetchRef';
import { online } from './online';
import type { Connection } from './staleRefs';

async function fetchNamed(connection: Connection, remote: string, name: string): Promise<MovedTag[]> {
  const wanted = await findOnRemote(connection, remote, name, await readConfig(connection.git));
  const before = wanted.source.startsWith(TAGS) ? await objectAt(connection.git, wanted.source) : undefined;
  if (before && before !== wanted.oid) return [{ name: wanted.source.slice(TAGS.length), before, after: wanted.oid! }];
  await fetchOne(connection, remote, wanted);
  return [];
}

async function fetchStep(connection: Connection, step: FetchStep): Promise<MovedTag[]> {
  const { remote, names, force } = step;
  const moved = names.length ? [] : await fetchAll(connection, step);
  for (const name of names) moved.push(...(await fetchNamed(connection, remote, name)));
  for (const { name, after } of force ? moved : [])
    await fetchOne(connection, remote, { source: TAGS + name, oid: after });
  return moved;
}

/** Each runs once. Of several remotes, one that fails does not stop the others. `forced` are the tags to replace. */
export async function runFetches(
  session: Session,
  steps: readonly FetchStep[],
): Promise<Fetched & { forced: MovedTag[] }> {
  const failures: { remote: string; detail: string }[] = [];
  const [remotes, forced, kept]: [string[], MovedTag[], MovedTag[]] = [[], [], []];
  for (const step of steps) {
    const { remote } = step;
    const moved = await online(session, step, remote, (connection) =>
      fetchStep(connection, step).catch((error: Error) => {
        if (error instanceof Stop || connection.signal.aborted) throw error;
        return error;
      }),
    );
    if (moved instanceof Error) {
      failures.push({ remote, detail: moved.message });
      continue;
    }
    remotes.push(remote);
    (step.force ? forced : kept).push(...moved);
  }
  if (failures[0] && !remotes.length) refuse({ kind: 'fetchFailed', ...failures[0] });
  return { remotes, failures, forced, movedTags: [...new Set(kept.map(({ name }) => name))] };
}

/** Git forgets a tag that `--force` replaces. Here that is a step, which can be undone. */
export async function planForcedTags(session: Session, steps: readonly FetchStep[]): Promise<Plan | undefined> {
  const changes = new Map<string, TagChange>();
  for (const tag of (await runFetches(session, steps)).forced)
    if ((await objectAt(session.git, TAGS + tag.name)) === tag.before) changes.set(tag.name, { kind: 'tag', ...tag });
  if (!changes.size) return undefined;
  const label = { kind: 'replaceTags', target: [...changes.keys()].join(', ') } as const;
  return { label, head: (await session.read()).head, changes: [...changes.values()] };
}
