// Ways out of states in which git refuses every switch, and that cost no file: a rebase that is over, and conflicts
// that are resolved but not staged. Each is a step before the switch.
import { readFile } from 'node:fs/promises';
import { asIndex } from '../../git/commands/entries';
import { commitAt } from '../../git/commands/head';
import { type Operation, readAutostash, readOperationState } from '../../git/commands/operation';
import { hashFiles } from '../../git/commands/scratch';
import type { Change, SavedHead } from '../change';
import type { Plan } from '../plan';
import { Stop } from '../outcome';
import type { Session } from '../session';
import { forEachFile, onDisk } from '../workTree/disk';
import { KEEP } from '../workTree/pathWrite';
import { type Snapshot, stampFiles } from '../workTree/snapshot';
import { describeChanges } from '../workTree/userWork';
import { filterMergeEditorText } from './mergeEditorText';

const CONFLICT_MARKER = /^(?:<{7,}|>{7,})(?: |\r?$)/m;
/** Git merges no larger file as text. */
const MOST_TEXT_BYTES = 2 ** 28;

/** A rebase under way has a commit to go back to, and keeps HEAD detached. Any other can only be quit. */
export async function planQuitRebase(
  session: Session,
  head: SavedHead,
  { kind, origin, onto }: Operation,
): Promise<Plan | undefined> {
  const { git } = session;
  if (kind !== 'rebase' || (head.branch === undefined && onto && origin && (await commitAt(git, origin))))
    return undefined;
  await session.ask({ kind: 'leftOverRebase', choices: ['quit'] }, session.backups.length);
  const autostash = await readAutostash(git);
  const changes: Change[] = [{ kind: 'operation', before: await readOperationState(git, kind) }];
  // As in git, the changes that the rebase had set aside join the stashes.
  if (autostash) changes.push({ kind: 'stash', after: { oid: autostash, message: 'autostash' } });
  return { label: { kind: 'quitRebase' }, head, changes };
}

async function hasConflictMarkers(paths: readonly string[], { disk }: Snapshot): Promise<boolean> {
  const texts = paths.filter((path) => disk.stat(path)?.isFile() && disk.stat(path)!.size < MOST_TEXT_BYTES);
  const found = await forEachFile(texts, async (path) =>
    CONFLICT_MARKER.test(await readFile(onDisk(disk.root, path), 'latin1')),
  );
  return found.includes(true);
}

/**
 * Returns the step that marks the files as resolved, or nothing if they are to be discarded. Only the user resolves a
 * conflict, so no answer saves one, and Enter never stages one.
 */
export async function askAboutConflicts(
  session: Session,
  head: SavedHead,
  files: readonly string[],
  snapshot: Snapshot,
): Promise<Plan | undefined> {
  const { git, user } = session;
  const looksResolved =
    !user.unsavedFiles().some((path) => files.includes(path)) &&
    !(await hasConflictMarkers(files, snapshot)) &&
    !(await filterMergeEditorText(session, files, 'disk')).length;
  const choices = ['showConflicts', ...(looksResolved ? ['markResolved' as const] : []), 'discard'] as const;
  const choice = await session.ask({ kind: 'unmerged', files, choices }, [
    stampFiles(files, snapshot),
    session.backups.length,
  ]);
  if (choice === 'showConflicts') throw new Stop({ kind: choice });
  if (choice === 'discard') return undefined;
  const present = files.filter((path) => snapshot.disk.hasFile(path));
  const ours = (path: string): ReturnType<typeof asIndex> => asIndex(snapshot.state.get(path)?.head);
  const entries = await hashFiles(
    git,
    present.map((path) => ({ path, index: ours(path) })),
    true,
  );
  const wanted = new Map(files.map((path) => [path, { index: asIndex(entries.get(path)), file: KEEP }]));
  const changes = await describeChanges(git, await session.readConfig(), wanted, snapshot);
  return { label: { kind: 'markResolved', count: files.length }, head, changes, snapshot };
}
