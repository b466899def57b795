// Works out a picker's rows, and knows nothing of the widget.
import { previewRestore } from '../../checkout/restore/restorePreview';
import { countEditedLines } from '../../git/commands/diff';
import type { Git } from '../../git/git';
import type { Restore } from '../../resolve/action';
import { type Candidate, type Resolution, identity } from '../../resolve/candidate';
import type { Scope } from '../../resolve/catalog';
import { startOf } from '../../resolve/rows/secondActions';
import type { Repository } from '../repositories/repository';
import { type SwitchAll, findSwitchAll } from '../repositories/switchAll';
import type { RowText } from '../text/escape';
import type { RestoreFacts } from '../text/restoreText';
import { type RowFacts, rowText } from '../text/rowText';
import { type Row, revsOf, rowsFor } from './rowItems';

/** Counting a restore's changes takes several processes, so only the first few rows get it. */
const MOST_COUNTED_RESTORES = 3;

export interface Prepared {
  readonly resolution: Resolution;
  readonly rows: readonly Row[];
}

/** What a picker lists. */
export interface Content {
  resolve(text: string, scope: Scope): Promise<Resolution>;
  /** The empty box for `scope`, if it was worked out ahead. */
  readonly prepared?: (scope: Scope) => Prepared | undefined;
  /** For rows that are only a step on the way; they get no buttons. */
  readonly describe?: (candidate: Candidate, facts: RowFacts) => RowText;
  /** The repositories that one row can switch together. */
  readonly together?: readonly Repository[];
}

/** The rows for one text. */
export interface Listing {
  readonly text: string;
  readonly scope: Scope;
  /** False while names are still loading. */
  readonly complete: boolean;
  readonly resolution: Resolution;
  readonly switchAll?: SwitchAll;
  /** Only if they were worked out ahead, with all their details. */
  readonly rows?: readonly Row[];
}

export class PickerModel {
  private loaded?: Pick<Listing, 'scope' | 'complete'>;
  private readonly restores = new Map<string, RestoreFacts | undefined>();

  constructor(
    private readonly repository: Repository,
    private readonly content: Content,
  ) {}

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

  async list(text: string): Promise<Listing | undefined> {
    if (!this.loaded) return undefined;
    const { scope, complete } = this.loaded;
    const prepared = text === '' ? this.content.prepared?.(scope) : undefined;
    if (prepared) return { text, scope, complete, ...prepared };
    const resolution = await this.content.resolve(text, scope);
    if (complete || text === '') return { text, scope, complete, resolution };
    // Until everything is loaded it is too early to say that a name is free.
    const candidates = resolution.candidates.filter(({ match }) => match !== 'offer');
    return { text, scope, complete, resolution: { ...resolution, candidates } };
  }

  /** Adds what takes a process or another repository to know. */
  async enrich(listing: Listing): Promise<Listing> {
    const { repository, content, restores } = this;
    const { text, scope, resolution } = listing;
    const counted = content.describe ? [] : resolution.candidates.slice(0, MOST_COUNTED_RESTORES);
    const uncounted = counted.filter(
      (row): row is Candidate & { effect: Restore } => row.effect.kind === 'restore' && !restores.has(identity(row)),
    );
    const [switchAll] = await Promise.all([
      findSwitchAll(text, content.together ?? []),
      repository.details.load(revsOf(resolution), scope),
      // Running the row reports whatever is wrong with it.
      ...uncounted.map(async (row) =>
        restores.set(identity(row), await readRestoreFacts(repository.git, row.effect).catch(() => undefined)),
      ),
    ]);
    return { ...listing, switchAll };
  }

  /** Forgets the counts of edits, which change without the catalog changing. */
  forgetEdits(): void {
    this.restores.clear();
  }

  rows({ text, scope, resolution, switchAll, rows }: Listing): readonly Row[] {
    if (rows) return rows;
    const describe = (candidate: Candidate): RowText =>
      (this.content.describe ?? rowText)(candidate, {
        catalog: scope,
        resolution,
        commit: this.repository.details.get(startOf(candidate)?.rev ?? '', scope),
        restore: candidate.effect.kind === 'restore' ? this.restores.get(identity(candidate)) : undefined,
      });
    return rowsFor({ text, scope, resolution, switchAll, describe, withButtons: !this.content.describe });
  }
}

async function readRestoreFacts(git: Git, action: Restore): Promise<RestoreFacts> {
  const { changed, losing } = await previewRestore(git, action);
  const lines =
    losing.length && !action.side && !action.source ? await countEditedLines(git, action.pathspecs) : undefined;
  return { changed: changed.size, losesEdits: losing.length > 0, lines };
}
