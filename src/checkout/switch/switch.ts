// A switch from top to bottom: check, ask, back up, apply, verify.
import { readDistance } from '../../git/commands/commits';
import { type GitConfig, readConfig } from '../../git/commands/config';
import { type Changes, diffTrees } from '../../git/commands/diff';
import { SUBMODULE_MODE, asIndex, markIndex, withMarksOf } from '../../git/commands/entries';
import { readHead, sameHead, treeOf } from '../../git/commands/head';
import { readOperation } from '../../git/commands/operation';
import { findOffPattern } from '../../git/commands/sparse';
import { type Stash, placeOf, storeStash } from '../../git/commands/stash';
import type { MovedSubmodule } from '../../git/commands/submodules';
import { type SwitchOptions, switchTo } from '../../git/commands/switch';
import { readWaiting } from '../../git/commands/waiting';
import type { Git } from '../../git/git';
import type { Move } from '../../resolve/action';
import type { Head } from '../../resolve/catalog';
import type { Affected } from '../backup/capture';
import { transaction } from '../backup/transaction';
import { checkOperation } from '../checks/abort';
import { checkDetachedCommits } from '../checks/checks';
import { applyBring } from '../edits/bring';
import { prepareStash } from '../edits/leave';
import type { Moved } from '../outcome';
import { type Plan, type Session, done } from '../session';
import { writesBeforeSwitch } from '../workTree/inTheWay';
import { type PathWrite, replacedBy } from '../workTree/pathWrite';
import { type Snapshot, isHidden, stampFiles } from '../workTree/snapshot';
import { askAboutEdits } from './askAboutEdits';
import { planWorktree } from './newWorktree';
import { type RefChanges, type Target, planRefChanges, prepareBranch } from './refChanges';
import { readUpstreamStatus } from './upstreamStatus';
import { verifySwitch } from './verify';

export async function planSwitch(session: Session, target: Target): Promise<Plan> {
  const { git } = session;
  const { move } = target;

  // Check.
  const [head, refs, operation] = await Promise.all([readHead(git), planRefChanges(git, target), readOperation(git)]);
  if (sameHead(head, refs.head) && !move.options.force && !refs.config.length) return done({ kind: 'unchanged', head });
  await checkOperation(session, operation);
  const name = targetName(move);
  const [changes, config, fromTree] = await Promise.all([
    diffTrees(git, head.oid, refs.commit),
    session.readConfig(),
    head.oid && treeOf(git, head.oid),
  ]);
  const offPattern = await findOffPattern(git, config);
  const labels = { target: name, base: head.branch ?? head.oid?.slice(0, 7) ?? '', style: move.options.conflictStyle };
  const diff = { from: head.oid, fromTree, to: refs.commit, changes, offPattern, labels };

  // Ask.
  const canGoElsewhere =
    move.kind === 'detach' || ((move.kind === 'switch' || move.kind === 'create') && move.branch !== head.branch);
  const edits = await askAboutEdits(session, diff, { ...move.options, leave: target.leave }, canGoElsewhere);
  if (edits === 'newWorktree') return planWorktree(session, target);
  const { edited, ignored, snapshot, choice, bring } = edits;
  if (ignored.length)
    await session.ask(
      { kind: 'ignored', target: name, files: ignored, choices: ['overwrite'] },
      stampFiles(ignored, snapshot),
    );
  const dropped = await checkReset(session, target, refs);
  const stranded = await checkDetachedCommits(session, head, refs.commit);
  const stash = choice === 'leave' ? await prepareStash(session, { ...head, oid: head.oid! }, edits) : undefined;

  // Back up.
  const writes = writesBeforeSwitch(edits);
  const affected: Affected = {
    ...refs,
    label: { kind: 'switch', target: name },
    head,
    movedTo: { ...refs.head, tree: move.kind === 'orphan' ? refs.commit : undefined },
    stashes: stash ? [{ ...stash, existed: false }] : [],
    left: stash && withoutAny(edited, ignored),
    released: [dropped, stranded].flatMap((tip) => tip ?? []),
    snapshot,
    replaced: replacedBy(writes),
    paths: [...changes.keys(), ...offPattern, ...(bring?.writes ?? []).map(({ path }) => path)],
  };
  const write = await transaction(session, affected, async (writer) => {
    // Apply.
    if (stash) await storeStash(git, stash);
    await prepareBranch(git, move, refs);
    await writer.write(writes);
    const [output, waiting] = await Promise.all([
      switchTo(git, { branch: refs.head.branch, oid: refs.commit }, switchOptions(move, refs)),
      findWaitingOn(git, refs.head),
    ]);
    if (output.code === 0) await session.user.switched?.(refs.head);

    // Verify.
    const verified = await verifySwitch(git, output, refs.head, diff, edits.switched);
    await restoreMarks(git, writes, snapshot, changes);
    const { conflicts = [], unsettled = [] } = bring ? await applyBring(session, bring, diff, refs.head) : {};
    return { ...verified, conflicts, unsettled, waiting };
  });
  return async () => ({
    kind: 'moved',
    ...(await write()),
    ...(await readAfterSwitch(git, refs, move, config)),
    head: refs.head,
    edits: choice && { choice, files: edited },
    overwritten: ignored,
    alwaysModified: edits.alwaysModified,
    changed: [...changes.keys()],
    rewrote: dropped ? 'reset' : stranded ? 'detachedCommits' : refs.branches[0]?.before ? 'fastForward' : undefined,
    submodules: movedSubmodules(changes),
    pullFailure: target.pullFailure,
  });
}

function switchOptions(move: Move, { branches }: RefChanges): SwitchOptions {
  const ref = move.kind === 'detach' && move.start.rev.startsWith('refs/') ? move.start.rev : undefined;
  return { ...move.options, ref, how: move.kind === 'orphan' ? 'orphan' : branches[0]?.before ? 'reset' : undefined };
}

/** Sets assume-unchanged and skip-worktree again on the files that had them, where the target has the file. */
async function restoreMarks(
  git: Git,
  writes: readonly PathWrite[],
  { state }: Snapshot,
  changes: Changes,
): Promise<void> {
  const marked = writes
    .filter(({ path }) => isHidden(state.get(path)))
    .map(({ path }) => {
      const { head, index } = state.get(path)!;
      return { path, index: withMarksOf(asIndex(changes.has(path) ? changes.get(path)!.to : head), index[0]) };
    });
  await markIndex(git, marked);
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

/** The changes that were left there. A switch does not fail for want of them. */
async function findWaitingOn(git: Git, head: Head): Promise<Stash | undefined> {
  return (await readWaiting(git).catch(() => [])).find(({ place }) => place === placeOf(head))?.stash;
}

/** What is worth knowing on arrival. The switch has succeeded whether or not it can be read. */
async function readAfterSwitch(
  git: Git,
  { head, config: written }: RefChanges,
  move: Move,
  before: GitConfig,
): Promise<Pick<Moved, 'upstream' | 'updateSubmodules'>> {
  try {
    const config = written.length ? await readConfig(git) : before;
    return {
      upstream: head.branch && head.oid ? await readUpstreamStatus(git, head.branch, head.oid, config) : undefined,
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

function withoutAny(paths: readonly string[], unwanted: readonly string[]): string[] {
  const isUnwanted = new Set(unwanted);
  return paths.filter((path) => !isUnwanted.has(path));
}
