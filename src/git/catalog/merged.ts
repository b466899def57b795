// Finds the branches that are merged into the default branch, also by a squash or a rebase. It takes a handful of
// processes, and where its bounds hide a merge it says "not merged".
import { diffTrees } from '../commands/diff';
import { literal } from '../commands/entries';
import type { Git } from '../git';
import { hasRawBytes } from '../records';
import { inTurns } from '../turns';
import { type Commit, type Files, listCommits, readFiles, readPatches } from './history';

const MOST_LISTED = 100_000;
/** A branch with more commits of its own is only merged if it is an ancestor. */
const MOST_OWN = 250;
/** The commits of the default branch that are compared: its newest, and a share of the rest for each branch. */
const NEWEST = 1000;
const SHARED_OUT = 5000;
const LEAST_SHARE = 25;
/** Files that are looked up in the default branch, those of the smallest branches first. */
const MOST_LOOKED_UP = 3000;
const MOST_PATCHES = 2000;
/** A squash may hold a few more files than the branch, such as a changelog. */
const MOST_EXTRA_FILES = 20;
const DAY = 86_400;

interface Branch {
  readonly tip: string;
  /** Newest first. */
  readonly own: readonly Commit[];
  /** The position, in the default branch's list, of the newest commit that both have. */
  readonly fork: number;
}

/** A branch as a whole, or one of its commits. */
interface Diff {
  readonly revs: string;
  readonly files: Files;
}

interface Compared extends Branch {
  readonly whole: Diff;
  readonly commits: readonly Diff[];
  /** Whether every file that a commit touched is still changed. If not, the last commit may have taken something back. */
  readonly keepsAll: boolean;
}

function describeBranch(
  tip: string,
  commits: ReadonlyMap<string, Commit>,
  positions: ReadonlyMap<string, number>,
): Branch | [] {
  const own: Commit[] = [];
  let fork = Infinity;
  const reached = new Set([tip]);
  for (const oid of reached) {
    const commit = commits.get(oid);
    if (!commit) fork = Math.min(fork, positions.get(oid) ?? Infinity);
    else if (own.push(commit) > MOST_OWN) return [];
    for (const parent of commit?.parents ?? []) reached.add(parent);
  }
  return fork === Infinity ? [] : { tip, own, fork };
}

async function readOwnChanges(
  git: Git,
  branches: readonly Branch[],
  history: readonly Commit[],
  signal?: AbortSignal,
): Promise<Compared[]> {
  // Git remembers the parent that it was given for the tip, so each commit is given its own again.
  const revsOf = ({ tip, own, fork }: Branch): string[] => [
    `${tip} ${history[fork]!.oid}`,
    ...own.map(({ oid, parents }) => [oid, ...parents].join(' ')),
  ];
  const all = [...new Set(branches.flatMap(revsOf))];
  const files = new Map((await readFiles(git, all, signal)).map((each, at) => [all[at]!, each]));
  return branches.flatMap((branch) => {
    const [whole, ...commits] = revsOf(branch).map((revs) => ({
      revs,
      files: files.get(revs) ?? new Map<string, string>(),
    }));
    const keepsAll = commits.every((commit) => [...commit.files.keys()].every((path) => whole!.files.has(path)));
    return whole!.files.size ? { ...branch, whole: whole!, commits, keepsAll } : [];
  });
}

/** The branches whose files the default branch has exactly, so that merging them would add nothing. */
async function filterContained(git: Git, branches: readonly Compared[], base: string): Promise<Compared[]> {
  let room = MOST_LOOKED_UP;
  const checked = branches
    .filter(({ whole, keepsAll }) => keepsAll && ![...whole.files.keys()].some(hasRawBytes))
    .sort((a, b) => a.whole.files.size - b.whole.files.size)
    .filter(({ whole }) => (room -= whole.files.size) >= 0);
  const paths = new Set(checked.flatMap(({ whole }) => [...whole.files.keys()]));
  const tree = paths.size ? await diffTrees(git, undefined, base, [...paths].map(literal)) : undefined;
  const isSame = ([path, entry]: [string, string]): boolean => {
    const theirs = tree?.get(path)?.to;
    return theirs ? entry === `${theirs.mode} ${theirs.oid}` : entry.startsWith('000000');
  };
  return checked.filter(({ whole }) => [...whole.files].every(isSame));
}

