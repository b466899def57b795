// Loads the catalog in stages, and reads a stage again only when its files have changed.
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Catalog, Head, ListedStash } from '../../resolve/catalog';
import { NameList } from '../../resolve/search/nameList';
import { RefList } from '../../resolve/search/refList';
import type { Distance } from '../commands/commits';
import type { GitConfig } from '../commands/config';
import { findRefAt } from '../commands/head';
import { readCheckouts } from '../commands/reflog';
import { OPERATION_FILES, type Operation, exists, readOperation, readSides } from '../commands/operation';
import { followRenames, waitingPlaces } from '../commands/waiting';
import { type ListedWorktree, readWorktrees } from '../commands/worktrees';
import { type Git, offline } from '../git';
import { Kept } from './kept';
import { createLookup } from './lookup';
import { readTrackedFiles } from './names';
import { HEAD_FILES, refFiles, watchConfig, watchHead, watchStashes } from './position';
import { type LocalRefs, type OtherRefs, localRefsIn, otherRefsIn } from './refLists';
import { RefReader } from './refReader';
import { Watched, foldersBelow } from './watched';

/** HEAD, where it has been, and what is under way. */
export interface LocalState extends Pick<Catalog, 'head' | 'visits' | 'sides'> {
  readonly worktrees: ReadonlyMap<string, ListedWorktree>;
  readonly operation?: Operation;
  /** The tag or remote branch that a detached HEAD was taken to. */
  readonly detachedAt?: string;
  /** Latest first, each under the name that its branch had then. */
  readonly stashes: readonly ListedStash[];
}

/** What an action has to know of the repository. */
export interface LocalCatalog extends LocalState, LocalRefs {
  readonly config: GitConfig;
}

/** `local` has local and recent branches, `refs` every ref, `all` the files too. */
export type Stage = 'local' | 'refs' | 'all';

export interface StagedCatalog extends Catalog {
  /** The last stage that it holds. */
  readonly stage: Stage;
}

const NO_NAMES = new NameList();
const NO_LIST = RefList.of([]);
const NO_REFS: OtherRefs = { remote: NO_LIST, tags: NO_LIST, other: NO_LIST, symbolic: new Map() };
const NO_BRANCHES: LocalRefs = { local: NO_LIST, symbolic: new Map() };
const NO_STATE: LocalState = { head: {}, visits: [], sides: {}, worktrees: new Map(), stashes: [] };
const NO_FILES = { files: NO_NAMES, conflicts: NO_NAMES };

/** A crash can leave HEAD, or the branch it names, empty or zeros. The box must still open, to offer the repair. */
async function unlessDamaged<T>(git: Git, reading: Promise<T>, fallback: T): Promise<T> {
  try {
    return await reading;
  } catch (error) {
    const { code } = await git.run(['symbolic-ref', '--quiet', 'HEAD'], { expect: 'any' });
    if (code === 128 && (await exists(git.gitDir))) return fallback;
    throw error;
  }
}

async function readLocalState(git: Git, reader: Pick<CatalogReader, 'head' | 'stashes'>): Promise<LocalState> {
  const [head, checkouts, operation, worktrees, stashes] = await Promise.all([
    unlessDamaged(git, reader.head.current(), {}),
    readCheckouts(git),
    readOperation(git),
    readWorktrees(git),
    reader.stashes.current(),
  ]);
  const visits = checkouts.map(({ from }) => from);
  const detachedAt = head.oid && !head.branch ? await findRefAt(git, checkouts[0]?.to, head.oid) : undefined;
  return {
    head,
    visits,
    detachedAt,
    operation,
    worktrees,
    stashes,
    sides: await readSides(git, head, operation),
  };
}

/** One repository's names, kept in memory and checked against the disk on every use. */
export class CatalogReader {
  readonly head: Watched<Head>;
  readonly stashes: Watched<ListedStash[]>;
  readonly localState: Watched<LocalState>;
  readonly config: Watched<GitConfig>;
  private readonly renamedStashes: Watched<readonly ListedStash[]>;
  readonly branches: Watched<LocalRefs>;
  private readonly refs: Watched<OtherRefs>;
  private readonly refReader: RefReader<OtherRefs>;
  private readonly files: Watched<Pick<Catalog, 'files' | 'conflicts'>>;
  private readonly distances = new Kept<Distance>(100);
  private readonly git: Git;

