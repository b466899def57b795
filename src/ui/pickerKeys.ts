import { type QuickPick, type QuickPickItem, commands } from 'vscode';

export type PickerKey = 'rowActions' | 'preview';

let current: ((key: PickerKey) => unknown) | undefined;

/** Makes the picker's key bindings work while it is open. A QuickPick has no key events of its own. */
export function bindKeys(quickPick: QuickPick<QuickPickItem>, handle: (key: PickerKey) => unknown): void {
  current = handle;
  void commands.executeCommand('setContext', 'guidedCheckout.pickerOpen', true);
  quickPick.onDidHide(() => {
    if (current !== handle) return;
    current = undefined;
    void commands.executeCommand('setContext', 'guidedCheckout.pickerOpen', false);
  });
}

export function pressKey(key: PickerKey): unknown {
  return current?.(key);
}
