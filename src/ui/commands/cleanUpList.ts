// Clean Up's list of rows to tick. Rows may change while it is open, and nothing that the user cannot have seen is chosen unasked.
import { type QuickPickItem, ThemeIcon, l10n, window } from 'vscode';
import { type Counts, cleanUpPlaceholder, deleteBranchesText, filteredOutText } from '../text/branchText';
import { type RowText, itemFor, oneLine, withoutLinks } from '../text/escape';
import { count, fileLines } from '../text/format';

/** A tick younger than this cannot have been seen, so Enter leaves the list open. */
const SEEN_AFTER_MS = 300;

export interface CleanUpRow<T> {
  readonly id: string;
  readonly text: RowText;
  /** The row is ticked or unticked for the user when this changes. In between, the tick is theirs. */
  readonly isTicked: boolean;
  readonly isWorktree?: boolean;
  readonly value: T;
}

interface Item<T> extends QuickPickItem {
  readonly row: CleanUpRow<T>;
}

function countsOf(items: readonly Item<unknown>[]): Counts {
  const worktrees = items.filter(({ row }) => row.isWorktree).length;
  return { branches: items.length - worktrees, worktrees };
}

export class CleanUpList<T> {
  readonly quickPick = window.createQuickPick<Item<T>>();
  private readonly closing = new AbortController();
  /** Aborted when the list has closed. */
  readonly signal = this.closing.signal;
  private tickedAt = 0;

  constructor(title: string, canFetch: boolean) {
    Object.assign(this.quickPick, {
      title: oneLine(title),
      buttons: canFetch ? [{ iconPath: new ThemeIcon('cloud-download'), tooltip: l10n.t('Fetch') }] : [],
      busy: true,
      canSelectMany: true,
      matchOnDescription: true,
      keepScrollPosition: true,
    });
    this.quickPick.onDidChangeSelection((selected) => this.showCount(selected));
    this.showCount([]);
  }

  show(rows: readonly CleanUpRow<T>[]): void {
    if (this.signal.aborted) return;
    const { quickPick } = this;
    const wasTicked = new Set(quickPick.items.filter(({ row }) => row.isTicked).map(({ row }) => row.id));
    const selected = new Set(quickPick.selectedItems.map(({ row }) => row.id));
    if (rows.some(({ id, isTicked }) => isTicked && !wasTicked.has(id))) this.tickedAt = Date.now();
    quickPick.items = rows.map((row) => ({ ...itemFor(row.text), row }));
    quickPick.selectedItems = quickPick.items.filter(({ row: { id, isTicked } }) =>
      isTicked === wasTicked.has(id) ? selected.has(id) : isTicked,
    );
    this.showCount(quickPick.selectedItems);
  }

  /** Opens the list and calls `fill`, which says whether it has found anything. Returns what is to be deleted, which is nothing if the list is dismissed. */
  choose(fill: () => Promise<boolean>): Promise<T[] | 'fetch' | 'empty'> {
    const { quickPick } = this;
    quickPick.show();
    return new Promise<T[] | 'fetch' | 'empty'>((finish, fail) => {
      quickPick.onDidHide(() => finish([]));
      quickPick.onDidAccept(() => {
        if (Date.now() - this.tickedAt < SEEN_AFTER_MS) return;
        this.confirmSelected().then((items) => items && finish(items.map(({ row }) => row.value)), fail);
      });
      quickPick.onDidTriggerButton(() => finish('fetch'));
      fill().then((hasRows) => (hasRows ? this.signal.aborted || (quickPick.busy = false) : finish('empty')), fail);
    }).finally(() => {
      this.closing.abort();
      quickPick.dispose();
    });
  }

  private showCount(items: readonly Item<T>[]): void {
    const selected = countsOf(items);
    this.quickPick.placeholder = cleanUpPlaceholder(selected);
    // The API cannot name the OK button, though newer editors can. Where this call is gone or ignored, it stays "OK".
    const internal = this.quickPick as { update?: (properties: object) => void };
    const label = items.length ? deleteBranchesText(selected) : l10n.t('Close');
    // In a narrow window the label would wrap.
    internal.update?.({ okLabel: label.replaceAll(' ', '\u00a0') });
  }

  /** The editor does not tell which rows its filter hides. One that contains the text is surely shown, so the others are asked about. */
  private async confirmSelected(): Promise<readonly Item<T>[] | undefined> {
    const { quickPick } = this;
    const all = quickPick.selectedItems;
    const filter = quickPick.value.trim();
    const isShown = ({ row: { text } }: Item<T>): boolean =>
      [text.label, text.description].some((part) => part?.toLowerCase().includes(filter.toLowerCase()));
    const shown = all.filter(isShown);
    const others = all.filter((item) => !isShown(item)).map(({ row }) => row.text.label);
    if (!others.length) return all;

    const buttons = [
      shown.length
        ? { title: l10n.t('Delete Only {0} Matching', count(shown.length)), items: shown }
        : { title: l10n.t('Clear Filter'), items: undefined },
      { title: deleteBranchesText(countsOf(all)), items: all },
    ];
    const message = withoutLinks(oneLine(filteredOutText(others.length, filter)));
    // The list stays behind the dialog, so that Cancel leads back to it.
    quickPick.ignoreFocusOut = true;
    const detail = withoutLinks(fileLines(others));
    const button = await window.showWarningMessage(message, { modal: true, detail }, ...buttons);
    quickPick.ignoreFocusOut = false;
    if (button && !button.items) quickPick.value = '';
    return button?.items;
  }
}
