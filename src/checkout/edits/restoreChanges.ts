// Restore Changes: brings back what was left on a branch.
import { diffTrees } from '../../git/commands/diff';
import { readHead } from '../../git/commands/head';
import { type Stash, dropStash, placeOf, readStashEdits, readStashes } from '../../git/commands/stash';
import { transaction } from '../backup/transaction';
import { confirmOverwrite, saveEditors } from '../checks/checks';
import { type Outcome, refuse } from '../outcome';
import type { Plan, Session } from '../session';
import { Disk } from '../workTree/disk';
import { filterAsync, holdsWork, readSnapshot, withClearedWay } from '../workTree/snapshot';
import { writePaths } from '../workTree/writePaths';
import { mergeEdits } from './mergeEdits';

/** Applies changes that were left on a branch, merging them if it has moved since, and drops their stash. */
export async function planRestoreChanges(session: Session, stash: Stash): Promise<Plan> {
  const { git } = session;
  if (!(await readStashes(git)).some(({ oid }) => oid === stash.oid)) refuse({ kind: 'gone', name: stash.message });
  const head = await readHead(git);
  const from = `${stash.oid}^1`;
  const diff = {
    from,
    to: head.oid,
    changes: await diffTrees(git, from, head.oid),
    labels: { target: placeOf(head), base: 'base' },
  };
  const merged = await mergeEdits(git, await readStashEdits(git, stash), diff, new Disk(git.root));
  const files = merged.writes.map(({ path }) => path);
  const snapshot = await readSnapshot(git, head.oid, files, true);
  const writes = await withClearedWay(merged.writes, snapshot);
  const paths = writes.map(({ path }) => path);
  await saveEditors(session, paths);
  await confirmOverwrite(session, await filterAsync(paths, (path) => holdsWork(path, snapshot)), snapshot);

  const affected = {
    label: { kind: 'takeBack', target: placeOf(head) },
    head,
    snapshot,
    paths,
    stashes: [{ ...stash, existed: true }],
  } as const;
  return transaction(session, affected, async (): Promise<Outcome> => {
    await writePaths(git, writes);
    await dropStash(git, stash);
    return { kind: 'changesRestored', files, conflicts: merged.conflicts };
  });
}
