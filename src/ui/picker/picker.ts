// Drives the QuickPick. Enter acts only on rows for the text now in the box.
import { setTimeout as delay } from 'node:timers/promises';
import { type Disposable, type QuickInputButton, commands, window } from 'vscode';
import type { Task } from '../../checkout/perform';
import { type Fetch, identity } from '../../resolve/candidate';
import { holdRows, rowToRun } from '../../resolve/rows/heldRows';
import { reportingErrors } from '../feedback/notify';
import { SEND_DELAY_MS } from '../feedback/sendDelay';
import type { Repository } from '../repositories/repository';
import type { SwitchAll } from '../repositories/switchAll';
import { oneLine } from '../text/escape';
import { carriedText, summaryText } from '../text/rowText';
import { leavingMove } from './carried';
import { keepOrder } from './keepOrder';
import { type RowKey, bindKeys } from './pickerKeys';
import { type Content, type Listing, PickerModel, type Query } from './pickerModel';
import { type Describe, type Row, type RowButton, rowsFor } from './rowItems';

/** Rows younger than this cannot have been read. */
const SEEN_AFTER_MS = 50;
/** Details wait for a pause in typing, so that a keystroke starts no process. */
const DETAILS_AFTER_MS = 120;
/** A text that only git can work out, such as `:/subject`, may take this long and more. */
const BUSY_AFTER_MS = 100;
/** The window lays a picker out once if it arrives with its rows, so it waits this long for them. */
const FIRST_ROWS_MS = 15;

interface TitleButton extends QuickInputButton {
  /** Typing this presses it. */
  readonly typed?: string;
}

interface PickerOptions extends Content {
  readonly title: string;
  readonly placeholder: string;
  readonly text: string;
  /** Stands in the title for as long as the text is unchanged. */
  readonly note?: string;
  /** Stands in the title while there is nothing else to say. */
  readonly fetched?: string;
  readonly buttons?: readonly TitleButton[];
  readonly describe?: Describe;
}

type Choice =
  | { readonly kind: 'effect'; readonly effect: Task | Fetch }
  | { readonly kind: 'switchAll'; readonly switchAll: SwitchAll }
  | { readonly kind: RowKey; readonly row: Row }
  | { readonly kind: 'button'; readonly button: QuickInputButton };

type Picked = Choice & { readonly text: string };

interface View {
  readonly listing: Listing;
  readonly rows: readonly Row[];
  /** Shared by views of one text with the same row highlighted. */
  readonly attention: { seen: boolean };
}

const keysOf = (rows: readonly Row[]): string => rows.map((row) => row.key).join();
const looksOf = (rows: readonly Row[]): string =>
  rows.map((row) => `${row.label}${row.description}${row.detail}`).join();

class Picker {
  private readonly quickPick = window.createQuickPick<Row>();
  private readonly model: PickerModel;
  private view?: View;
  /** While the same rows are being drawn again: the keys that this alone can make active. */
  private redrawing?: readonly (string | undefined)[];
  private paging?: Query;
  /** Ends the work for the query before. */
  private rendering = new AbortController();
  private shown = false;
  private closed = false;
  private changes?: Disposable;

  constructor(
    private readonly repository: Repository,
    private readonly options: PickerOptions,
    private readonly finish: (picked: Picked | undefined) => void,
  ) {
    this.model = new PickerModel(repository, options);
  }

  open(): void {
    const { quickPick, options, repository } = this;
    const { title, placeholder, text: value, buttons = [] } = options;
    Object.assign(quickPick, { title: oneLine(title), placeholder, value, buttons, busy: true });
    keepOrder(quickPick);
    this.changes = repository.onDidChange(() => {
      this.model.forget();
      this.attempt(() => this.reload());
    });
    quickPick.onDidChangeValue((text) => {
      const button = buttons.find(({ typed }) => typed === text);
      if (button) this.close({ kind: 'button', button });
      this.attempt(() => this.render());
    });
    quickPick.onDidChangeActive(([row]) => {
      this.keepCrossedMove(row);
      this.showTitle();
      this.attempt(() => this.tellOfChanges());
    });
    quickPick.onDidAccept(() => this.attempt(() => this.accept()));
    quickPick.onDidTriggerButton((button) => this.close({ kind: 'button', button }));
    quickPick.onDidTriggerItemButton(({ item, button }) => this.close({ kind: (button as RowButton).does, row: item }));
    quickPick.onDidHide(() => this.close(undefined));
    this.attempt(() => this.reload());
    void delay(FIRST_ROWS_MS).then(() => this.reveal());
  }

