// Works out a picker's rows, and knows nothing of the widget.
import { setTimeout as delay } from 'node:timers/promises';
import { previewRestore } from '../../checkout/restore/restorePreview';
import type { StagedCatalog } from '../../git/catalog/catalog';
import { countEditedLines } from '../../git/commands/diff';
import { placeOf, readStashEdits } from '../../git/commands/stash';
import { isDirty } from '../../git/commands/status';
import type { Waiting } from '../../git/commands/waiting';
import { type Git, offline, openGit } from '../../git/git';
import type { Restore } from '../../resolve/action';
import { type Candidate, type Resolution, identity, isCreateOffer, isDirectMatch } from '../../resolve/candidate';
import type { Scope } from '../../resolve/catalog';
import type { Repository } from '../repositories/repository';
import { type SwitchAll, findSwitchAll } from '../repositories/switchAll';
import type { RowText } from '../text/escape';
import type { RestoreFacts } from '../text/restoreText';
import { type RowFacts, rowText } from '../text/rowText';
import { waitingText } from '../text/waitingText';
import { EarlyRefs } from './earlyRefs';
import { detailsWanted, refFactsIn, worktreeOf } from './refFacts';
import { type Row, rowsFor } from './rowItems';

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
  /** Whether the empty box starts with the changes that were left on the current branch. */
  readonly offersWaiting?: boolean;
  /** The folder, from the root, that paths are read from in place of the workspace's. */
  readonly folder?: string;
  /** The names that the remotes were just asked for, and do not have. */
  readonly asked?: readonly string[];
  /** For rows that are only a step on the way; they get no buttons. */
  readonly describe?: (candidate: Candidate, facts: RowFacts) => RowText;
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
  /** False while names are still loading. */
  readonly complete: boolean;
  readonly resolution: Resolution;
  readonly switchAll?: SwitchAll;
  readonly waiting: readonly Waiting[];
}

export class PickerModel {
  private loaded?: Pick<Listing, 'scope' | 'complete'>;
  private readonly early: EarlyRefs;
  private together?: { readonly text: string; readonly search: Promise<unknown>; found?: SwitchAll };
  private readonly restores = new Map<string, RestoreFacts | undefined>();
  private readonly worktreeEdits = new Map<string, boolean>();
  private readonly waitingFiles = new Map<Waiting, string[]>();

  constructor(
    private readonly repository: Repository,
    private readonly content: Content,
  ) {
    this.early = new EarlyRefs(repository.catalog);
  }

  /** Brings the catalog up to date. The first time, `onPartial` is awaited as each part arrives. */
  async load(onPartial?: () => Promise<void>): Promise<void> {
    let scope = await this.repository.scope(this.loaded?.complete ? 'all' : 'local');
    while (scope.stage !== 'all') {
      if (!this.loaded?.complete) {
        this.loaded = { scope, complete: false };
        await onPartial?.();
      }
      scope = await this.repository.scope(scope.stage === 'local' ? 'refs' : 'all');
    }
    this.loaded = { scope, complete: true };
  }

  async list(query: Query, loaded = this.loaded): Promise<Listing | undefined> {
    if (!loaded) return undefined;
    const { text, page } = query;
    const { complete } = loaded;
    const deleted = this.content.findsDeleted ? this.repository.deleted.known(loaded.scope) : undefined;
    const early = loaded.scope.stage === 'local' && text !== '' ? this.early.refs : undefined;
    const refs = early && { ...early, symbolic: new Map([...loaded.scope.symbolic, ...early.symbolic]) };
    const { folder = loaded.scope.folder, asked } = this.content;
    const scope = { ...loaded.scope, ...refs, page, deleted, folder, asked, subjects: this.repository.subjects.known };
    const [resolution, switchAll] = await Promise.all([this.content.resolve(text, scope), this.findTogether(text)]);
    const leads = this.content.offersWaiting && text === '' && !page;
    const waiting = leads ? scope.left.filter(({ place }) => place === placeOf(scope.head)) : [];
    const listing = { text, page, scope, complete, resolution, switchAll, waiting };
    if (complete || text === '') return listing;
    // Until everything is loaded it is too early to say that a name is free.
    const candidates = resolution.candidates.filter(({ match }) => match !== 'offer' && match !== 'problem');
    return { ...listing, resolution: { ...resolution, candidates } };
  }

  /**
   * The rows as the repository is now, for Enter on `row` of `shown`. A row of the empty box does not wait for stages
   * that it was shown without. Create waits to hear of a branch that has its words, or had its name.
   */
  async listAfresh(query: Query, shown?: Listing, row?: Candidate): Promise<Listing | undefined> {
    const { repository, content } = this;
    if (row && shown?.text === '')
      return this.list(query, { ...shown, scope: await repository.scope(shown.scope.stage) });
    await this.load();
    const { scope } = this.loaded!;
    if (row && isCreateOffer(row)) await Promise.race([repository.subjects.load(scope), delay(SUBJECTS_MS)]);
    if (content.findsDeleted && row && (row.match === 'deleted' || isCreateOffer(row))) {
      await (row.effect.kind === 'restore'
        ? repository.deleted.loadFiles(scope)
        : repository.deleted.loadBranches(scope));
    }
    return this.list(query);
  }

