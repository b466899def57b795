// Works out how refs, settings and stashes get back to a backup. One that has changed since is kept.
import { branchTip } from '../../git/commands/branches';
import { isWhole } from '../../git/commands/commits';
import { readLocalValues } from '../../git/commands/config';
import { commitAt } from '../../git/commands/head';
import { readStashes } from '../../git/commands/stash';
import { readWorktrees } from '../../git/commands/worktrees';
import type { Git } from '../../git/git';
import type { Head } from '../../resolve/catalog';
import { refuse } from '../outcome';
import type { Backup, BranchChange, ConfigChange, SavedHead, StashChange } from './format';

export interface RefRollback {
  readonly target: SavedHead;
  readonly branches: readonly BranchChange[];
  /** Branches that have moved on since, or are in use, and so stay as they are. */
  readonly keptBranches: readonly string[];
  readonly config: readonly ConfigChange[];
  readonly stashes: readonly StashChange[];
}

async function rollBackConfig(git: Git, changes: readonly ConfigChange[]): Promise<ConfigChange[]> {
  const rolledBack: ConfigChange[] = [];
  for (const { key, before, after } of changes) {
    const now = await readLocalValues(git, key);
    const editedSince = now.some((value) => !before.includes(value) && !after.includes(value));
    if (!editedSince && now.join('\n') !== before.join('\n')) rolledBack.push({ key, before: now, after: before });
  }
  return rolledBack;
}

/** A backup leaves out commits that had a ref. If those are gone since, a ref to its own would corrupt the repository. */
async function requireCommits(
  git: Git,
  backup: Backup,
  wanted: readonly (readonly [name: string | undefined, oid: string | undefined])[],
): Promise<void> {
  const isThere = backup.hasCommits ? isWhole : commitAt;
  // HEAD's commit is often a branch's too, and each check reads every ref.
  const checked = new Set<string>();
  for (const [name, oid] of wanted) {
    if (!oid || checked.has(oid)) continue;
    if (!(await isThere(git, oid))) refuse({ kind: 'historyGone', name: name ?? oid.slice(0, 7) });
    checked.add(oid);
  }
}

/** How HEAD, branches, their settings and stashes get back to a backup. */
export async function planRefRollback(git: Git, backup: Backup, head: Head): Promise<RefRollback> {
  const worktrees = await readWorktrees(git);
  const branches: BranchChange[] = [];
  const keptBranches: string[] = [];
  for (const { name, before, after } of backup.branches) {
    const tip = await branchTip(git, name);
    if (tip === before) continue;
    if (tip === after && !worktrees.has(name)) branches.push({ name, before: tip, after: before });
    else keptBranches.push(name);
  }

  let target: SavedHead = backup.movedTo ? backup.head : head;
  const { branch } = target;
  if (branch !== undefined) {
    const holder = branch === head.branch ? undefined : worktrees.get(branch);
    if (holder && !holder.missing) refuse({ kind: 'heldElsewhere', branch, path: holder.path });
    const change = branches.find(({ name }) => name === branch);
    const tip = change ? change.after : await branchTip(git, branch);
    if (tip === undefined && !change && target.oid) branches.push({ name: branch, after: target.oid });
    else target = { ...target, oid: tip };
  }

  const present = backup.stashes.length ? await readStashes(git) : [];
  const stashes = backup.stashes
    .filter(({ oid, existed }) => existed !== present.some((stash) => stash.oid === oid))
    .map((stash) => ({ ...stash, existed: !stash.existed }));
  await requireCommits(git, backup, [
    [branch, target.oid],
    ...branches.map(({ name, after }) => [name, after] as const),
    ...stashes.filter(({ existed }) => !existed).map(({ message, oid }) => [message, oid] as const),
  ]);
  return {
    target,
    branches,
    keptBranches,
    stashes,
    config: keptBranches.length ? [] : await rollBackConfig(git, backup.config),
  };
}
