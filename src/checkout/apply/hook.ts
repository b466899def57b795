// What is worth telling of a post-checkout hook's run.
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { findCheckoutHook } from '../../git/commands/hooks';
import { privateFolder } from '../../git/commands/scratch';
import { KILLED, type Output } from '../../git/runner';
import type { Session } from '../session';

/** `output` is that of a quiet git command that runs the hook. Git sends all that a hook prints to standard error. */
export async function noteHook(session: Session, output: Output | undefined): Promise<void> {
  const { git, incidents } = session;
  if (!output || output.code === KILLED) return;
  const text = stripVTControlCharacters(output.stderr);
  const isSilent = output.code === 0 && !text;
  if (!isSilent && !(await findCheckoutHook(git, await session.readConfig()))) return;
  const file = join(privateFolder(git), 'hook-output');
  const isNew = text !== (await readFile(file, 'utf8').catch(() => ''));
  if (isNew) await writeFile(file, text).catch(() => undefined);
  if (output.code !== 0) incidents.hookFailure = text;
  else if (isNew && text) incidents.hookOutput = text;
}
