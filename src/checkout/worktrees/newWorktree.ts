// Checks a destination out in a new worktree, with what the project needs to run there.
import { readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { moveBranch } from '../../git/commands/branches';
import { exists } from '../../git/commands/operation';
import { initSubmodulesLike, listCheckedOutSubmodules } from '../../git/commands/submodules';
import { addWorktree } from '../../git/commands/worktrees';
import { openGit } from '../../git/git';
import { GitError } from '../../git/runner';
import type { Destination } from '../../resolve/action';
import { transaction } from '../backup/transaction';
import { reportHook } from '../hookReport';
import { type OpenedWorktree, messageOf, refuse } from '../outcome';
import type { Plan, Session } from '../session';
import { askAboutReset } from '../switch/ask';
import { type Route, type Target, planRoute, prepareRefs, takeRefsBack } from '../switch/route';
import { chooseTarget } from '../switch/target';
import { emptySnapshot } from '../workTree/snapshot';
import { readFolder, suggestFolder } from './folder';
import { type Includes, askWhatToCopy, copyIgnored } from './includedFiles';

/** The current branch cannot be checked out twice, so the worktree gets its commit. */
async function findRoute(session: Session, destination: Destination): Promise<Route & Pick<Target, 'news'>> {
  // No `git switch` follows, which would find a branch that another worktree holds.
  session.looksAt = 'everything';
  const target = await chooseTarget(session, destination);
  const route = await planRoute(session, target);
  const { from, to } = route;
  const isCurrent = to.branch !== undefined && to.branch === from.branch;
  return { ...route, ...(isCurrent && { to: { oid: to.oid }, branches: [], config: [] }), news: target.news };
}

/** A branch that exists is moved first, since `git worktree add` takes it as it is. */
async function planMoveBranch(session: Session, route: Route): Promise<() => Promise<void>> {
  const [change] = route.branches;
  if (!change?.before) return () => Promise.resolve();
  const dropped = await askAboutReset(session, route);
  const snapshot = await emptySnapshot(session.git);
  const affected = { label: route.label, head: route.from, branches: [change], snapshot, replaced: [] };
  return transaction(session, { ...affected, released: dropped ? [dropped] : [] }, () =>
    moveBranch(session.git, change.name, change.before, change.after, `branch: Reset to ${route.startName}`),
  );
}

/** The worktree is there whatever becomes of this, so a failure is only reported. */
async function setUp(
  session: Session,
  path: string,
  includes: Includes | undefined,
): Promise<Pick<OpenedWorktree, 'copied' | 'unfinishedBecause'>> {
  const { git, user } = session;
  if (!includes && !(await listCheckedOutSubmodules(git)).length) return {};
  const copied: string[] = [];
  return user.settingUp(basename(path), async (signal, report) => {
    try {
      if (includes) await copyIgnored(git, path, includes, { copied, signal, report });
      await initSubmodulesLike(git, await openGit(git.launcher, path), signal);
      return { copied };
    } catch (error) {
      return { copied, unfinishedBecause: signal.aborted ? '' : messageOf(error) };
    }
  });
}

/** This work tree is not touched, so none of its files is backed up. */
export async function planWorktree(session: Session, destination: Destination): Promise<Plan> {
  const { git, user } = session;
  const route = await findRoute(session, destination);
  const { branch, oid = refuse({ kind: 'gone', name: 'HEAD' }) } = route.to;
  const ask = async (): Promise<string | undefined> =>
    user.worktreeFolder(await suggestFolder(git, branch ?? oid.slice(0, 7)));
  const path = readFolder(await session.once('worktreeFolder', ask), git.root);
  if ((await exists(path)) && (await readdir(path).catch(() => [path])).length) refuse({ kind: 'folderInUse', path });
  const includes = await askWhatToCopy(session);
  const move = await planMoveBranch(session, route);

  return async () => {
    await move();
    await prepareRefs(git, route);
    const output = await user.writing(() => addWorktree(git, path, { branch, oid }));
    if (!(await exists(join(path, '.git')))) {
      await takeRefsBack(git, route);
      throw new GitError(['worktree'], output);
    }
    const hook = await reportHook(git, output);
    return { kind: 'worktree', path, created: true, ...hook, ...route.news, ...(await setUp(session, path, includes)) };
  };
}
