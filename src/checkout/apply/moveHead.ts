// Has git switch, and tells from the repository whether that worked. Its exit code does not say: a failing hook fails a
// finished switch, and git passes one in which it could not write a file.
import { updateRefs } from '../../git/commands/branches';
import type { TreeDiff } from '../../git/commands/diff';
import { type Entry, SUBMODULE_MODE } from '../../git/commands/entries';
import { pointHead, sameHead } from '../../git/commands/head';
import { runCheckoutHook } from '../../git/commands/hooks';
import { switchTo } from '../../git/commands/switch';
import { GitError, KILLED, Output } from '../../git/runner';
import { HEADS } from '../../resolve/refs/upstream';
import { type HeadChange, commitOf } from '../change';
import type { Session } from '../session';
import { Disk } from '../workTree/disk';
import { requireReplaceable } from '../workTree/interference';
import { filterCheckedOut, filterCutShort } from '../workTree/sameContent';
import { readSnapshot } from '../workTree/snapshot';
import { holdsWork } from '../workTree/userWork';

/** Git's exit code when it refuses to overwrite a file, before it has changed any. */
const REFUSED = 1;

export class SwitchFailed extends GitError {
  readonly wasRefused: boolean;

  constructor(output: Output, hasMoved: boolean, cause?: unknown) {
    super(['switch'], output);
    this.cause = cause;
    this.wasRefused = output.code === REFUSED && !hasMoved;
  }
}

async function runSwitch(session: Session, change: HeadChange): Promise<Output> {
  const { git } = session;
  const { before, after, isInPlace, ignoreOtherWorktrees, reflog } = change;
  if (isInPlace) {
    await pointHead(git, before, after);
    return (await runCheckoutHook(git, await session.readConfig(), before, after, 'branch')) ?? new Output(0, [], '');
  }
  const staysOnBranch = after.branch !== undefined && after.branch === before.branch;
  // On an unborn branch git would take the files that `--orphan` checked out for new ones.
  if (before.tree) await pointHead(git, before, { oid: before.tree });
  // Git cannot make the current branch unborn again.
  if (staysOnBranch && before.oid && !after.oid) {
    await pointHead(git, before, { oid: before.oid });
    await updateRefs(git, [{ ref: HEADS + after.branch, before: before.oid }], 'guided checkout: undo');
  }
  const how =
    after.branch !== undefined && !after.oid
      ? 'orphan'
      : staysOnBranch && after.oid !== before.oid
        ? 'reset'
        : undefined;
  return switchTo(
    git,
    { branch: after.branch, oid: commitOf(after) },
    { how, ref: after.detachedAt, ignoreOtherWorktrees, reflog },
  );
}

/** A hook may have moved HEAD on, and another program may have committed to the old branch. */
async function hasStayed({ catalog }: Session, { before, after }: HeadChange): Promise<boolean> {
  const now = await catalog.head.current();
  if (sameHead(now, before) || sameHead(now, { oid: commitOf(before) })) return !sameHead(now, after);
  return now.branch !== undefined && now.branch === before.branch && before.branch !== after.branch;
}

/** Git names each file that it could not write or remove. Such a file is missing, cut short, or still the old one. */
async function hasUnwrittenFiles(
  { git }: Session,
  { after }: HeadChange,
  diff: TreeDiff,
  suspects: readonly string[],
): Promise<boolean> {
  const side =
    (name: 'from' | 'to') =>
    (path: string): Entry | undefined =>
      diff.get(path)![name];
  const files = suspects.filter((path) => (side('to')(path) ?? side('from')(path))!.mode !== SUBMODULE_MODE);
  const snapshot = await readSnapshot(git, commitOf(after), files);
  const { disk } = snapshot;
  const wrong = files.filter((path) => holdsWork(path, snapshot));
  return (
    wrong.some((path) => side('to')(path) && !disk.stat(path)) ||
    (await filterCheckedOut(git, wrong, side('from'), disk)).length > 0 ||
    (await filterCutShort(git, wrong, side('to'), disk)).length > 0
  );
}

/** `diff` has the files that are git's to write. Throws unless the switch worked. */
export async function moveHead(session: Session, change: HeadChange, diff: TreeDiff): Promise<Output> {
  const output = await runSwitch(session, change);
  const { code, stderr } = output;
  if (code === 0) await session.user.switched?.(change.after);
  const hasMoved = code === 0 || !(await hasStayed(session, change));
  const named = [...diff.keys()].filter((path) => stderr.includes(path));
  await requireReplaceable(named, new Disk(session.git.root)).catch((cause) => {
    throw new SwitchFailed(output, hasMoved, cause);
  });
  if (!hasMoved || (await hasUnwrittenFiles(session, change, diff, code === KILLED ? [...diff.keys()] : named)))
    throw new SwitchFailed(output, hasMoved);
  return output;
}
