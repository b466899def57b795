// Proves squashes and rebases: a branch is in a commit of a base if git merges it into that commit and nothing is added.
import type { Git } from '../git';
import type { BaseCommit, BaseHistory } from './baseHistory';
import type { Commit } from './history';
import { type LikeCommit, type OwnCommits, findLikeCommits } from './likeCommits';
import { type TrialResult, tryMerges } from './trialMerges';

/** A branch with more commits of its own is only merged if it is an ancestor. */
const MOST_OWN = 250;
/** How many of a branch's earlier commits are merged from, beside its fork. */
const MOST_STEPS_BACK = 20;
/** In how many pieces a branch may have been merged, as a stack is. */
const MOST_PIECES = 3;

export interface Graph {
  /** By id, the commits that no base has. */
  readonly unmerged: ReadonlyMap<string, Commit>;
  readonly history: BaseHistory;
}

export interface Squash {
  readonly branch: OwnCommits;
  readonly commit: BaseCommit;
  /** False where the commit is only like the branch, and this git or this partial clone cannot try the merge. */
  readonly isProved: boolean;
}

interface Attempt extends LikeCommit {
  readonly branch: OwnCommits;
  /** The result of merging the whole branch into the commit. */
  readonly whole: TrialResult;
  /** The results of merging what the branch did since each of its earlier commits, the latest first. */
  readonly steps: readonly TrialResult[];
}

const isMerge = ({ parents }: Commit): boolean => parents.length > 1;

function ownCommitsOf(tip: string, { unmerged, history: { byId } }: Graph): OwnCommits | [] {
  const commits: Commit[] = [];
  const shared: BaseCommit[] = [];
  const reached = new Set([tip]);
  for (const oid of reached) {
    const commit = unmerged.get(oid);
    if (commit && commits.push(commit) > MOST_OWN) return [];
    if (byId.has(oid)) shared.push(byId.get(oid)!);
    for (const parent of commit?.parents ?? []) reached.add(parent);
  }
  const [fork] = shared.sort((a, b) => a.at - b.at);
  // A branch that changes nothing would add nothing to any commit.
  if (!fork || !commits.length || commits[0]!.tree === fork.tree) return [];
  // A merge that changed nothing, as of `develop` into `main`, counts as its parent, which the other base has too.
  const twin = fork.parents.map((oid) => byId.get(oid)).find((parent) => parent?.tree === fork.tree);
  return { commits, fork: twin ?? fork };
}

/** The branch's last commit that is no merge, and its earlier ones back to a merge. */
function lastRun({ commits }: OwnCommits): Commit[] {
  const run = commits.slice(commits.findIndex((commit) => !isMerge(commit))).slice(0, 1 + MOST_STEPS_BACK);
  return run.slice(0, run.findIndex(isMerge) + 1 || undefined);
}

async function attempt(
  git: Git,
  branches: OwnCommits[],
  history: BaseHistory,
  signal?: AbortSignal,
): Promise<Attempt[]> {
  const alike = await findLikeCommits(git, branches, history, signal);
  const pairs = branches.flatMap((branch, at) => alike[at]!.map((like) => ({ ...like, branch })));
  const wholes = await tryMerges(
    git,
    pairs.map(({ branch, commit }) => ({ from: branch.fork.tree, to: branch.commits[0]!.tree, into: commit.tree })),
    signal,
  );
  const steps = pairs.map(({ branch, commit, isClose }, at) => {
    const [last, ...earlier] = lastRun(branch);
    const isPromising = wholes[at] === 'addsNothing' || (wholes[at] === 'conflicts' && isClose);
    return isPromising ? earlier.map(({ tree }) => ({ from: tree, to: last!.tree, into: commit.tree })) : [];
  });
  const results = await tryMerges(git, steps.flat(), signal);
  return pairs.map((pair, at) => ({ ...pair, whole: wholes[at]!, steps: results.splice(0, steps[at]!.length) }));
}

/** A line that was taken back after the squash is in neither the fork nor the tip, so only a step shows it. */
function tookBack({ whole, steps }: Attempt): boolean {
  return whole === 'addsNothing' && steps.includes('adds');
}

/** Where the tip is a merge, the steps end before it, and meet the conflicts that it resolved. */
function isWhollyIn({ branch, whole, steps }: Attempt): boolean {
  const allowed: TrialResult[] = isMerge(branch.commits[0]!) ? ['addsNothing', 'conflicts'] : ['addsNothing'];
  return whole === 'addsNothing' && steps.every((step) => allowed.includes(step));
}

/** The commit of the branch since which all is in the attempt's commit. In a stack, that is the lower branch's tip. */
function footOf({ branch, whole, steps }: Attempt): Commit | undefined {
  const count = [...steps, 'end'].findIndex((step) => step !== 'addsNothing');
  return whole === 'conflicts' && count > 0 && !isMerge(branch.commits[0]!) ? lastRun(branch)[count] : undefined;
}

/** The commits that hold each tip's work, the proved ones first. One tip may have several. */
export async function findSquashes(
  git: Git,
  tips: readonly string[],
  graph: Graph,
  signal?: AbortSignal,
  pieces = MOST_PIECES,
): Promise<Squash[]> {
  const branches = [...new Set(tips)].flatMap((tip) => ownCommitsOf(tip, graph));
  if (!branches.length || !pieces) return [];
  const all = await attempt(git, branches, graph.history, signal);
  const refuted = new Set(all.filter(tookBack).map(({ branch }) => branch));
  const attempts = all.filter(({ branch }) => !refuted.has(branch));
  const whollyIn = attempts.filter(isWhollyIn);

  const settled = new Set(whollyIn.map(({ branch }) => branch));
  const upper = attempts.filter((each) => !settled.has(each.branch) && footOf(each));
  const feet = upper.map((each) => footOf(each)!.oid);
  const lower = (await findSquashes(git, feet, graph, signal, pieces - 1)).filter(({ isProved }) => isProved);
  const inPieces = upper.filter(({ commit }, at) =>
    lower.some((foot) => foot.branch.commits[0]!.oid === feet[at] && foot.commit.at > commit.at),
  );
  const untried = attempts.filter(({ isClose, whole, steps }) => isClose && [whole, ...steps].includes('unknown'));
  return [
    ...[...whollyIn, ...inPieces].map(({ branch, commit }) => ({ branch, commit, isProved: true })),
    ...untried.map(({ branch, commit }) => ({ branch, commit, isProved: false })),
  ];
}
