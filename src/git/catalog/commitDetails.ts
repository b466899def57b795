// What rows show that the catalog does not hold: commits that are no tips, distances, and what is merged.
import { Mutex } from 'async-mutex';
import type { Tip } from '../../resolve/search/refList';
import { parseTrack } from '../commands/branches';
import type { Distance } from '../commands/commits';
import type { Git } from '../git';
import { type BranchToCheck, findMerged } from './merged';
import { readTips } from './tips';

const MOST_REMEMBERED = 20_000;
/** The refs' names must fit on Windows' command line. */
const REFS_PER_PROCESS = 100;

/** A ref at a commit, and the commit it is compared with. */
export interface Comparison {
  readonly ref: string;
  readonly oid: string;
  readonly other: string;
}

/** A branch, and the tips of the base branches. */
export interface MergeCheck extends BranchToCheck {
  readonly bases: readonly string[];
}

export interface WantedDetails {
  readonly commits: readonly string[];
  /** Local branches beside their upstreams. */
  readonly distances: readonly Comparison[];
  readonly merges: readonly MergeCheck[];
}

const keyOf = ({ oid, other }: Omit<Comparison, 'ref'>): string => `${oid} ${other}`;
const mergeKeyOf = (check: MergeCheck): string => JSON.stringify(check);

function inParts<T>(items: readonly T[]): T[][] {
  return Array.from({ length: Math.ceil(items.length / REFS_PER_PROCESS) }, (_, at) =>
    items.slice(at * REFS_PER_PROCESS, (at + 1) * REFS_PER_PROCESS),
  );
}

/** Read only for rows that are shown, and kept by object id, so that no answer goes stale. */
export class CommitDetails {
  private readonly commits = new Map<string, Tip | undefined>();
  private readonly distances = new Map<string, Distance | undefined>();
  private readonly merges = new Map<string, boolean>();
  private readonly turns = new Mutex();
  private readonly mergeTurns = new Mutex();

  constructor(private readonly git: Git) {}

  commit(rev: string): Tip | undefined {
    return this.commits.get(rev);
  }

  distance(comparison: Comparison): Distance | undefined {
    return this.distances.get(keyOf(comparison));
  }

  isMerged(check: MergeCheck): boolean {
    return this.merges.get(mergeKeyOf(check)) ?? false;
  }

  /** Loads take turns, so that callers who want the same share one process. */
  async load({ commits, distances, merges }: WantedDetails, signal?: AbortSignal): Promise<void> {
    await this.turns.runExclusive(async () => {
      signal?.throwIfAborted();
      for (const known of [this.commits, this.distances]) if (known.size > MOST_REMEMBERED) known.clear();
      const unread = commits.filter((oid) => !this.commits.has(oid));
      const tips = await readTips(this.git, unread);
      for (const oid of unread) this.commits.set(oid, tips.get(oid));
      for (const part of inParts(distances.filter((each) => !this.distances.has(keyOf(each)))))
        await this.readDistances(part, signal);
    });
    if (merges.length) await this.loadMerges(merges, signal);
  }

  /** All checks must have the same bases. `onFound` is called whenever more are known to be merged. */
  async loadMerges(checks: readonly MergeCheck[], signal?: AbortSignal, onFound?: () => void): Promise<void> {
    await this.mergeTurns.runExclusive(async () => {
      if (this.merges.size > MOST_REMEMBERED) this.merges.clear();
      const unread = checks.filter((check) => !this.merges.has(mergeKeyOf(check)));
      for await (const merges of findMerged(this.git, unread, unread[0]?.bases ?? [], signal)) {
        const found = unread.filter((check) => merges.get(check.ref)?.kind === 'merged' && !this.isMerged(check));
        for (const check of found) this.merges.set(mergeKeyOf(check), true);
        if (found.length) onFound?.();
      }
      for (const check of unread) this.merges.set(mergeKeyOf(check), this.isMerged(check));
    });
  }

  private async readDistances(branches: readonly Comparison[], signal?: AbortSignal): Promise<void> {
    const format = '--format=%(refname) %(objectname) %(upstream:track)';
    const { lines } = await this.git.run(['for-each-ref', format, ...branches.map(({ ref }) => ref)], {
      expect: 'any',
      signal,
    });
    for (const branch of branches) {
      const line = lines.find((each) => each.startsWith(`${branch.ref} ${branch.oid} `));
      if (line) this.distances.set(keyOf(branch), parseTrack(line));
    }
  }
}
