// Stops a switch from stranding a merge, rebase or the like, and aborts that on request.
import { diffTrees } from '../../git/commands/diff';
import { readHead } from '../../git/commands/head';
import { type Operation, abortOperation, readAutostash, readOperation } from '../../git/commands/operation';
import { isUnmerged, readEditedPaths } from '../../git/commands/status';
import type { Git } from '../../git/git';
import type { Affected } from '../backup/capture';
import { transaction } from '../backup/transaction';
import { Stop } from '../outcome';
import type { Session } from '../session';
import type { Choice, Question } from '../user';
import { filterAsync, holdsWork, readSnapshot, stampFiles, withClearedWay } from '../workTree/snapshot';
import { cleanWrite } from '../workTree/writePaths';
import { saveEditors } from './checks';

/** Everything that aborting may change. Ending a bisection changes no file. */
async function affectedBy(git: Git, { kind, origin, branch }: Operation): Promise<Affected> {
  const [head, autostash] = await Promise.all([readHead(git), readAutostash(git)]);
  const oid = origin ?? head.oid;
  const changes = new Map([
    ...(await diffTrees(git, head.oid, oid)),
    ...(autostash ? await diffTrees(git, `${autostash}^1`, autostash) : []),
  ]);
  const edited = kind === 'bisect' ? [] : await readEditedPaths(git, head.oid);
  const paths = [...new Set([...edited, ...changes.keys()])];
  const snapshot = await readSnapshot(git, head.oid, paths, true);
  const writes = paths.map((path) =>
    cleanWrite(path, changes.has(path) ? changes.get(path)!.to : snapshot.state.get(path)?.head),
  );

  const movesBack = head.oid !== undefined && oid !== undefined && oid !== head.oid;
  const movedBranch = kind !== 'rebase' && movesBack ? head.branch : undefined;
  return {
    label: { kind: 'abort', target: kind },
    head,
    movedTo: { branch: branch ?? head.branch, oid },
    branches: movedBranch === undefined ? [] : [{ name: movedBranch, before: head.oid, after: oid }],
    operation: true,
    snapshot,
    paths: (await withClearedWay(writes, snapshot)).map(({ path }) => path),
    released: [movesBack ? head.oid : undefined, autostash].flatMap((tip) => tip ?? []),
  };
}

function waysOut({ kind }: Operation, { paths, snapshot }: Affected): Choice[] {
  // Trying other commits is part of bisecting.
  if (kind === 'bisect') return ['goOn', 'abort'];
  return paths.some((path) => isUnmerged(snapshot.state.get(path))) ? ['showConflicts', 'abort'] : ['abort'];
}

/** Moving HEAD would strand a merge, rebase or the like. Aborting it is an action of its own, with its own backup. */
export async function checkOperation(session: Session): Promise<void> {
  const { git } = session;
  const operation = await readOperation(git);
  if (!operation) return;
  const affected = await affectedBy(git, operation);
  const { head, paths, snapshot } = affected;
  const files = (await filterAsync(paths, (path) => holdsWork(path, snapshot))).sort();
  const choices = waysOut(operation, affected);
  const question: Question = { kind: 'operation', operation: operation.kind, files, choices };
  const stamp = [head, await stampFiles(files, snapshot)];
  const choice = await session.ask(question, stamp);
  if (choice === 'goOn') return;
  if (choice === 'showConflicts') throw new Stop({ kind: choice });
  await saveEditors(session, paths);

  const abort = await transaction(session, affected, () => abortOperation(git, operation.kind));
  await abort();
  session.forget(question, stamp);
  session.replan();
}
