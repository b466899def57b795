// The stashes that Leave made, and the branch that each waits on today.
import type { Git } from '../git';
import { readSummaries } from './commits';
import { type Stash, placeLeftOn, readStashes } from './stash';

export interface Waiting {
  readonly stash: Stash;
  /** A branch, which may have been deleted since, or a detached HEAD's commit. */
  readonly place: string;
  /** When it was left, in seconds since 1970. */
  readonly time: number;
}

const RENAME = /^(.+)@\{(\d+)\} Branch: renamed refs\/heads\/(\S+) to /;

/** A branch takes its reflog along when it is renamed, so that names every name it has had. Oldest first. */
async function readRenames(git: Git): Promise<{ branch: string; from: string; time: number }[]> {
  const args = ['log', '-g', '--no-show-signature', '--branches', '--date=unix', '--format=%gD %gs'];
  const { lines } = await git.run([...args, '--fixed-strings', '--grep-reflog=Branch: renamed ', '--'], {
    expect: 'any',
  });
  return lines
    .flatMap((line) => {
      const [, ref, time, from = ''] = RENAME.exec(line) ?? [];
      return ref ? [{ branch: ref.replace(/^refs\/heads\//, ''), from, time: Number(time) }] : [];
    })
    .sort((a, b) => a.time - b.time);
}

/** Latest first. */
export async function readWaiting(git: Git): Promise<Waiting[]> {
  const left = (await readStashes(git)).filter(placeLeftOn);
  if (!left.length) return [];
  const [summaries, renames] = await Promise.all([
    readSummaries(
      git,
      left.map(({ oid }) => oid),
    ),
    readRenames(git),
  ]);
  return left.map((stash, at) => {
    const [name, time] = [placeLeftOn(stash)!, summaries[at]?.time ?? 0];
    return {
      stash,
      time,
      place: renames.find((rename) => rename.from === name && rename.time >= time)?.branch ?? name,
    };
  });
}
