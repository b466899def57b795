// The editors that are open on a repository's files: their unsaved text, and the merge editors among them.
import { type Tab, type TextDocument, type Uri, commands, window, workspace } from 'vscode';
import type { Repository } from '../repositories/repository';

const allTabs = (): Tab[] => window.tabGroups.all.flatMap((group) => group.tabs);

/** A way to save each, by path. Text documents need no tab, and custom editors no document. */
export function unsavedEditors(repository: Repository): Map<string, () => Thenable<unknown>> {
  const saves = new Map<string, () => Thenable<unknown>>();
  const add = (uri: Uri, save: () => Thenable<unknown>): void => {
    const path = repository.pathOf(uri);
    if (path !== undefined) saves.set(path, save);
  };
  for (const { input, isDirty } of allTabs()) {
    const { uri } = (input ?? {}) as { uri?: Uri };
    if (isDirty && uri) add(uri, () => workspace.save(uri));
  }
  for (const document of workspace.textDocuments) {
    if (document.isDirty) add(document.uri, () => document.save());
  }
  return saves;
}

export function unsavedDocument(repository: Repository, path: string): TextDocument | undefined {
  return workspace.textDocuments.find(({ isDirty, uri }) => isDirty && repository.pathOf(uri) === path);
}

/** The type of a merge editor's tab is not public, but its `result` is there. */
const resultOf = (tab: Tab | undefined): Uri | undefined => (tab?.input as { result?: Uri } | undefined)?.result;

/** A merge editor with open conflicts asks before it closes. So they are settled first, and that text is dropped. */
async function closeMergeEditor(tab: Tab): Promise<void> {
  const { group } = tab;
  for (let tries = window.tabGroups.all.length; tries > 0 && !group.isActive; tries--)
    await commands.executeCommand('workbench.action.focusNextGroup');
  await commands.executeCommand('workbench.action.openEditorAtIndex', group.tabs.indexOf(tab));
  for (const command of ['merge.acceptAllInput1', 'workbench.action.revertAndCloseActiveEditor'])
    if (resultOf(window.tabGroups.activeTabGroup.activeTab)?.path === resultOf(tab)!.path)
      await commands.executeCommand(command);
}

/** Only the files to `revert` lose unsaved text. */
export async function closeMergeEditors(
  repository: Repository,
  files: readonly string[],
  revert: readonly string[],
): Promise<void> {
  const closing = files.filter((path) => revert.includes(path) || !unsavedDocument(repository, path));
  for (const tab of allTabs()) {
    const result = resultOf(tab);
    if (result && closing.includes(repository.pathOf(result) ?? '')) await closeMergeEditor(tab);
  }
  for (const document of revert.flatMap((path) => unsavedDocument(repository, path) ?? [])) {
    // The command falls back on the active editor, so that has to be this file's.
    await window.showTextDocument(document);
    await commands.executeCommand('workbench.action.files.revert', document.uri);
  }
}
