// What is worth telling of a post-checkout hook's run.
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { privateFolder } from '../git/commands/scratch';
import type { Git } from '../git/git';
import type { Output } from '../git/runner';

export interface HookReport {
  /** What a failing hook printed. */
  readonly hookFailure?: string;
  /** What a passing one printed, unless it printed the same last time. */
  readonly hookOutput?: string;
}

/** `output` is undefined where there is no hook. Git sends all that a hook prints to standard error. */
export async function reportHook(git: Git, output: Output | undefined): Promise<HookReport> {
  if (!output) return {};
  const text = stripVTControlCharacters(output.stderr);
  const file = join(privateFolder(git), 'hook-output');
  const isNew = text !== (await readFile(file, 'utf8').catch(() => ''));
  if (isNew) await writeFile(file, text).catch(() => undefined);
  if (output.code !== 0) return { hookFailure: text };
  return isNew && text ? { hookOutput: text } : {};
}
