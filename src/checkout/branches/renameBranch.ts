// Plans Rename Branch…. Git takes the branch's settings, reflog and worktree along, and waiting changes follow the reflog.
import { readBusyBranches } from '../../git/commands/worktrees';
import type { RenameBranch } from '../../resolve/action';
import type { NameProblem } from '../../resolve/problem';
import { checkNewName } from '../../resolve/refs/branchName';
import { NameList } from '../../resolve/search/nameList';
import { type Outcome, refuse } from '../outcome';
import type { Plan } from '../plan';
import type { Session } from '../session';

export async function planRename(
  session: Session,
  { branch, suggestion = branch }: RenameBranch,
): Promise<Plan | Outcome> {
  const { git, user, settings } = session;
  const { head, local, config, worktrees } = await session.read();
  if (!local.has(branch)) refuse({ kind: 'gone', name: branch });
  const holder = worktrees.get(branch);
  if ((await readBusyBranches(git)).includes(branch) || (holder && holder.head.branch !== branch))
    refuse({ kind: 'branchBusy', branch, path: holder?.path ?? git.root });
  // The old name is free by then, so `fix` can become `fix/login` or `Fix`.
  const others = NameList.of(
    Array.from({ length: local.size }, (_, at) => local.at(at)!).filter((name) => name !== branch),
  );
  const check = (name: string): NameProblem | undefined =>
    name === branch ? undefined : checkNewName(name, { local: others, config }, settings.naming.pattern);
  const name = await session.once('rename', () => user.branchName(suggestion, check, branch));
  if (name === branch) return { kind: 'unchanged' };
  const problem = check(name);
  if (problem) refuse(problem);
  return {
    label: { kind: 'rename', from: branch, target: name },
    head,
    changes: [{ kind: 'rename', before: branch, after: name }],
    outcome: { kind: 'done' },
  };
}
