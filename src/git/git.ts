// Opens a work tree: where it and its git directories are, and how to run git there.
import { readFile } from 'node:fs/promises';
import { isAbsolute, join, relative, resolve } from 'node:path';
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
  /** The git directory that all work trees share. */
  readonly commonDir: string;
  /** Where this work tree's refs and the shared ones lie: the same two, unless `extensions.refStorage` names a place. */
  readonly refFolders: { readonly own: string; readonly shared: string };
  readonly emptyTree: string;
  readonly launcher: Launcher;
  run(args: readonly string[], options?: RunOptions): Promise<Output>;
}

async function findRefFolders(run: Git['run'], own: string, shared: string): Promise<Git['refFolders']> {
  // Hardly any repository has `extensions.refStorage`, so git is only asked where its file mentions it.
  const config = await readFile(join(shared, 'config'), 'utf8').catch(() => '');
  if (!/refstorage.*:\/\//i.test(config)) return { own, shared };
  const { text } = await run(['config', '--local', 'extensions.refStorage'], { expect: [0, 1] });
  const place = resolve(shared, /:\/\/(.*)/.exec(text)?.[1] ?? '');
  return { own: join(place, relative(shared, own)), shared: place };
}

export async function openGit(launcher: Launcher, folder: string): Promise<Git> {
  const args = ['rev-parse', '--show-toplevel', '--absolute-git-dir', '--git-common-dir', '--show-object-format'];
  const [top = '', own = '', common = '', format = ''] = (await runGit(launcher, folder, args)).lines;
  const root = resolve(top);
  const emptyTree = EMPTY_TREES[format];
  if (emptyTree === undefined) throw new Error(`git rev-parse --show-object-format: ${format}`);
  // Only a linked work tree has a separate common directory, and git prints that in full.
  const [gitDir, commonDir] = [resolve(own), resolve(isAbsolute(common) ? common : own)];
  const run: Git['run'] = (command, options) => runGit(launcher, root, command, options);
  return {
    root,
    gitDir,
    commonDir,
    refFolders: await findRefFolders(run, gitDir, commonDir),
    emptyTree,
    launcher,
    run,
  };
}

/** The same work tree, with more variables for every command. */
export function withEnvironment(git: Git, env: NodeJS.ProcessEnv): Git {
  return { ...git, run: (args, options) => git.run(args, { ...options, env: { ...env, ...options?.env } }) };
}

/** The same work tree, for reads that must not use the network. */
export function offline(git: Git): Git {
  return { ...git, run: (args, options) => git.run(args, { ...options, offline: true }) };
}

/** Whether git is 2.`wanted` or later. */
export async function isGitAtLeast(launcher: Launcher, folder: string, wanted: number): Promise<boolean> {
  const [, major = 0, minor = 0] = /(\d+)\.(\d+)/.exec((await runGit(launcher, folder, ['version'])).text) ?? [];
  return Number(major) > 2 || Number(minor) >= wanted;
}

/** Git 2.30 brought the last option we need, `rev-parse --end-of-options`. */
export function isSupportedGit(launcher: Launcher, folder: string): Promise<boolean> {
  return isGitAtLeast(launcher, folder, 30);
}
