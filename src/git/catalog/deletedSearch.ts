// Keeps what is known to be gone, for as long as the catalog that it was found from.
import type { Catalog, Deleted, DeletedPath } from '../../resolve/catalog';
import type { RefList } from '../../resolve/search/refList';
import type { Git } from '../git';
import { type DeletedFiles, findDeletedPath, readDeletedBranches, readDeletedFiles, readDeletions } from './deleted';

/** One slow answer, asked for again only when what it depends on has changed. */
class Kept<T> {
  private last?: { inputs: readonly unknown[]; answer: Promise<T>; value?: T };

  known(inputs: readonly unknown[]): T | undefined {
    return this.holds(inputs) ? this.last?.value : undefined;
  }

  load(inputs: readonly unknown[], read: () => Promise<T>): Promise<T> {
    if (this.last && this.holds(inputs)) return this.last.answer;
    const next: NonNullable<typeof this.last> = { inputs, answer: read().then((value) => (next.value = value)) };
    next.answer.catch(() => this.last === next && (this.last = undefined));
    return (this.last = next).answer;
  }

  private holds(inputs: readonly unknown[]): boolean {
    return this.last?.inputs.every((input, at) => input === inputs[at]) ?? false;
  }
}

export class DeletedSearch {
  private readonly branches = new Kept<RefList>();
  private readonly deletions = new Kept<Map<string, string>>();
  private readonly files = new Kept<DeletedFiles>();
  private paths = { head: '', found: new Map<string, DeletedPath | undefined>() };

  constructor(private readonly git: Git) {}

  /** What has been found so far. It starts no process, so no row waits for it. */
  known({ visits, local, head, files }: Catalog): Deleted {
    return {
      branches: this.branches.known([visits, local]),
      files: this.files.known([head.oid, files]),
      findPath: (path) => Promise.resolve(this.paths.head === head.oid ? this.paths.found.get(path) : undefined),
    };
  }

  async loadBranches({ visits, local }: Catalog): Promise<void> {
    await this.branches.load([visits, local], () => readDeletedBranches(this.git, local));
  }

  async loadFiles({ head: { oid }, files }: Catalog): Promise<void> {
    if (oid === undefined) return;
    await this.files.load([oid, files], async () =>
      readDeletedFiles(this.git, oid, await this.deletions.load([oid], () => readDeletions(this.git, oid)), files),
    );
  }

  /** What is known, and the means to search all history for a path until `signal` says that nobody waits for it. */
  searching(catalog: Catalog, signal: AbortSignal): Deleted {
    const { oid: head = '' } = catalog.head;
    if (this.paths.head !== head) this.paths = { head, found: new Map() };
    const { found } = this.paths;
    const findPath = async (path: string): Promise<DeletedPath | undefined> => {
      if (!found.has(path)) found.set(path, await findDeletedPath(this.git, head, path, signal));
      return found.get(path);
    };
    return { ...this.known(catalog), findPath };
  }
}
