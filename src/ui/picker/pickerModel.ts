// Works out a picker's rows and what is known of them. It knows nothing of the widget or the wording.
import { setTimeout as delay } from 'node:timers/promises';
import { findAddedAndDeleted, previewRestore } from '../../checkout/restore/restorePreview';
import { pathsOf } from '../../checkout/workTree/pathWrite';
import type { StagedCatalog } from '../../git/catalog/catalog';
import { Kept } from '../../git/catalog/kept';
import { countEditedLines } from '../../git/commands/diff';
import { readStashEdits } from '../../git/commands/stash';
import { isDirty } from '../../git/commands/status';
import { type Git, offline, openGit } from '../../git/git';
import type { Restore } from '../../resolve/action';
import { type Candidate, type Resolution, identity, isCreateOffer } from '../../resolve/candidate';
import type { Scope } from '../../resolve/catalog';
import type { Repository } from '../repositories/repository';
import { type SwitchAll, findSwitchAll } from '../repositories/switchAll';
import type { RestoreFacts } from '../text/restoreText';
import type { RowFacts } from '../text/rowText';
import { type Carried, readCarried } from './carried';
import { EarlyRefs } from './earlyRefs';
import { detailsWanted, refFactsIn, worktreeOf } from './refFacts';

/** Counting a restore's changes takes several processes, so only the first few rows get it. */
const MOST_COUNTED_RESTORES = 3;
const MOST_WORKTREES = 7;
const OTHER_REPOSITORIES_MS = 30;
const SUBJECTS_MS = 1000;

/** What a picker lists. */
export interface Content {
  resolve(text: string, scope: Scope): Promise<Resolution>;
  /** Whether deleted branches and files are looked for too. */
  readonly findsDeleted?: boolean;
  /** The folder, from the root, that paths are read from in place of the workspace's. */
  readonly folder?: string;
  /** The names that the remotes were just asked for, and do not have. */
  readonly asked?: readonly string[];
  /** The repositories that one row can switch together. */
  readonly together?: readonly Repository[];
}

/** What the box asks for: a text, and a page of all its matches once the user has asked for more than the best. */
export interface Query {
  readonly text: string;
  readonly page?: number;
}

/** The rows for one query. */
export interface Listing extends Query {
  readonly scope: Scope & StagedCatalog;
  readonly resolution: Resolution;
  readonly switchAll?: SwitchAll;
}

export class PickerModel {
  private scope?: Listing['scope'];
  private readonly early: EarlyRefs;
  private resolution = new Kept<Resolution>();
  private together = new Kept<SwitchAll | undefined>();
  private readonly restores = new Map<string, RestoreFacts | undefined>();
  private readonly worktreeEdits = new Map<string, boolean>();
  private readonly stashFiles = new Map<string, string[]>();
  private readonly carried = new Map<string, Carried | undefined>();

  constructor(
    private readonly repository: Repository,
    private readonly content: Content,
  ) {
    this.early = new EarlyRefs(repository.catalog);
  }

  /** Brings the catalog up to date. The first time, `onPartial` is awaited as each part arrives. */
  async load(onPartial?: () => Promise<void>): Promise<void> {
    const { repository } = this;
    const wasComplete = (): boolean => this.scope?.stage === 'all';
    let scope = await repository.scope(wasComplete() ? 'all' : 'local');
    while (scope.stage !== 'all') {
      if (!wasComplete()) {
        this.scope = scope;
        await onPartial?.();
      }
      scope = await repository.scope(scope.stage === 'local' ? 'refs' : 'all');
    }
    this.scope = scope;
  }

  /** The text is resolved again only if something that it is looked up in has changed. */
  async list({ text, page }: Query, loaded = this.scope): Promise<Listing | undefined> {
    if (!loaded) return undefined;
    const { repository, content } = this;
    const { folder = loaded.folder, asked } = content;
    const deleted = content.findsDeleted ? repository.deleted.known(loaded) : undefined;
    const subjects = repository.subjects.known;
    const early = loaded.stage === 'local' && text !== '' ? this.early.refs : undefined;
    const refs = early && { ...early, symbolic: new Map([...loaded.symbolic, ...early.symbolic]) };
    const isLoading = loaded.stage !== 'all';
    const scope = { ...loaded, ...refs, page, deleted, folder, asked, subjects, isLoading };
    const inputs = [text, page, loaded, early, subjects, deleted?.branches, deleted?.files];
    const resolution = await this.resolution.load(inputs, () => content.resolve(text, scope));
    // Its row stands among the others, so they wait a moment for it rather than make room later.
    const switchAll = await Promise.race([
      this.findTogether(text, resolution),
      delay(OTHER_REPOSITORIES_MS, undefined),
    ]);
    return { text, page, scope, resolution, switchAll };
  }

  /**
   * The rows as the repository is now, for Enter on `row` of `shown`. A row of the empty box does not wait for stages
   * that it was shown without. Create waits to hear of a branch that has its words, or had its name.
   */
  async listAfresh(query: Query, shown?: Listing, row?: Candidate): Promise<Listing | undefined> {
    const { repository, content } = this;
    if (row && shown?.text === '') return this.list(query, await repository.scope(shown.scope.stage));
    await this.load();
    const [scope, isCreate] = [this.scope!, row && isCreateOffer(row)];
    if (isCreate || row?.match === 'subject') await Promise.race([repository.subjects.load(scope), delay(SUBJECTS_MS)]);
    if (content.findsDeleted && (isCreate || row?.match === 'deletedBranch'))
      await repository.deleted.loadBranches(scope);
    if (row?.match === 'deletedFile') await repository.deleted.loadFiles(scope);
    return this.list(query);
  }

