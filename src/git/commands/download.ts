// Downloads what a switch needs in a partial clone or from Git LFS, without touching the work tree.
import { join, resolve } from 'node:path';
import { type Git, offline } from '../git';
import type { Output } from '../runner';
import type { GitConfig } from './config';
import { exists } from './operation';
import { runOnline } from './remotes';
import { inScratchTree, withScratchFolder } from './scratch';

const POINTER = /^\+\+\+ "?b\/(.+?)"?\t?$|^\+oid sha256:(\w\w)(\w\w)(\w{60})$/gm;

/** The files that arrive through Git LFS and whose contents are not here. A name that git quotes stays quoted. */
export async function findMissingLfsFiles(git: Git, config: GitConfig, from: string, to: string): Promise<string[]> {
  const storage = resolve(git.commonDir, config.get('lfs.storage') ?? 'lfs');
  // Git for Windows sets the filter up for every repository.
  if (!config.cleanFilters.includes('lfs') || !(await exists(storage))) return [];
  const diff = ['diff-tree', '-r', '-p', '-U0', '--text', '--diff-filter=d', from, to, '--', ':(attr:filter=lfs)'];
  const { text } = await offline(git).run(['-c', 'core.quotePath=false', ...diff], { expect: 'any' });
  const missing: string[] = [];
  let path = '';
  for (const [, name, a = '', b = '', rest] of text.matchAll(POINTER)) {
    if (name) path = name;
    else if (!(await exists(join(storage, 'objects', a, b, a + b + rest)))) missing.push(path);
  }
  return missing;
}

/** Has git make the same switch in an empty work tree, where it downloads just what it would for the real one. */
export function downloadFiles(
  git: Git,
  config: GitConfig,
  from: string,
  to: string,
  signal: AbortSignal,
): Promise<Output> {
  return withScratchFolder(git, async (folder) => {
    const scratch = await inScratchTree(git, folder);
    const readTree = ['-c', `core.sparseCheckout=${config.isSparse}`, 'read-tree', '--no-recurse-submodules'];
    // Old git would download all that lies outside a sparse checkout. The trees are here, having been compared.
    await scratch.run([...readTree, from], { signal, offline: true });
    return runOnline(scratch, [...readTree, '-m', '-u', from, to], signal, 'any');
  });
}

/** Files that Git LFS does not have here stay pointers. Skipping its filter would make pointers of the others too. */
export function withoutLfsDownloads(git: Git): Git {
  const settings = ['-c', 'lfs.skipDownloadErrors=true', '-c', 'lfs.url=none://', '-c', 'lfs.transfer.maxRetries=1'];
  return { ...git, run: (args, options) => git.run([...settings, ...args], options) };
}
