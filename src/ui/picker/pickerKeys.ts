// The keys that work while a picker is open.
import { type QuickPick, type QuickPickItem, commands, env } from 'vscode';

/** The keys that stand for a row's buttons. */
export type RowKey = 'rowActions' | 'preview';
export type PickerKey = RowKey | 'switchAndLeave';

// None is Enter with a modifier, which the editor takes for a plain Enter.
const KEYS: Record<PickerKey, string> = { rowActions: '.', preview: 'D', switchAndLeave: 'L' };

/** The default binding. In a remote window this code cannot know what kind of machine the keyboard is on. */
export function keyName(key: PickerKey): string {
  const local = process.platform === 'darwin' ? '⌘' : 'Ctrl+';
  return `${env.remoteName ? 'Ctrl/⌘+' : local}${KEYS[key]}`;
}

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
