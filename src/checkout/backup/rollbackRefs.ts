// Works out how refs, settings and stashes get back to a backup. One that has changed since is kept.
import { readLocalBranches } from '../../git/catalog/names';
import { branchTip } from '../../git/commands/branches';
import { isWhole } from '../../git/commands/commits';
import { type GitConfig, branchOfKey } from '../../git/commands/config';
import { commitAt, sameHead } from '../../git/commands/head';
import { readStashes } from '../../git/commands/stash';
import { readWorktrees } from '../../git/commands/worktrees';
import type { Git } from '../../git/git';
import type { Head } from '../../resolve/catalog';
import { holderOf } from '../../resolve/refs/branchName';
import { HEADS } from '../../resolve/refs/upstream';
import { refuse } from '../outcome';
import type { Session } from '../session';
import type { Backup, BranchChange, ConfigChange, SavedHead, StashChange } from './format';

export interface RefRollback {
  readonly head: SavedHead;
  readonly target: SavedHead;
  readonly branches: readonly BranchChange[];
  /** Branches that have moved on since, or are in use, and so stay as they are. */
  readonly keptBranches: readonly string[];
  readonly config: readonly ConfigChange[];
  readonly stashes: readonly StashChange[];
}

/** From here on, one process for all is cheaper than one for each. */
const MANY = 3;

function rollBackConfig(config: GitConfig, changes: readonly ConfigChange[]): ConfigChange[] {
  return changes.flatMap(({ key, before, after }) => {
    const now = config.local(key);
    const editedSince = now.some((value) => !before.includes(value) && !after.includes(value));
    return editedSince || now.join('\n') === before.join('\n') ? [] : [{ key, before: now, after: before }];
  });
}

/** A backup leaves out commits that had a ref. If those are gone since, a ref to its own would corrupt the repository. */
async function requireCommits(
  git: Git,
  backup: Backup,
  present: string | undefined,
  wanted: readonly (readonly [name: string | undefined, oid: string | undefined])[],
): Promise<void> {
  const isThere = backup.hasCommits ? isWhole : commitAt;
  // HEAD's commit is often a branch's too, and each check reads every ref.
  const checked = new Set([present]);
  if (wanted.length > MANY && (await isWhole(git, ...wanted.flatMap(([, oid]) => oid ?? [])))) return;
  for (const [name, oid] of wanted) {
    if (!oid || checked.has(oid)) continue;
    if (!(await isThere(git, oid))) refuse({ kind: 'historyGone', name: name ?? oid.slice(0, 7) });
    checked.add(oid);
  }
}

/** Git does not know which commit's files an unborn branch was given. */
function withOrphanTree(head: Head, backup: Backup): SavedHead {
  return head.oid
    ? head
    : { ...head, tree: [backup.movedTo, backup.head].find((each) => each?.branch === head.branch)?.tree };
}

/** How HEAD, branches, their settings and stashes get back to a backup. */
export async function planRefRollback(session: Session, backup: Backup): Promise<RefRollback> {
  const { git } = session;
  const rev = backup.movedTo && backup.head.branch !== undefined ? HEADS + backup.head.branch : undefined;
  const [position, worktrees] = await Promise.all([session.readPosition(rev), readWorktrees(git)]);
  const tipOf = async (name: string): Promise<string | undefined> =>
    name === position.head.branch
      ? position.head.oid
      : HEADS + name === position.ref
        ? position.oid
        : branchTip(git, name);
  const head = withOrphanTree(position.head, backup);
  const branches: BranchChange[] = [];
  const keptBranches: string[] = [];
  const config = await session.readConfig();
  const names = backup.label.kind === 'delete' ? { local: await readLocalBranches(git), config } : undefined;
  for (const { name, before, after } of backup.branches) {
    const tip = names && !names.local.has(name) ? undefined : await tipOf(name);
    if (tip === before) continue;
    // A deleted `feat` cannot come back beside a newer `feat/x`.
    const isBlocked = names !== undefined && !tip && holderOf(name, names) !== undefined;
    if (tip === after && !worktrees.has(name) && !isBlocked) branches.push({ name, before: tip, after: before });
    else keptBranches.push(name);
  }

  let target: SavedHead = backup.movedTo ? backup.head : head;
  const { branch } = target;
  let present: string | undefined;
  if (branch !== undefined) {
    const holder = branch === head.branch ? undefined : worktrees.get(branch);
    if (holder && !holder.missing) refuse({ kind: 'heldElsewhere', branch, path: holder.path });
    const change = branches.find(({ name }) => name === branch);
    const tip = change ? change.after : (present = await tipOf(branch));
    if (tip === undefined && !change && target.oid) branches.push({ name: branch, after: target.oid });
    else target = { ...target, oid: tip };
  }

  const listed = backup.stashes.length ? await readStashes(git) : [];
  const stashes = backup.stashes
    .filter(({ oid, existed }) => existed !== listed.some((stash) => stash.oid === oid))
    .map((stash) => ({ ...stash, existed: !stash.existed }));
  await requireCommits(git, backup, present, [
    [branch, target.oid],
    ...branches.map(({ name, after }) => [name, after] as const),
    ...stashes.filter(({ existed }) => !existed).map(({ message, oid }) => [message, oid] as const),
  ]);
  return {
    head,
    target,
    branches,
    keptBranches,
    stashes,
    config: rollBackConfig(
      config,
      backup.config.filter(({ key }) => !keptBranches.some((name) => (branchOfKey(key) ?? name) === name)),
    ),
  };
}

/** The commits that branches and a detached HEAD let go of on the way back. */
export function releasedBy({ head, target, branches }: Pick<RefRollback, 'head' | 'target' | 'branches'>): string[] {
  const detached = head.branch === undefined && !sameHead(head, target) ? head.oid : undefined;
  return [...branches.map(({ before }) => before), detached].flatMap((tip) => tip ?? []);
}
