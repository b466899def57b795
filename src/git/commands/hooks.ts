// Finds and runs the post-checkout hook, whether it is a file or defined in config.
import { accessSync, constants } from 'node:fs';
import { resolve } from 'node:path';
import type { Head } from '../../resolve/catalog';
import type { Git } from '../git';
import type { Output } from '../runner';
import type { GitConfig } from './config';

const HOOK = 'post-checkout';

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Where the hook's file is or would be, if there is a hook of either sort. */
export async function findCheckoutHook(git: Git, { hookEvents }: GitConfig): Promise<string | undefined> {
  const file = resolve(git.root, (await git.run(['rev-parse', '--git-path', `hooks/${HOOK}`])).text);
  return hookEvents.includes(HOOK) || [file, `${file}.exe`].some(isProgram) ? file : undefined;
}

/** For a checkout that git's own commands did not make. */
export async function runCheckoutHook(
  git: Git,
  config: GitConfig,
  from: Head,
  to: Head,
  what: 'branch' | 'files',
): Promise<Output | undefined> {
  const hookFile = await findCheckoutHook(git, config);
  if (!hookFile || !from.oid || !to.oid) return undefined;
  const options = { expect: 'any', startsPrograms: true } as const;
  const args = [from.oid, to.oid, what === 'branch' ? '1' : '0'];
  const output = await git.run(['hook', 'run', '--ignore-missing', HOOK, '--', ...args], options);
  if (output.code === 0 || (await git.run(['--list-cmds=builtins'])).lines.includes('hook')) return output;
  // Before 2.36 an alias is the way to run a file as git would. The path is an argument, not part of the alias.
  return git.run(['-c', 'alias.run-hook=!exec >&2', 'run-hook', hookFile, ...args], options);
}
