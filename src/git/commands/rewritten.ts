// Tells a branch whose upstream was force-pushed from one that has commits of the user's own.
import type { Git } from '../git';
import { joinLines } from '../records';
import { commitAt } from './head';
import { readReflog } from './reflog';

async function countBeyond(git: Git, tip: string, others: readonly string[]): Promise<number> {
  const input = joinLines([tip, ...others.map((oid) => `^${oid}`)]);
  return Number((await git.run(['rev-list', '--count', '--ignore-missing', '--stdin', '--'], { input })).text);
}

/**
 * Whether `tip` has commits that the remote-tracking ref `upstream` lacks, all of which were once fetched into it. A
 * commit that was pushed from here is in that ref's reflog too, but is the user's own.
 */
export async function isRewritten(git: Git, tip: string, upstream: string): Promise<boolean> {
  const entries = upstream.startsWith('refs/remotes/') ? await readReflog(git, [upstream]) : [];
  if (!entries.length) return false;
  // A clone logs nothing, so its first value is only known as what the oldest entry replaced. An early date gives that.
  const first = await commitAt(git, `${upstream}@{1980-01-01}`).catch(() => undefined);
  const pushed = entries.filter(({ message }) => message === 'update by push').map(({ oid }) => oid);
  const [ahead, neverThere, notPushed] = await Promise.all([
    countBeyond(git, tip, [upstream]),
    countBeyond(git, tip, [...entries.map(({ oid }) => oid), ...(first ? [first] : [])]),
    countBeyond(git, tip, [upstream, ...pushed]),
  ]);
  return ahead > 0 && neverThere === 0 && notPushed === ahead;
}
