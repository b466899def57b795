// Tells from the repository, not from git's exit code, whether a switch worked.
import { SUBMODULE_MODE } from '../../git/commands/entries';
import { readHead, sameHead } from '../../git/commands/head';
import { hasCheckoutHook } from '../../git/commands/switch';
import type { Git } from '../../git/git';
import { GitError, KILLED, type Output } from '../../git/runner';
import type { Head } from '../../resolve/catalog';
import { filterAsync, holdsWork, readSnapshot } from '../workTree/snapshot';

export interface Verified {
  readonly hookFailure?: string;
  readonly mismatched: readonly string[];
}

/**
 * Reads from the repository whether a switch worked, and throws if not. The exit code cannot tell: a failing hook
 * fails a finished switch, and git passes one that could not write a file.
 */
export async function verifySwitch(
  git: Git,
  output: Output,
  wanted: Head,
  commit: string | undefined,
  switched: readonly string[],
): Promise<Verified> {
  if (!sameHead(await readHead(git), wanted)) throw new GitError(['switch'], output);
  if (output.code === 0 && output.stderr === '') return { mismatched: [] };

  const snapshot = await readSnapshot(git, commit, switched);
  const files = switched.filter((path) => snapshot.state.get(path)?.head?.mode !== SUBMODULE_MODE);
  const mismatched = await filterAsync(files, (path) => holdsWork(path, snapshot));
  const hookRan = output.code !== KILLED && (await hasCheckoutHook(git));
  // A hook may change files on purpose, and so may line-ending rules, after which git has no error to report.
  if (mismatched.length && !hookRan && (output.code !== 0 || mismatched.some((path) => output.stderr.includes(path)))) {
    throw new GitError(['switch'], output);
  }
  return {
    hookFailure: hookRan && output.code !== 0 ? output.stderr : undefined,
    mismatched: output.code === 0 ? mismatched.filter((path) => output.stderr.includes(path)) : mismatched,
  };
}
