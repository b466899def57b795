// Starts git away from any terminal, and ends it together with the programs that it has started.
// eslint-disable-next-line layout/import-order -- Windows has no process groups, so `taskkill` ends the tree.
import { type ChildProcess, execFile } from 'node:child_process';
import { join } from 'node:path';
import type { SimpleGit } from 'simple-git';

/** simple-git's options cannot reach the process. Its plugins can, though they are not in its types. */
interface WithPlugins {
  readonly _plugins: {
    append(type: string, action: (data: object, context: { spawned: ChildProcess }) => unknown): void;
  };
}

const IS_WINDOWS = process.platform === 'win32';

function endTree(child: ChildProcess): void {
  if (child.pid === undefined) return;
  if (IS_WINDOWS) {
    const taskkill = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'taskkill.exe');
    execFile(taskkill, ['/pid', `${child.pid}`, '/t', '/f'], { windowsHide: true }, () => child.kill());
    return;
  }
  try {
    // On this signal git removes its lock files.
    process.kill(-child.pid, 'SIGTERM');
  } catch {
    // The group's processes have all ended.
  }
}

/** In a session of its own, neither git nor ssh nor a hook has a terminal to prompt on. */
export function useOwnProcessGroup(git: SimpleGit, signal: AbortSignal | undefined): void {
  const plugins = (git as unknown as WithPlugins)._plugins;
  plugins.append('spawn.options', (options) => ({ ...options, detached: !IS_WINDOWS }));
  plugins.append('spawn.after', (_data, { spawned }) => {
    const end = (): void => endTree(spawned);
    if (signal?.aborted) end();
    signal?.addEventListener('abort', end);
    spawned.on('close', () => signal?.removeEventListener('abort', end));
  });
}
