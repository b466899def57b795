// Restores files or hunks: check, ask, back up, apply, verify.
import { literal } from '../../git/commands/entries';
import { type Hunk, filterStaged, readHunks, revertHunks } from '../../git/commands/patch';
import { isUnmerged } from '../../git/commands/status';
import { hasCheckoutHook, restorePaths } from '../../git/commands/switch';
import type { Git } from '../../git/git';
import { GitError, KILLED, type Output } from '../../git/runner';
import type { Restore } from '../../resolve/action';
import type { Affected } from '../backup/capture';
import { transaction } from '../backup/transaction';
import { saveEditors } from '../checks/checks';
import type { Outcome } from '../outcome';
import { type Plan, type Session, done } from '../session';
import { parentsOf } from '../workTree/disk';
import { type Snapshot, stampFiles } from '../workTree/snapshot';
import { type RestorePreview, previewRestore } from './restorePreview';

/** Git compares every pathspec with every index entry. Past this, the pathspecs as typed are used. */
const MOST_NAMED_FILES = 1000;

function affectedBy(action: Restore, { head, snapshot }: RestorePreview, paths: readonly string[]): Affected {
  return { label: { kind: 'restore', target: action.source?.name }, head, snapshot, paths };
}

/** Returns a failing hook's output, and throws if it was git that failed. A hook that ran left git's work finished. */
async function verifyRestore(git: Git, action: Restore, output: Output): Promise<string | undefined> {
  if (output.code === 0) return undefined;
  const gitFailed = [KILLED, 128, 255].includes(output.code) || !(await hasCheckoutHook(git));
  const comparable = !action.side && action.staged === (action.source !== undefined);
  if (gitFailed || (comparable && (await previewRestore(git, action)).changed.size))
    throw new GitError(['restore'], output);
  return output.stderr;
}

/** A patch can neither start from nor change a conflict in the index, nor put a file where something else stands. */
async function canPatch(path: string, action: Restore, { state, disk }: Snapshot): Promise<boolean> {
  const known = state.get(path);
  if (known?.index.length) return !isUnmerged(known) || (action.source !== undefined && action.worktree);
  return !action.worktree || !((await disk.stat(path)) ?? (await disk.fileAbove(path)));
}

/** A file that replaces a folder takes the folder's files with it, and git then refuses their names as unknown. */
function pathspecsFor(action: Restore, { changed, snapshot }: RestorePreview): readonly string[] {
  // Given a conflicted file's exact name, git removes only the first of its sides from the index.
  const removesConflict =
    action.source && [...changed].some(([path, entry]) => !entry && isUnmerged(snapshot.state.get(path)));
  if (removesConflict || changed.size > MOST_NAMED_FILES) return action.pathspecs;
  return [...changed.keys()].filter((path) => !parentsOf(path).some((parent) => changed.get(parent))).map(literal);
}

async function planHunks(session: Session, action: Restore, found: RestorePreview): Promise<Plan> {
  const { git, user } = session;
  const hunks: Hunk[] = [];
  for (const path of found.changed.keys()) {
    if (await canPatch(path, action, found.snapshot))
      hunks.push(...(await readHunks(git, path, found.tree, !action.worktree)));
  }
  if (!hunks.length) return done({ kind: 'unchanged' });
  const chosen = await session.once(hunks, () => user.hunks(hunks));
  if (!chosen.length) return done({ kind: 'cancelled' });
  const files = [...new Set(chosen.map(({ path }) => path))];
  const staged = action.staged ? await filterStaged(git, chosen) : [];
  return transaction(session, affectedBy(action, found, files), async (): Promise<Outcome> => {
    if (staged.length) await revertHunks(git, staged, 'index');
    if (action.worktree) await revertHunks(git, chosen, 'worktree');
    return { kind: 'restored', files, indexKept: action.staged && staged.length < chosen.length };
  });
}

export async function planRestore(session: Session, action: Restore): Promise<Plan> {
  const { git } = session;
  const found = await previewRestore(git, action);
  const { tree, snapshot, matched, changed, displaced, losing } = found;
  if (action.worktree) await saveEditors(session, [...matched, ...displaced]);
  if (action.patch) return planHunks(session, action, found);
  if (!changed.size) return done({ kind: 'unchanged' });
  if (losing.length) {
    await session.ask(
      { kind: 'restore', target: action.source?.name ?? '', files: losing, choices: ['discard'] },
      await stampFiles(losing, snapshot),
    );
  }
  const files = [...changed.keys()];
  return transaction(session, affectedBy(action, found, [...files, ...displaced]), async (): Promise<Outcome> => {
    const output = await restorePaths(git, action, tree, pathspecsFor(action, found));
    return { kind: 'restored', files, hookFailure: await verifyRestore(git, action, output) };
  });
}
