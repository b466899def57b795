// Drives the QuickPick. Enter acts only on rows for the text now in the box.
import { setTimeout as delay } from 'node:timers/promises';
import { type Disposable, type QuickInputButton, commands, window } from 'vscode';
import type { Action } from '../../resolve/action';
import { type Fetch, identity } from '../../resolve/candidate';
import { reportingErrors } from '../feedback/notify';
import { SEND_DELAY_MS } from '../feedback/sendDelay';
import type { Repository } from '../repositories/repository';
import type { SwitchAll } from '../repositories/switchAll';
import { oneLine } from '../text/escape';
import { summaryText } from '../text/rowText';
import { type PickerKey, bindKeys } from './pickerKeys';
import { type Content, type Listing, PickerModel } from './pickerModel';
import type { Row, RowButton } from './rowItems';

/** Rows younger than this cannot have been read. */
const SEEN_AFTER_MS = 50;
/** Details wait for a pause in typing, so that a keystroke starts no process. */
const DETAILS_AFTER_MS = 120;
/** A text that only git can work out, such as `:/subject`, may take this long and more. */
const BUSY_AFTER_MS = 100;
/** The window lays a picker out once if it arrives with its rows, so it waits this long for them. */
const FIRST_ROWS_MS = 15;

export interface PickerOptions extends Content {
  readonly title: string;
  readonly placeholder: string;
  readonly text: string;
  /** Stands in the title for as long as the text is unchanged. */
  readonly note?: string;
  readonly buttons?: readonly QuickInputButton[];
}

type Choice =
  | { readonly kind: 'effect'; readonly effect: Action | Fetch }
  | { readonly kind: 'switchAll'; readonly switchAll: SwitchAll }
  | { readonly kind: PickerKey; readonly row?: Row }
  | { readonly kind: 'button'; readonly button: QuickInputButton };

export type Picked = Choice & { readonly text: string };

interface View {
  readonly listing: Listing;
  readonly rows: readonly Row[];
  /** Shared by views that differ only in their details. */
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
  private renders = 0;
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
    // A proposed API. Without it the rows are re-sorted, though the right one is still made active.
    try {
      Object.assign(quickPick, { sortByLabel: false });
    } catch {
      // A later editor may refuse it.
    }
    this.changes = repository.onDidChange(() => {
      this.model.forgetEdits();
      this.attempt(() => this.reload());
    });
    quickPick.onDidChangeValue(() => this.attempt(() => this.render()));
    quickPick.onDidChangeActive(([row]) => this.keepCrossedMove(row));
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
      // The title's buttons are among the actions too, because the oldest editor cannot tab to them.
      const hasTitleActions = key === 'rowActions' && quickPick.buttons.length > 0;
      if (hasTitleActions || row?.buttons?.some(({ does }) => does === key)) this.close({ kind: key, row });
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
    this.changes?.dispose();
    this.quickPick.dispose();
  }

  private async reload(): Promise<void> {
    await this.model.load(async () => {
      this.attempt(() => this.render());
      if (this.quickPick.value === '') await delay(SEND_DELAY_MS);
    });
    await this.render();
  }

  private async render(): Promise<void> {
    const turn = ++this.renders;
    const isLatest = (): boolean => turn === this.renders && !this.closed;
    const slow = setTimeout(() => isLatest() && (this.quickPick.busy = true), BUSY_AFTER_MS);
    const listing = await this.model.list(this.quickPick.value).finally(() => clearTimeout(slow));
    if (!listing || !isLatest()) return;
    const sameText = this.view?.listing.text === listing.text;
    this.show(sameText ? { ...listing, switchAll: this.view?.listing.switchAll } : listing);
    if (listing.rows) return;
    await delay(listing.text === this.options.text ? SEND_DELAY_MS : DETAILS_AFTER_MS);
    const enriched = isLatest() ? await this.model.enrich(listing) : listing;
    if (isLatest()) this.show(enriched);
  }

  private show(listing: Listing): void {
    const { quickPick, options, view: before } = this;
    const { text, complete, resolution } = listing;
    const rows = this.model.rows(listing);
    const sameText = before?.listing.text === text;
    const sameRows = sameText && keysOf(before.rows) === keysOf(rows);
    const summary =
      (text === options.text ? options.note : undefined) ?? (complete ? summaryText(text, resolution) : undefined);
    const title = oneLine(summary ? `${options.title} · ${summary}` : options.title);
    // The window lays the picker out again for each property it is sent, changed or not.
    if (quickPick.title !== title) quickPick.title = title;
    if (quickPick.busy === complete) quickPick.busy = !complete;
    if (sameRows && looksOf(before.rows) === looksOf(rows)) {
      this.view = { ...before, listing };
      return;
    }

    // The user's own choice of row stays; the default follows the list.
    const active = quickPick.activeItems[0]?.key;
    const keep = sameText && active !== defaultKey(before.listing);
    const wanted = [keep ? active : undefined, defaultKey(listing)].map((key) =>
      rows.find((row) => key && row.key === key),
    );
    quickPick.keepScrollPosition = sameText;
    quickPick.items = rows;
    quickPick.activeItems = wanted.filter((row) => row !== undefined).slice(0, 1);
    this.reveal();
    const attention = sameRows ? before.attention : { seen: false };
    this.view = { listing, rows, attention };
    const redrawing = sameRows ? [quickPick.activeItems[0]?.key, rows.find(({ key }) => key)?.key] : undefined;
    this.redrawing = redrawing;
    // The round trip matters over a slow connection: an Enter that arrives after it was pressed on these rows.
    void delay(SEEN_AFTER_MS)
      .then(() => commands.executeCommand('noop'))
      .then(() => {
        attention.seen = true;
        if (this.redrawing === redrawing) this.redrawing = undefined;
      });
  }

  /** An arrow key can cross a redraw on its way to the window, which would undo the move just before an Enter. */
  private keepCrossedMove(row: Row | undefined): void {
    if (!row || !this.redrawing || this.redrawing.includes(row.key)) return;
    this.redrawing = undefined;
    this.quickPick.activeItems = [row];
  }

  /** Enter acts on rows for the text now in the box and the repository as it is now. */
  private async accept(): Promise<void> {
    const { quickPick, view } = this;
    const text = quickPick.value;
    const row =
      view?.listing.text === text && view.attention.seen
        ? (quickPick.selectedItems[0] ?? quickPick.activeItems[0])
        : undefined;
    if (row?.switchAll) return this.close({ kind: 'switchAll', switchAll: row.switchAll });
    if (row && !row.candidate) return;

    // A row of the empty box is what it is, whatever else is still loading.
    if (!row || text !== '') await this.model.load();
    const listing = row && text === '' ? view?.listing : await this.model.list(text);
    if (!listing || quickPick.value !== text) return;
    const { candidates, meanings } = listing.resolution;
    const defaultMoved = row?.key === (view && defaultKey(view.listing)) && row?.key !== defaultKey(listing);
    const single = meanings.length === 1 && (!row || !view?.listing.complete) ? meanings[0] : undefined;
    const { effect } =
      (row && !defaultMoved ? candidates.find((candidate) => identity(candidate) === row.key) : single) ?? {};
    if (effect && effect.kind !== 'explain') this.close({ kind: 'effect', effect });
    else await this.render();
  }
}

function defaultKey({ resolution: { first } }: Listing): string | undefined {
  return first && identity(first);
}

export function pick(repository: Repository, options: PickerOptions): Promise<Picked | undefined> {
  return new Promise((finish) => new Picker(repository, options, finish).open());
}
