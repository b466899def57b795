import { readDistance } from '../../git/commands/commits';
import { readConfig } from '../../git/commands/config';
import { type Changes, diffTrees } from '../../git/commands/diff';
import { SUBMODULE_MODE } from '../../git/commands/entries';
import type { Git } from '../../git/git';
import { readHead, sameHead } from '../../git/commands/head';
import { placeLeftOn, placeOf, readStashes, storeStash } from '../../git/commands/stash';
import type { MovedSubmodule } from '../../git/commands/submodules';
import { switchTo } from '../../git/commands/switch';
import type { Move } from '../../resolve/action';
import type { Head } from '../../resolve/catalog';
import { guardOperation } from '../checks/abort';
import { type Arrival, type Route, planArrival, prepareBranch } from './refChanges';
import { type Clearing, planClearing } from './askAboutEdits';
import { guardDetachedCommits } from '../checks/checks';
import { planWorktree } from './newWorktree';
import { clearingWrites } from '../workTree/inTheWay';
import type { Moved } from '../outcome';
import { type Plan, type Session, done } from '../session';
import { readStanding } from './upstreamStatus';
import { stampFiles } from '../workTree/snapshot';
import { transaction } from '../backup/transaction';
import { type Verdict, judgeCheckout } from './verify';
import { writePaths } from '../workTree/writePaths';

function targetName(move: Move): string {
  return move.kind === 'detach' ? move.start.name : move.branch;
}

/** Returns the branch's tip, if a reset takes commits from it. */
async function guardReset(
  session: Session,
  { move, mayReset }: Route,
  { branches: [change] }: Arrival,
): Promise<string | undefined> {
  if (!change?.before || !change.after) return undefined;
  const { ahead } = await readDistance(session.git, change.before, change.after);
  if (ahead === 0) return undefined;
  const other = ('start' in move && move.start?.name) || change.after;
  if (!mayReset)
    await session.ask({ kind: 'resetBranch', branch: change.name, other, count: ahead, choices: ['reset'] }, change);
  return change.before;
}

async function applyMove(git: Git, move: Move, arrival: Arrival, clearing: Clearing): Promise<Verdict> {
  const { switched, brought } = clearing;
  await prepareBranch(git, move, arrival);
  await writePaths(git, await clearingWrites(clearing));
  const how = move.kind === 'orphan' ? 'orphan' : arrival.branches[0]?.before ? 'reset' : 'existing';
  const output = await switchTo(git, { branch: arrival.head.branch, oid: arrival.commit }, how);
  const verdict = await judgeCheckout(git, output, arrival.head, arrival.commit, switched);
  await writePaths(git, brought?.writes ?? []);
  return verdict;
}

function movedSubmodules(changes: Changes): MovedSubmodule[] {
  return [...changes]
    .filter(([, { to }]) => to?.mode === SUBMODULE_MODE)
    .map(([path, { from }]) => ({ path, from: from?.oid }));
}

/** What is worth knowing on arrival. The switch has succeeded whether or not it can be read. */
async function lookAround(
  git: Git,
  head: Head,
  move: Move,
): Promise<Pick<Moved, 'standing' | 'waiting' | 'updateSubmodules'>> {
  try {
    const [config, stashes] = await Promise.all([readConfig(git), readStashes(git)]);
    return {
      standing: head.branch && head.oid ? await readStanding(git, head.branch, head.oid, config) : undefined,
      waiting: stashes.find((stash) => placeLeftOn(stash) === placeOf(head)),
      updateSubmodules: move.options.submodules ?? (config.recurseSubmodules || undefined),
    };
  } catch {
    return {};
  }
}

export async function planMove(session: Session, route: Route): Promise<Plan> {
  const { git } = session;
  const { move } = route;
  const [head, arrival] = await Promise.all([readHead(git), planArrival(git, route)]);
  if (sameHead(head, arrival.head) && !move.options.force && !arrival.config.length)
    return done({ kind: 'unchanged', head });
  await guardOperation(session);

  const target = targetName(move);
  const changes = await diffTrees(git, head.oid, arrival.commit);
  const labels = { target, base: head.branch ?? head.oid?.slice(0, 7) ?? '', style: move.options.conflictStyle };
  const canGoElsewhere =
    move.kind === 'detach' || ((move.kind === 'switch' || move.kind === 'create') && move.branch !== head.branch);
  const clearing = await planClearing(
    session,
    head,
    { from: head.oid, to: arrival.commit, changes, labels },
    move.options,
    canGoElsewhere,
  );
  if (clearing === 'newWorktree') return planWorktree(session, route);
  const { blockers, ignored, survey, fate, brought } = clearing;
  if (ignored.length)
    await session.ask(
      { kind: 'ignored', target, files: ignored, choices: ['overwrite'] },
      await stampFiles(ignored, survey),
    );
  const dropped = await guardReset(session, route, arrival);
  const stranded = await guardDetachedCommits(session, head, arrival.commit);
  const stash = await clearing.makeStash?.();

  const write = await transaction(
    session,
    {
      ...arrival,
      label: { kind: 'switch', target },
      head,
      movedTo: { ...arrival.head, tree: move.kind === 'orphan' ? arrival.commit : undefined },
      stashes: stash ? [{ ...stash, existed: false }] : [],
      released: [dropped, stranded].flatMap((tip) => tip ?? []),
      survey,
      paths: [...changes.keys(), ...blockers, ...ignored, ...(brought?.writes ?? []).map(({ path }) => path)],
    },
    async () => {
      if (stash) await storeStash(git, stash);
      return applyMove(git, move, arrival, clearing);
    },
  );
  return async () => ({
    kind: 'moved',
    ...(await write()),
    ...(await lookAround(git, arrival.head, move)),
    head: arrival.head,
    edits: fate && { fate, files: blockers },
    overwritten: ignored,
    conflicts: brought?.conflicts ?? [],
    rewrote: dropped ? 'reset' : stranded ? 'detachedCommits' : arrival.branches[0]?.before ? 'fastForward' : undefined,
    submodules: movedSubmodules(changes),
    pullFailure: route.pullFailure,
  });
}
