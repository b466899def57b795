import { findUnreached } from '../git/commits';
import { diffTrees } from '../git/diff';
import { readHead } from '../git/head';
import { abortOperation, readOperation } from '../git/operation';
import { isUnmerged, readEditedPaths } from '../git/status';
import { saveEditors } from './guards';
import { Stop } from './outcome';
import type { Session } from './session';
import { stampFiles, surveyPaths, withClearedWay } from './survey';
import { transaction } from './transaction';
import type { Question } from './user';
import { cleanWrite } from './writePaths';

/** Moving HEAD would strand a merge, rebase or the like. Aborting it is an action of its own, with its own backup. */
export async function guardOperation(session: Session): Promise<void> {
  const { git } = session;
  const operation = await readOperation(git);
  if (!operation) return;
  const { kind, origin } = operation;
  const head = await readHead(git);
  const changes = await diffTrees(git, head.oid, origin ?? head.oid);
  const edited = kind === 'bisect' ? [] : await readEditedPaths(git, head.oid);
  const paths = [...new Set([...edited, ...changes.keys()])];
  const survey = await surveyPaths(git, head.oid, paths, true);
  const hasConflicts = edited.some((path) => isUnmerged(survey.state.get(path)));

  // Trying other commits is part of bisecting.
  const choices =
    kind === 'bisect'
      ? (['goOn', 'abort'] as const)
      : hasConflicts
        ? (['showConflicts', 'abort'] as const)
        : (['abort'] as const);
  const question: Question = { kind: 'operation', operation: kind, files: edited, choices };
  const stamp = [head, await stampFiles(edited, survey)];
  const choice = await session.ask(question, stamp);
  if (choice === 'goOn') return;
  if (choice === 'showConflicts') throw new Stop({ kind: choice });
  await saveEditors(session, paths);

  const writes = paths.map((path) =>
    cleanWrite(path, changes.has(path) ? changes.get(path)!.to : survey.state.get(path)?.head),
  );
  const movesBack = head.oid !== undefined && origin !== undefined && origin !== head.oid;
  const movedBranch = kind !== 'rebase' && movesBack ? head.branch : undefined;
  const abort = await transaction(
    session,
    {
      label: { kind: 'abort', target: kind },
      head,
      movedTo: { branch: operation.branch ?? head.branch, oid: origin ?? head.oid },
      branches: movedBranch === undefined ? [] : [{ name: movedBranch, before: head.oid, after: origin }],
      operation: true,
      survey,
      paths: (await withClearedWay(writes, survey)).map(({ path }) => path),
      commits: movesBack
        ? [await findUnreached(git, [head.oid], [origin], movedBranch ? [`refs/heads/${movedBranch}`] : [])]
        : [],
    },
    () => abortOperation(git, kind),
  );
  await abort();
  session.forget(question, stamp);
  session.lookAgain();
}