  constructor(online: Git) {
    // Nothing that is read for a row may fetch, even in a partial clone.
    const git = (this.git = offline(online));
    const own = (name: string): string => join(git.gitDir, name);
    const shared = (name: string): string => join(git.refFolders.shared, name);
    const packed = [shared('packed-refs'), shared('reftable/tables.list'), join(git.refFolders.own, HEAD_FILES[1]!)];
    const worktrees = join(git.commonDir, 'worktrees');
    this.head = watchHead(git);
    this.stashes = watchStashes(git);
    this.localState = new Watched({
      paths: async () => [
        ...refFiles(git),
        ...OPERATION_FILES.map(own),
        ...[join(git.refFolders.own, 'logs/HEAD'), shared('logs/refs/stash'), worktrees],
        ...(await readdir(worktrees).catch(() => [])).flatMap((name) => [
          ...HEAD_FILES.map((file) => shared(join('worktrees', name, file))),
          ...['gitdir', 'locked'].map((file) => join(worktrees, name, file)),
        ]),
        ...(await foldersBelow(shared('refs/heads'))),
      ],
      morePaths: ({ worktrees }) => [...worktrees.values()].map(({ path }) => join(path, '.git')),
      read: () => readLocalState(git, this),
    });
    this.config = watchConfig(git);
    // Renaming a branch rewrites the config file, whether or not the branch is in it.
    this.renamedStashes = new Watched({
      paths: () => [join(git.commonDir, 'config'), ...['logs/refs/stash', 'reftable/tables.list'].map(shared)],
      read: async () => followRenames(git, await this.stashes.current()),
    });
    const branchReader = new RefReader(git, ['refs/heads/'], localRefsIn);
    this.refReader = new RefReader(git, [], otherRefsIn);
    this.branches = new Watched({
      paths: async () => [...packed, ...(await foldersBelow(shared('refs/heads')))],
      read: () => branchReader.read(),
    });
    this.refs = new Watched({
      paths: async () => [...packed, ...(await foldersBelow(shared('refs'), shared(join('refs', 'heads'))))],
      read: () => this.refReader.read(),
    });
    this.files = new Watched({ paths: () => [own('index')], read: () => readTrackedFiles(git) });
  }

  /** Latest first, with waiting changes under the name that their branch has today. */
  async listStashes(): Promise<readonly ListedStash[]> {
    // The log says why, and the stashes are still in git's list.
    return this.renamedStashes.current().catch(() => []);
  }

  async readLocal(): Promise<LocalCatalog> {
    const [state, branches, config] = await Promise.all([
      this.localState.current(),
      this.branches.current(),
      this.config.current(),
    ]);
    return { ...state, ...branches, config };
  }

  /** Some refs to show while the rest are loading. */
  readRefsWith(word: string): Promise<OtherRefs | undefined> {
    return this.refReader.readWith(word);
  }

  /** The catalog as it is now. A part beyond `stage` is empty, unless it is in memory and still true. */
  async read(stage: Stage): Promise<StagedCatalog> {
    const { git } = this;
    const [localState, config, branches, refs, files] = await Promise.all([
      unlessDamaged(git, this.localState.current(), NO_STATE),
      this.config.current(),
      unlessDamaged(git, this.branches.current(), NO_BRANCHES),
      stage === 'local' ? this.refs.ifUnchanged() : unlessDamaged(git, this.refs.current(), NO_REFS),
      stage === 'all' ? unlessDamaged(git, this.files.current(), NO_FILES) : this.files.ifUnchanged(),
    ]);
    const loaded = refs ? (files ? 'all' : 'refs') : 'local';
    const symbolic = new Map([...branches.symbolic, ...(refs?.symbolic ?? [])]);
    const names = { ...branches, ...(refs ?? NO_REFS), ...(files ?? NO_FILES), symbolic };
    const precomposes = /^(true|yes|on|1)$/i.test(config.get('core.precomposeunicode') ?? '');
    const stashes = await this.listStashes();
    const waiting = waitingPlaces(stashes);
    return {
      ...localState,
      waiting,
      stashes,
      config,
      ...names,
      precomposes,
      lookup: createLookup(git, this.distances),
      stage: loaded,
    };
  }
}
