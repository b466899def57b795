// Recognises the text that the merge editor puts into a conflicted file as it opens: git's merge, with the base version
// in place of each conflict. It has no markers, yet the user has written none of it.
import { readFile } from 'node:fs/promises';
import { literal, readIndex } from '../../git/commands/entries';
import { recreateConflicts } from '../../git/commands/merge';
import { withScratchFolder } from '../../git/commands/scratch';
import type { Session } from '../session';
import { onDisk, statOf } from '../workTree/disk';

const CONFLICT = /^<{7,} .*\n[^]*?^\|{7,} .*\n([^]*?)^={7,}\n[^]*?^>{7,} .*\n?/gm;
/** The editor opens no larger file. */
const MOST_BYTES = 64 * 1024 * 1024;

/** The editor gives all lines one ending, hides a byte order mark, and need not end the last line as git's merge does. */
const normal = (text: string): string => text.replace(/^\ufeff|\r(?=\n)/g, '').trimEnd();

async function readText(root: string, path: string): Promise<string | undefined> {
  const stats = statOf(onDisk(root, path));
  return stats?.isFile() && stats.size <= MOST_BYTES ? readFile(onDisk(root, path), 'utf8') : undefined;
}

/** Those of the paths that hold just that text: in their editor if it is `unsaved`, or else on disk, where auto save puts it. */
export async function filterMergeEditorText(
  { git, user }: Session,
  paths: readonly string[],
  where: 'unsaved' | 'disk',
): Promise<string[]> {
  if (!paths.length) return [];
  const index = await readIndex(git, paths.map(literal));
  const conflicted = paths.filter((path) => index.get(path)?.filter(({ stage }) => stage > 1).length === 2);
  if (!conflicted.length) return [];
  return withScratchFolder(git, async (folder) => {
    const { root } = await recreateConflicts(git, folder, conflicted, 'diff3');
    const found: string[] = [];
    for (const path of conflicted) {
      const marked = normal((await readText(root, path)) ?? '');
      const opened = normal(marked.replace(CONFLICT, '$1'));
      const text = where === 'disk' ? await readText(git.root, path) : user.unsavedText?.(path);
      if (opened !== marked && text !== undefined && normal(text) === opened) found.push(path);
    }
    return found;
  });
}
