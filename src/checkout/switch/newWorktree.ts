// Checks a branch or commit out in a new worktree.
import { readdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { exists } from '../../git/commands/operation';
import { addWorktree } from '../../git/commands/worktrees';
import { GitError } from '../../git/runner';
import { reportHook } from '../hookReport';
import { refuse } from '../outcome';
import type { Plan, Session } from '../session';
import { type Target, planRoute, prepareRefs, takeRefsBack } from './route';

/** Checks a move out in a new folder. This work tree is not touched, so there is nothing to back up. */
export async function planWorktree(session: Session, target: Target): Promise<Plan> {
  const { git, user } = session;
  const route = await planRoute(session, target);
  const { branch, oid = refuse({ kind: 'gone', name: 'HEAD' }) } = route.to;
  const name = (branch ?? oid.slice(0, 7)).replace(/[/<>|"]/g, '-');
  const suggestion = join(dirname(git.root), `${basename(git.root)}-${name}`);
  const path = resolve(dirname(git.root), await session.once('worktreeFolder', () => user.worktreeFolder(suggestion)));
  if ((await exists(path)) && (await readdir(path).catch(() => [path])).length) refuse({ kind: 'folderInUse', path });

  return () =>
    user.writing(async () => {
      await prepareRefs(git, route);
      const output = await addWorktree(git, path, { branch, oid });
      if (await exists(join(path, '.git')))
        return { kind: 'worktree', path, created: true, ...(await reportHook(git, output)) };
      await takeRefsBack(git, route);
      throw new GitError(['worktree'], output);
    });
}
