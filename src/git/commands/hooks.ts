// Finds and runs the post-checkout hook, whether it is a file or defined in config.
import { constants } from 'node:fs';
import { access } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Head } from '../../resolve/catalog';
import type { Git } from '../git';
import { readMatchingValues } from './config';

const HOOK = 'post-checkout';

async function findHookFile(git: Git): Promise<string | undefined> {
  const file = resolve(git.root, (await git.run(['rev-parse', '--git-path', `hooks/${HOOK}`])).text);
  return access(file, constants.X_OK).then(
    () => file,
    () => undefined,
  );
}

export async function hasCheckoutHook(git: Git): Promise<boolean> {
  const [file, events] = await Promise.all([findHookFile(git), readMatchingValues(git, '^hook\\..*\\.event$')]);
  return file !== undefined || events.some(([, event]) => event === HOOK);
}

/** For a checkout that git's own commands did not make. Returns what a failing hook printed. */
export async function runCheckoutHook(
  git: Git,
  from: Head,
  to: Head,
  what: 'branch' | 'files',
): Promise<string | undefined> {
  if (!from.oid || !to.oid) return undefined;
  const options = { expect: 'any', startsPrograms: true } as const;
  const args = [from.oid, to.oid, what === 'branch' ? '1' : '0'];
  let output = await git.run(['hook', 'run', '--ignore-missing', HOOK, '--', ...args], options);
  if (output.code !== 0 && !(await git.run(['--list-cmds=builtins'])).lines.includes('hook')) {
    // Before 2.36 an alias is the way to run a file as git would. The path is an argument, not part of the alias.
    const file = await findHookFile(git);
    if (file === undefined) return undefined;
    output = await git.run(['-c', 'alias.run-hook=!exec >&2', 'run-hook', file, ...args], options);
  }
  return output.code === 0 ? undefined : output.stderr;
}
