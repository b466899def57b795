// Where a switch leads, as the repository is now, and the branches and settings that change on the way.
import { readLocalBranches } from '../../git/catalog/names';
import { moveBranch, readBranch } from '../../git/commands/branches';
import { writeLocalValues } from '../../git/commands/config';
import { type Position, commitAt, objectAt } from '../../git/commands/head';
import type { SwitchOptions } from '../../git/commands/switch';
import type { Git } from '../../git/git';
import type { Move, MoveOptions, Start, Upstream } from '../../resolve/action';
import type { Head } from '../../resolve/catalog';
import { checkNewName } from '../../resolve/refs/branchName';
import { HEADS } from '../../resolve/refs/upstream';
import type { BranchChange, Manifest, SavedHead } from '../backup/format';
import type { LeftBehind } from '../checks/checks';
import type { WorkPlan } from '../edits/work';
import { type FetchNews, type Moved, refuse } from '../outcome';
import type { Session } from '../session';

/** A move, with what was settled on the way to it. */
export interface Target {
  readonly move: Move;
  /** Config values to set along with it. */
  readonly config?: Readonly<Record<string, readonly string[]>>;
  /** The branch may lose commits without another question. */
  readonly mayReset?: boolean;
  readonly news?: FetchNews;
}

export interface Route
  extends
    Pick<Manifest, 'label' | 'branches' | 'config' | 'stashes'>,
    Pick<Target, 'mayReset'>,
    Pick<SwitchOptions, 'how' | 'ref'> {
  readonly position: Position;
  readonly from: SavedHead;
  readonly to: SavedHead;
  /** What the user calls the target, and where a branch that is created or reset starts. */
  readonly name: string;
  readonly startName?: string;
  readonly options: MoveOptions;
  readonly movedOff?: Moved['movedOff'];
  /** Only for Undo: the work that comes back, and what the action being undone has left behind. */
  readonly undo?: { readonly work: WorkPlan; readonly left: LeftBehind; readonly knowsCommits: boolean };
}

async function refuseStart(git: Git, { rev, name }: Start): Promise<never> {
  return refuse({ kind: (await objectAt(git, rev)) ? 'notACommit' : 'gone', name });
}

export async function commitOfStart(git: Git, start: Start): Promise<string> {
  return (await commitAt(git, start.rev)) ?? refuseStart(git, start);
}

async function checkNameIsFree(session: Session, name: string): Promise<void> {
  const [local, config] = await Promise.all([readLocalBranches(session.git), session.readConfig()]);
  const problem = checkNewName(name, { local, config });
  // The box refuses to invent such a name, but a remote's branch may have it.
  if (problem && problem.kind !== 'nameShadows') refuse(problem);
}

function upstreamConfig(branch: string, upstream: Upstream | undefined): Record<string, readonly string[]> {
  if (!upstream) return {};
  return {
    [`branch.${branch}.remote`]: [upstream.remote],
    [`branch.${branch}.merge`]: upstream.merge,
    ...(upstream.rebase && { [`branch.${branch}.rebase`]: ['true'] }),
  };
}

async function findDestination(
  session: Session,
  move: Move,
  { head, oid, ref }: Position,
): Promise<Pick<Route, 'to' | 'branches' | 'how' | 'ref'>> {
  const { git } = session;
  if (move.kind === 'switch') {
    const { branch } = move;
    const to = ref === HEADS + branch ? { branch, oid } : await readBranch(git, branch);
    return { to: to ?? refuse({ kind: 'gone', name: branch }), branches: [] };
  }
  const commit = move.start && (oid ?? (await refuseStart(git, move.start)));
  if (move.kind === 'detach')
    return { to: { oid: commit }, branches: [], ref: move.start.rev.startsWith('refs/') ? move.start.rev : undefined };

  const { branch } = move;
  const before = move.kind === 'reset' ? (await readBranch(git, branch))?.oid : undefined;
  if (before === undefined) await checkNameIsFree(session, branch);
  if (move.kind === 'orphan') return { to: { branch, tree: commit }, branches: [], how: 'orphan' };
  const branches: BranchChange[] = before === commit ? [] : [{ name: branch, before, after: commit }];
  if (move.movesCommits)
    branches.push({ name: move.start!.name, before: commit, after: await commitOfStart(git, move.movesCommits.to) });
  // An unborn branch that is checked out would count as having the files, were it created first.
  return {
    to: { branch, oid: commit },
    branches,
    how: branches.length && (before ?? head.branch === branch) ? 'reset' : undefined,
  };
}

/** With `alwaysLeave`, edits travel only where the text says so, or with the commits that they were made on. */
function withSetting({ settings }: Session, move: Move, head: Head): MoveOptions {
  const { options } = move;
  const isSaid = options.force || options.merge || (move.kind === 'create' && move.movesCommits);
  const stays = move.kind !== 'detach' && move.branch === head.branch;
  return settings.changesInTheWay === 'alwaysLeave' && !isSaid && !stays ? { ...options, leave: true } : options;
}

export async function planRoute(session: Session, { move, config: extra, mayReset }: Target): Promise<Route> {
  const start = move.kind === 'switch' ? undefined : move.start;
  const rev = move.kind === 'switch' ? HEADS + move.branch : start?.rev;
  const [position, settings] = await Promise.all([session.readPosition(rev), session.readConfig()]);
  const upstream = move.kind === 'create' || move.kind === 'reset' ? upstreamConfig(move.branch, move.upstream) : {};
  const config = Object.entries({ ...upstream, ...extra })
    .map(([key, after]) => ({ key, before: settings.local(key), after }))
    .filter(({ before, after }) => before.join('\n') !== after.join('\n'));
  const name = move.kind === 'detach' ? move.start.name : move.branch;
  return {
    ...(await findDestination(session, move, position)),
    ...{ label: { kind: 'switch', target: name }, position, from: position.head, name, startName: start?.name },
    ...{ config, stashes: [], options: withSetting(session, move, position.head), mayReset },
    movedOff:
      move.kind === 'create' && move.movesCommits
        ? { branch: start!.name, upstream: move.movesCommits.to.name }
        : undefined,
  };
}

/** Those that are created before git runs: `git switch -c --track` can fail with the target's files staged. */
function branchesToCreate({ branches, how, to }: Route): BranchChange[] {
  return branches.filter(({ name, before }) => before === undefined && !(how === 'reset' && name === to.branch));
}

export async function prepareRefs(git: Git, route: Route): Promise<void> {
  const reason = `branch: Created from ${route.startName ?? 'HEAD'}`;
  for (const { name, after } of branchesToCreate(route))
    await moveBranch(git, name, undefined, after, reason, route.options.reflog);
  for (const { key, before, after } of route.config) await writeLocalValues(git, key, before, after);
}

/** For when git has then done nothing. */
export async function takeRefsBack(git: Git, route: Route): Promise<void> {
  for (const { name, after } of branchesToCreate(route))
    await moveBranch(git, name, after, undefined, 'guided checkout: undo');
  for (const { key, before, after } of route.config) await writeLocalValues(git, key, after, before);
}
