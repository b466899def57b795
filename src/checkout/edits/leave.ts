// Leave Changes Here: which files go into the stash.
import { basename } from 'node:path';
import { UNTRACKED, filterIgnoredIn, readStatus } from '../../git/commands/status';
import type { Git } from '../../git/git';
import { ruleFilesFor } from '../workTree/disk';
import type { SwitchDiff } from './mergeEdits';

/** Every edit and untracked file, but those that the target ignores, such as `.env`. They stay on disk. */
export async function findEditsToLeave(git: Git, { to, changes }: SwitchDiff): Promise<string[]> {
  const status = await readStatus(git, [], 'all');
  const untracked = [...status.keys()].filter((path) => status.get(path) === UNTRACKED);
  const edited = [...status.keys()].filter((path) => status.get(path) !== UNTRACKED);
  const rulesChange = [...changes.keys(), ...edited].some((path) => basename(path) === '.gitignore');
  const staying = new Set(
    rulesChange && to && untracked.length
      ? await filterIgnoredIn(git, to, ruleFilesFor(untracked, '.gitignore'), untracked)
      : [],
  );
  return [...edited, ...untracked.filter((path) => !staying.has(path))];
}
