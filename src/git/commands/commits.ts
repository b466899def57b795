// Questions about commits and history.
import type { Git } from '../git';
import { encodeName } from '../records';
import { readObjects } from './objects';

export interface CommitSummary {
  readonly oid: string;
  /** Seconds since 1970. */
  readonly time: number;
  readonly subject: string;
}

export interface Distance {
  readonly ahead: number;
  readonly behind: number;
}

/** Commits that no ref reaches. */
interface Unreached {
  readonly count: number;
  /** Where they join the history that is kept. */
  readonly bases: readonly string[];
}

export async function readSummaries(git: Git, revs: readonly string[]): Promise<(CommitSummary | undefined)[]> {
  const objects = await readObjects(
    git,
    revs.map((rev) => `${rev}^{commit}`),
  );
  return objects.map((object) => {
    const [, time, subject = ''] =
      /^committer .* (\d+) \S+\n(?:.+\n)*\n*(.*)/m.exec(object?.content.toString() ?? '') ?? [];
    return object && { oid: object.oid, time: Number(time ?? 0), subject };
  });
}

export async function readDistance(git: Git, from: string, to: string): Promise<Distance> {
  const [ahead = 0, behind = 0] = (await git.run(['rev-list', '--left-right', '--count', `${from}...${to}`, '--'])).text
    .split('\t')
    .map(Number);
  return { ahead, behind };
}

/** The commits of `tips` that only `dropped` refs, a stash or a reflog hold, given that `kept` commits stay reachable. */
export async function findUnreached(
  git: Git,
  tips: readonly string[],
  kept: readonly string[],
  dropped: readonly string[] = [],
): Promise<Unreached> {
  const excluded = ['refs/stash', 'refs/bisect/*', ...dropped].map((ref) => `--exclude=${ref}`);
  const { lines } = await git.run([
    'rev-list',
    '--boundary',
    '--ignore-missing',
    ...tips,
    '--not',
    ...kept,
    ...excluded,
    '--glob=refs/*',
    '--',
  ]);
  const bases = lines.filter((line) => line.startsWith('-')).map((line) => line.slice(1));
  return { count: lines.length - bases.length, bases };
}

/** Whether the commits and all of their history are there. */
export async function isWhole(git: Git, ...oids: readonly string[]): Promise<boolean> {
  return (
    (await git.run(['rev-list', '--count', ...oids, '--not', '--glob=refs/*', '--'], { expect: 'any' })).code === 0
  );
}

/** A branch or tag at the commit, else its short hash. */
export async function nameCommit(git: Git, oid: string): Promise<string> {
  const args = [
    'for-each-ref',
    '--count=1',
    '--format=%(refname:lstrip=2)',
    `--points-at=${oid}`,
    'refs/heads',
    'refs/remotes',
    'refs/tags',
  ];
  return (await git.run(args, { expect: 'any' })).text || oid.slice(0, 7);
}

/** The latest commits on HEAD that changed the paths. None on an unborn branch. */
export async function readHistory(git: Git, pathspecs: readonly string[], most: number): Promise<string[]> {
  const input = encodeName(['--', ...pathspecs.filter((each) => !each.includes('\n')), ''].join('\n'));
  return (await git.run(['rev-list', '--ignore-missing', `--max-count=${most}`, 'HEAD', '--stdin'], { input })).lines;
}
