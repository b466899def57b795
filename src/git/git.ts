// Opens a work tree: where it and its git directories are, and how to run git there.
import { isAbsolute, resolve } from 'node:path';
import { type Launcher, type Output, type RunOptions, runGit } from './runner';

const EMPTY_TREES: Readonly<Record<string, string>> = {
  sha1: '4b825dc642cb6eb9a060e54bf8d69288fbee4904',
  sha256: '6ef19b41225c5369f1c104d45d8d85efa9b057b53b14b4b9b939dd74decc5321',
};

/** One work tree and the means to run git in it. */
export interface Git {
  readonly root: string;
  /** This work tree's own git directory. */
  readonly gitDir: string;
  /** The one that all work trees share. */
  readonly commonDir: string;
  readonly emptyTree: string;
  readonly launcher: Launcher;
  run(args: readonly string[], options?: RunOptions): Promise<Output>;
}

export async function openGit(launcher: Launcher, folder: string): Promise<Git> {
  const args = ['rev-parse', '--show-toplevel', '--absolute-git-dir', '--git-common-dir', '--show-object-format'];
  const [top = '', gitDir = '', commonDir = '', format = ''] = (await runGit(launcher, folder, args)).lines;
  const root = resolve(top);
  const emptyTree = EMPTY_TREES[format];
  if (emptyTree === undefined) throw new Error(`git rev-parse --show-object-format: ${format}`);
  return {
    root,
    gitDir: resolve(gitDir),
    // Only a linked work tree has a separate one, and git prints that in full.
    commonDir: resolve(isAbsolute(commonDir) ? commonDir : gitDir),
    emptyTree,
    launcher,
    run: (command, options) => runGit(launcher, root, command, options),
  };
}

/** The same work tree, for reads that must not use the network. */
export function offline(git: Git): Git {
  return { ...git, run: (args, options) => git.run(args, { ...options, offline: true }) };
}

/** Git 2.30 brought the last option we need, `rev-parse --end-of-options`. */
export async function isSupportedGit(launcher: Launcher, folder: string): Promise<boolean> {
  const [, major = 0, minor = 0] = /(\d+)\.(\d+)/.exec((await runGit(launcher, folder, ['version'])).text) ?? [];
  return Number(major) > 2 || Number(minor) >= 30;
}
