// Plans Update Branch and Take the New Version: a branch goes to its upstream, and HEAD stays on its own branch.
import { readDistance } from '../../git/commands/commits';
import { commitAt } from '../../git/commands/head';
import { isRewritten } from '../../git/commands/rewritten';
import type { UpdateBranch } from '../../resolve/action';
import { fullBranchRef, shortRefName, upstreamRef } from '../../resolve/refs/upstream';
import type { RefChange, WorktreeChange } from '../change';
import { fetchOne } from '../fetch/fetch';
import { findOnRemote } from '../fetch/fetchRef';
import { online } from '../fetch/online';
import { NO_FILE_NEWS, type Outcome, refuse } from '../outcome';
import type { Plan } from '../plan';
import type { Session } from '../session';
import { planSwitch } from '../switch/switch';
import { askAboutRemoval } from '../worktrees/removeWorktrees';

export async function planUpdate(session: Session, { branch, takesNewVersion }: UpdateBranch): Promise<Plan | Outcome> {
  const { git } = session;
  const { head, local, config, worktrees, operation } = await session.read();
  const before = local.tipOf(branch)?.oid ?? refuse({ kind: 'gone', name: branch });
  const rev = upstreamRef(branch, config) ?? refuse({ kind: 'noUpstream', branch });
  const holder = worktrees.get(branch);
  if (holder && !holder.missing) refuse({ kind: 'updateElsewhere', branch, path: holder.path });
  if (operation?.branch === branch) refuse({ kind: 'branchBusy', branch, path: git.root });
  const { remote, merge } = config.tracking.get(branch)!;
  if (remote !== '.' && !takesNewVersion)
    await online(session, 'update', remote, async (connection) => {
      const wanted = await findOnRemote(connection, remote, fullBranchRef(merge[0]!), config);
      return fetchOne(connection, remote, { ...wanted, continues: true }).then(() => true);
    });

  const other = shortRefName(rev);
  const after = (await commitAt(git, rev)) ?? refuse({ kind: 'gone', name: other });
  const { ahead, behind } = await readDistance(git, before, after);
  const isNewVersion = ahead > 0 && (await isRewritten(git, before, rev));
  if (ahead && behind && !isNewVersion) refuse({ kind: 'diverged', branch, other, ahead, behind });
  if (!behind && !isNewVersion) return { ...NO_FILE_NEWS, kind: 'updated', branch, other, commits: 0 };
  if (isNewVersion && !takesNewVersion) await session.ask({ kind: 'rewritten', branch, other, choices: ['takeNew'] });

  const change: RefChange = { kind: 'ref', name: branch, before, after, reason: `branch: Reset to ${other}` };
  const label = { kind: 'update', from: other, target: branch } as const;
  const outcome = { ...NO_FILE_NEWS, kind: 'updated', branch, other, commits: behind, isNewVersion } as const;
  const gone: WorktreeChange[] = holder
    ? [{ kind: 'worktree', path: holder.path, before: holder.head, isPruned: true }]
    : [];
  if (branch !== head.branch)
    return { label, head, changes: [change, ...(await askAboutRemoval(session, gone))], outcome };
  const to = { branch, oid: after };
  const { news, ...plan } = await planSwitch(session, {
    label,
    from: head,
    to,
    name: other,
    options: {},
    changes: [change],
  });
  return news ? { ...plan, outcome: { ...outcome, ...news } } : plan;
}
