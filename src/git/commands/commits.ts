// Questions about commits and history.
import type { Git } from '../git';
import { encodeName, joinLines } from '../records';
import { readObjects } from './objects';

interface CommitSummary {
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

const MOST_ARGUMENTS = 100;

async function listTipsExcept(git: Git, dropped: ReadonlySet<string>): Promise<string[]> {
  const { lines } = await git.run(['for-each-ref', '--format=%(objectname) %(refname)']);
  const refs = lines.map((line) => line.split(' ') as [string, string]);
  return refs.filter(([, ref]) => !dropped.has(ref) && !ref.startsWith('refs/bisect/')).map(([oid]) => oid);
}

/** The commits of `tips` that only `dropped` refs, a stash or a reflog hold, given that `kept` commits stay reachable. */
export async function findUnreached(
  git: Git,
  tips: readonly string[],
  kept: readonly string[],
  dropped: readonly string[] = [],
): Promise<Unreached> {
  const excluded = ['refs/stash', 'refs/bisect/*'].map((ref) => `--exclude=${ref}`);
  // Many names would not fit on Windows' command line, so the refs that stay are listed instead.
  const isMany = dropped.length > MOST_ARGUMENTS;
  const refs = isMany ? [] : [...excluded, ...dropped.map((ref) => `--exclude=${ref}`), '--glob=refs/*'];
  const staying = [...kept, ...(isMany ? await listTipsExcept(git, new Set([...dropped, 'refs/stash'])) : [])];
  const input = joinLines([...tips, ...staying.map((oid) => `^${oid}`)]);
  const { lines } = await git.run(['rev-list', '--boundary', '--ignore-missing', '--stdin', '--not', ...refs, '--'], {
    input,
  });
  const bases = lines.filter((line) => line.startsWith('-')).map((line) => line.slice(1));
  return { count: lines.length - bases.length, bases };
}

/** Whether the commits and all of their history are there. */
export async function isWhole(git: Git, ...oids: readonly string[]): Promise<boolean> {
  const args = ['rev-list', '--count', '--stdin', '--not', '--glob=refs/*', '--'];
  return (await git.run(args, { input: joinLines(oids), expect: 'any' })).code === 0;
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
