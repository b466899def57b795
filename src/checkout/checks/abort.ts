// Stops a switch from stranding a merge, rebase or the like, and aborts that on request.
import { branchTip } from '../../git/commands/branches';
import { type Change, diffIndex, diffTrees } from '../../git/commands/diff';
import { withMarksOf } from '../../git/commands/entries';
import { pointHead, readHead } from '../../git/commands/head';
import { type Operation, abortOperation, quitPick, quitRebase, readAutostash } from '../../git/commands/operation';
import { filterOutside, readCheckedOut } from '../../git/commands/sparse';
import { popStash } from '../../git/commands/stash';
import { isUnmerged, readEditedPaths } from '../../git/commands/status';
import type { Git } from '../../git/git';
import type { Head } from '../../resolve/catalog';
import type { Affected } from '../backup/capture';
import { transaction } from '../backup/transaction';
import { Stop } from '../outcome';
import type { Session } from '../session';
import type { Choice, Question } from '../user';
import { findCollisions, withClearedWay } from '../workTree/collisions';
import type { FileWriter } from '../workTree/fileWriter';
import { type PathWrite, cleanWrite, replacedBy } from '../workTree/pathWrite';
import { type Snapshot, holdsWork, readSnapshot, stampFiles } from '../workTree/snapshot';
import { saveEditors } from './checks';
import { checkLeftOverRebase } from './stuck';

interface Abort {
  readonly affected: Affected & { readonly movedTo: Head };
  readonly writes: readonly PathWrite[];
  readonly autostash?: string;
}

/** Git would remove the unedited files that lie outside the sparse-checkout patterns, whatever a filter hides in them. */
function sparseRemovals(offPattern: readonly string[], { state, disk }: Snapshot): PathWrite[] {
  return offPattern
    .filter((path) => state.get(path)?.work === 'clean' && disk.hasFile(path))
    .map((path) => ({ path, index: state.get(path)!.index, file: { kind: 'absent' } }));
}

/**
 * Git's own abort overwrites conflicted files by force, and a rebase's every edit. So those are taken and reset first,
 * and git is left nothing to force. Ending a bisection changes no file.
 */
async function planAbort(session: Session, { kind, origin, branch }: Operation): Promise<Abort> {
  const { git } = session;
  const [head, autostash, tip] = await Promise.all([
    readHead(git),
    readAutostash(git),
    branch && branchTip(git, branch),
  ]);
  const movedTo: Head =
    kind === 'rebase' ? { branch: tip ? branch : undefined, oid: tip ?? origin } : { ...head, oid: origin ?? head.oid };
  const { oid } = movedTo;
  const changes = await diffTrees(git, head.oid, oid);
  const stashed = autostash ? await diffTrees(git, `${autostash}^1`, autostash) : new Map<string, Change>();
  const edited =
    kind === 'bisect' ? [] : kind === 'rebase' ? await readEditedPaths(git) : (await diffIndex(git, head.oid)).keys();
  const paths = [...new Set([...edited, ...changes.keys(), ...stashed.keys()])];
  const known = new Set(paths);
  // Git itself checks nothing out when it forgets a rebase.
  const isSparse = kind !== 'rebase' && (await session.readConfig()).isSparse;
  const offPattern = isSparse
    ? await filterOutside(
        git,
        (await readCheckedOut(git)).filter((path) => !known.has(path)),
      )
    : [];
  const snapshot = await readSnapshot(git, head.oid, [...paths, ...offPattern], 'near');

  // The other operations decide for themselves whether to move back, so their files are only made as HEAD has them.
  const resets = paths.map((path) => {
    const known = snapshot.state.get(path);
    const write = cleanWrite(path, kind === 'rebase' && changes.has(path) ? changes.get(path)!.to : known?.head);
    return { ...write, index: withMarksOf(write.index, known?.index[0]) };
  });
  const arriving = [...changes, ...stashed].flatMap(([path, { to }]) => (to ? [cleanWrite(path, to)] : []));
  const { untracked } = await findCollisions(arriving, known, snapshot);
  const room = untracked.filter((path) => !known.has(path)).map((path) => cleanWrite(path, undefined));
  const isOutsideSparse = ({ path, index }: PathWrite): boolean =>
    Boolean(index[0]?.skipWorktree) && !snapshot.disk.stat(path);
  const writes = (await withClearedWay([...room, ...resets, ...sparseRemovals(offPattern, snapshot)], snapshot)).map(
    (write): PathWrite => (isOutsideSparse(write) ? { ...write, file: { kind: 'keep' } } : write),
  );

  const movesBack = head.oid !== undefined && oid !== undefined && oid !== head.oid;
  const movedBranch = kind !== 'rebase' && movesBack ? head.branch : undefined;
  const affected = {
    replaced: replacedBy(writes),
    paths: [...writes.map(({ path }) => path), ...offPattern],
    label: { kind: 'abort', target: kind } as const,
    head,
    movedTo,
    branches: movedBranch === undefined ? [] : [{ name: movedBranch, before: head.oid, after: oid }],
    operation: true,
    snapshot,
    released: [movesBack ? head.oid : undefined, autostash].flatMap((each) => each ?? []),
  };
  return { affected, writes, autostash };
}

async function applyAbort(
  git: Git,
  { kind }: Operation,
  { affected, writes, autostash }: Abort,
  writer: FileWriter,
): Promise<void> {
  await writer.write(writes);
  await writer.refresh();
  if (kind !== 'rebase') return abortOperation(git, kind);
  const { head, movedTo } = affected;
  await pointHead(git, head, movedTo, `rebase (abort): returning to ${movedTo.branch ?? movedTo.oid}`);
  await quitRebase(git);
  await quitPick(git);
  if (autostash) await popStash(git, autostash);
}

function waysOut({ kind }: Operation, { replaced, snapshot }: Affected): Choice[] {
  // Trying other commits is part of bisecting.
  if (kind === 'bisect') return ['goOn', 'abort'];
  return replaced.some((path) => isUnmerged(snapshot.state.get(path))) ? ['showConflicts', 'abort'] : ['abort'];
}

/** Aborting is an action of its own, with its own backup. */
export async function checkOperation(session: Session, operation: Operation | undefined): Promise<void> {
  if (!operation) return;
  if (operation.kind === 'rebase') await checkLeftOverRebase(session, operation);
  const { git } = session;
  const abort = await planAbort(session, operation);
  const { head, replaced, snapshot } = abort.affected;
  const files = replaced.filter((path) => holdsWork(path, snapshot)).sort();
  const question: Question = {
    kind: 'operation',
    operation: operation.kind,
    files,
    choices: waysOut(operation, abort.affected),
  };
  const stamp = [head, stampFiles(files, snapshot)];
  const choice = await session.ask(question, stamp);
  if (choice === 'goOn') return;
  if (choice === 'showConflicts') throw new Stop({ kind: choice });
  saveEditors(session, replaced);

  const write = await transaction(session, abort.affected, (writer) => applyAbort(git, operation, abort, writer));
  await write();
  session.forget(question, stamp);
  session.replan();
}
