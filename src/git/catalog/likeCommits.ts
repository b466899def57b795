// Picks the commits of the base branches that look most like a branch's squash or the end of its rebase. It proves nothing.
import type { Git } from '../git';
import { inTurns } from '../turns';
import { type BaseCommit, type BaseHistory, descendsFrom } from './baseHistory';
import { type Commit, readFiles, readLines } from './history';

/** The commits whose files are read: the newest, and a share of the rest for each branch. */
const NEWEST = 1000;
const WITH_FILES = 5000;
/** How many commits have their lines read, shared out among the branches. One that changes very many files is skipped. */
const WITH_LINES = 1000;
const LEAST_SHARE = 25;
const MOST_FILES_WITH_LINES = 100;
/** The commits that are picked for each of a branch's two diffs, and the bases' tips that are added. */
const MOST_ALIKE = 2;
const MOST_TIPS = 3;
export const DAY = 86_400;

/** What a branch has beyond the bases. */
export interface OwnCommits {
  /** Its tip first. */
  readonly commits: readonly Commit[];
  /** The newest commit that it shares with a base. */
  readonly fork: BaseCommit;
}

export interface LikeCommit {
  readonly commit: BaseCommit;
  /** It has half of the lines that the branch or its last commit changes; where there are none to read, of the files. */
  readonly isClose: boolean;
}

