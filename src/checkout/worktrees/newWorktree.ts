// Plans a new worktree for a destination. This work tree is not touched.
import { readdir, realpath } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { exists } from '../../git/commands/operation';
import { findWorktree, readBusyBranches } from '../../git/commands/worktrees';
import type { Destination } from '../../resolve/action';
import { askWhatToCopy } from '../apply/includedFiles';
import { type Change, headName, ofKind } from '../change';
import type { Plan } from '../plan';
import { refuse } from '../outcome';
import type { Session } from '../session';
import { type Target, planRoute } from '../switch/route';
import { branchStart, chooseTarget, nameNewBranch } from '../switch/target';
import { readFolder, suggestFolder } from './folder';
import { askAboutRemoval } from './removeWorktrees';

/** As git will list it, although the folder is not there yet. */
function withoutLinks(path: string): Promise<string> {
  return realpath(path).catch(async () =>
    dirname(path) === path ? path : join(await withoutLinks(dirname(path)), basename(path)),
  );
}

/** A branch cannot be checked out twice, so the user chooses what the worktree gets instead. */
async function avoidCurrentBranch(session: Session, target: Target): Promise<Target> {
  const { move } = target;
  const here = [(await session.read()).head.branch, ...(await readBusyBranches(session.git))];
  if (move.kind === 'detach' || !here.includes(move.branch)) return target;
  const start = (move.kind !== 'switch' && move.start) || branchStart(move.branch);
  const choice = await session.ask({ kind: 'currentBranch', branch: move.branch, choices: ['newBranch', 'detach'] });
  return {
    move: choice === 'detach' ? { kind: 'detach', start, options: {} } : await nameNewBranch(session, start, {}),
  };
}

export async function planWorktree(session: Session, destination: Destination): Promise<Plan> {
  const { git, user } = session;
  const target = await avoidCurrentBranch(session, await chooseTarget(session, destination));
  const route = await planRoute(session, target);
  const { from, to } = route;
  const after = { branch: to.branch, oid: to.oid ?? refuse({ kind: 'gone', name: 'HEAD' }) };
  const ask = async (): Promise<string | undefined> => user.worktreeFolder(await suggestFolder(git, headName(to)));
  const path = await withoutLinks(readFolder(await session.once('worktreeFolder', ask), git.root));
  if ((await exists(path)) && (await readdir(path).catch(() => [path])).length) refuse({ kind: 'folderInUse', path });
  const changes: Change[] = [...route.changes];
  // Git still counts the folder as a worktree's, although that was deleted.
  const gone = await findWorktree(git, path);
  if (gone && !ofKind('worktree', changes).some((change) => change.path === gone.path))
    changes.push(
      ...(await askAboutRemoval(session, [{ kind: 'worktree', path: gone.path, before: gone.head, isPruned: true }])),
    );
  changes.push({ kind: 'worktree', path, after, includes: await askWhatToCopy(session) });
  return {
    label: { kind: 'addWorktree', target: route.name },
    head: from,
    changes,
    outcome: { kind: 'worktree', path, created: true, ...target.news },
  };
}
