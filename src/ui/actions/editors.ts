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

export async function closeMergeEditors(
  repository: Repository,
  files: readonly string[],
  revert: readonly string[],
): Promise<void> {
  for (const document of revert.flatMap((path) => unsavedDocument(repository, path) ?? [])) {
    // The command falls back on the active editor, so that has to be this file's.
    await window.showTextDocument(document);
    await commands.executeCommand('workbench.action.files.revert', document.uri);
  }
  // The type of a merge editor's tab is not public, but its `result` is there.
  const tabs = allTabs().filter(({ input }) => {
    const { result } = (input ?? {}) as { result?: Uri };
    return result !== undefined && files.includes(repository.pathOf(result) ?? '');
  });
  await window.tabGroups.close(tabs);
}
