// Writes git's commands to the output channel.
import { basename } from 'node:path';
import type { LogOutputChannel } from 'vscode';
import type { LogEntry } from '../../git/runner';

export function writeLog(channel: LogOutputChannel, { folder, command, milliseconds, code, stderr }: LogEntry): void {
  channel.info(`${basename(folder)}> ${command} [${milliseconds} ms${code === 0 ? '' : `, exit ${code}`}]`);
  if (stderr) channel.info(stderr);
}
