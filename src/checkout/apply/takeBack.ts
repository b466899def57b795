// Takes a step back without a question and without a trace, after a failure or a Cancel. Taken files are moved back,
// which needs no room and keeps their times.
import { diffTrees } from '../../git/commands/diff';
import { asIndex } from '../../git/commands/entries';
import { sameHead } from '../../git/commands/head';
import { compareFinished, compareUnfinished, readSwitched } from '../backup/compare';
import type { Backup } from '../backup/format';
import { hasMovedOn, invert } from '../backup/invert';
import { openFiles } from '../backup/open';
import { deleteBackup, isUnfinished, markFinished, markUnfinished, writeManifest } from '../backup/store';
import { type Change, type SavedHead, commitOf, headAfter, ofKind } from '../change';
import type { Session } from '../session';
import { onDisk, overlaps, statOf } from '../workTree/disk';
import { Outdated, requireReadable } from '../workTree/interference';
import { type FileState, KEEP, pathsOf } from '../workTree/pathWrite';
import { readSnapshot } from '../workTree/snapshot';
import { holdsText, holdsWork } from '../workTree/userWork';
import { write } from './write';

const MOST_TRIES = 6;

/** The backup without its move of HEAD, if another program has switched somewhere else meanwhile. */
function withOwnMove(backup: Backup, { branch, oid }: SavedHead): Backup {
  const after = headAfter(backup);
  const isOwn = branch === undefined ? [commitOf(backup.head), after.oid].includes(oid) : branch === after.branch;
  return isOwn ? backup : { ...backup, changes: backup.changes.filter(({ kind }) => kind !== 'head') };
}

/** The backup stays, for Recover… alone, if a newer save has kept one of its files from going back. */
async function keepOnlyLeftovers(session: Session, backup: Backup, isNewer: (path: string) => boolean): Promise<void> {
  const changes = ofKind('file', backup.changes).flatMap(({ path, before }): Change | [] => {
    const isStillHeld =
      before?.file.kind === 'copy'
        ? statOf(onDisk(before.file.source, ''))
        : before?.file.kind === 'link' && isNewer(path);
    return isStillHeld ? { kind: 'file', path, before: { index: [], file: before!.file } } : [];
  });
  if (!changes.length) return deleteBackup(backup);
  await writeManifest({ ...backup, label: { kind: 'setAside' }, changes });
  await markFinished(backup);
  session.incidents.setAside.push(...pathsOf(ofKind('file', changes)));
}

async function tryTakeBack(session: Session, backup: Backup, gitHasBegun: boolean): Promise<boolean> {
  const { git } = session;
  const [now, hasFailed] = [await session.read(), isUnfinished(backup)];
  if (!hasFailed && (!sameHead(now.head, headAfter(backup)) || hasMovedOn(backup, now))) return false;
  const { from, to, changes, kept } = await invert(session, withOwnMove(backup, now.head));
  const files = await openFiles(git, backup);
  const [diff, switched, since] = await Promise.all([
    diffTrees(git, commitOf(from), commitOf(to)),
    gitHasBegun ? readSwitched(git, backup) : new Map<string, never>(),
    diffTrees(git, commitOf(backup.head), commitOf(to)),
  ]);
  const paths = [...new Set([...pathsOf(files), ...switched.keys(), ...diff.keys()])];
  const snapshot = await readSnapshot(git, commitOf(from), paths, 'near');
  const { before, untouched } = await (hasFailed
    ? compareUnfinished(git, files, switched, snapshot)
    : compareFinished(git, files, snapshot));
  const newer = [...snapshot.asked].filter((path) => holdsText(path, snapshot) && !untouched.has(path));
  if (!hasFailed && (kept.length || newer.length)) return false;
  // A file that another program keeps us from reading would pass for a newer save.
  await requireReadable(newer, snapshot.disk);
  await markUnfinished(backup);
  const isNewer = (path: string): boolean => newer.some((other) => overlaps(path, other));

  const restored = [...before].flatMap(([path, state]): Change | [] => {
    const isClean = !holdsWork(path, snapshot);
    if (isClean && !state) return [];
    const { head, index: indexNow = [] } = snapshot.state.get(path) ?? {};
    const committed = diff.has(path) ? diff.get(path)!.to : head;
    // Another program may have committed meanwhile.
    const index = state && (state.isStaged || !since.has(path)) ? state.index : asIndex(committed);
    const file = isNewer(path)
      ? KEEP
      : state?.file.kind === 'copy'
        ? { ...state.file, kind: 'move' as const }
        : state?.file;
    const present: FileState = { index: indexNow, file: file?.kind === 'keep' ? KEEP : { kind: 'absent' } };
    return { kind: 'file', path, before: isClean ? undefined : present, after: file && { ...state, index, file } };
  });
  const [move] = ofKind('head', backup.changes);
  const head: Change[] = sameHead(from, to)
    ? []
    : [{ ...move, kind: 'head', before: from, after: to, ignoreOtherWorktrees: true }];
  await write(session, { head: from, changes: [...head, ...changes, ...restored], snapshot, diff });
  await keepOnlyLeftovers(session, backup, isNewer);
  return true;
}

/**
 * A file that was saved during a step which failed stays as it was saved. A step that had finished stays whole if
 * anything of it has changed since, and then this returns false. Unless `gitHasBegun`, git has written no file.
 */
export async function takeBack(session: Session, backup: Backup, gitHasBegun = false): Promise<boolean> {
  for (let tries = 1; ; tries++) {
    try {
      return await tryTakeBack(session, backup, gitHasBegun);
    } catch (error) {
      // A file was saved just then, and the next try goes around it.
      if (!(error instanceof Outdated) || tries === MOST_TRIES) throw error;
    }
  }
}
