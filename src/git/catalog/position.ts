// Keeps the config and an action's position in memory, for as long as the files behind them keep their times.
import { join } from 'node:path';
import { type GitConfig, readConfig } from '../commands/config';
import { type Position, readPosition } from '../commands/head';
import type { Git } from '../git';
import { Watched } from './watched';

/** The files, in one work tree's folder of refs, that change with its HEAD. */
export const HEAD_FILES = ['HEAD', join('reftable', 'tables.list')];

/** The files that change with HEAD, and with any ref that has no file of its own. */
export function refFiles({ refFolders: { own, shared } }: Git): string[] {
  return [own, shared].flatMap((folder) => [...HEAD_FILES, 'packed-refs'].map((name) => join(folder, name)));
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
  const shared = (name: string): string => join(git.refFolders.shared, name);
  return new Watched({
    paths: () => [...refFiles(git), join(git.refFolders.own, 'logs', 'HEAD'), shared(rev)],
    morePaths: ({ head, ref = rev }) => [ref, head.branch ? `refs/heads/${head.branch}` : rev].map(shared),
    read: () => readPosition(git, rev, type),
  });
}
