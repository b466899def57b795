// Asks before worktrees are removed. Another window may have one open, and their ignored files cannot be brought back.
import { basename } from 'node:path';
import { literal } from '../../git/commands/entries';
import type { WorktreeChange } from '../change';
import type { Session } from '../session';
import { sortIgnored } from '../workTree/otherWorktree';

/** Returns the changes, which now know the files that were copies of this work tree's, so that Undo can copy them again. */
export async function askAboutRemoval(
  session: Session,
  changes: readonly WorktreeChange[],
  isSilent = false,
): Promise<WorktreeChange[]> {
  const [files, known]: [string[], WorktreeChange[]] = [[], []];
  for (const change of changes) {
    const { own = [], copies = [] } = change.isPruned ? {} : await sortIgnored(session.git, change.path);
    files.push(...own.map((path) => `${basename(change.path)}/${path}`));
    const pathspecs = copies.filter((path) => !path.endsWith('/')).map(literal);
    known.push({ includes: pathspecs.length ? { hasFile: false, pathspecs } : undefined, ...change });
  }
  const paths = changes.map(({ path }) => path);
  if (files.length || (paths.length && !isSilent))
    await session.ask({
      kind: 'removeWorktrees',
      paths,
      gone: changes.flatMap(({ path, isPruned }) => (isPruned ? path : [])),
      branches: changes.flatMap(({ before }) => before?.branch ?? []),
      files,
      choices: ['remove'],
    });
  return known;
}
