// Reads and moves HEAD.
import type { Head } from '../../resolve/catalog';
import type { Git } from '../git';
import { findDamage } from './damage';

/** The object that a full ref name, an object id or an expression of ours leads to. */
export async function objectAt(git: Git, rev: string): Promise<string | undefined> {
  const { text } = await git.run(['rev-parse', '--verify', '--quiet', '--end-of-options', rev], { expect: [0, 1] });
  return text || undefined;
}

export function commitAt(git: Git, rev: string): Promise<string | undefined> {
  return objectAt(git, `${rev}^{commit}`);
}

export async function readHead(git: Git): Promise<Head> {
  const { text } = await git.run(['rev-parse', 'HEAD', '--symbolic-full-name', 'HEAD', '--'], { expect: [0, 128] });
  const [, commit, branch] = /^([0-9a-f]+)\n(?:HEAD|refs\/heads\/(.+))\n--$/s.exec(text) ?? [];
  if (commit) return { branch, oid: commit };

  // One process cannot answer for an unborn branch, or beside a ref that is itself called HEAD.
  const { text: ref, code } = await git.run(['symbolic-ref', '--quiet', 'HEAD'], { expect: [0, 1, 128] });
  if (code === 128) return { branch: (await findDamage(git))?.branch };
  return { branch: ref ? ref.replace(/^refs\/heads\//, '') : undefined, oid: await objectAt(git, ref || 'HEAD') };
}

export function sameHead(a: Head, b: Head): boolean {
  return a.branch === b.branch && a.oid === b.oid;
}

/** Moves HEAD and nothing else, with the reflog entry that `@{-1}` reads. */
export async function pointHead(git: Git, from: Head, to: Head): Promise<void> {
  const message = `checkout: moving from ${from.branch ?? from.oid} to ${to.branch ?? to.oid}`;
  await git.run(
    to.branch === undefined
      ? ['update-ref', '--no-deref', '-m', message, 'HEAD', to.oid!]
      : ['symbolic-ref', '-m', message, 'HEAD', `refs/heads/${to.branch}`],
  );
}

/** The full name of the tag or remote branch `name`, if it is at the commit. `git status` names a detached HEAD so. */
export async function findRefAt(git: Git, name: string | undefined, oid: string): Promise<string | undefined> {
  if (!name || name.startsWith('-') || oid.startsWith(name)) return undefined;
  const args = ['rev-parse', `${name}^{commit}`, '--symbolic-full-name', name, '--'];
  const [commit, ref = ''] = (await git.run(args, { expect: 'any' })).lines;
  return commit === oid && /^refs\/(?!heads\/)/.test(ref) ? ref : undefined;
}
