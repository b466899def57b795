// Restore Changes and Discard Changes, for any stash. One that Leave made has its exact files in that step's backup.
import { asIndex } from '../../git/commands/entries';
import { commitAt } from '../../git/commands/head';
import { type Stash, readStashEdits } from '../../git/commands/stash';
import { readStatus } from '../../git/commands/status';
import type { Git } from '../../git/git';
import type { ListedStash } from '../../resolve/catalog';
import { findBackupOf, openFiles } from '../backup/open';
import { type Label, type SavedHead, headName } from '../change';
import type { Plan } from '../plan';
import { type Outcome, refuse } from '../outcome';
import type { Now, Session } from '../session';
import { type PathWrite, contentOf } from '../workTree/pathWrite';
import { readSnapshot } from '../workTree/snapshot';
import { findAlwaysModified } from '../workTree/userWork';
import { planPutBack } from './putBack';
import { type Work, planWork } from './work';

export async function readStashWork(git: Git, stash: Pick<Stash, 'oid'>): Promise<Work> {
  const [base, edits, found] = await Promise.all([
    commitAt(git, `${stash.oid}^1`),
    readStashEdits(git, stash),
    findBackupOf(git, stash),
  ]);
  const [stashed, saved] = [new Set(found?.paths), found ? await openFiles(git, found.backup) : []];
  const exact = [
    ...edits.map(({ path, staged, work }): PathWrite => ({ path, index: asIndex(staged), file: contentOf(work) })),
    ...saved.flatMap(({ path, before }) =>
      before && stashed.has(path) && before.file.kind !== 'keep' ? { ...before, path } : [],
    ),
  ];
  return { base, edits, exact: [...new Map(exact.map((write) => [write.path, write])).values()] };
}

async function requireStash({ catalog }: Session, { oid, message }: Stash): Promise<ListedStash> {
  const listed = (await catalog.listStashes()).find(({ stash }) => stash.oid === oid);
  return listed ?? refuse({ kind: 'gone', name: message });
}

function labelOf(
  kind: 'restoreChanges' | 'discardChanges',
  { place, isWaiting, title }: ListedStash,
  head: SavedHead,
): Label {
  return { kind, from: place, target: headName(head), stash: isWaiting ? undefined : title };
}

async function isClean({ git, user }: Session, { head, operation }: Now): Promise<boolean> {
  const status = await readStatus(git, [], 'all');
  if (operation || user.unsavedFiles().length || [...status.values()].some((letters) => letters !== '.M')) return false;
  const edited = [...status.keys()];
  return (await findAlwaysModified(edited, await readSnapshot(git, head.oid, edited))).size === edited.length;
}

/** With `unasked` it is cancelled unless the work tree is clean and the changes apply without a conflict. */
export async function planRestoreChanges(session: Session, wanted: Stash, unasked = false): Promise<Plan | Outcome> {
  const { git } = session;
  const now = await session.read();
  const listed = await requireStash(session, wanted);
  const { stash } = listed;
  if (unasked && !(await isClean(session, now))) return { kind: 'cancelled' };
  const { head } = now;
  const work = await planWork(git, await readStashWork(git, stash), head.oid, headName(head));
  if (unasked && work.conflicts.length) return { kind: 'cancelled' };
  return planPutBack(session, labelOf('restoreChanges', listed, head), head, work, [{ kind: 'stash', before: stash }]);
}

export async function planDiscardChanges(session: Session, wanted: Stash): Promise<Plan> {
  const [{ head }, listed] = [await session.read(), await requireStash(session, wanted)];
  return {
    label: labelOf('discardChanges', listed, head),
    head,
    changes: [{ kind: 'stash', before: listed.stash }],
    outcome: { kind: 'changesDiscarded' },
  };
}
