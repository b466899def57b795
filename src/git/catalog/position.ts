// Keeps the config and an action's position in memory, for as long as the files behind them keep their times.
import { join } from 'node:path';
import { type GitConfig, readConfig } from '../commands/config';
import { type Position, readPosition } from '../commands/head';
import type { Git } from '../git';
import { Watched } from './watched';

/** The files that change with HEAD, and with any ref that has no file of its own. */
export function refFiles({ gitDir, commonDir }: Git): string[] {
  const table = join('reftable', 'tables.list');
  return [join(gitDir, 'HEAD'), join(gitDir, table), join(commonDir, table), join(commonDir, 'packed-refs')];
}

/** HEAD too, because `includeIf` can depend on the branch. */
export function watchConfig(git: Git): Watched<GitConfig> {
  return new Watched({
    paths: () => [join(git.commonDir, 'config'), ...refFiles(git).slice(0, 2)],
    morePaths: (config) => config.sources,
    read: () => readConfig(git),
  });
}

export function watchPosition(git: Git, rev = 'HEAD', type?: 'commit' | 'tree'): Watched<Position> {
  const shared = (name: string): string => join(git.commonDir, name);
  return new Watched({
    paths: () => [...refFiles(git), join(git.gitDir, 'logs', 'HEAD'), shared(rev)],
    morePaths: ({ head, ref = rev }) => [ref, head.branch ? `refs/heads/${head.branch}` : rev].map(shared),
    read: () => readPosition(git, rev, type),
  });
}
