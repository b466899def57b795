// Stops a switch from stranding a merge, rebase or the like, and aborts that on request. Git's own abort forces files,
// inside submodules too, so the abort is planned like a switch that discards what the operation has done.
import { diffIndex, diffTrees } from '../../git/commands/diff';
import { commitAt, sameHead } from '../../git/commands/head';
import { type Operation, readAutostash, readOperationState } from '../../git/commands/operation';
import { readEditedPaths } from '../../git/commands/status';
import { type Change, type SavedHead, commitOf } from '../change';
import type { Plan } from '../plan';
import { filterUnsaved } from '../checks/checks';
import { planQuitRebase } from '../checks/stuck';
import { readStashWork } from '../edits/restoreChanges';
import { planWork } from '../edits/work';
import { Stop } from '../outcome';
import type { Now, Session } from '../session';
import { findInTheWay } from '../workTree/inTheWay';
import type { FileState } from '../workTree/pathWrite';
import { stampFiles } from '../workTree/snapshot';
import { describeChanges, holdsWork } from '../workTree/userWork';
import { findFiltered } from './filtered';

/** Where HEAD goes back to. */
async function findStart(
  session: Session,
  { head, local }: Now,
  { kind, origin, branch, lastHead }: Operation,
): Promise<SavedHead> {
  const tip = branch === undefined ? undefined : local.tipOf(branch)?.oid;
  if (kind === 'rebase') return tip ? { branch, oid: tip } : { oid: origin };
  const goesBack = origin && head.oid && lastHead === head.oid && (await commitAt(session.git, origin));
  return goesBack ? { branch: head.branch, oid: origin } : head;
}

/** Undefined if a bisection is to go on, as trying other commits is part of it. */
export async function planAbort(session: Session, now: Now, operation: Operation): Promise<Plan | undefined> {
  const { git } = session;
  const [{ head, config }, { kind }] = [now, operation];
  const quit = await planQuitRebase(session, head, operation);
  if (quit) return quit;
  const to = await findStart(session, now, operation);
  const [diff, autostash] = await Promise.all([diffTrees(git, commitOf(head), to.oid), readAutostash(git)]);
  const stashed = autostash
    ? await planWork(git, await readStashWork(git, { oid: autostash }), to.oid, 'HEAD')
    : undefined;
  const wanted = new Map<string, FileState | undefined>(stashed?.writes.map((write) => [write.path, write]));
  // As in git, only the abort of a rebase takes the changes that are not staged.
  const done =
    kind === 'bisect'
      ? []
      : kind === 'rebase'
        ? await readEditedPaths(git)
        : [...(await diffIndex(git, head.oid)).keys()];
  const isInPlace = sameHead(head, to);
  const filtered = isInPlace ? [] : await findFiltered(session, diff);
  const incoming = {
    from: head.oid,
    changes: diff,
    wanted: new Map([...filtered.map((path) => [path, undefined] as const), ...wanted]),
    isSparse: config.isSparse,
    isInPlace,
  };
  const { edited, ignored, inSubmodules, alwaysModified, switched, unmerged, snapshot } = await findInTheWay(
    git,
    incoming,
    done,
  );

  const files = [...new Set([...edited, ...ignored])].filter((path) => holdsWork(path, snapshot)).sort();
  const choices =
    kind === 'bisect'
      ? (['goOn', 'abort'] as const)
      : ([...(unmerged.length ? ['showConflicts' as const] : []), 'abort'] as const);
  const unsaved = filterUnsaved(session, [...files, ...switched]);
  const question = {
    kind: 'operation',
    operation: kind,
    files,
    choices,
    ...(unsaved.length > 0 && { unsaved }),
  } as const;
  const choice = await session.ask(question, [head, stampFiles(files, snapshot), session.backups.length]);
  if (choice === 'goOn') return undefined;
  if (choice === 'showConflicts') throw new Stop({ kind: choice });

  const cleared = [...edited, ...ignored, ...inSubmodules, ...alwaysModified].map((path) => [path, undefined] as const);
  const changes: Change[] = [
    { kind: 'operation', before: await readOperationState(git, kind) },
    ...(await describeChanges(git, config, new Map([...cleared, ...wanted]), snapshot, diff, filtered)),
  ];
  if (!isInPlace)
    changes.push({
      kind: 'head',
      before: head,
      after: to,
      strandsCommits: head.branch === undefined,
      ignoreOtherWorktrees: true,
    });
  if (!isInPlace && head.branch !== undefined)
    changes.push({ kind: 'ref', name: head.branch, before: head.oid, after: to.oid });
  return { label: { kind: 'abort', target: kind }, head, changes, snapshot, diff };
}
