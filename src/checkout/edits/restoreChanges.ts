// Restore Changes: brings back what was left on a branch. The exact files come from the backup that Leave made.
import { asIndex } from '../../git/commands/entries';
import { commitAt } from '../../git/commands/head';
import { readOperation } from '../../git/commands/operation';
import { type Stash, dropStash, placeLeftOn, placeOf, readStashEdits, readStashes } from '../../git/commands/stash';
import { readStatus } from '../../git/commands/status';
import type { Git } from '../../git/git';
import type { Head } from '../../resolve/catalog';
import type { Affected } from '../backup/capture';
import { openBackup, readSavedWork } from '../backup/content';
import { findBackupOf } from '../backup/store';
import { transaction } from '../backup/transaction';
import { type Outcome, refuse } from '../outcome';
import { type Plan, type Session, done } from '../session';
import { type PathWrite, contentOf } from '../workTree/pathWrite';
import { emptySnapshot, findAlwaysModified, readSnapshot } from '../workTree/snapshot';
import { type Work, diffFor, planWork } from './work';
import { checkWrites, planWrites } from './writeWork';

async function readWork(git: Git, stash: Stash): Promise<Work> {
  const [base, edits, stored] = await Promise.all([
    commitAt(git, `${stash.oid}^1`),
    readStashEdits(git, stash),
    findBackupOf(git, stash),
  ]);
  const left = new Set(stored?.left ?? edits.map(({ path }) => path));
  const saved = stored ? await readSavedWork(git, await openBackup(git, stored)) : [];
  const exact = [
    ...edits.map(({ path, staged, work }): PathWrite => ({ path, index: asIndex(staged), file: contentOf(work) })),
    ...saved.filter(({ path, file }) => left.has(path) && file.kind !== 'keep'),
  ];
  return { base, edits, exact: [...new Map(exact.map((write) => [write.path, write])).values()] };
}

async function requireStash(git: Git, stash: Stash): Promise<void> {
  if (!(await readStashes(git)).some(({ oid }) => oid === stash.oid)) refuse({ kind: 'gone', name: stash.message });
}

async function isClean({ git, user }: Session, head: Head): Promise<boolean> {
  const [status, operation] = await Promise.all([readStatus(git, [], 'all'), readOperation(git)]);
  if (operation || user.unsavedFiles().length || [...status.values()].some((letters) => letters !== '.M')) return false;
  const edited = [...status.keys()];
  return (await findAlwaysModified(edited, await readSnapshot(git, head.oid, edited))).size === edited.length;
}

/** The stash is dropped last, and goes into the backup. */
export async function planRestoreChanges(session: Session, stash: Stash, unasked = false): Promise<Plan> {
  const { git } = session;
  await requireStash(git, stash);
  const { head } = await session.readPosition();
  if (unasked && !(await isClean(session, head))) return done({ kind: 'cancelled' });
  const work = await readWork(git, stash);
  const diff = await diffFor(git, work, head.oid, { target: placeOf(head), base: 'base' });
  const { writes, conflicts } = await planWork(git, work, diff);
  const checked = await checkWrites(git, head, writes);
  if (unasked && (conflicts.length || checked.overwritten.length)) return done({ kind: 'cancelled' });
  const action = {
    label: { kind: 'takeBack', target: placeOf(head) },
    head,
    stashes: [{ ...stash, existed: true }],
  } as const;
  return planWrites(session, checked, action, async () => {
    await dropStash(git, stash);
    return { kind: 'changesRestored', files: writes.map(({ path }) => path), conflicts };
  });
}

/** Drops the stash into a backup, from which Undo puts it back. */
export async function planDiscardChanges(session: Session, stash: Stash): Promise<Plan> {
  const { git } = session;
  await requireStash(git, stash);
  const affected: Affected = {
    label: { kind: 'dropStash', target: placeLeftOn(stash) },
    head: (await session.readPosition()).head,
    snapshot: await emptySnapshot(git),
    replaced: [],
    stashes: [{ ...stash, existed: true }],
  };
  return transaction(session, affected, async (): Promise<Outcome> => {
    await dropStash(git, stash);
    return { kind: 'changesDiscarded' };
  });
}
