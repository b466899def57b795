// The dates and subjects that rows show.
import { Mutex } from 'async-mutex';
import type { Catalog } from '../../resolve/catalog';
import { type CommitSummary, readSummaries } from '../commands/commits';
import type { Git } from '../git';

const MOST_REMEMBERED = 5000;

/** Dates and subjects, read only for rows that are shown and kept until a ref changes. */
export class CommitDetails {
  private known = new Map<string, CommitSummary | undefined>();
  private readonly turns = new Mutex();
  private readFrom?: Pick<Catalog, 'local' | 'remote'>;

  constructor(private readonly git: Git) {}

  get(rev: string, catalog: Catalog): CommitSummary | undefined {
    return this.isCurrent(catalog) ? this.known.get(rev) : undefined;
  }

  hasRead(revs: readonly string[], catalog: Catalog): boolean {
    return this.isCurrent(catalog) && revs.every((rev) => this.known.has(rev));
  }

  async load(revs: readonly string[], catalog: Catalog): Promise<void> {
    if (!this.isCurrent(catalog) || this.known.size > MOST_REMEMBERED) {
      this.known = new Map();
      this.readFrom = { local: catalog.local, remote: catalog.remote };
    }
    const { known } = this;
    // In turns, so that callers who want the same commits share one process.
    await this.turns.runExclusive(async () => {
      const missing = [...new Set(revs)].filter((rev) => !known.has(rev));
      (await readSummaries(this.git, missing)).forEach((summary, index) => known.set(missing[index]!, summary));
    });
  }

  private isCurrent({ local, remote }: Catalog): boolean {
    return this.readFrom?.local === local && this.readFrom.remote === remote;
  }
}
