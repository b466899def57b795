import { setTimeout } from 'node:timers/promises';
import type { Restore } from '../resolve/action';
import { type Candidate, identity } from '../resolve/candidate';
import type { Scene } from '../resolve/catalog';
import type { Resolution } from '../resolve/resolve';
import { startOf } from '../resolve/secondActions';
import { type Everywhere, findEverywhere } from './everywhere';
import type { Repository } from './repository';
import { type RestoreFacts, readRestoreFacts } from './restoreText';
import { type Row, revsOf, rowsFor } from './rowItems';
import { type RowFacts, type RowText, rowText } from './rowText';

/** A catalog that is already in memory arrives within this, and no partial list flashes by. */
const STAGE_PATIENCE_MS = 15;
/** Counting a restore's changes takes several processes, so only the first few rows get it. */
const MOST_COUNTED_RESTORES = 3;

/** What a picker lists. */
export interface Content {
  resolve(text: string, scene: Scene): Promise<Resolution>;
  /** For rows that are only a step on the way; they get no buttons. */
  readonly describe?: (candidate: Candidate, facts: RowFacts) => RowText;
  /** The repositories that one row can switch together. */
  readonly together?: readonly Repository[];
}

/** The rows for one text. */
export interface Listing {
  readonly text: string;
  readonly scene: Scene;
  /** False while names are still loading. */
  readonly complete: boolean;
  readonly resolution: Resolution;
  readonly everywhere?: Everywhere;
}

/** Works out a picker's rows; knows nothing of the widget. */
export class PickerModel {
  private loaded?: Pick<Listing, 'scene' | 'complete'>;
  private readonly restores = new Map<string, RestoreFacts | undefined>();

  constructor(
    private readonly repository: Repository,
    private readonly content: Content,
  ) {}

  /** Brings the catalog up to date. The first time, `onPartial` is awaited as each part arrives. */
  async load(onPartial?: () => Promise<void>): Promise<void> {
    const { repository } = this;
    const offer = async (scene: Scene): Promise<void> => {
      if (this.loaded?.complete) return;
      this.loaded = { scene, complete: false };
      await onPartial?.();
    };
    if (!this.loaded?.complete) {
      const local = await repository.scene('local');
      const soon = repository.catalog.refs.wasRead
        ? await Promise.race([repository.scene('refs'), setTimeout(STAGE_PATIENCE_MS)])
        : undefined;
      if (!soon) await offer(local);
      await offer(soon ?? (await repository.scene('refs')));
    }
    this.loaded = { scene: await repository.scene('all'), complete: true };
  }

  async list(text: string): Promise<Listing | undefined> {
    if (!this.loaded) return undefined;
    const { scene, complete } = this.loaded;
    const resolution = await this.content.resolve(text, scene);
    if (complete || text === '') return { text, scene, complete, resolution };
    // Until everything is loaded it is too early to say that a name is free.
    const candidates = resolution.candidates.filter(({ match }) => match !== 'offer');
    return { text, scene, complete, resolution: { ...resolution, candidates } };
  }

  /** Adds what takes a process or another repository to know. */
  async enrich(listing: Listing): Promise<Listing> {
    const { repository, content, restores } = this;
    const { text, scene, resolution } = listing;
    const counted = content.describe ? [] : resolution.candidates.slice(0, MOST_COUNTED_RESTORES);
    const uncounted = counted.filter(
      (row): row is Candidate & { effect: Restore } => row.effect.kind === 'restore' && !restores.has(identity(row)),
    );
    const [everywhere] = await Promise.all([
      findEverywhere(text, content.together ?? []),
      repository.details.load(revsOf(resolution), scene),
      // Running the row reports whatever is wrong with it.
      ...uncounted.map(async (row) =>
        restores.set(identity(row), await readRestoreFacts(repository.git, row.effect).catch(() => undefined)),
      ),
    ]);
    return { ...listing, everywhere };
  }

  /** Forgets the counts of edits, which change without the catalog changing. */
  forgetEdits(): void {
    this.restores.clear();
  }

  rows({ scene, resolution, everywhere }: Listing): Row[] {
    const describe = (candidate: Candidate): RowText =>
      (this.content.describe ?? rowText)(candidate, {
        catalog: scene,
        resolution,
        commit: this.repository.details.get(startOf(candidate)?.rev ?? '', scene),
        restore: candidate.effect.kind === 'restore' ? this.restores.get(identity(candidate)) : undefined,
      });
    return rowsFor({ scene, resolution, everywhere, describe, withButtons: !this.content.describe });
  }
}
