// Loads the catalog in stages, and reads a stage again only when its files have changed.
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Catalog } from '../../resolve/catalog';
import { NameList } from '../../resolve/search/nameList';
import { type GitConfig, readConfig } from '../commands/config';
import { readHead, readVisits } from '../commands/head';
import { OPERATION_FILES, type Operation, readOperation, readSides } from '../commands/operation';
import { placeLeftOn, readStashes } from '../commands/stash';
import { readWorktrees } from '../commands/worktrees';
import type { Git } from '../git';
import { createLookup } from './lookup';
import { type OtherRefs, readLocalBranches, readOtherRefs, readTrackedFiles } from './names';
import { Watched, foldersBelow } from './watched';

/** HEAD, the local branches, and what is under way. */
export interface LocalState extends Pick<Catalog, 'head' | 'visits' | 'sides' | 'worktrees' | 'waiting' | 'local'> {
  readonly operation?: Operation;
}

/** `local` has local and recent branches, `refs` every ref, `all` the files too. */
export type Stage = 'local' | 'refs' | 'all';

export interface StagedCatalog extends Catalog {
  /** The last stage that it holds. */
  readonly stage: Stage;
}

const NO_NAMES = new NameList();
const NO_REFS: OtherRefs = { remote: NO_NAMES, tags: NO_NAMES, other: NO_NAMES, symbolic: new Map() };
const NO_FILES = { files: NO_NAMES, conflicts: NO_NAMES };

async function readLocalState(git: Git): Promise<LocalState> {
  const [local, head, visits, operation, worktrees, stashes] = await Promise.all([
    readLocalBranches(git),
    readHead(git),
    readVisits(git),
    readOperation(git),
    readWorktrees(git),
    readStashes(git),
  ]);
  const waiting = new Set(stashes.flatMap((stash) => placeLeftOn(stash) ?? []));
  return { local, head, visits, operation, worktrees, waiting, sides: await readSides(git, head, operation) };
}

/** One repository's names, kept in memory and checked against the disk on every use. */
export class CatalogReader {
  readonly localState: Watched<LocalState>;
  private readonly config: Watched<GitConfig>;
  private readonly refs: Watched<OtherRefs>;
  private readonly files: Watched<Pick<Catalog, 'files' | 'conflicts'>>;

  constructor(private readonly git: Git) {
    const own = (name: string): string => join(git.gitDir, name);
    const shared = (name: string): string => join(git.commonDir, name);
    const packed = [shared('packed-refs'), shared('reftable/tables.list'), own('reftable/tables.list')];
    this.localState = new Watched({
      paths: async () => [
        ...packed,
        ...['HEAD', 'logs/HEAD', ...OPERATION_FILES].map(own),
        ...['HEAD', 'logs/refs/stash', 'worktrees'].map(shared),
        ...(await readdir(shared('worktrees')).catch(() => [])).flatMap((name) =>
          ['HEAD', 'gitdir'].map((file) => shared(join('worktrees', name, file))),
        ),
        ...(await foldersBelow(shared('refs/heads'))),
      ],
      morePaths: ({ worktrees }) => [...worktrees.values()].map(({ path }) => join(path, '.git')),
      read: () => readLocalState(git),
    });
    // HEAD too, because `includeIf` can depend on the branch.
    this.config = new Watched({
      paths: () => [shared('config'), own('HEAD')],
      morePaths: (config) => config.sources,
      read: () => readConfig(git),
    });
    this.refs = new Watched({
      paths: async () => [...packed, ...(await foldersBelow(shared('refs'), shared(join('refs', 'heads'))))],
      read: () => readOtherRefs(git),
    });
    this.files = new Watched({ paths: () => [own('index')], read: () => readTrackedFiles(git) });
  }

  /** The catalog as it is now. A part beyond `stage` is empty, unless it is in memory and still true. */
  async read(stage: Stage): Promise<StagedCatalog> {
    // The small parts first, so that the large ones do not slow them down.
    const [localState, config] = await Promise.all([this.localState.current(), this.config.current()]);
    const [refs, files] = await Promise.all([
      stage === 'local' ? this.refs.ifUnchanged() : this.refs.current(),
      stage === 'all' ? this.files.current() : this.files.ifUnchanged(),
    ]);
    const loaded = refs ? (files ? 'all' : 'refs') : 'local';
    const names = { ...(refs ?? NO_REFS), ...(files ?? NO_FILES) };
    return { ...localState, config, ...names, lookup: createLookup(this.git), stage: loaded };
  }
}
