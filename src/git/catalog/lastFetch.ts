// When the repository last fetched, by git's `FETCH_HEAD` and by a file that our own fetches write.
import { mkdir, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ownFolderIn } from '../commands/scratch';
import type { Git } from '../git';

/** Our fetches leave `FETCH_HEAD` alone, since a script in the terminal may be about to read it. */
const ownFile = (git: Git): string => join(ownFolderIn(git.commonDir), 'fetched');

export async function noteFetch(git: Git): Promise<void> {
  await mkdir(ownFolderIn(git.commonDir), { recursive: true, mode: 0o700 });
  await writeFile(ownFile(git), `${new Date().toISOString()}\n`);
}

/** In milliseconds since 1970. A clone writes no `FETCH_HEAD`, but it logs the remote's HEAD. */
export async function readLastFetch(git: Git): Promise<number | undefined> {
  const files = [
    ownFile(git),
    ...[git.gitDir, git.commonDir].map((folder) => join(folder, 'FETCH_HEAD')),
    join(git.commonDir, 'logs/refs/remotes/origin/HEAD'),
  ];
  const all = await Promise.all(files.map((file) => stat(file).catch(() => undefined)));
  // A fetch that fails leaves `FETCH_HEAD` empty.
  const times = all.flatMap((stats) => (stats?.size ? stats.mtimeMs : []));
  return times.length ? Math.max(...times) : undefined;
}
