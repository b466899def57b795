// Ways out of states in which git refuses every switch, and that cost no file: a rebase that is over, and conflicts
// that are resolved but not staged. Each is an action of its own, with its own backup.
import { readFile } from 'node:fs/promises';
import { stageFiles } from '../../git/commands/entries';
import { commitAt } from '../../git/commands/head';
import { type Operation, quitRebase, readAutostash } from '../../git/commands/operation';
import { transaction } from '../backup/transaction';
import type { Session } from '../session';
import { forEachFile, onDisk } from '../workTree/disk';
import { type Snapshot, emptySnapshot } from '../workTree/snapshot';

const CONFLICT_MARKER = /^(?:<{7,}|>{7,})(?: |\r?$)/m;
/** Git merges no larger file as text. */
const MOST_TEXT_BYTES = 2 ** 28;

/** A rebase under way has a commit to go back to, and keeps HEAD detached. Any other can only be quit. */
export async function checkLeftOverRebase(session: Session, { origin, onto }: Operation): Promise<void> {
  const { git } = session;
  const { head } = await session.readPosition();
  if (head.branch === undefined && onto && origin && (await commitAt(git, origin))) return;
  const question = { kind: 'leftOverRebase', choices: ['quit'] } as const;
  await session.ask(question);
  const autostash = await readAutostash(git);
  const affected = {
    ...{ head, snapshot: await emptySnapshot(git), replaced: [], operation: true },
    label: { kind: 'quitRebase' } as const,
    stashes: autostash ? [{ oid: autostash, message: 'autostash', existed: false }] : [],
  };
  await (
    await transaction(session, affected, () => quitRebase(git))
  )();
  session.forget(question);
  session.replan();
}

export async function hasConflictMarkers(paths: readonly string[], { disk }: Snapshot): Promise<boolean> {
  const texts = paths.filter((path) => disk.stat(path)?.isFile() && disk.stat(path)!.size < MOST_TEXT_BYTES);
  const found = await forEachFile(texts, async (path) =>
    CONFLICT_MARKER.test(await readFile(onDisk(disk.root, path), 'latin1')),
  );
  return found.includes(true);
}

export async function markResolved(session: Session, paths: readonly string[], snapshot: Snapshot): Promise<never> {
  const { head } = await session.readPosition();
  const affected = { label: { kind: 'markResolved' } as const, head, snapshot, paths, replaced: [] };
  await (
    await transaction(session, affected, () => stageFiles(session.git, paths))
  )();
  return session.replan();
}
