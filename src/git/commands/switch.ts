// Runs `git switch`, `git restore` and the post-checkout hook.
import { constants } from 'node:fs';
import { access } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Restore } from '../../resolve/action';
import type { Head } from '../../resolve/catalog';
import type { Git } from '../git';
import { joinRecords } from '../records';
import type { Output } from '../runner';
import { pointHead, readHead, sameHead } from './head';

// These run the post-checkout hook, so their exit code does not say what happened: callers read the repository.
const ANY_OUTCOME = { expect: 'any', startsPrograms: true } as const;
const SAFELY = [
  '--quiet',
  '--no-guess',
  '--no-overwrite-ignore',
  '--no-recurse-submodules',
  '--ignore-other-worktrees',
];
/** Legal branch names that `git switch` reads as something else. */
const UNSPEAKABLE = /^(-|@|HEAD|refs\/.*|[0-9a-f]{40}|[0-9a-f]{64})$/;

/** Never forces: whatever was in the way has been cleared, so git's own checks remain as a last guard. */
export async function switchTo(git: Git, to: Head, how: 'existing' | 'reset' | 'orphan'): Promise<Output> {
  const { branch, oid } = to;
  if (branch === undefined) return git.run(['switch', ...SAFELY, '--detach', oid!], ANY_OUTCOME);
  if (how === 'orphan') {
    return git.run(
      oid ? ['checkout', ...SAFELY, '--orphan', branch, oid, '--'] : ['switch', ...SAFELY, '--orphan', branch],
      ANY_OUTCOME,
    );
  }
  if (oid === undefined) return git.run(['switch', ...SAFELY, '--no-track', '-c', branch], ANY_OUTCOME);
  if (how === 'reset') return git.run(['switch', ...SAFELY, '--no-track', '-C', branch, oid], ANY_OUTCOME);
  if (!UNSPEAKABLE.test(branch)) return git.run(['switch', ...SAFELY, '--', branch], ANY_OUTCOME);
  const output = await switchTo(git, { oid }, how);
  if (sameHead(await readHead(git), { oid })) await pointHead(git, { oid }, to);
  return output;
}

export function restorePaths(
  git: Git,
  action: Restore,
  source: string | undefined,
  pathspecs: readonly string[],
): Promise<Output> {
  const { side, conflictStyle } = action;
  const args = [
    ...(source ? [`--source=${source}`] : []),
    ...(action.staged ? ['--staged'] : []),
    ...(action.worktree ? ['--worktree'] : []),
    // The side that deleted a file can only be taken without an overlay.
    action.overlay && side !== 'ours' && side !== 'theirs' ? '--overlay' : '--no-overlay',
    ...(side === 'conflict'
      ? [conflictStyle ? `--conflict=${conflictStyle}` : '--merge']
      : side
        ? [`--${side}`]
        : ['--ignore-unmerged']),
  ];
  const input = joinRecords(pathspecs);
  return git.run(
    ['restore', '--quiet', '--no-recurse-submodules', ...args, '--pathspec-from-file=-', '--pathspec-file-nul'],
    { ...ANY_OUTCOME, input },
  );
}

export async function hasCheckoutHook(git: Git): Promise<boolean> {
  const hooks = (await git.run(['rev-parse', '--git-path', 'hooks'])).text;
  return access(resolve(git.root, hooks, 'post-checkout'), constants.X_OK).then(
    () => true,
    () => false,
  );
}

/** For a HEAD that was moved by hand. Returns what a failing hook printed. `git hook` needs git 2.36. */
export async function runCheckoutHook(git: Git, from: Head, to: Head): Promise<string | undefined> {
  if (!from.oid || !to.oid || !(await hasCheckoutHook(git))) return undefined;
  if (!(await git.run(['--list-cmds=builtins'])).lines.includes('hook')) return undefined;
  const { code, stderr } = await git.run(['hook', 'run', 'post-checkout', '--', from.oid, to.oid, '1'], ANY_OUTCOME);
  return code === 0 ? undefined : stderr;
}
