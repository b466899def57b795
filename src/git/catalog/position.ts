// Keeps the config, HEAD and the list of stashes in memory, for as long as the files behind them keep their times.
import { join } from 'node:path';
import type { Head, ListedStash } from '../../resolve/catalog';
import { type GitConfig, readConfig } from '../commands/config';
import { readHead } from '../commands/head';
import { readStashes } from '../commands/stash';
import type { Git } from '../git';
import { Watched } from './watched';

/** The files, in one work tree's folder of refs, that change with its HEAD. */
export const HEAD_FILES = ['HEAD', join('reftable', 'tables.list')];

/** The files that change with HEAD, and with any ref that has no file of its own. */
export function refFiles({ refFolders: { own, shared } }: Git): string[] {
  return [own, shared].flatMap((folder) => [...HEAD_FILES, 'packed-refs'].map((name) => join(folder, name)));
}

/** HEAD's file is watched too, because `includeIf` can depend on the branch. */
export function watchConfig(git: Git): Watched<GitConfig> {
  return new Watched({
    paths: () => [join(git.commonDir, 'config'), ...refFiles(git).slice(0, 2)],
    morePaths: (config) => config.sources,
    read: () => readConfig(git),
  });
}

export function watchHead(git: Git): Watched<Head> {
  return new Watched({
    paths: () => refFiles(git),
    morePaths: ({ branch }) => (branch === undefined ? [] : [join(git.refFolders.shared, 'refs', 'heads', branch)]),
    read: () => readHead(git),
  });
}

export function watchStashes(git: Git): Watched<ListedStash[]> {
  return new Watched({
    paths: () => ['logs/refs/stash', 'reftable/tables.list'].map((name) => join(git.refFolders.shared, name)),
    read: () => readStashes(git),
  });
}
