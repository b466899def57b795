// Makes, reads and drops stashes. They are held by object id.
import { join } from 'node:path';
import type { Head } from '../../resolve/catalog';
import type { Git } from '../git';
import { diffTrees } from './diff';
import { type Entry, asIndex } from './entries';
import { objectAt } from './head';
import { exists } from './operation';
import { buildTree } from './scratch';

/** One path's three versions. Each is undefined where the file is absent. */
export interface Edit {
  readonly path: string;
  readonly base?: Entry;
  readonly staged?: Entry;
  readonly work?: Entry;
}

/** Held by object id, because `stash@{n}` shifts whenever anyone stashes. */
export interface Stash {
  readonly oid: string;
  readonly message: string;
}

// Stored in users' repositories: every later release must keep reading it.
const LEFT_ON = /^On .+?: Guided Checkout: changes left on (\S+)$/;
const FALLBACK_IDENTITY = ['-c', 'user.name=git stash', '-c', 'user.email=git@stash'];

/** The branch, or detached commit, that changes are tied to. */
export function placeOf(head: Head): string {
  return head.branch ?? head.oid ?? '';
}

export function placeLeftOn(stash: Stash): string | undefined {
  return LEFT_ON.exec(stash.message)?.[1];
}

/** Latest first. */
export async function readStashes(git: Git): Promise<Stash[]> {
  // Most repositories have none, and a process is dear during start-up.
  const logs = await Promise.all(['logs/refs/stash', 'reftable'].map((name) => exists(join(git.commonDir, name))));
  if (!logs.includes(true)) return [];
  const args = ['log', '-g', '--no-show-signature', '--ignore-missing', '--format=%H %gs', 'refs/stash', '--'];
  return (await git.run(args)).lines.map((line) => ({
    oid: line.slice(0, line.indexOf(' ')),
    message: line.slice(line.indexOf(' ') + 1),
  }));
}

/**
 * Builds the commits of an ordinary stash without touching the work tree. `git stash push` would clear the files
 * before they are backed up, and fails on files added with `--intent-to-add`.
 */
export async function buildStash(git: Git, head: Head & { oid: string }, edits: readonly Edit[]): Promise<Stash> {
  const hasIdentity = (await git.run(['var', 'GIT_COMMITTER_IDENT'], { expect: 'any' })).code === 0;
  const commit = async (
    base: string,
    chosen: readonly Edit[],
    version: 'staged' | 'work',
    parents: string[],
    message: string,
  ): Promise<string> => {
    const tree = await buildTree(
      git,
      base,
      chosen.map((edit) => ({ path: edit.path, index: asIndex(edit[version]) })),
    );
    const args = ['commit-tree', '--no-gpg-sign', tree, ...parents.flatMap((parent) => ['-p', parent])];
    return (await git.run([...(hasIdentity ? [] : FALLBACK_IDENTITY), ...args], { input: `${message}\n` })).text;
  };
  const name = head.branch ?? '(no branch)';
  const message = `On ${name}: Guided Checkout: changes left on ${placeOf(head)}`;
  const tracked = edits.filter((edit) => edit.base ?? edit.staged);
  const untracked = edits.filter((edit) => !edit.base && !edit.staged && edit.work);
  const parents = [head.oid, await commit(head.oid, tracked, 'staged', [head.oid], `index on ${name}`)];
  if (untracked.length) parents.push(await commit(git.emptyTree, untracked, 'work', [], `untracked files on ${name}`));
  return { oid: await commit(head.oid, tracked, 'work', parents, message), message };
}

export async function readStashEdits(git: Git, { oid }: Stash): Promise<Edit[]> {
  const base = `${oid}^1`;
  const [staged, work, untracked] = await Promise.all([
    diffTrees(git, base, `${oid}^2`),
    diffTrees(git, base, oid),
    objectAt(git, `${oid}^3`).then((commit) => diffTrees(git, undefined, commit)),
  ]);
  return [...new Set([...staged.keys(), ...work.keys(), ...untracked.keys()])].map((path) => {
    const before = (staged.get(path) ?? work.get(path))?.from;
    const onDisk = untracked.get(path) ?? work.get(path);
    return {
      path,
      base: before,
      staged: staged.has(path) ? staged.get(path)!.to : before,
      work: onDisk ? onDisk.to : before,
    };
  });
}

export async function storeStash(git: Git, { oid, message }: Stash): Promise<void> {
  await git.run(['stash', 'store', '--quiet', '-m', message, oid]);
}

export async function dropStash(git: Git, { oid }: Stash): Promise<void> {
  const position = (await readStashes(git)).findIndex((stash) => stash.oid === oid);
  if (position >= 0) await git.run(['stash', 'drop', '--quiet', String(position)]);
}
