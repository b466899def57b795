// The two ways in which another program gets in a write's way: it changes something first, or it holds a file open.
import { closeSync, openSync, renameSync } from 'node:fs';
import { type Disk, onDisk } from './disk';
import { isBusy, whenFree } from './moveFile';

/** The plan no longer fits, because these files, or HEAD or a branch, changed after they were looked at. */
export class Outdated extends Error {
  constructor(readonly names: readonly string[]) {
    super(`${names.join(', ')}: changed by another program`);
  }
}

/** Another program holds files open, so that they cannot be read or replaced. */
export class FileInUse extends Error {
  constructor(readonly files: readonly string[]) {
    super(`${files.join(', ')}: open in another program`);
  }
}

export function filesInUse(error: unknown): readonly string[] | undefined {
  if (error instanceof FileInUse) return error.files;
  return error instanceof Error ? filesInUse(error.cause) : undefined;
}

async function requireFree(paths: readonly string[], disk: Disk, use: (file: string | Buffer) => void): Promise<void> {
  if (process.platform !== 'win32') return;
  const isHeld = (path: string): boolean => {
    try {
      use(onDisk(disk.root, path));
      return false;
    } catch (error) {
      return isBusy(error);
    }
  };
  const [first, ...others] = paths.filter((path) => disk.stat(path)?.isFile() && isHeld(path));
  if (first === undefined) return;
  // Only the first held file is waited for, since each wait takes over a second.
  await whenFree(() => use(onDisk(disk.root, first))).catch(() => undefined);
  const held = [first, ...others].filter(isHeld);
  if (held.length) throw new FileInUse(held);
}

/** On Windows a program can hold a file so that nobody else may read it. Git then fails with a bare error. */
export function requireReadable(paths: readonly string[], disk: Disk): Promise<void> {
  return requireFree(paths, disk, (file) => closeSync(openSync(file, 'r')));
}

/** On Windows a file that another program holds cannot be renamed, not even to its own name. */
export function requireReplaceable(paths: readonly string[], disk: Disk): Promise<void> {
  return requireFree(paths, disk, (file) => renameSync(file, file));
}
