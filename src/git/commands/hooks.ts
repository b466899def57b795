// Finds and runs the post-checkout hook, whether it is a file or defined in config.
import { accessSync, constants } from 'node:fs';
import type { Head } from '../../resolve/catalog';
import type { Git } from '../git';
import type { Output } from '../runner';
import type { GitConfig } from './config';
import type { Position } from './head';

const HOOK = 'post-checkout';

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function hasCheckoutHook({ hookFile }: Position, { hookEvents }: GitConfig): boolean {
  return hookEvents.includes(HOOK) || [hookFile, `${hookFile}.exe`].some(isProgram);
}

/** For a checkout that git's own commands did not make. `position` is the one before it. */
export async function runCheckoutHook(
  git: Git,
  { head, hookFile }: Position,
  to: Head,
  what: 'branch' | 'files',
): Promise<Output | undefined> {
  if (!head.oid || !to.oid) return undefined;
  const options = { expect: 'any', startsPrograms: true } as const;
  const args = [head.oid, to.oid, what === 'branch' ? '1' : '0'];
  const output = await git.run(['hook', 'run', '--ignore-missing', HOOK, '--', ...args], options);
  if (output.code === 0 || (await git.run(['--list-cmds=builtins'])).lines.includes('hook')) return output;
  // Before 2.36 an alias is the way to run a file as git would. The path is an argument, not part of the alias.
  return git.run(['-c', 'alias.run-hook=!exec >&2', 'run-hook', hookFile, ...args], options);
}
