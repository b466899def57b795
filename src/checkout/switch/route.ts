// Where a row leads, as the repository is now, and the branches and settings that change on the way.
import { readDistance } from '../../git/commands/commits';
import { commitAt, objectAt } from '../../git/commands/head';
import type { Move, MoveOptions, Start, Upstream } from '../../resolve/action';
import type { Head } from '../../resolve/catalog';
import { checkNewName } from '../../resolve/refs/branchName';
import { HEADS } from '../../resolve/refs/upstream';
import { type Change, type ConfigChange, type RefChange, type SavedHead, headName } from '../change';
import { type FetchNews, type Moved, refuse } from '../outcome';
import type { Now, Session } from '../session';
import type { Route } from './switch';

/** A move, with what was settled on the way to it. */
export interface Target {
  readonly move: Move;
  /** Config values to set along with it. */
  readonly config?: Readonly<Record<string, readonly string[]>>;
  /** The branch may lose commits without another question. */
  readonly mayReset?: boolean;
  /** The worktree that holds the branch, and is pruned since its folder is gone. */
  readonly pruned?: Change;
  readonly news?: FetchNews;
}

export interface PlannedRoute extends Route, Pick<Moved, 'movedOff'> {
  readonly dropsCommits: boolean;
}

export async function commitOfStart(session: Session, { rev, name }: Start): Promise<string> {
  const { git } = session;
  const tip = rev.startsWith(HEADS) ? (await session.read()).local.tipOf(rev.slice(HEADS.length))?.oid : undefined;
  return (
    tip ?? (await commitAt(git, rev)) ?? refuse({ kind: (await objectAt(git, rev)) ? 'notACommit' : 'gone', name })
  );
}

function upstreamConfig(branch: string, upstream: Upstream | undefined): Record<string, readonly string[]> {
  if (!upstream) return {};
  return {
    [`branch.${branch}.remote`]: [upstream.remote],
    [`branch.${branch}.merge`]: upstream.merge,
    ...(upstream.rebase && { [`branch.${branch}.rebase`]: ['true'] }),
  };
}

/** A branch that is a symbolic ref stands for the ref that it points to. */
function headAt(name: string, { local, symbolic }: Now): SavedHead {
  const oid = local.tipOf(name)?.oid ?? refuse({ kind: 'gone', name });
  const ref = symbolic.get(HEADS + name) ?? HEADS + name;
  return ref.startsWith(HEADS) ? { branch: ref.slice(HEADS.length), oid } : { oid, detachedAt: ref };
}

async function findDestination(session: Session, move: Move, now: Now): Promise<{ to: SavedHead; refs: RefChange[] }> {
  if (move.kind === 'switch') return { to: headAt(move.branch, now), refs: [] };
  const commit = move.start && (await commitOfStart(session, move.start));
  if (move.kind === 'detach') {
    const { rev } = move.start;
    return { to: { oid: commit, detachedAt: rev.startsWith('refs/') ? rev : undefined }, refs: [] };
  }

  const { branch, start, options } = move;
  const before = move.kind === 'reset' ? now.local.tipOf(branch)?.oid : undefined;
  const problem = before === undefined ? checkNewName(branch, now) : undefined;
  // The box refuses to invent a name that shadows another, but a remote's branch may have it.
  if (problem && problem.kind !== 'nameShadows') refuse(problem);
  if (move.kind === 'orphan') return { to: { branch, tree: commit }, refs: [] };
  const reason = `branch: ${before ? 'Reset to' : 'Created from'} ${start?.name ?? 'HEAD'}`;
  const refs: RefChange[] =
    before === commit ? [] : [{ kind: 'ref', name: branch, before, after: commit, reason, reflog: options.reflog }];
  if (move.movesCommits) {
    const { to } = move.movesCommits;
    refs.push({
      kind: 'ref',
      name: start!.name,
      before: commit,
      after: await commitOfStart(session, to),
      reason: `reset: moving to ${to.name}`,
    });
  }
  return { to: { branch, oid: commit }, refs };
}

/** With `alwaysLeave`, edits travel only where the text says so, or with the commits that they were made on. */
function withSetting({ settings }: Session, move: Move, head: Head): MoveOptions {
  const { options } = move;
  const isSaid = options.force || options.merge || (move.kind === 'create' && move.movesCommits);
  const stays = move.kind !== 'detach' && move.branch === head.branch;
  return settings.changesInTheWay === 'alwaysLeave' && !isSaid && !stays ? { ...options, leave: true } : options;
}

/** Returns whether the branch loses commits. */
async function askAboutReset(
  session: Session,
  change: RefChange | undefined,
  other: string,
  mayReset = false,
): Promise<boolean> {
  if (!change?.before || !change.after) return false;
  const { ahead: count } = await readDistance(session.git, change.before, change.after);
  if (count && !mayReset)
    await session.ask({ kind: 'resetBranch', branch: change.name, other, count, choices: ['reset'] }, change);
  return count > 0;
}

export async function planRoute(
  session: Session,
  { move, config: extra, mayReset, pruned }: Target,
): Promise<PlannedRoute> {
  const now = await session.read();
  const { to, refs } = await findDestination(session, move, now);
  const start = move.kind === 'switch' ? undefined : move.start;
  const upstream = move.kind === 'create' || move.kind === 'reset' ? upstreamConfig(move.branch, move.upstream) : {};
  const config = Object.entries({ ...upstream, ...extra })
    .map(([key, after]): ConfigChange => ({ kind: 'config', key, before: now.config.local(key), after }))
    .filter(({ before, after }) => before.join('\n') !== after.join('\n'));
  const name = move.kind === 'detach' ? move.start.name : move.branch;
  const dropsCommits = await askAboutReset(session, refs[0], start?.name ?? 'HEAD', mayReset);
  const isNew = move.kind === 'orphan' || (refs[0] !== undefined && !refs[0].before);
  const options = withSetting(session, move, now.head);
  return {
    label: { kind: dropsCommits ? 'reset' : isNew ? 'create' : 'switch', from: headName(now.head), target: name },
    from: now.head,
    to,
    name,
    options: pruned ? { ...options, ignoreOtherWorktrees: true } : options,
    changes: [...refs, ...config, ...(pruned ? [pruned] : [])],
    dropsCommits,
    movedOff:
      move.kind === 'create' && move.movesCommits
        ? { branch: start!.name, upstream: move.movesCommits.to.name }
        : undefined,
  };
}
