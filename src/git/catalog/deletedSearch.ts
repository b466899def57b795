// Keeps what is known to be gone, for as long as the catalog that it was found from.
import type { Catalog, Deleted, DeletedPath } from '../../resolve/catalog';
import type { RefList } from '../../resolve/search/refList';
import type { Git } from '../git';
import { type DeletedFiles, findDeletedPath, readDeletedBranches, readDeletedFiles, readDeletions } from './deleted';
import { Kept } from './kept';

export class DeletedSearch {
  private readonly branches = new Kept<RefList>();
  private readonly deletions = new Kept<Map<string, string>>();
  private readonly files = new Kept<DeletedFiles>();
  private paths = { head: '', found: new Map<string, DeletedPath | undefined>() };
  /** The paths that the latest rows asked for. */
  private wanted: string[] = [];

  constructor(private readonly git: Git) {}

  /** What has been found so far. It starts no process, so no row waits for it. */
  known({ visits, local, head, files }: Catalog): Deleted {
    if (this.paths.head !== head.oid) this.paths = { head: head.oid ?? '', found: new Map() };
    const { found } = this.paths;
    const findPath = (path: string): DeletedPath | undefined => {
      this.wanted = [...this.wanted.slice(-1), path];
      return found.get(path);
    };
    return {
      branches: this.branches.known([visits, local]),
      files: this.files.known([head.oid, files]),
      findPath,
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

  /** Searches all history for the paths that were last asked for. Returns whether it found one that was not known. */
  async loadPaths(signal: AbortSignal): Promise<boolean> {
    const { head, found } = this.paths;
    const unknown = this.wanted.splice(0).filter((path) => !found.has(path));
    for (const path of unknown) found.set(path, await findDeletedPath(this.git, head, path, signal));
    return unknown.some((path) => found.get(path));
  }
}
