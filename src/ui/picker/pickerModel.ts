// Works out a picker's rows and what is known of them. It knows nothing of the widget or the wording.
import { setTimeout as delay } from 'node:timers/promises';
import type { StagedCatalog } from '../../git/catalog/catalog';
import { Kept } from '../../git/catalog/kept';
import { type Candidate, type Resolution, identity, isCreateOffer } from '../../resolve/candidate';
import type { Scope } from '../../resolve/catalog';
import type { Repository } from '../repositories/repository';
import { type SwitchAll, findSwitchAll } from '../repositories/switchAll';
import type { RowFacts } from '../text/rowText';
import { EarlyRefs } from './earlyRefs';
import { detailsWanted, refFactsIn } from './refFacts';
import { RowDetails } from './rowDetails';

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
  private readonly resolution = new Kept<Resolution>();
  private readonly together = new Kept<SwitchAll | undefined>();
  readonly rowDetails: RowDetails;

  constructor(
    private readonly repository: Repository,
    private readonly content: Content,
  ) {
    this.early = new EarlyRefs(repository.catalog);
    this.rowDetails = new RowDetails(repository);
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
      this.rowDetails.loadWorktrees(resolution.candidates, scope, signal),
      subjects.load(scope),
      this.rowDetails.loadRestores(resolution.candidates),
      this.findTogether(text, resolution),
      this.rowDetails.loadStashes(resolution.candidates, signal, onMore),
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

  /** The recent ones come first. Listing them tells which whole paths are worth a search of all history. */
  private async findDeletedFiles(listing: Listing, signal: AbortSignal, onMore: () => void): Promise<void> {
    const { deleted } = this.repository;
    await deleted.loadFiles(listing.scope);
    signal.throwIfAborted();
    await this.list(listing);
    onMore();
    if (await deleted.loadPaths(signal)) this.resolution.forget();
  }

  /** Forgets what changes without the catalog changing. */
  forget(): void {
    this.rowDetails.forget();
    this.together.forget();
  }

  /** Returns a function that gives what is known of a row by now. */
  factsIn({ scope, resolution }: Listing): (candidate: Candidate) => RowFacts {
    const refFactsOf = refFactsIn(scope, this.repository.details);
    return (candidate) => ({
      catalog: scope,
      resolution,
      ...refFactsOf(candidate),
      ...this.rowDetails.known(candidate, scope),
    });
  }
}
