// Keeps a QuickPick from sorting its rows by the text that is typed.
import type { QuickPick, QuickPickItem } from 'vscode';

/** A proposed API. Without it the rows are re-sorted, so callers also set the active one. */
export function keepOrder(quickPick: QuickPick<QuickPickItem>): void {
  try {
    Object.assign(quickPick, { sortByLabel: false });
  } catch {
    // A later editor may refuse it.
  }
}
