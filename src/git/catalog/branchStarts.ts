// Reads from the local branches' reflogs whether commits were made on each, or it only has those of the branch that it was started from.
import { readReflog } from '../commands/reflog';
import type { Git } from '../git';

export interface BranchStarts {
  /** Full names of the branches that were committed to since they were created or reset. */
  readonly committedTo: ReadonlySet<string>;
  /** The tips of those branches. */
  readonly committedTips: ReadonlySet<string>;
  /** Full names of the branches that were started from another branch, and have at most been merged into or rebased. */
  readonly onlyStarted: ReadonlySet<string>;
}

/** `topic` from `origin/topic` is a copy of that branch, and a hash, `FETCH_HEAD` or `origin #7` names no other branch either. */
function isOtherBranch(start: string, name: string): boolean {
  return !start.endsWith(`/${name}`) && !/^[0-9a-f]{7,64}$|^FETCH_HEAD$| /.test(start);
}

export async function readBranchStarts(git: Git, signal?: AbortSignal): Promise<BranchStarts> {
  const starts = { committedTo: new Set<string>(), committedTips: new Set<string>(), onlyStarted: new Set<string>() };
  const tips = new Map<string, string>();
  const settled = new Set<string>();
  // Each branch's entries come newest first, and the first commit, creation, reset or fast-forward among them settles it.
  for (const { name, oid, message: entry } of await readReflog(git, ['--branches'], signal)) {
    if (settled.has(name)) continue;
    if (!tips.has(name)) tips.set(name, oid);
    const start = /^branch: (?:Created from|Reset to) (.*)/.exec(entry)?.[1];
    const isCommit = /^(?:commit|cherry-pick|revert|am)\b/.test(entry);
    if (isCommit) {
      starts.committedTo.add(`refs/heads/${name}`);
      starts.committedTips.add(tips.get(name)!);
    }
    if (start && isOtherBranch(start, name)) starts.onlyStarted.add(`refs/heads/${name}`);
    if (isCommit || start || /^reset:|: fast-forward/i.test(entry)) settled.add(name);
  }
  return starts;
}
