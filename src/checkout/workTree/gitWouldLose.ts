// Tells, without reading any file, whether a switch may meet something that git would
// overwrite or drop without a word.
import { type TreeDiff, diffIndex } from '../../git/commands/diff';
import { SUBMODULE_MODE } from '../../git/commands/entries';
import type { Git } from '../../git/git';
import { Disk, parentsOf } from './disk';

/**
 * Git replaces what stands at a new file's place if it is staged, inside a submodule, or in a sparse checkout. It also
 * drops a staged file that meets a folder of its name, on disk or not, and writes over a deletion.
 */
export async function gitMayLoseWork(
  git: Git,
  from: string | undefined,
  changes: TreeDiff,
  isSparse: boolean,
): Promise<boolean> {
  const isSubmodule = (path: string, side: 'from' | 'to'): boolean =>
    changes.get(path)?.[side]?.mode === SUBMODULE_MODE;
  const added = new Set([...changes].flatMap(([path, change]) => (change.from ? [] : [path])));
  const removed = [...changes].flatMap(([path, { to }]) => (to || isSubmodule(path, 'from') ? [] : [path]));
  const disk = await new Disk(git.root).load([...added, ...removed]);
  if (!isSparse && !(await disk.hasAll([...changes.keys()].filter((path) => !added.has(path))))) return true;
  const needsItsFolder = (path: string): boolean => isSubmodule(path, 'from') && !isSubmodule(path, 'to');
  for (const [path, { to }] of changes) {
    if (disk.fileAbove(path) !== undefined || (added.has(path) && disk.stat(path))) return true;
    if (to && [path, ...parentsOf(path)].some(needsItsFolder)) return true;
  }
  if (removed.some((path) => disk.hasFolder(path))) return true;
  if (!added.size) return false;
  const folders = new Set([...added].flatMap(parentsOf));
  return [...(await diffIndex(git, from))].some(
    ([path, { to }]) => to && (folders.has(path) || parentsOf(path).some((parent) => added.has(parent))),
  );
}
