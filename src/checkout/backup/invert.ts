// The inverse of a backup's changes, but for its files. What is still as the step left it goes back, and what has changed
// since stays.
import { readdir } from 'node:fs/promises';
import { type GitConfig, branchOfKey } from '../../git/commands/config';
import { findRefAt, objectAt, sameHead } from '../../git/commands/head';
import { hasPreparedMessage, readOperationState } from '../../git/commands/operation';
import { findStash } from '../../git/commands/stash';
import { readSubmoduleHead } from '../../git/commands/submodules';
import { type ListedWorktree, findWorktree } from '../../git/commands/worktrees';
import { holderOf } from '../../resolve/refs/branchName';
import { type Change, type ConfigChange, type RefChange, type SavedHead, headAfter, ofKind } from '../change';
import { refuse } from '../outcome';
import type { Now, Session } from '../session';
import { hasCode } from '../workTree/disk';
import { findObstacle } from '../workTree/otherWorktree';
import type { Backup } from './format';
import { addCommitsOf, bringBackCommits } from './open';
import { isUnfinished } from './store';

export interface Inverse {
  readonly from: SavedHead;
  readonly to: SavedHead;
  /** Without the one of HEAD. */
  readonly changes: readonly Change[];
  /** The step's changes that stay. */
  readonly kept: readonly Change[];
}

const REASON = 'guided checkout: undo';

/** The changes that remove all of a branch's settings. */
export function withoutSettings(branch: string, config: GitConfig): ConfigChange[] {
  return config.localKeys
    .filter((key) => branchOfKey(key) === branch)
    .map((key) => ({ kind: 'config', key, before: config.local(key), after: [] }));
}

/** Git does not know which commit's files an unborn branch was given. */
function withOrphanTree(head: SavedHead, backup: Backup): SavedHead {
  const known = [headAfter(backup), backup.head].find(({ branch }) => branch === head.branch);
  return head.oid ? head : { ...head, tree: known?.tree };
}

/** An operation's files only make sense on the commits that it started from, so none of its step is undone on others. */
export function hasMovedOn(backup: Backup, { head, operation }: Now): boolean {
  const [change] = ofKind('operation', backup.changes);
  if (!change || (change.before ?? change.after)!.kind === 'message' || isUnfinished(backup)) return false;
  return !sameHead(head, headAfter(backup)) || Boolean(operation) !== Boolean(change.after);
}

class Inverter {
  readonly changes: Change[] = [];
  readonly kept: Change[] = [];

  constructor(
    private readonly session: Session,
    private readonly backup: Backup,
    private readonly now: Now,
  ) {}

  private note(change: Change, inverse: Change | false): void {
    if (inverse) this.changes.push(inverse);
    else this.kept.push(change);
  }

  private tipNow(name: string): string | undefined {
    return this.now.local.tipOf(name)?.oid;
  }

  private tipAfterwards(name: string): string | undefined {
    const change = ofKind('ref', this.changes).find((each) => each.name === name);
    return change ? change.after : this.tipNow(name);
  }

  /** The worktree that holds the branch, unless that is being removed. */
  private holderOf(name: string): ListedWorktree | undefined {
    const holder = this.now.worktrees.get(name);
    return ofKind('worktree', this.changes).some(({ path }) => path === holder?.path) ? undefined : holder;
  }

  async removeWorktrees(): Promise<void> {
    const { git, settings } = this.session;
    for (const change of ofKind('worktree', this.backup.changes)) {
      const there = change.before ? undefined : await findWorktree(git, change.path);
      if (!there) continue;
      const isUntouched = sameHead(there.head, change.after!);
      const mayGo =
        isUntouched && (there.missing ? !there.isLocked : !(await findObstacle(git, there, settings.openFolders)));
      this.note(
        change,
        mayGo && { ...change, path: there.path, before: there.head, after: undefined, isPruned: there.missing },
      );
    }
  }

  moveBranches(destination: SavedHead): void {
    const { now, backup } = this;
    for (const change of ofKind('rename', backup.changes)) {
      const { before, after } = change;
      const isFree = [undefined, after].includes(holderOf(before, now));
      if (now.local.has(after) || !now.local.has(before))
        this.note(change, now.local.has(after) && isFree && { kind: 'rename', before: after, after: before });
    }
    for (const change of ofKind('ref', backup.changes)) {
      const { name, before, after } = change;
      const tip = this.tipNow(name);
      if (tip === before) continue;
      // A deleted `feat` cannot come back beside a newer `feat/x`.
      const isBlocked = !tip && holderOf(name, now) !== undefined;
      const isNeeded = !before && name === destination.branch && destination.oid !== undefined;
      const isRebased = now.operation?.branch === name && !ofKind('operation', backup.changes).length;
      const mayMove = tip === after && !isBlocked && !isNeeded && !isRebased && !(tip && this.holderOf(name));
      this.note(change, mayMove && { kind: 'ref', name, before: tip, after: before, reason: REASON });
    }
  }

  async moveTags(): Promise<void> {
    for (const change of ofKind('tag', this.backup.changes)) {
      const { name, before, after } = change;
      const now = await objectAt(this.session.git, `refs/tags/${name}`);
      if (now !== before) this.note(change, now === after && { ...change, before: after, after: before });
    }
  }