/** Forges add the pull request's number, as in "Fix rounding (#12)". */
const titleOf = ({ subject }: Commit): string => subject.replace(/ \([#!]\d+\)$/, '');
/** A key that a commit shares with its rebased copy. */
const originOf = ({ authorTime, author }: Commit): string => `${authorTime} ${author}`;
const diffOf = ({ oid, parents }: Commit): string => [oid, ...parents.slice(0, 1)].join(' ');

/** The whole branch, which a squash contains, and its last commit, which the end of a rebase or of a stack contains. */
function diffsOf({ commits, fork }: OwnCommits): string[] {
  const last = commits.find(({ parents }) => parents.length < 2) ?? commits[0]!;
  return [...new Set([`${commits[0]!.oid} ${fork.oid}`, diffOf(last)])];
}

/** The newest commits, those with a branch's subject, and those made soon after a tip, by anyone and by its author. */
async function chooseToRead(branches: readonly OwnCommits[], { commits }: BaseHistory): Promise<BaseCommit[]> {
  const share = Math.max(LEAST_SHARE, WITH_FILES / branches.length);
  const titles = new Set(branches.flatMap((branch) => branch.commits.map(titleOf)));
  const chosen = new Set<BaseCommit>();
  await inTurns(Math.max(...branches.map(({ fork }) => fork.at)), (at) => {
    const commit = commits[at]!;
    if (at < NEWEST || (chosen.size < NEWEST + WITH_FILES && titles.has(titleOf(commit)))) chosen.add(commit);
  });
  await inTurns(branches.length, (number) => {
    const { commits: own, fork } = branches[number]!;
    let [byAnyone, byAuthor] = [0, 0];
    for (let at = fork.at - 1; at >= 0 && byAuthor < share; at--) {
      const { time, author } = commits[at]!;
      if (time < own[0]!.time - DAY) continue;
      if (author === own[0]!.author) byAuthor++;
      if (author === own[0]!.author || byAnyone++ < share) chosen.add(commits[at]!);
    }
  });
  return [...chosen].filter(({ parents }) => parents.length === 1);
}

/** For each branch, by diff: the commits on top of its fork that share most files, subjects and origins with it, the soonest first. */
async function rankByFiles(
  branches: readonly OwnCommits[],
  history: BaseHistory,
  read: readonly BaseCommit[],
  keysOf: (diff: string, commits: readonly Commit[]) => Iterable<string>,
): Promise<Map<string, BaseCommit[]>[]> {
  const index = new Map<string, BaseCommit[]>();
  await inTurns(read.length, (at) => {
    const commit = read[at]!;
    for (const key of keysOf(diffOf(commit), [commit])) if (!index.get(key)?.push(commit)) index.set(key, [commit]);
  });
  const share = Math.max(LEAST_SHARE, WITH_LINES / branches.length);
  const ranked: Map<string, BaseCommit[]>[] = [];
  await inTurns(branches.length, (at) => {
    const branch = branches[at]!;
    const isOnTop = descendsFrom(branch.fork, history);
    // A commit from before the tip is hardly its squash. If it copies one of the branch's, it may show a line that was taken back.
    const titles = branch.commits.map(titleOf);
    const isEarly = (commit: Commit): number =>
      Number(commit.time < branch.commits[0]!.time && !titles.includes(titleOf(commit)));
    const rank = (diff: string): BaseCommit[] => {
      const shared = new Map<BaseCommit, number>();
      for (const key of keysOf(diff, branch.commits))
        for (const commit of index.get(key)?.filter(isOnTop) ?? []) shared.set(commit, 1 + (shared.get(commit) ?? 0));
      return [...shared.keys()]
        .sort((a, b) => shared.get(b)! - shared.get(a)! || isEarly(a) - isEarly(b) || b.at - a.at)
        .slice(0, share);
    };
    ranked.push(new Map(diffsOf(branch).map((diff) => [diff, rank(diff)])));
  });
  return ranked;
}

/** The part of `ours` that `theirs` has too. Undefined if either was not read, or `ours` is empty. */
function partIn(ours?: ReadonlySet<string>, theirs?: ReadonlySet<string>): number | undefined {
  return ours?.size && theirs ? [...ours].filter((each) => theirs.has(each)).length / ours.size : undefined;
}

/** For each branch, a few commits that were made on top of its fork. */
export async function findLikeCommits(
  git: Git,
  branches: readonly OwnCommits[],
  history: BaseHistory,
  signal?: AbortSignal,
): Promise<LikeCommit[][]> {
  const read = await chooseToRead(branches, history);
  const files = await readFiles(git, [...branches.flatMap(diffsOf), ...read.map(diffOf)], signal);
  const keysOf = (diff: string, commits: readonly Commit[]): Set<string> =>
    new Set([...(files.get(diff) ?? []), ...commits.map(titleOf), ...commits.map(originOf)]);
  const ranked = await rankByFiles(branches, history, read, keysOf);
  const wanted = ranked.flatMap((byDiff) =>
    [...byDiff].flatMap(([diff, commits]) => (commits.length ? [diff, ...commits.map(diffOf)] : [])),
  );
  // `readFiles` gives three keys for each changed file.
  const isSmall = (diff: string): boolean => (files.get(diff)?.size ?? 0) <= 3 * MOST_FILES_WITH_LINES;
  const lines = await readLines(git, [...new Set(wanted)].filter(isSmall), signal);

  const partOf = (diff: string, commit: Commit): number =>
    partIn(lines.get(diff), lines.get(diffOf(commit))) ?? partIn(files.get(diff), files.get(diffOf(commit))) ?? 0;
  const found: LikeCommit[][] = [];
  await inTurns(branches.length, (at) => {
    const { fork } = branches[at]!;
    const alike = [...ranked[at]!].flatMap(([diff, commits]) =>
      commits
        .map((commit) => ({ commit, part: partOf(diff, commit) }))
        .filter(({ part }) => part > 0)
        .sort((a, b) => b.part - a.part)
        .slice(0, MOST_ALIKE),
    );
    const close = new Set(alike.filter(({ part }) => part >= 0.5).map(({ commit }) => commit));
    // A base's tip stands in for the commits that were not read or not picked.
    const tips = close.size ? [] : history.tips.filter(descendsFrom(fork, history)).slice(0, MOST_TIPS);
    const picked = new Set([...alike.map(({ commit }) => commit), ...tips]);
    found.push([...picked].map((commit) => ({ commit, isClose: close.has(commit) })));
  });
  return found;
}
