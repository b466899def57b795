import { diffTrees } from '../../git/commands/diff';
import type { Git } from '../../git/git';
import { readHead } from '../../git/commands/head';
import { type Operation, abortOperation, readAutostash, readOperation } from '../../git/commands/operation';
import { isUnmerged, readEditedPaths } from '../../git/commands/status';
import type { Footprint } from '../backup/capture';
import { saveEditors } from './checks';
import { Stop } from '../outcome';
import type { Session } from '../session';
import { filterAsync, holdsWork, stampFiles, surveyPaths, withClearedWay } from '../workTree/snapshot';
import { transaction } from '../backup/transaction';
import type { Choice, Question } from '../user';
import { cleanWrite } from '../workTree/writePaths';

/** Everything that aborting may change. Ending a bisection changes no file. */
async function footprintOf(git: Git, { kind, origin, branch }: Operation): Promise<Footprint> {
  const [head, autostash] = await Promise.all([readHead(git), readAutostash(git)]);
  const oid = origin ?? head.oid;
  const changes = new Map([
    ...(await diffTrees(git, head.oid, oid)),
    ...(autostash ? await diffTrees(git, `${autostash}^1`, autostash) : []),
  ]);
  const edited = kind === 'bisect' ? [] : await readEditedPaths(git, head.oid);
  const paths = [...new Set([...edited, ...changes.keys()])];
  const survey = await surveyPaths(git, head.oid, paths, true);
  const writes = paths.map((path) =>
    cleanWrite(path, changes.has(path) ? changes.get(path)!.to : survey.state.get(path)?.head),
  );

  const movesBack = head.oid !== undefined && oid !== undefined && oid !== head.oid;
  const movedBranch = kind !== 'rebase' && movesBack ? head.branch : undefined;
  return {
    label: { kind: 'abort', target: kind },
    head,
    movedTo: { branch: branch ?? head.branch, oid },
    branches: movedBranch === undefined ? [] : [{ name: movedBranch, before: head.oid, after: oid }],
    operation: true,
    survey,
    paths: (await withClearedWay(writes, survey)).map(({ path }) => path),
    released: [movesBack ? head.oid : undefined, autostash].flatMap((tip) => tip ?? []),
  };
}

function waysOut({ kind }: Operation, { paths, survey }: Footprint): Choice[] {
  // Trying other commits is part of bisecting.
  if (kind === 'bisect') return ['goOn', 'abort'];
  return paths.some((path) => isUnmerged(survey.state.get(path))) ? ['showConflicts', 'abort'] : ['abort'];
}

/** Moving HEAD would strand a merge, rebase or the like. Aborting it is an action of its own, with its own backup. */
export async function guardOperation(session: Session): Promise<void> {
  const { git } = session;
  const operation = await readOperation(git);
  if (!operation) return;
  const footprint = await footprintOf(git, operation);
  const { head, paths, survey } = footprint;
  const files = (await filterAsync(paths, (path) => holdsWork(path, survey))).sort();
  const choices = waysOut(operation, footprint);
  const question: Question = { kind: 'operation', operation: operation.kind, files, choices };
  const stamp = [head, await stampFiles(files, survey)];
  const choice = await session.ask(question, stamp);
  if (choice === 'goOn') return;
  if (choice === 'showConflicts') throw new Stop({ kind: choice });
  await saveEditors(session, paths);

  const abort = await transaction(session, footprint, () => abortOperation(git, operation.kind));
  await abort();
  session.forget(question, stamp);
  session.lookAgain();
}