  private reveal(): void {
    const { quickPick } = this;
    if (this.shown || this.closed) return;
    this.shown = true;
    quickPick.show();
    bindKeys(quickPick, (key) => {
      const [row] = quickPick.activeItems;
      const button = row?.buttons?.find(({ does }) => does === key);
      if (button) this.close({ kind: button.does, row: row! });
      if (key === 'switchAndLeave' && !this.options.describe) this.attempt(() => this.accept(true));
    });
  }

  private attempt(work: () => Promise<unknown>): void {
    void reportingErrors(() =>
      work().catch((error) => {
        if (this.closed) return;
        this.close(undefined);
        throw error;
      }),
    );
  }

  private close(choice: Choice | undefined): void {
    if (this.closed) return;
    this.closed = true;
    this.finish(choice && { ...choice, text: this.quickPick.value });
    this.rendering.abort();
    this.changes?.dispose();
    this.quickPick.dispose();
  }

  private async reload(): Promise<void> {
    await this.model.load(async () => {
      this.attempt(() => this.render());
      await delay(SEND_DELAY_MS);
    });
    await this.render();
  }

  private get query(): Query {
    const text = this.quickPick.value;
    if (this.paging?.text !== text) this.paging = undefined;
    return this.paging ?? { text };
  }

  private async render(): Promise<void> {
    if (this.closed) return;
    this.rendering.abort();
    const { signal } = (this.rendering = new AbortController());
    const { query } = this;
    const draw = async (): Promise<Listing | undefined> => {
      const listing = signal.aborted ? undefined : await this.model.list(query);
      if (listing && !signal.aborted) this.show(listing);
      return listing;
    };
    const slow = setTimeout(() => signal.aborted || (this.quickPick.busy = true), BUSY_AFTER_MS);
    const early = this.model.readEarly(query.text);
    const listing = await draw().finally(() => clearTimeout(slow));
    if (await early) await draw();
    await delay(DETAILS_AFTER_MS);
    if (!listing || signal.aborted) return;
    // Rows do without a detail that cannot be read; the log says why.
    const parts = this.model.enrich(listing, signal, () => this.attempt(draw));
    await Promise.all([...parts.map((part) => part.then(draw, () => undefined)), this.tellOfChanges()]);
  }

  private show(latest: Listing): void {
    const { quickPick, options, view: before } = this;
    const sameText = before?.listing.text === latest.text;
    const sameQuery = sameText && before.listing.page === latest.page;
    // The user's own choice of row stays, and so do the rows above it; the default follows the list.
    const active = quickPick.activeItems[0]?.key;
    const chosen = sameQuery && active !== defaultKey(before.listing) ? active : undefined;
    const { scope } = latest;
    const complete = !scope.isLoading;
    const resolution = chosen
      ? holdRows(before!.listing.resolution, latest.resolution, chosen, scope)
      : latest.resolution;
    const listing = { ...latest, resolution };
    const rows = rowsFor(listing, this.model, options.describe);
    const sameRows = sameQuery && keysOf(before.rows) === keysOf(rows);
    // The window lays the picker out again for each property it is sent, changed or not.
    if (quickPick.busy === complete) quickPick.busy = !complete;
    if (sameRows && looksOf(before.rows) === looksOf(rows)) {
      this.view = { ...before, listing };
      return this.showTitle();
    }

    const turnedTo = sameText && !sameQuery ? firstNewKey(before.rows, rows) : undefined;
    const highlighted = [chosen, turnedTo, defaultKey(listing)]
      .map((key) => rows.find((row) => key && row.key === key))
      .find(Boolean);
    quickPick.keepScrollPosition = sameQuery;
    quickPick.items = rows;
    quickPick.activeItems = highlighted ? [highlighted] : [];
    const attention = sameQuery && highlighted?.key === active ? before.attention : { seen: false };
    this.view = { listing, rows, attention };
    this.showTitle();
    this.reveal();
    const redrawing = sameQuery ? [quickPick.activeItems[0]?.key, rows.find(({ key }) => key)?.key] : undefined;
    this.redrawing = redrawing;
    // The round trip matters over a slow connection: an Enter that arrives after it was pressed on these rows.
    void delay(SEEN_AFTER_MS)
      .then(() => commands.executeCommand('noop'))
      .then(() => {
        attention.seen = true;
        if (this.redrawing === redrawing) this.redrawing = undefined;
      });
  }

