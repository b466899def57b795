// A switch from top to bottom: check, ask, back up, apply, verify.
import { readDistance } from '../../git/commands/commits';
import { readConfig } from '../../git/commands/config';
import { type Changes, diffTrees } from '../../git/commands/diff';
import { SUBMODULE_MODE } from '../../git/commands/entries';
import { readHead, sameHead } from '../../git/commands/head';
import { placeLeftOn, placeOf, readStashes, storeStash } from '../../git/commands/stash';
import type { MovedSubmodule } from '../../git/commands/submodules';
import { switchTo } from '../../git/commands/switch';
import type { Git } from '../../git/git';
import type { Move } from '../../resolve/action';
import type { Head } from '../../resolve/catalog';
import { transaction } from '../backup/transaction';
import { checkOperation } from '../checks/abort';
import { checkDetachedCommits } from '../checks/checks';
import type { Moved } from '../outcome';
import { type Plan, type Session, done } from '../session';
import { writesBeforeSwitch } from '../workTree/inTheWay';
import { stampFiles } from '../workTree/snapshot';
import { writePaths } from '../workTree/writePaths';
import { type EditsPlan, askAboutEdits } from './askAboutEdits';
import { planWorktree } from './newWorktree';
import { type RefChanges, type Target, planRefChanges, prepareBranch } from './refChanges';
import { readUpstreamStatus } from './upstreamStatus';
import { type Verified, verifySwitch } from './verify';

export async function planSwitch(session: Session, target: Target): Promise<Plan> {
  const { git } = session;
  const { move } = target;

  // Check.
  const [head, refs] = await Promise.all([readHead(git), planRefChanges(git, target)]);
  if (sameHead(head, refs.head) && !move.options.force && !refs.config.length) return done({ kind: 'unchanged', head });
  await checkOperation(session);

  const name = targetName(move);
  const changes = await diffTrees(git, head.oid, refs.commit);
  const labels = { target: name, base: head.branch ?? head.oid?.slice(0, 7) ?? '', style: move.options.conflictStyle };
  const canGoElsewhere =
    move.kind === 'detach' || ((move.kind === 'switch' || move.kind === 'create') && move.branch !== head.branch);

  // Ask.
  const edits = await askAboutEdits(
    session,
    head,
    { from: head.oid, to: refs.commit, changes, labels },
    move.options,
    canGoElsewhere,
  );
  if (edits === 'newWorktree') return planWorktree(session, target);
  const { blockers, ignored, snapshot, choice, brought } = edits;
  if (ignored.length)
    await session.ask(
      { kind: 'ignored', target: name, files: ignored, choices: ['overwrite'] },
      await stampFiles(ignored, snapshot),
    );
  const dropped = await checkReset(session, target, refs);
  const stranded = await checkDetachedCommits(session, head, refs.commit);
  const stash = await edits.makeStash?.();

  // Back up, then apply and verify.
  const write = await transaction(
    session,
    {
      ...refs,
      label: { kind: 'switch', target: name },
      head,
      movedTo: { ...refs.head, tree: move.kind === 'orphan' ? refs.commit : undefined },
      stashes: stash ? [{ ...stash, existed: false }] : [],
      released: [dropped, stranded].flatMap((tip) => tip ?? []),
      snapshot,
      paths: [...changes.keys(), ...blockers, ...ignored, ...(brought?.writes ?? []).map(({ path }) => path)],
    },
    async () => {
      if (stash) await storeStash(git, stash);
      return applySwitch(git, move, refs, edits);
    },
  );
  return async () => ({
    kind: 'moved',
    ...(await write()),
    ...(await readAfterSwitch(git, refs.head, move)),
    head: refs.head,
    edits: choice && { choice, files: blockers },
    overwritten: ignored,
    conflicts: brought?.conflicts ?? [],
    rewrote: dropped ? 'reset' : stranded ? 'detachedCommits' : refs.branches[0]?.before ? 'fastForward' : undefined,
    submodules: movedSubmodules(changes),
    pullFailure: target.pullFailure,
  });
}

async function applySwitch(git: Git, move: Move, refs: RefChanges, edits: EditsPlan): Promise<Verified> {
  const { switched, brought } = edits;
  await prepareBranch(git, move, refs);
  await writePaths(git, await writesBeforeSwitch(edits));
  const how = move.kind === 'orphan' ? 'orphan' : refs.branches[0]?.before ? 'reset' : 'existing';
  const output = await switchTo(git, { branch: refs.head.branch, oid: refs.commit }, how);
  const verified = await verifySwitch(git, output, refs.head, refs.commit, switched);
  await writePaths(git, brought?.writes ?? []);
  return verified;
}

/** Returns the branch's tip, if a reset takes commits from it. */
async function checkReset(
  session: Session,
  { move, mayReset }: Target,
  { branches: [change] }: RefChanges,
): Promise<string | undefined> {
  if (!change?.before || !change.after) return undefined;
  const { ahead } = await readDistance(session.git, change.before, change.after);
  if (ahead === 0) return undefined;
  const other = ('start' in move && move.start?.name) || change.after;
  if (!mayReset)
    await session.ask({ kind: 'resetBranch', branch: change.name, other, count: ahead, choices: ['reset'] }, change);
  return change.before;
}

/** What is worth knowing on arrival. The switch has succeeded whether or not it can be read. */
async function readAfterSwitch(
  git: Git,
  head: Head,
  move: Move,
): Promise<Pick<Moved, 'upstream' | 'waiting' | 'updateSubmodules'>> {
  try {
    const [config, stashes] = await Promise.all([readConfig(git), readStashes(git)]);
    return {
      upstream: head.branch && head.oid ? await readUpstreamStatus(git, head.branch, head.oid, config) : undefined,
      waiting: stashes.find((stash) => placeLeftOn(stash) === placeOf(head)),
      updateSubmodules: move.options.submodules ?? (config.recurseSubmodules || undefined),
    };
  } catch {
    return {};
  }
}

function targetName(move: Move): string {
  return move.kind === 'detach' ? move.start.name : move.branch;
}

function movedSubmodules(changes: Changes): MovedSubmodule[] {
  return [...changes]
    .filter(([, { to }]) => to?.mode === SUBMODULE_MODE)
    .map(([path, { from }]) => ({ path, from: from?.oid }));
}
