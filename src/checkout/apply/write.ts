// Writes a list of changes, in an order that loses nothing wherever it stops: what holds work is made first and goes
// last, and what cannot be taken back follows every step that can fail.
import { renameBranch, updateRefs } from '../../git/commands/branches';
import { findUnreached } from '../../git/commands/commits';
import { branchOfKey, removeBranchSettings, writeLocalValues } from '../../git/commands/config';
import { commitAt } from '../../git/commands/head';
import { forgetOperation, resumeOperation } from '../../git/commands/operation';
import { readCheckouts } from '../../git/commands/reflog';
import { dropStash, storeStash } from '../../git/commands/stash';
import { absorbGitDir, setSubmoduleRemote } from '../../git/commands/submodules';
import { readWorktrees } from '../../git/commands/worktrees';
import type { Git } from '../../git/git';
import { HEADS } from '../../resolve/refs/upstream';
import { type Change, type ConfigChange, type HeadChange, type RefChange, type TagChange, ofKind } from '../change';
import type { Plan } from '../plan';
import type { Session } from '../session';
import type { Taking } from '../workTree/fileWriter';
import { Outdated } from '../workTree/interference';
import { writeFiles } from './files';
import { moveSubmodule } from './submodules';
import { add, pointWorktree, remove } from './worktrees';

async function requireNotHeld(git: Git, refs: readonly RefChange[]): Promise<void> {
  const worktrees = refs.length ? await readWorktrees(git) : undefined;
  const held = refs.map(({ name }) => name).filter((name) => worktrees?.get(name)?.missing === false);
  if (held.length) throw new Outdated(held);
}

/** A deletion is checked afterwards, which also sees a worktree that has taken the branch at the last moment. */
async function writeRefs(git: Git, refs: readonly RefChange[], mayBeHeld?: string): Promise<void> {
  await requireNotHeld(
    git,
    refs.filter(({ name, before, after }) => before && after && name !== mayBeHeld),
  );
  for (const reason of new Set(refs.map((change) => change.reason))) {
    const part = refs.filter((change) => change.reason === reason);
    const updates = part.map(({ name, before, after }) => ({ ref: HEADS + name, before, after }));
    await updateRefs(
      git,
      updates,
      reason ?? 'guided checkout',
      part.some(({ reflog }) => reflog),
    ).catch(async (error) => {
      for (const { name, before } of part)
        if (before && (await commitAt(git, HEADS + name)) !== before) throw new Outdated([name]);
      throw error;
    });
  }
  await requireNotHeld(
    git,
    refs.filter(({ after }) => !after),
  );
}

async function writeTags(git: Git, tags: readonly TagChange[]): Promise<void> {
  const updates = tags.map(({ name, before, after }) => ({ ref: `refs/tags/${name}`, before, after }));
  if (updates.length) await updateRefs(git, updates, 'guided checkout');
}

async function writeSetting(git: Git, { key, before, after, submodule }: ConfigChange): Promise<void> {
  await writeLocalValues(git, key, before, after);
  if (submodule && after[0]) await setSubmoduleRemote(git, submodule, after[0]);
}

/** Another program may commit on a detached HEAD just as git starts. No question or backup has covered that, so it gets a branch. */
async function keepLateCommits({ git, incidents }: Session, { before, isInPlace }: HeadChange): Promise<void> {
  const oid = isInPlace ? undefined : (await readCheckouts(git))[0]?.from;
  if (
    !oid ||
    oid === before.oid ||
    oid.length !== before.oid?.length ||
    !(await findUnreached(git, [oid], [before.oid])).count
  )
    return;
  const name = `kept-${oid.slice(0, 7)}`;
  await updateRefs(git, [{ ref: HEADS + name, after: oid }], `branch: Created from ${oid}`);
  incidents.lateCommitsIn = name;
}

/** Returns the changes as they really went. */
export async function write(
  session: Session,
  plan: Pick<Plan, 'head' | 'changes' | 'snapshot' | 'diff' | 'standby'>,
  taking?: Taking,
): Promise<readonly Change[]> {
  const { git, catalog, incidents } = session;
  const { changes, head } = plan;
  const [[move], stashes, worktrees] = [ofKind('head', changes), ofKind('stash', changes), ofKind('worktree', changes)];
  // `git switch` itself moves a branch that HEAD stays on.
  const refs = ofKind('ref', changes).filter(({ name }) => !(name === head.branch && name === move?.after.branch));
  const isLate = ({ name, after }: RefChange): boolean => !after || name === head.branch;
  const deleted = ofKind('ref', changes).flatMap(({ name, after }) => (after ? [] : name));
  const settings = ofKind('config', changes);
  const going = worktrees.filter(({ before, after }) => before && !after);
  const detached = going.filter(
    ({ before, isPruned }) => !isPruned && refs.some(({ name }) => name === before!.branch),
  );

  for (const { after } of stashes) if (after) await storeStash(git, after);
  for (const { path, before } of detached) await pointWorktree(git, path, before!, { oid: before!.oid });
  for (const { before, after } of ofKind('rename', changes)) await renameBranch(git, before, after);
  await writeRefs(
    git,
    refs.filter((change) => !isLate(change)),
    move?.ignoreOtherWorktrees ? move.after.branch : undefined,
  );
  await writeTags(git, ofKind('tag', changes));
  for (const change of settings) if (!deleted.includes(branchOfKey(change.key) ?? '')) await writeSetting(git, change);
  for (const { before } of ofKind('operation', changes)) if (before) await forgetOperation(git, before);
  for (const { path, after } of ofKind('submodule', changes)) if (!after) await absorbGitDir(git, path);
  const unwritten = await writeFiles(session, plan, taking);
  if (move && move.before.branch === undefined) await keepLateCommits(session, move);
  for (const { after } of ofKind('operation', changes)) if (after) await resumeOperation(git, after);
  await writeRefs(git, refs.filter(isLate));
  for (const name of deleted)
    if (settings.some(({ key }) => branchOfKey(key) === name)) await removeBranchSettings(git, name);
  for (const change of worktrees) {
    if (change.before && change.after) await pointWorktree(git, change.path, change.before, change.after);
    else if (change.after)
      await add(
        session,
        change,
        going.some(({ isPruned }) => isPruned),
      );
  }

  const instead = new Map<Change, readonly Change[]>();
  for (const change of ofKind('file', changes))
    if (unwritten.includes(change.path)) instead.set(change, change.before ? [{ ...change, after: undefined }] : []);
  incidents.setAside.push(...unwritten);
  // A stash goes only once all its work is on disk.
  for (const change of stashes) {
    const spent = change.before ?? (change.after === plan.standby ? change.after : undefined);
    if (spent && !unwritten.length) await dropStash(git, spent, await catalog.stashes.current());
    if (spent && (unwritten.length ? change.before : change.after)) instead.set(change, []);
  }
  for (const change of going) {
    // A new worktree in a pruned one's place has replaced it.
    if (worktrees.some(({ path, after }) => after && path === change.path) || (await remove(session, change))) continue;
    instead.set(change, detached.includes(change) ? [{ ...change, after: { oid: change.before!.oid } }] : []);
  }
  for (const change of ofKind('submodule', changes)) instead.set(change, await moveSubmodule(session, change));
  return instead.size ? changes.flatMap((change) => instead.get(change) ?? change) : changes;
}