  /** Starts to read what takes a process to know. As each part arrives, or calls `onMore`, a new listing has more to show. */
  enrich(listing: Listing, signal: AbortSignal, onMore: () => void): Promise<unknown>[] {
    const { text, scope, resolution } = listing;
    // Details would slow down the names that are still loading.
    if (scope.isLoading) return [];
    const { details, subjects, deleted } = this.repository;
    const wanted = detailsWanted(resolution.candidates, scope);
    const findsDeleted = this.content.findsDeleted && text.trim() !== '';
    return [
      details.load({ ...wanted, merges: [] }, signal),
      details.loadMerges(wanted.merges, signal, onMore),
      this.readWorktreeEdits(listing, signal),
      subjects.load(scope),
      this.countRestores(resolution),
      this.findTogether(text, resolution),
      this.readStashFiles(resolution, signal, onMore),
      ...(findsDeleted ? [deleted.loadBranches(scope)] : []),
      ...(findsDeleted && !resolution.meanings.length ? [this.findDeletedFiles(listing, signal, onMore)] : []),
    ];
  }

  /** Until all refs are loaded, reads those that `text` may mean. Returns whether a new listing would differ. */
  async readEarly(text: string): Promise<boolean> {
    return this.scope?.stage === 'local' && this.early.readFor(text);
  }

  private async findTogether(text: string, { first }: Resolution): Promise<SwitchAll | undefined> {
    const { together = [] } = this.content;
    return first && text ? this.together.load([identity(first)], () => findSwitchAll(first, together)) : undefined;
  }

  private async countRestores({ candidates }: Resolution): Promise<void> {
    const git = offline(this.repository.git);
    for (const row of candidates.slice(0, MOST_COUNTED_RESTORES)) {
      if (row.effect.kind !== 'restore' || !row.effect.pathspecs.length || this.restores.has(identity(row))) continue;
      // Running the row reports whatever is wrong with it.
      this.restores.set(identity(row), await readRestoreFacts(git, row.effect).catch(() => undefined));
    }
  }

  /** One at a time, since each is a whole `git status`. */
  private async readWorktreeEdits({ resolution, scope }: Listing, signal: AbortSignal): Promise<void> {
    const held = resolution.candidates.flatMap((row) => worktreeOf(row, scope) ?? []);
    for (const { path, missing, isUnlinked } of held.slice(0, MOST_WORKTREES)) {
      if (missing || isUnlinked || this.worktreeEdits.has(path)) continue;
      this.worktreeEdits.set(path, await isDirty(await openGit(this.repository.git.launcher, path), signal));
    }
  }

  private async readStashFiles({ candidates }: Resolution, signal: AbortSignal, onMore: () => void): Promise<void> {
    for (const { effect } of candidates) {
      if (signal.aborted || effect.kind !== 'restoreChanges' || this.stashFiles.has(effect.stash.oid)) continue;
      this.stashFiles.set(effect.stash.oid, pathsOf(await readStashEdits(offline(this.repository.git), effect.stash)));
      onMore();
    }
  }

  /** Returns whether there is something new to say of the user's changes on this row. */
  async readCarried(row: Candidate, scope: Scope): Promise<boolean> {
    const { git, changedFiles } = this.repository;
    if (this.carried.has(identity(row))) return false;
    this.carried.set(identity(row), await readCarried(git, row, scope, changedFiles).catch(() => undefined));
    return true;
  }

  carriedBy(row: Candidate): Carried | undefined {
    return this.carried.get(identity(row));
  }

  /** The recent ones come first. Listing them tells which whole paths are worth a search of all history. */
  private async findDeletedFiles(listing: Listing, signal: AbortSignal, onMore: () => void): Promise<void> {
    const { deleted } = this.repository;
    await deleted.loadFiles(listing.scope);
    signal.throwIfAborted();
    await this.list(listing);
    onMore();
    if (await deleted.loadPaths(signal)) this.resolution = new Kept();
  }

  /** Forgets what changes without the catalog changing. */
  forget(): void {
    this.restores.clear();
    this.carried.clear();
    this.together = new Kept();
  }

  /** Returns a function that gives what is known of a row by now. */
  factsIn({ scope, resolution }: Listing): (candidate: Candidate) => RowFacts {
    const refFactsOf = refFactsIn(scope, this.repository.details);
    return (candidate) => ({
      catalog: scope,
      resolution,
      ...refFactsOf(candidate),
      worktreeHasEdits: this.worktreeEdits.get(worktreeOf(candidate, scope)?.path ?? ''),
      stashFiles: 'stash' in candidate.effect ? this.stashFiles.get(candidate.effect.stash.oid) : undefined,
      restore: candidate.effect.kind === 'restore' ? this.restores.get(identity(candidate)) : undefined,
    });
  }
}

async function readRestoreFacts(git: Git, action: Restore): Promise<RestoreFacts> {
  const preview = await previewRestore(git, action);
  const { changed, losing } = preview;
  const { added, deleted } = findAddedAndDeleted(action, preview);
  const lines =
    losing.length && !action.side && !action.source ? await countEditedLines(git, action.pathspecs) : undefined;
  return { changed: changed.size, added: added.length, deleted: deleted.length, losesEdits: losing.length > 0, lines };
}
