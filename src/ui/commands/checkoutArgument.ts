// Reads the argument of `guidedCheckout.checkout`. Every form it has taken must keep working.
import { isAbsolute } from 'node:path';
import { Uri, workspace } from 'vscode';
import type { Repository } from '../repositories/repository';

/** A URI, a path, or the name of an open repository or workspace folder. */
function folderNamed(text: string, open: readonly Repository[]): Uri {
  if (text.startsWith('file:')) return Uri.parse(text);
  if (isAbsolute(text)) return Uri.file(text);
  const folders = workspace.workspaceFolders ?? [];
  const named = folders.find(({ name }) => name === text)?.uri ?? open.find(({ name }) => name === text)?.uriOf('');
  return named ?? (folders[0] ? Uri.joinPath(folders[0].uri, text) : Uri.file(text));
}

function folderOf(value: unknown, open: readonly Repository[]): Uri | undefined {
  if (value instanceof Uri) return value;
  if (typeof value === 'string') return folderNamed(value, open);
  return value && typeof value === 'object' && 'rootUri' in value ? folderOf(value.rootUri, open) : undefined;
}

/** A string, `{ input, repository }`, or the source control that the title action passes. */
export function readArgument(argument: unknown, open: readonly Repository[]): { input: string; folder?: Uri } {
  if (typeof argument === 'string') return { input: argument };
  const { input, repository } = (argument ?? {}) as { input?: unknown; repository?: unknown };
  return { input: typeof input === 'string' ? input : '', folder: folderOf(repository ?? argument, open) };
}
