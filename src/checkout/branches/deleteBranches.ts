// Deletes local branches, with their settings and their clean worktrees. The backup holds their commits.
import { readBranchTips } from '../../git/commands/branches';
import { findUnreached } from '../../git/commands/commits';
import { type GitConfig, branchOfKey, removeBranchSettings } from '../../git/commands/config';
import { deleteRefs } from '../../git/commands/remotes';
import { listCheckedOutSubmodules } from '../../git/commands/submodules';
import { readBusyBranches, readWorktrees, removeWorktree } from '../../git/commands/worktrees';
import { type Git, openGit } from '../../git/git';
import type { DeleteBranches } from '../../resolve/action';
import type { Worktree } from '../../resolve/catalog';
import { DEFAULT_NAMES } from '../../resolve/refs/defaultBranch';
import { HEADS, fetchedInto, upstreamRef } from '../../resolve/refs/upstream';
import { transaction } from '../backup/transaction';
import { type Deleted, refuse } from '../outcome';
import { type Plan, type Session, done } from '../session';
import { emptySnapshot } from '../workTree/snapshot';
import { findObstacle, findOnlyThere } from './worktreeOfBranch';

const MOST_NAMED = 3;

type Branch = DeleteBranches['branches'][number] & { readonly worktree?: Worktree };

/** How many of its commits no other ref holds. */
export async function countOnlyOn(git: Git, { name, oid }: Branch): Promise<number> {
  return (await findUnreached(git, [oid], [], [HEADS + name])).count;
}

/** Returns whether the branch goes. One that the user named by itself is refused with the reason. */
async function askAbout(session: Session, branch: Branch, isConfirmed = false): Promise<boolean> {
  const { git, settings } = session;
  const { name, oid, worktree } = branch;
  const obstacle = worktree && (await findObstacle(git, worktree, settings.openFolders));
  if (obstacle) return !isConfirmed && refuse({ kind: 'worktreeStays', branch: name, path: worktree.path, obstacle });
  const count = isConfirmed ? 0 : await countOnlyOn(git, branch);
  if (!isConfirmed && (count || worktree))
    await session.ask(
      { kind: 'deleteBranch', branch: name, count, worktree: worktree?.path, choices: ['delete'] },
      oid,
    );
  const files = worktree ? await findOnlyThere(git, worktree) : [];
  if (!worktree || !files.length) return true;
  const choices = ['keepWorktree', 'delete'] as const;
  return (
    (await session.ask({ kind: 'ignoredInWorktree', branch: name, path: worktree.path, files, choices })) === 'delete'
  );
}

/** The remote's copy of a merged branch is soon pruned, so the backup does not count on it. */
function remoteCopies(name: string, config: GitConfig): string[] {
  const upstream = upstreamRef(name, config) ?? '';
  const isDefault = DEFAULT_NAMES.some((each) => upstream.endsWith(`/${each}`));
  const copies = config.remotes.map((remote) => fetchedInto(remote, HEADS + name) ?? '');
  return [...copies, isDefault ? '' : upstream].filter((ref) => ref.startsWith('refs/remotes/'));
}

/** Git looks for edits once more. With submodules it refuses outright, so there we look ourselves. */
async function tryRemove({ git, settings }: Session, worktree: Worktree): Promise<boolean> {
  try {
    const force = (await listCheckedOutSubmodules(await openGit(git.launcher, worktree.path))).length > 0;
    if (await findObstacle(git, worktree, settings.openFolders)) return false;
    await removeWorktree(git, worktree.path, force);
    return true;
  } catch {
    // The log has git's reason, and the branch is reported as kept.
    return false;
  }
}

export async function planDelete(session: Session, { branches: wanted, isConfirmed }: DeleteBranches): Promise<Plan> {
  const { git } = session;
  const [{ head }, config, tips, worktrees, busy] = await Promise.all([
    session.readPosition(),
    session.readConfig(),
    readBranchTips(git),
    readWorktrees(git),
    readBusyBranches(git.gitDir),
  ]);
  const going: Branch[] = [];
  for (const { name, oid } of wanted) {
    const branch = { name, oid, worktree: worktrees.get(name) };
    const isFree = tips.get(name) === oid && name !== head.branch && !busy.includes(name);
    if (isFree && (await askAbout(session, branch, isConfirmed))) going.push(branch);
  }
  const outcomeOf = (gone: readonly Branch[]): Deleted => ({
    kind: 'deleted',
    branches: gone.map(({ name }) => name),
    worktrees: gone.flatMap(({ worktree }) => worktree?.path ?? []),
    kept: wanted.map(({ name }) => name).filter((name) => tips.has(name) && !gone.some((each) => each.name === name)),
  });
  if (!going.length) return done(outcomeOf([]));

  const { branches: names, worktrees: removedWorktrees } = outcomeOf(going);
  const keys = config.localKeys.filter((key) => names.includes(branchOfKey(key) ?? ''));
  const affected = {
    ...{ head, snapshot: await emptySnapshot(git), replaced: [], removedWorktrees },
    label: {
      kind: 'delete',
      target: names.slice(0, MOST_NAMED).join(', ') + (names.length > MOST_NAMED ? ', …' : ''),
    } as const,
    branches: going.map(({ name, oid }) => ({ name, before: oid })),
    config: keys.map((key) => ({ key, before: config.local(key), after: [] })),
    released: going.map(({ oid }) => oid),
    unreliable: names.flatMap((name) => remoteCopies(name, config)),
  };
  return transaction(session, affected, async () => {
    const gone: Branch[] = [];
    for (const branch of going) if (!branch.worktree || (await tryRemove(session, branch.worktree))) gone.push(branch);
    await deleteRefs(
      git,
      gone.map(({ name, oid }) => ({ ref: HEADS + name, oid })),
    );
    for (const { name } of gone)
      if (keys.some((key) => branchOfKey(key) === name)) await removeBranchSettings(git, name);
    return outcomeOf(gone);
  });
}