  /** Starts to read what takes a process to know. As each part arrives, or calls `onMore`, a new listing has more to show. */
  enrich(listing: Listing, signal: AbortSignal, onMore: () => void): Promise<unknown>[] {
    const { scope, resolution, complete } = listing;
    // Details would slow down the names that are still loading.
    if (!complete) return [];
    const { details } = this.repository;
    const wanted = detailsWanted(resolution.candidates, scope);
    return [
      details.load({ ...wanted, merges: [] }, signal),
      details.loadMerges(wanted.merges, signal, onMore),
      this.readWorktreeEdits(listing, signal),
      this.repository.subjects.load(scope),
      this.countRestores(resolution),
      ...listing.waiting.map((waiting) => this.readWaitingFiles(waiting)),
      ...(this.together ? [this.together.search] : []),
      ...this.findDeleted(listing, signal),
    ];
  }

  /** Until all refs are loaded, reads those that `text` may mean. Returns whether a new listing would differ. */
  async readEarly(text: string): Promise<boolean> {
    return this.loaded?.scope.stage === 'local' && this.early.readFor(text);
  }

  /** Its row stands among the others, so they wait a moment for it rather than make room later. */
  private async findTogether(text: string): Promise<SwitchAll | undefined> {
    const { together: repositories = [] } = this.content;
    if (repositories.length < 2) return undefined;
    if (this.together?.text !== text) {
      const search = findSwitchAll(text, repositories).then((found) => (together.found = found));
      const together: NonNullable<typeof this.together> = (this.together = { text, search });
      await Promise.race([search, delay(OTHER_REPOSITORIES_MS)]);
    }
    return this.together?.text === text ? this.together.found : undefined;
  }

  private async countRestores({ candidates }: Resolution): Promise<void> {
    const git = offline(this.repository.git);
    for (const row of this.content.describe ? [] : candidates.slice(0, MOST_COUNTED_RESTORES)) {
      if (row.effect.kind !== 'restore' || this.restores.has(identity(row))) continue;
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

  private async readWaitingFiles(waiting: Waiting): Promise<void> {
    if (this.waitingFiles.has(waiting)) return;
    const edits = await readStashEdits(offline(this.repository.git), waiting.stash);
    this.waitingFiles.set(
      waiting,
      edits.map(({ path }) => path),
    );
  }

  private findDeleted({ text, scope, resolution }: Listing, signal: AbortSignal): Promise<unknown>[] {
    const { deleted } = this.repository;
    if (!this.content.findsDeleted || text.trim() === '') return [];
    const branches = deleted.loadBranches(scope);
    if (resolution.meanings.length) return [branches];
    const files = deleted.loadFiles(scope);
    // All of history is searched only for text that may be a whole path.
    const mayBePath = /\.\w+$/.test(text) || !resolution.candidates.some(isDirectMatch);
    const searchHistory = (): Promise<unknown> =>
      this.content.resolve(text, { ...scope, deleted: deleted.searching(scope, signal) });
    return [branches, files, ...(mayBePath ? [files.then(searchHistory)] : [])];
  }

  /** Forgets what changes without the catalog changing. */
  forget(): void {
    this.restores.clear();
    this.together = undefined;
  }

  rows({ text, scope, resolution, switchAll, waiting: left }: Listing): readonly Row[] {
    const factsOf = refFactsIn(scope, this.repository.details);
    const describe = (candidate: Candidate): RowText =>
      (this.content.describe ?? rowText)(candidate, {
        catalog: scope,
        resolution,
        ...factsOf(candidate),
        worktreeHasEdits: this.worktreeEdits.get(worktreeOf(candidate, scope)?.path ?? ''),
        restore: candidate.effect.kind === 'restore' ? this.restores.get(identity(candidate)) : undefined,
      });
    const waiting = left.map((each) => ({ ...waitingText(each, this.waitingFiles.get(each)), waiting: each }));
    return rowsFor({ text, scope, resolution, switchAll, waiting, describe, withButtons: !this.content.describe });
  }
}

async function readRestoreFacts(git: Git, action: Restore): Promise<RestoreFacts> {
  const { changed, losing } = await previewRestore(git, action);
  const lines =
    losing.length && !action.side && !action.source ? await countEditedLines(git, action.pathspecs) : undefined;
  return { changed: changed.size, losesEdits: losing.length > 0, lines };
}
