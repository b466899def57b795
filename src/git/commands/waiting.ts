// Ties waiting changes to their branch, through its reflog.
import type { ListedStash } from '../../resolve/catalog';
import type { Git } from '../git';
import { readReflog } from './reflog';

/** A branch takes its reflog along when it is renamed, so that names every name it has had. Oldest first. */
async function readRenames(git: Git): Promise<{ branch: string; from?: string; time: number }[]> {
  const entries = await readReflog(git, [
    '--branches',
    '--date=unix',
    '--fixed-strings',
    '--grep-reflog=Branch: renamed ',
  ]);
  return entries
    .map(({ name, at, message }) => ({ branch: name, from: /refs\/heads\/(\S+) to /.exec(message)?.[1], time: at }))
    .sort((a, b) => a.time - b.time);
}

/** The stashes, with waiting changes under the name that their branch has today. */
export async function followRenames(git: Git, stashes: readonly ListedStash[]): Promise<readonly ListedStash[]> {
  const renames = stashes.some(({ isWaiting }) => isWaiting) ? await readRenames(git) : [];
  return stashes.map((listed) => {
    const rename = renames.find(({ from, time }) => listed.isWaiting && from === listed.place && time >= listed.time);
    return rename ? { ...listed, place: rename.branch } : listed;
  });
}

export function waitingPlaces(stashes: readonly ListedStash[]): Set<string> {
  return new Set(stashes.flatMap(({ isWaiting, place }) => (isWaiting ? place! : [])));
}

export function waitingOn(place: string, stashes: readonly ListedStash[]): ListedStash[] {
  return stashes.filter((listed) => listed.isWaiting && listed.place === place);
}

/** A new branch may have the old one's name, but its reflog does not show it at that commit at that time. */
export async function wasLeftOnThisBranch(git: Git, { place, base, time }: ListedStash): Promise<boolean> {
  if (place === base) return true;
  return (await readReflog(git, ['--date=unix', `refs/heads/${place}`])).some(
    ({ oid, at }) => oid === base && at <= time,
  );
}
