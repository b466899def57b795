// Plans a new worktree for a destination. This work tree is not touched.
import { readdir, realpath } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { exists } from '../../git/commands/operation';
import { findWorktree } from '../../git/commands/worktrees';
import type { Destination } from '../../resolve/action';
import { askWhatToCopy } from '../apply/includedFiles';
import { type Change, headName, ofKind } from '../change';
import type { Plan } from '../plan';
import { refuse } from '../outcome';
import type { Session } from '../session';
import { planRoute } from '../switch/route';
import { chooseTarget } from '../switch/target';
import { readFolder, suggestFolder } from './folder';

/** As git will list it, although the folder is not there yet. */
function withoutLinks(path: string): Promise<string> {
  return realpath(path).catch(async () =>
    dirname(path) === path ? path : join(await withoutLinks(dirname(path)), basename(path)),
  );
}

export async function planWorktree(session: Session, destination: Destination): Promise<Plan> {
  const { git, user } = session;
  const target = await chooseTarget(session, destination);
  const route = await planRoute(session, target);
  const { from, to } = route;
  const oid = to.oid ?? refuse({ kind: 'gone', name: 'HEAD' });
  // The current branch cannot be checked out twice, so the worktree gets its commit.
  const isCurrent = to.branch !== undefined && to.branch === from.branch;
  const after = { branch: isCurrent ? undefined : to.branch, oid };
  const ask = async (): Promise<string | undefined> => user.worktreeFolder(await suggestFolder(git, headName(to)));
  const path = await withoutLinks(readFolder(await session.once('worktreeFolder', ask), git.root));
  if ((await exists(path)) && (await readdir(path).catch(() => [path])).length) refuse({ kind: 'folderInUse', path });
  const changes: Change[] = isCurrent ? [] : [...route.changes];
  // Git still counts the folder as a worktree's, although that was deleted.
  const gone = await findWorktree(git, path);
  if (gone && !ofKind('worktree', changes).some((change) => change.path === gone.path))
    changes.push({ kind: 'worktree', path: gone.path, before: gone.head, isPruned: true });
  changes.push({ kind: 'worktree', path, after, includes: await askWhatToCopy(session) });
  return {
    label: { kind: 'addWorktree', target: route.name },
    head: from,
    changes,
    outcome: { kind: 'worktree', path, created: true, ...target.news },
  };
}
