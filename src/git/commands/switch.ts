// Runs `git switch`, never with force: git itself refuses a file that has been saved since it was looked at.
import type { MoveOptions } from '../../resolve/action';
import type { Head } from '../../resolve/catalog';
import type { Git } from '../git';
import type { Output } from '../runner';
import { pointHead, readHead, sameHead } from './head';

// It runs the post-checkout hook, so its exit code does not say what happened: callers read the repository.
const ANY_OUTCOME = { expect: 'any', startsPrograms: true } as const;
const SAFELY = ['--quiet', '--no-guess', '--no-overwrite-ignore', '--no-recurse-submodules'];
/** Legal branch names that `git switch` reads as something else. */
const UNSPEAKABLE = /^(-|@|HEAD|refs\/.*|[0-9a-f]{40}|[0-9a-f]{64})$/;

export interface SwitchOptions extends Pick<MoveOptions, 'ignoreOtherWorktrees' | 'reflog'> {
  /** `reset` moves the current branch. `orphan` starts a branch without history, with the files of `to.oid` or none. */
  readonly how?: 'reset' | 'orphan';
  /** The ref to detach at, whose name `git status` then shows. */
  readonly ref?: string;
}

export async function switchTo(git: Git, to: Head, options: SwitchOptions = {}): Promise<Output> {
  const { branch, oid } = to;
  const { how, ref, ignoreOtherWorktrees, reflog } = options;
  const run = (command: string, ...args: string[]): Promise<Output> =>
    git.run([command, ...SAFELY, ...(ignoreOtherWorktrees ? ['--ignore-other-worktrees'] : []), ...args], ANY_OUTCOME);
  if (branch === undefined) return run('switch', '--detach', ref ?? oid!);
  if (how === 'orphan')
    return oid
      ? run('checkout', ...(reflog ? ['-l'] : []), '--orphan', branch, oid, '--')
      : run('switch', '--orphan', branch);
  if (how === 'reset') return run('switch', '--no-track', '-C', branch, oid!);
  if (!UNSPEAKABLE.test(branch)) return run('switch', '--', branch);
  const output = await switchTo(git, { oid });
  if (sameHead(await readHead(git), { oid })) await pointHead(git, { oid }, to);
  return output;
}
