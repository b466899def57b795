import type { Restore } from '../../resolve/action';
import { type Candidate, identity } from '../../resolve/candidate';
import type { Scene } from '../../resolve/catalog';
import type { Resolution } from '../../resolve/resolve';
import { startOf } from '../../resolve/rows/secondActions';
import { type Everywhere, findEverywhere } from '../repositories/switchAll';
import type { Repository } from '../repositories/repository';
import { type RestoreFacts, readRestoreFacts } from '../text/restoreText';
import { type Row, revsOf, rowsFor } from './rowItems';
import { type RowFacts, type RowText, rowText } from '../text/rowText';

/** Counting a restore's changes takes several processes, so only the first few rows get it. */
const MOST_COUNTED_RESTORES = 3;

export interface Prepared {
  readonly resolution: Resolution;
  readonly rows: readonly Row[];
}

/** What a picker lists. */
export interface Content {
  resolve(text: string, scene: Scene): Promise<Resolution>;
  /** The empty box for `scene`, if it was worked out ahead. */
  readonly prepared?: (scene: Scene) => Prepared | undefined;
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
  /** Only if they were worked out ahead, with all their details. */
  readonly rows?: readonly Row[];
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
    let scene = await this.repository.scene(this.loaded?.complete ? 'all' : 'local');
    while (scene.stage !== 'all') {
      if (!this.loaded?.complete) {
        this.loaded = { scene, complete: false };
        await onPartial?.();
      }
      scene = await this.repository.scene(scene.stage === 'local' ? 'refs' : 'all');
    }
    this.loaded = { scene, complete: true };
  }

  async list(text: string): Promise<Listing | undefined> {
    if (!this.loaded) return undefined;
    const { scene, complete } = this.loaded;
    const prepared = text === '' ? this.content.prepared?.(scene) : undefined;
    if (prepared) return { text, scene, complete, ...prepared };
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

  rows({ text, scene, resolution, everywhere, rows }: Listing): readonly Row[] {
    if (rows) return rows;
    const describe = (candidate: Candidate): RowText =>
      (this.content.describe ?? rowText)(candidate, {
        catalog: scene,
        resolution,
        commit: this.repository.details.get(startOf(candidate)?.rev ?? '', scene),
        restore: candidate.effect.kind === 'restore' ? this.restores.get(identity(candidate)) : undefined,
      });
    return rowsFor({ text, scene, resolution, everywhere, describe, withButtons: !this.content.describe });
  }
}
