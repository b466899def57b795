// What follows once git has switched: the user's work comes back, and the outcome is put together.
import { moveBranch, readUpstreamDistance } from '../../git/commands/branches';
import type { Changes } from '../../git/commands/diff';
import { type Entry, SUBMODULE_MODE, asIndex, markIndex, withMarksOf } from '../../git/commands/entries';
import { readHead } from '../../git/commands/head';
import { dropStash } from '../../git/commands/stash';
import type { MovedSubmodule } from '../../git/commands/submodules';
import { KILLED, type Output } from '../../git/runner';
import { HEADS, shortRefName, upstreamRef } from '../../resolve/refs/upstream';
import { layOver } from '../edits/layOver';
import { type WorkPlan, diffFor, planWork } from '../edits/work';
import { reportHook } from '../hookReport';
import type { Moved, UpstreamStatus } from '../outcome';
import type { Session } from '../session';
import type { PathWrite } from '../workTree/pathWrite';
import { confirmClean, isHidden } from '../workTree/snapshot';
import type { Agreed } from './ask';

function committedAt(path: string, { diff: { changes }, inTheWay }: Agreed): Entry | undefined {
  return changes.has(path) ? changes.get(path)!.to : inTheWay.snapshot.state.get(path)?.head;
}

/** Sets assume-unchanged and skip-worktree again on the files that had them, where the target has the file. */
async function restoreMarks({ git }: Session, agreed: Agreed, paths: readonly string[]): Promise<void> {
  const { state } = agreed.inTheWay.snapshot;
  const marked = paths.map((path) => ({
    path,
    index: withMarksOf(asIndex(committedAt(path, agreed)), state.get(path)!.index[0]),
  }));
  await markIndex(git, marked);
}

/** `isUntouched` says that nothing but git has written since the switch began. */
async function putWorkBack(
  session: Session,
  agreed: Agreed,
  planned: WorkPlan,
  isUntouched: boolean,
): ReturnType<typeof layOver> {
  const { git } = session;
  const { work, diff } = planned;
  const head = agreed.hasHook ? await readHead(git) : agreed.route.to;
  const hasMovedOn = head.oid !== undefined && head.oid !== diff.to;
  const plan = hasMovedOn ? await planWork(git, work, await diffFor(git, work, head.oid, diff.labels)) : planned;
  const committed = new Map(plan.writes.map(({ path }) => [path, committedAt(path, agreed)]));
  return layOver(session, plan, head, isUntouched ? await confirmClean(git, committed) : undefined);
}

/** A branch that has just been made is where the user wanted it. */
async function readUpstreamStatus(session: Session, { route, config }: Agreed): Promise<UpstreamStatus | undefined> {
  const { branch, oid } = route.to;
  if (!branch || !oid || route.undo || route.branches.some(({ before }) => before === undefined)) return undefined;
  const ref = upstreamRef(branch, route.config.length ? await session.readConfig() : config);
  return ref === undefined
    ? undefined
    : { upstream: shortRefName(ref), distance: await readUpstreamDistance(session.git, branch) };
}

function movedSubmodules(changes: Changes): MovedSubmodule[] {
  return [...changes].flatMap(([path, { from, to }]): MovedSubmodule[] => {
    if (to?.mode === SUBMODULE_MODE) return [{ path, from: from?.oid }];
    return from?.mode === SUBMODULE_MODE && !to ? [{ path, from: from.oid, isRemoved: true }] : [];
  });
}

/** `clearing` is what was written before the switch. */
export async function finish(
  session: Session,
  agreed: Agreed,
  clearing: readonly PathWrite[],
  output: Output,
): Promise<Moved> {
  const { git } = session;
  const { route, diff, inTheWay, choice, bring, stash, hasHook, config } = agreed;
  const marked = clearing.map(({ path }) => path).filter((path) => isHidden(inTheWay.snapshot.state.get(path)));
  await restoreMarks(session, agreed, marked);
  const plans = [route.undo?.work, bring].filter((plan) => plan?.writes.length) as WorkPlan[];
  const [conflicts, unsettled]: [string[], string[]] = [[], []];
  for (const plan of plans) {
    const isUntouched = !hasHook && plan === plans[0] && !marked.length;
    const laid = await putWorkBack(session, agreed, plan, isUntouched);
    conflicts.push(...laid.conflicts);
    unsettled.push(...laid.unsettled);
  }

  for (const { name, before, after } of route.branches)
    if (before && name !== route.to.branch)
      await moveBranch(
        git,
        name,
        before,
        after,
        route.movedOff ? `reset: moving to ${route.movedOff.upstream}` : 'guided checkout: undo',
      );
  // A stash goes only once its edits are on disk.
  const spent = [...route.stashes.filter(({ existed }) => existed), ...(bring && stash ? [stash] : [])];
  for (const each of unsettled.length ? [] : spent) await dropStash(git, each);

  const wasMoved = route.branches.some(({ name, before }) => before && name === route.to.branch);
  return {
    kind: 'moved',
    ...{
      from: route.from,
      head: { branch: route.to.branch, oid: route.to.oid },
      detachedAt: route.ref,
      conflicts,
      unsettled,
    },
    ...(await reportHook(git, hasHook && output.code !== KILLED ? output : undefined)),
    edits: choice && { choice, files: inTheWay.edited },
    overwritten: inTheWay.ignored,
    alwaysModified: inTheWay.alwaysModified,
    changed: [...diff.changes.keys()],
    rewrote: agreed.dropped ? 'reset' : agreed.stranded ? 'detachedCommits' : wasMoved ? 'fastForward' : undefined,
    upstream: await readUpstreamStatus(session, agreed).catch(() => undefined),
    isRequestCopy: route.config.some(
      ({ key, before, after: [ref] }) =>
        key.endsWith('.merge') && !before.length && ref?.startsWith('refs/') && !ref.startsWith(HEADS),
    ),
    movedOff: route.movedOff,
    submodules: movedSubmodules(diff.changes),
    updateSubmodules: route.options.submodules ?? (config.recurseSubmodules || undefined),
  };
}