  /** What there is to say of the text, until the user chooses a row; and else of the changes on the highlighted row. */
  private showTitle(): void {
    const { quickPick, options, view, model } = this;
    if (!view || this.closed) return;
    const { text, scope, resolution } = view.listing;
    const [row] = quickPick.activeItems;
    const ofText =
      (text === options.text ? options.note : undefined) ??
      (scope.isLoading ? undefined : summaryText(text, resolution));
    const carried = row?.candidate && model.rowDetails.carriedBy(row.candidate);
    const ofChanges = carried && carriedText(carried);
    const summary = row?.key === defaultKey(view.listing) ? (ofText ?? ofChanges) : (ofChanges ?? ofText);
    const title = oneLine([options.title, summary ?? options.fetched].filter(Boolean).join(' · '));
    if (quickPick.title !== title) quickPick.title = title;
  }

  /** After a pause on the highlighted row, so that neither typing nor scrolling starts a process. */
  private async tellOfChanges(): Promise<void> {
    const [row] = this.quickPick.activeItems;
    if (this.options.describe || !row?.candidate) return;
    await delay(DETAILS_AFTER_MS);
    if (this.closed || this.quickPick.activeItems[0]?.key !== row.key) return;
    await this.model.rowDetails.loadCarried(row.candidate, this.view!.listing.scope);
    this.showTitle();
  }

  /** An arrow key can cross a redraw on its way to the window, which would undo the move just before an Enter. */
  private keepCrossedMove(row: Row | undefined): void {
    if (!row || !this.redrawing || this.redrawing.includes(row.key)) return;
    this.redrawing = undefined;
    this.quickPick.activeItems = [row];
  }

  /** Enter acts on rows for the text now in the box and the repository as it is now. */
  private async accept(leavesChanges = false): Promise<void> {
    const { quickPick, view, query } = this;
    const isSeen = view?.listing.text === query.text && view.attention.seen;
    const row = isSeen ? (quickPick.selectedItems[0] ?? quickPick.activeItems[0]) : undefined;
    if (leavesChanges && row && !row.candidate) return;
    if (row?.switchAll) return this.close({ kind: 'switchAll', switchAll: row.switchAll });
    if (row?.page !== undefined) {
      this.paging = { text: query.text, page: row.page };
      return this.render();
    }

    const listing = await this.model.listAfresh(query, view?.listing, row?.candidate);
    if (!listing || quickPick.value !== query.text) return;
    const seen = row?.candidate && {
      row: row.candidate,
      isDefault: row.key === defaultKey(view!.listing),
      isComplete: !view!.listing.scope.isLoading,
    };
    const taken = rowToRun(seen, listing.resolution, listing.scope);
    if (!taken || taken.effect.kind === 'explain') return this.render();
    const destination = leavesChanges ? leavingMove(taken, listing.scope) : undefined;
    if (destination) this.close({ kind: 'effect', effect: { kind: 'switchAndLeave', destination } });
    else if (!leavesChanges) this.close({ kind: 'effect', effect: taken.effect });
  }
}

/** Where to go on reading after a turn of the page. */
function firstNewKey(before: readonly Row[], after: readonly Row[]): string | undefined {
  const seen = new Set(before.map(({ key }) => key));
  return after.find(({ key, candidate }) => candidate && !seen.has(key))?.key;
}

function defaultKey({ resolution: { first } }: Listing): string | undefined {
  return first && identity(first);
}

export function pick(repository: Repository, options: PickerOptions): Promise<Picked | undefined> {
  return new Promise((finish) => new Picker(repository, options, finish).open());
}
