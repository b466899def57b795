// Checks a branch or commit out in a new worktree.
import { readdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { moveBranch } from '../../git/commands/branches';
import { writeLocalValues } from '../../git/commands/config';
import { exists } from '../../git/commands/operation';
import { addWorktree } from '../../git/commands/worktrees';
import { GitError } from '../../git/runner';
import { refuse } from '../outcome';
import type { Plan, Session } from '../session';
import { type Target, planRefChanges, prepareBranch } from './refChanges';

/** Checks a move out in a new folder. This work tree is not touched, so there is nothing to back up. */
export async function planWorktree(session: Session, target: Target): Promise<Plan> {
  const { git, user } = session;
  const refs = await planRefChanges(git, target);
  const { branch, oid = refuse({ kind: 'gone', name: 'HEAD' }) } = refs.head;
  const name = (branch ?? oid.slice(0, 7)).replace(/[/<>|"]/g, '-');
  const suggestion = join(dirname(git.root), `${basename(git.root)}-${name}`);
  const path = resolve(dirname(git.root), await session.once('worktreeFolder', () => user.worktreeFolder(suggestion)));
  if ((await exists(path)) && (await readdir(path).catch(() => [path])).length) refuse({ kind: 'folderInUse', path });

  return () =>
    user.writing(async () => {
      await prepareBranch(git, target.move, refs);
      const output = await addWorktree(git, path, { branch, oid });
      if (await exists(join(path, '.git'))) {
        return { kind: 'worktree', path, created: true, hookFailure: output.code === 0 ? undefined : output.stderr };
      }
      for (const { name, before, after } of refs.branches)
        await moveBranch(git, name, after, before, 'guided checkout: undo');
      for (const { key, before, after } of refs.config) await writeLocalValues(git, key, after, before);
      throw new GitError(['worktree'], output);
    });
}
