// Suggests the folder of a new worktree, and reads the one that the user typed.
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { listWorktrees, readLinkedRoots } from '../../git/commands/worktrees';
import type { Git } from '../../git/git';
import { DEFAULT_NAMES } from '../../resolve/refs/defaultBranch';

/** The main work tree, or else the bare repository. */
async function findMain(git: Git): Promise<string> {
  if (git.gitDir === git.commonDir) return git.root;
  return (
    (await listWorktrees(git)).find(({ isMain }) => isMain)?.path ?? git.commonDir.replace(/(?<=[^\\/])\.git$/, '')
  );
}

/** Where most of the repository's worktrees are, and named as they are. The first goes beside the repository. */
export async function suggestFolder(git: Git, name: string): Promise<string> {
  const [linked, main] = await Promise.all([readLinkedRoots(git), findMain(git)]);
  const inside = (parent: string): string[] => linked.filter((path) => dirname(path) === parent);
  const [parent = dirname(main)] = linked.map(dirname).sort((a, b) => inside(b).length - inside(a).length);
  const prefix = `${basename(main)}-`;
  // A folder called `main` or `.bare` lies in one that is the project's own, where nothing needs a prefix.
  const isInOwnFolder = DEFAULT_NAMES.includes(basename(main)) || basename(main).startsWith('.');
  const isUsual = parent === dirname(main) || inside(parent).every((path) => basename(path).startsWith(prefix));
  return join(parent, (isUsual && !isInOwnFolder ? prefix : '') + name.replace(/[/<>|"]/g, '-'));
}

/** As a shell in `root` would: quotes, `~`, and variables such as `$HOME` or `%USERPROFILE%`. Nothing is run. */
export function readFolder(typed: string, root: string): string {
  const [, quote, quoted = ''] = /^(["'])(.*)\1$/.exec(typed) ?? [];
  if (quote === "'") return resolve(root, quoted);
  const text = quote ? quoted : process.platform === 'win32' ? typed : typed.replaceAll('\\ ', ' ');
  const expanded = text
    .replace(/^~(?=[\\/]|$)/, () => homedir())
    .replace(
      /\$(?:env:)?(\w+)|\$\{(\w+)\}|%(\w+)%/g,
      (whole, a?: string, b?: string, c?: string) => process.env[a ?? b ?? c!] ?? whole,
    );
  return resolve(root, expanded);
}
