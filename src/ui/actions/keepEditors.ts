// Reopens editors that `workbench.editor.closeOnFileDelete` closed. A file is moved into the backup before its new
// text is written, and the editor takes a slow write for a deletion.
import { statSync } from 'node:fs';
import {
  type Tab,
  TabInputCustom,
  TabInputNotebook,
  TabInputText,
  type Uri,
  commands,
  window,
  workspace,
} from 'vscode';

/** The editor hears of a deletion late, and looks again before it closes a tab. */
const LATE_CLOSE_MS = 1000;

const allTabs = (): Tab[] => window.tabGroups.all.flatMap((group) => group.tabs);

function fileOf({ input }: Tab): Uri | undefined {
  const showsFile =
    input instanceof TabInputText || input instanceof TabInputCustom || input instanceof TabInputNotebook;
  return showsFile && input.uri.scheme === 'file' ? input.uri : undefined;
}

const keyOf = (tab: Tab): string => `${tab.group.viewColumn} ${fileOf(tab)?.toString()}`;

function stampOf(uri: Uri): number | undefined {
  try {
    return statSync(uri.fsPath).ctimeMs;
  } catch {
    return undefined;
  }
}

/** Returns a function that opens the tab again as it is now, if it is closed and its file was replaced. */
function remember(tab: Tab, uri: Uri): () => Promise<void> {
  const { input, isActive, isPreview, group } = tab;
  const { viewColumn } = group;
  const shown = window.visibleTextEditors.find((each) => each.viewColumn === viewColumn && isActive);
  const options = {
    viewColumn,
    preview: isPreview,
    background: !isActive,
    preserveFocus: true,
    selection: shown?.selection,
  };
  const type = input instanceof TabInputCustom ? input.viewType : undefined;
  const [key, stamp] = [keyOf(tab), stampOf(uri)];
  return async () => {
    if (allTabs().some((each) => keyOf(each) === key) || [stamp, undefined].includes(stampOf(uri))) return;
    await (type
      ? commands.executeCommand('vscode.openWith', uri, type, options)
      : commands.executeCommand('vscode.open', uri, options));
  };
}

export async function keepingEditors<T>(work: () => Promise<T>): Promise<T> {
  if (!workspace.getConfiguration('workbench.editor').get('closeOnFileDelete')) return work();
  const reopeners = allTabs().flatMap((tab) => {
    const uri = fileOf(tab);
    return uri ? [remember(tab, uri)] : [];
  });
  const reopenAll = async (): Promise<void> => {
    for (const reopen of reopeners) await reopen().catch(() => undefined);
  };
  try {
    return await work();
  } finally {
    void reopenAll().then(() => setTimeout(() => void reopenAll(), LATE_CLOSE_MS));
  }
}