/** Positions of the commits that may be a squash or rebase: those with a branch's subject, or made soon after its tip. */
async function chooseSuspects(branches: readonly Branch[], history: readonly Commit[]): Promise<number[]> {
  const share = Math.max(LEAST_SHARE, SHARED_OUT / branches.length);
  const subjects = new Set(branches.flatMap(({ own }) => own.map(({ subject }) => subject)));
  const last = Math.max(...branches.map(({ fork }) => fork));
  const chosen = new Set<number>();
  await inTurns(last, (at) => {
    const isNamed =
      subjects.has(history[at]!.subject.replace(/ \([#!]\d+\)$/, '')) && chosen.size < NEWEST + SHARED_OUT;
    if (at < NEWEST || isNamed) chosen.add(at);
  });
  await inTurns(branches.length, (number) => {
    const { own, fork } = branches[number]!;
    let [byAnyone, byAuthor] = [0, 0];
    for (let at = fork - 1; at >= 0 && byAuthor < share; at--) {
      const { time, author } = history[at]!;
      if (time < own[0]!.time - DAY) continue;
      if (author === own[0]!.author) byAuthor++;
      if (author === own[0]!.author || byAnyone++ < share) chosen.add(at);
    }
  });
  return [...chosen].filter((at) => history[at]!.parents.length === 1);
}

/** The branches whose whole diff is one commit's there, or each of whose commits is. */
async function filterReplayed(
  git: Git,
  branches: readonly Compared[],
  history: readonly Commit[],
  signal?: AbortSignal,
): Promise<Compared[]> {
  const suspects = await chooseSuspects(branches, history);
  const changed = await readFiles(
    git,
    suspects.map((at) => history[at]!.oid),
    signal,
  );
  const byPath = new Map<string, (Diff & { at: number })[]>();
  await inTurns(changed.length, (number) => {
    const commit = { at: suspects[number]!, revs: history[suspects[number]!]!.oid, files: changed[number]! };
    for (const path of commit.files.keys()) if (!byPath.get(path)?.push(commit)) byPath.set(path, [commit]);
  });
  const likeIt = ({ files }: Diff, { fork, keepsAll }: Compared): Diff[] => {
    const paths = [...files.keys()];
    const most = files.size + (keepsAll ? MOST_EXTRA_FILES : 0);
    return (byPath.get(paths[0] ?? '') ?? []).filter(
      (other) => other.at < fork && other.files.size <= most && paths.every((path) => other.files.has(path)),
    );
  };
  const pairs = new Map<Diff, Diff[]>();
  await inTurns(branches.length, (number) => {
    const branch = branches[number]!;
    for (const diff of [branch.whole, ...branch.commits]) pairs.set(diff, likeIt(diff, branch));
  });

  const isMergedBy =
    (isIn: (diff: Diff, other: Diff) => boolean) =>
    ({ whole, commits }: Compared): boolean => {
      const used = new Set<Diff>();
      const takesOne = (diff: Diff): boolean =>
        pairs.get(diff)!.some((other) => !used.has(other) && isIn(diff, other) && used.add(other));
      return takesOne(whole) || commits.every(takesOne);
    };
  // The same resulting files settle it without a blob, which a partial clone may lack.
  const hasSameFiles = (diff: Diff, other: Diff): boolean =>
    [...diff.files].every(([path, entry]) => other.files.get(path) === entry);
  const settled = new Set(branches.filter(isMergedBy(hasSameFiles)));
  const open = branches.filter((branch) => !settled.has(branch));
  const wanted = open
    .flatMap(({ whole, commits }) => [whole, ...(commits.every((diff) => pairs.get(diff)!.length) ? commits : [])])
    .map((diff) => [diff, ...pairs.get(diff)!].map(({ revs }) => revs))
    .filter(({ length }) => length > 1)
    .sort((a, b) => a.length - b.length);
  const revs = [...new Set(wanted.flat())].slice(0, MOST_PATCHES);
  const patches = new Map((await readPatches(git, revs, signal)).map((each, at) => [revs[at]!, each]));
  const hasSamePatch = (diff: Diff, other: Diff): boolean => {
    const [own, theirs] = [patches.get(diff.revs), patches.get(other.revs)];
    return hasSameFiles(diff, other) || (Boolean(own?.size) && [...own!].every((hash) => theirs?.has(hash)));
  };
  return [...settled, ...open.filter(isMergedBy(hasSamePatch))];
}

/** Yields the tips that are merged into the commit `base`, those that are quick to tell first. */
export async function* findMerged(
  git: Git,
  tips: readonly string[],
  base: string,
  signal?: AbortSignal,
): AsyncGenerator<string[]> {
  const most = `--max-count=${MOST_LISTED}`;
  const listed = await listCommits(git, [...tips, `^${base}`], ['--boundary', most], signal);
  const commits = new Map(listed.filter(({ isBoundary }) => !isBoundary).map((commit) => [commit.oid, commit]));
  if (commits.size >= MOST_LISTED) return;
  yield tips.filter((tip) => !commits.has(tip));

  const oldest = listed.reduce((time, commit) => (commit.isBoundary ? Math.min(time, commit.time) : time), Infinity);
  if (oldest === Infinity) return;
  const history = await listCommits(git, [base], [most, `--max-age=${Math.max(0, oldest - DAY)}`], signal);
  const positions = new Map<string, number>();
  await inTurns(history.length, (at) => positions.set(history[at]!.oid, at));
  const branches = tips.filter((tip) => commits.has(tip)).flatMap((tip) => describeBranch(tip, commits, positions));
  const compared = await readOwnChanges(
    git,
    branches.filter(({ fork }) => fork > 0),
    history,
    signal,
  );
  const contained = new Set(await filterContained(git, compared, base));
  yield [...contained].map(({ tip }) => tip);

  const rest = compared.filter((branch) => !contained.has(branch));
  if (rest.length) yield (await filterReplayed(git, rest, history, signal)).map(({ tip }) => tip);
}
