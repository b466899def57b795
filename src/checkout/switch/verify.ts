// Tells from the repository, not from git's exit code, whether a switch worked: a failing hook fails a finished switch,
// and git passes one in which it could not write a file.
import { type Entry, SUBMODULE_MODE } from '../../git/commands/entries';
import { sameHead } from '../../git/commands/head';
import { readOperation } from '../../git/commands/operation';
import { readStatus } from '../../git/commands/status';
import { readWorktrees } from '../../git/commands/worktrees';
import { GitError, type Output } from '../../git/runner';
import type { Head } from '../../resolve/catalog';
import type { Session } from '../session';
import { Disk, onDisk, versionOf } from '../workTree/disk';
import { FileInUse, SavedMeanwhile } from '../workTree/fileWriter';
import { isInUse } from '../workTree/moveFile';
import { filterCheckedOut, filterCutShort } from '../workTree/sameContent';
import { holdsWork, readSnapshot } from '../workTree/snapshot';
import type { Agreed } from './ask';
import { findDownloads } from './download';
import { type Route, takeRefsBack } from './route';

/** Git's exit code when it refuses to overwrite a file, before it has changed any. */
const REFUSED = 1;

/** A hook may have moved HEAD on, and another program may have committed to the old branch. */
function hasStayed({ to, ...route }: Route, now: Head): boolean {
  const from = route.from.tree ? { oid: route.from.tree } : route.from;
  if (sameHead(now, from)) return !sameHead(now, to);
  return now.branch !== undefined && now.branch === from.branch && from.branch !== to.branch;
}

/** Git has refused files after all: somebody saved them, or they look edited even as HEAD has them. */
async function findRefused(session: Session, { inTheWay: { snapshot, switched } }: Agreed): Promise<string[]> {
  const { git, written, looksEdited } = session;
  const now = new Disk(git.root);
  const isOurs = (path: string): boolean => written.get(path) === versionOf(now.stat(path));
  const saved = (await snapshot.disk.findChanged()).filter((path) => now.hasFile(path) && !isOurs(path));
  const status = await readStatus(git);
  const stubborn = switched.filter((path) => isOurs(path) && status.get(path) === '.M' && !looksEdited.has(path));
  for (const path of stubborn) looksEdited.add(path);
  return [...saved, ...stubborn];
}

async function explainFailure(session: Session, agreed: Agreed, output: Output): Promise<never> {
  const { git } = session;
  const { route } = agreed;
  const isHeld = async (): Promise<boolean> =>
    !route.options.ignoreOtherWorktrees && (await readWorktrees(git)).has(route.to.branch ?? '');
  const isBlocked =
    output.code !== REFUSED &&
    session.looksAt !== 'everything' &&
    Boolean((await readOperation(git)) ?? (await isHeld()));
  if (session.looksAt === 'nothing' && (output.code === REFUSED || isBlocked)) {
    session.looksAt = isBlocked ? 'everything' : 'files';
    await takeRefsBack(git, route);
    session.replan();
  }
  if (isBlocked) session.looksAt = 'everything';
  const files = output.code === REFUSED ? await findRefused(session, agreed) : [];
  // Another program may have changed only the index, which is worth one more try.
  if (files.length || isBlocked || (output.code === REFUSED && !session.hasRetried)) throw new SavedMeanwhile(files);
  // Git LFS is only looked for where it has run before, which it now has.
  if (!agreed.mustDownload && !session.hasRetried && (await findDownloads(session, agreed.diff)).files.length)
    throw new SavedMeanwhile([]);
  return fail(session, agreed, output);
}

function fail({ git }: Session, { inTheWay }: Agreed, output: Output): never {
  const held = inTheWay.switched.filter((path) => output.stderr.includes(path) && isInUse(onDisk(git.root, path)));
  throw held.length ? new FileInUse(held) : new GitError(['switch'], output);
}

/** Git names each file that it could not write or remove. Such a file is missing, cut short, or still the old one. */
async function hasUnwrittenFiles(
  { git }: Session,
  { diff, inTheWay, hasHook }: Agreed,
  { code, stderr }: Output,
): Promise<boolean> {
  const side =
    (name: 'from' | 'to') =>
    (path: string): Entry | undefined =>
      diff.changes.get(path)![name];
  const suspects = inTheWay.switched.filter(
    (path) =>
      (stderr.includes(path) || (code !== 0 && !hasHook)) &&
      (side('to')(path) ?? side('from')(path))!.mode !== SUBMODULE_MODE,
  );
  const snapshot = await readSnapshot(git, diff.to, suspects);
  const { disk } = snapshot;
  const wrong = suspects.filter((path) => holdsWork(path, snapshot));
  return (
    wrong.some((path) => side('to')(path) && !disk.stat(path)) ||
    (await filterCheckedOut(git, wrong, side('from'), disk)).length > 0 ||
    (await filterCutShort(git, wrong, side('to'), disk)).length > 0
  );
}

/** Throws if the switch did not work. */
export async function verify(session: Session, agreed: Agreed, output: Output): Promise<void> {
  if (output.code !== 0 && hasStayed(agreed.route, (await session.readPosition()).head))
    await explainFailure(session, agreed, output);
  if (await hasUnwrittenFiles(session, agreed, output)) fail(session, agreed, output);
}
