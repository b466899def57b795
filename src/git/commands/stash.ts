// Makes, reads and drops stashes. They are held by object id.
import type { Head } from '../../resolve/catalog';
import type { Git } from '../git';
import { GitError } from '../runner';
import { readSummaries } from './commits';
import { diffTrees } from './diff';
import { type Entry, sameEntry } from './entries';
import { type NewCommit, type PathChange, writeCommits } from './fastImport';
import { objectAt } from './head';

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

/** The branch, or detached commit, that changes are tied to. */
export function placeOf(head: Head): string {
  return head.branch ?? head.oid ?? '';
}

export function placeLeftOn(stash: Stash): string | undefined {
  return LEFT_ON.exec(stash.message)?.[1];
}

/** Latest first. */
export async function readStashes(git: Git): Promise<Stash[]> {
  const args = ['log', '-g', '--no-show-signature', '--ignore-missing', '--format=%H %gs', 'refs/stash', '--'];
  return (await git.run(args)).lines.map((line) => ({
    oid: line.slice(0, line.indexOf(' ')),
    message: line.slice(line.indexOf(' ') + 1),
  }));
}

/**
 * The commits of an ordinary stash, its own last. `git stash push` would overwrite what is saved meanwhile, and fails on
 * files added with `--intent-to-add`.
 */
export function stashCommits(head: Head & { oid: string }, edits: readonly Edit[]): NewCommit[] {
  const name = head.branch ?? '(no branch)';
  const tracked = edits.filter((edit) => edit.base ?? edit.staged);
  const untracked = edits.filter((edit) => !edit.base && !edit.staged && edit.work);
  const others: NewCommit[] = [
    { parents: [head.oid], changes: changesTo('staged', tracked), message: `index on ${name}\n` },
    { parents: [], changes: changesTo('work', untracked), message: `untracked files on ${name}\n` },
  ].slice(0, untracked.length ? 2 : 1);
  const message = `${stashMessage(head)}\n`;
  const stash = { parents: [head.oid, ...others.keys()], changes: changesTo('work', tracked), message };
  return [...others, stash].map((commit) => ({ ...commit, time: Math.floor(Date.now() / 1000) }));
}

export function stashMessage(head: Head): string {
  return `On ${head.branch ?? '(no branch)'}: Guided Checkout: changes left on ${placeOf(head)}`;
}

/** No ref holds it yet, and the work tree is not touched. */
export async function buildStash(git: Git, head: Head & { oid: string }, edits: readonly Edit[]): Promise<Stash> {
  return { oid: (await writeCommits(git, stashCommits(head, edits))).at(-1)!, message: stashMessage(head) };
}

export function changesTo(version: 'staged' | 'work', edits: readonly Edit[]): PathChange[] {
  return edits
    .filter((edit) => !sameEntry(edit.base, edit[version]))
    .map((edit) => ({ path: edit.path, from: edit.base, to: edit[version] }));
}

export async function readStashEdits(git: Git, { oid }: Pick<Stash, 'oid'>): Promise<Edit[]> {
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

/**
 * Git drops only by position, and every worktree shares the list, so a stash made after `listed` was read can go
 * instead. Git says which one went, and a wrong one is stored again at once.
 */
export async function dropStash(git: Git, stash: Stash, listed: readonly Stash[]): Promise<void> {
  const position = listed.findIndex(({ oid }) => oid === stash.oid);
  if (position < 0) return;
  const output = await git.run(['stash', 'drop', String(position)], { expect: 'any' });
  const [dropped] = /\b[0-9a-f]{40,64}\b/.exec(output.text) ?? [];
  if (dropped === stash.oid) return;
  if (dropped) {
    const message =
      listed.find(({ oid }) => oid === dropped)?.message ?? (await readSummaries(git, [dropped]))[0]!.subject;
    await storeStash(git, { oid: dropped, message });
  }
  const now = await readStashes(git);
  if (!dropped && now[position]?.oid === stash.oid) throw new GitError(['stash'], output);
  await dropStash(git, stash, now);
}