  /** A branch that has been deleted since is made again. */
  async findDestination(wanted: SavedHead): Promise<SavedHead> {
    const { branch, oid } = wanted;
    if (branch === undefined) return { oid, detachedAt: await findRefAt(this.session.git, wanted.detachedAt, oid!) };
    const holder = branch === this.now.head.branch ? undefined : this.holderOf(branch);
    if (holder && !holder.missing) refuse({ kind: 'heldElsewhere', branch, path: holder.path });
    const tip = this.tipAfterwards(branch);
    if (tip || !oid) return tip ? { branch, oid: tip } : wanted;
    if (holderOf(branch, this.now) !== undefined) return { oid };
    this.changes.push({ kind: 'ref', name: branch, after: oid, reason: REASON });
    return wanted;
  }

  restoreSettings(): void {
    const { config } = this.now;
    const deleted = ofKind('ref', this.changes).flatMap(({ name, after }) => (after ? [] : name));
    const kept = ofKind('ref', this.kept).map(({ name }) => name);
    for (const { key, before, after, submodule } of ofKind('config', this.backup.changes)) {
      const [values, branch] = [config.local(key), branchOfKey(key)];
      const isSpared = branch === undefined ? kept.length > 0 : [...kept, ...deleted].includes(branch);
      const isEdited = values.some((value) => !before.includes(value) && !after.includes(value));
      if (!isSpared && !isEdited && values.join('\n') !== before.join('\n'))
        this.changes.push({ kind: 'config', key, before: values, after: before, submodule });
    }
    this.changes.push(...deleted.flatMap((name) => withoutSettings(name, config)));
  }

  async addWorktrees(to: SavedHead): Promise<void> {
    for (const change of ofKind('worktree', this.backup.changes)) {
      const { path, before, isPruned } = change;
      if (!before || isPruned) continue;
      const { branch } = before;
      const there = await findWorktree(this.session.git, path);
      if (there && there.head.branch === branch) continue;
      const after = { branch, oid: branch === undefined ? before.oid : this.tipAfterwards(branch) };
      const isTaken =
        branch !== undefined &&
        (branch === to.branch || this.holderOf(branch) || ofKind('ref', this.kept).some(({ name }) => name === branch));
      // A worktree is detached before its branch is deleted, and stays so if it could not be removed.
      const isFree = there
        ? sameHead(there.head, { oid: after.oid })
        : await readdir(path).then(
            (names) => !names.length,
            (error) => hasCode(error, 'ENOENT'),
          );
      this.note(change, isFree && !isTaken && after.oid !== undefined && { ...change, before: there?.head, after });
    }
  }

  async moveSubmodules(): Promise<void> {
    for (const change of ofKind('submodule', this.backup.changes)) {
      const { before = {}, after = {} } = change;
      const head = await readSubmoduleHead(this.session.git, change.path);
      if (!sameHead(head ?? {}, before))
        this.note(change, sameHead(head ?? {}, after) && { ...change, before: head, after: change.before });
    }
  }

  restoreStashes(): void {
    const isListed = (oid: string): boolean => findStash(oid, this.now.stashes) !== undefined;
    for (const { before, after } of ofKind('stash', this.backup.changes)) {
      if (after ? isListed(after.oid) : !isListed(before!.oid))
        this.changes.push({ kind: 'stash', before: after, after: before });
    }
  }

  async restoreOperation(to: SavedHead): Promise<void> {
    const { git } = this.session;
    const { operation } = this.now;
    for (const { before: saved, after: resumed } of ofKind('operation', this.backup.changes)) {
      const isMessage = (saved ?? resumed)!.kind === 'message';
      if (isMessage && (operation || to.oid !== this.backup.head.oid)) continue;
      const kind = isMessage ? (await hasPreparedMessage(git)) && 'message' : operation?.kind;
      // Its files name commits that nothing else may hold.
      if (saved && !isMessage) await addCommitsOf(git, this.backup);
      if (kind || saved)
        this.changes.push({
          kind: 'operation',
          before: kind ? await readOperationState(git, kind) : undefined,
          after: saved,
        });
    }
  }

  /** A ref to a commit whose history is gone would corrupt the repository. */
  async requireCommits(to: SavedHead): Promise<void> {
    const needed = this.changes.flatMap((change): [name: string, oid?: string][] => {
      if (change.kind === 'ref' || change.kind === 'tag') return [[change.name, change.after]];
      if (change.kind === 'worktree') return [[change.path, change.after?.oid]];
      return change.kind === 'stash' && change.after ? [[change.after.message, change.after.oid]] : [];
    });
    if (to.branch === undefined && to.oid !== this.now.head.oid) needed.push([to.oid!.slice(0, 7), to.oid]);
    const named = needed.filter(([, oid]) => oid);
    if (
      !(await bringBackCommits(
        this.session.git,
        this.backup,
        named.map(([, oid]) => oid!),
      ))
    )
      refuse({ kind: 'historyGone', name: named.map(([name]) => name).join(', ') });
  }
}

export async function invert(session: Session, backup: Backup): Promise<Inverse> {
  const now = await session.read();
  const from = withOrphanTree(now.head, backup);
  const wanted = ofKind('head', backup.changes)[0]?.before ?? from;
  const inverter = new Inverter(session, backup, now);
  await inverter.removeWorktrees();
  inverter.moveBranches(wanted);
  await inverter.moveTags();
  const to = await inverter.findDestination(wanted);
  inverter.restoreSettings();
  inverter.restoreStashes();
  await inverter.addWorktrees(to);
  await inverter.moveSubmodules();
  await inverter.restoreOperation(to);
  await inverter.requireCommits(to);
  return { from, to, changes: inverter.changes, kept: inverter.kept };
}

/** The branches that stay, and whose earlier tip nothing else may hold. */
export function withEarlierTips({ kept }: Inverse): (RefChange & { before: string })[] {
  return ofKind('ref', kept).flatMap((change) => (change.before ? { ...change, before: change.before } : []));
}
