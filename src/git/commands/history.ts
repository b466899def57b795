import type { Git } from '../git';

/** The latest commits on HEAD that changed the paths. None on an unborn branch. */
export async function readHistory(git: Git, pathspecs: readonly string[], most: number): Promise<string[]> {
  return (await git.run(['rev-list', '--ignore-missing', `--max-count=${most}`, 'HEAD', '--', ...pathspecs])).lines;
}
