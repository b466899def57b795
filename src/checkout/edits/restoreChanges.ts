import { diffTrees } from '../../git/commands/diff';
import { readHead } from '../../git/commands/head';
import { type Stash, dropStash, placeOf, readStashEdits, readStashes } from '../../git/commands/stash';
import { Disk } from '../workTree/disk';
import { confirmOverwrite, saveEditors } from '../checks/checks';
import { mergeEdits } from './mergeEdits';
import { type Outcome, refuse } from '../outcome';
import type { Plan, Session } from '../session';
import { filterAsync, holdsWork, surveyPaths, withClearedWay } from '../workTree/snapshot';
import { transaction } from '../backup/transaction';
import { writePaths } from '../workTree/writePaths';

/** Applies changes that were left on a branch, merging them if it has moved since, and drops their stash. */
export async function planTakeBack(session: Session, stash: Stash): Promise<Plan> {
  const { git } = session;
  if (!(await readStashes(git)).some(({ oid }) => oid === stash.oid)) refuse({ kind: 'gone', name: stash.message });
  const head = await readHead(git);
  const from = `${stash.oid}^1`;
  const crossing = {
    from,
    to: head.oid,
    changes: await diffTrees(git, from, head.oid),
    labels: { target: placeOf(head), base: 'base' },
  };
  const merged = await mergeEdits(git, await readStashEdits(git, stash), crossing, new Disk(git.root));
  const files = merged.writes.map(({ path }) => path);
  const survey = await surveyPaths(git, head.oid, files, true);
  const writes = await withClearedWay(merged.writes, survey);
  const paths = writes.map(({ path }) => path);
  await saveEditors(session, paths);
  await confirmOverwrite(session, await filterAsync(paths, (path) => holdsWork(path, survey)), survey);

  const footprint = {
    label: { kind: 'takeBack', target: placeOf(head) },
    head,
    survey,
    paths,
    stashes: [{ ...stash, existed: true }],
  } as const;
  return transaction(session, footprint, async (): Promise<Outcome> => {
    await writePaths(git, writes);
    await dropStash(git, stash);
    return { kind: 'tookBack', files, conflicts: merged.conflicts };
  });
}
