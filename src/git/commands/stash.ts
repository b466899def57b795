// Makes, reads and drops stashes. They are held by object id.
import type { Head, ListedStash, Stash } from '../../resolve/catalog';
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

export type { Stash };

// Stored in users' repositories: every later release must keep reading it.
const LEFT_ON = /^On .+?: Guided Checkout: changes left on (\S+)$/;

/** The branch, or detached commit, that changes are tied to. */
export function placeOf(head: Head): string {
  return head.branch ?? head.oid ?? '';
}

export function placeLeftOn(stash: Stash): string | undefined {
  return LEFT_ON.exec(stash.message)?.[1];
}

/** Git starts every message so, unless it was stored with `git stash store`. */
const MADE_ON = /^(WIP on|On) (\S+|\(no branch\)): (.*)$/;

function listedStash(line: string): ListedStash {
  const [oid = '', time, parents = '', message = ''] = line.split('\0');
  const stash = { oid, message };
  const [, kind, branch, title = message] = MADE_ON.exec(message) ?? [];
  const place = placeLeftOn(stash) ?? (branch === '(no branch)' ? undefined : branch);
  return {
    stash,
    place,
    isWaiting: placeLeftOn(stash) !== undefined,
    // Without a message of its own, a stash is named after the commit that it was made on.
    title: kind === 'WIP on' ? message : title,
    time: Number(time),
    base: parents.split(' ')[0]!,
  };
}

/** Latest first, each under the name that its branch had then. */
export async function readStashes(git: Git): Promise<ListedStash[]> {
  const format = '--format=%H%x00%ct%x00%P%x00%gs';
  const args = ['log', '-g', '--no-show-signature', '--ignore-missing', format, 'refs/stash', '--'];
  return (await git.run(args)).lines.map(listedStash);
}

export function findStash(oid: string, listed: readonly ListedStash[]): Stash | undefined {
  return listed.find(({ stash }) => stash.oid === oid)?.stash;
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
export async function dropStash(git: Git, stash: Stash, listed: readonly ListedStash[]): Promise<void> {
  const position = listed.findIndex((each) => each.stash.oid === stash.oid);
  if (position < 0) return;
  const output = await git.run(['stash', 'drop', String(position)], { expect: 'any' });
  const [dropped] = /\b[0-9a-f]{40,64}\b/.exec(output.text) ?? [];
  if (dropped === stash.oid) return;
  if (dropped) {
    const message = findStash(dropped, listed)?.message ?? (await readSummaries(git, [dropped]))[0]!.subject;
    await storeStash(git, { oid: dropped, message });
  }
  const now = await readStashes(git);
  if (!dropped && now[position]?.stash.oid === stash.oid) throw new GitError(['stash'], output);
  await dropStash(git, stash, now);
}
