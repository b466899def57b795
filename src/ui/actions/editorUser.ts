// Puts a task's questions to the user, as dialogs, lists and input boxes.
import { dirname } from 'node:path';
import { InputBoxValidationSeverity, Uri, l10n, window } from 'vscode';
import type { Context } from '../../checkout/session';
import type { Choice, Question, User } from '../../checkout/user';
import { CatalogReader } from '../../git/catalog/catalog';
import { openGit } from '../../git/git';
import type { NameProblem } from '../../resolve/problem';
import { tidyName } from '../../resolve/resolve';
import { showFetching, showSettingUp, showWriting } from '../feedback/progress';
import type { Repository } from '../repositories/repository';
import { oneLine, withoutLinks, withoutMarkup } from '../text/escape';
import { problemSentence } from '../text/problemText';
import { choiceText, questionText } from '../text/questionText';
import { closeMergeEditors, unsavedDocument, unsavedEditors } from './editors';
import { pickHunks } from './hunkPicker';

async function choose<C extends Choice>(question: Question<C>, place: string | undefined): Promise<C | undefined> {
  const { message, paragraphs } = questionText(question);
  const detail = withoutLinks(paragraphs.filter(Boolean).join('\n\n'));
  // In a button, `&&` marks a mnemonic.
  const buttons = question.choices.map((choice) => ({
    title: choiceText(choice, question).replace(/&(?=&)/g, '&\u2060'),
    choice,
  }));
  const text = withoutLinks(oneLine(place ? l10n.t('{0}: {1}', place, message) : message));
  return (await window.showWarningMessage(text, { modal: true, detail }, ...buttons))?.choice;
}

async function askBranchName(
  repository: Repository,
  suggestion: string | undefined,
  check: (name: string) => NameProblem | undefined,
  oldName?: string,
): Promise<string | undefined> {
  const { naming } = repository.settings;
  const value = suggestion ?? naming.prefix;
  const typed = await window.showInputBox({
    title: oldName ? oneLine(l10n.t('Rename {0}', oldName)) : l10n.t('New Branch'),
    placeHolder: l10n.t('Branch name'),
    value,
    valueSelection: [suggestion ? 0 : value.length, value.length],
    ignoreFocusOut: true,
    validateInput: (text) => {
      const name = tidyName(text, naming);
      const problem = check(name);
      if (problem) return withoutMarkup(problemSentence(problem));
      if (name === text.trim()) return undefined;
      const message = withoutMarkup(l10n.t('The branch will be called {0}', name));
      return { message, severity: InputBoxValidationSeverity.Info };
    },
  });
  return typed === undefined ? undefined : tidyName(typed, naming);
}

async function askWorktreeFolder(value: string): Promise<string | undefined> {
  const prompt = l10n.t('The folder to check it out in');
  const typed = await window.showInputBox({ title: l10n.t('New Worktree'), prompt, value, ignoreFocusOut: true });
  return typed?.trim() || undefined;
}

async function locateFolder(path: string): Promise<string | undefined> {
  const picked = await window.showOpenDialog({
    title: l10n.t('Locate the Worktree'),
    defaultUri: Uri.file(dirname(path)),
    canSelectFiles: false,
    canSelectFolders: true,
  });
  return picked?.[0]?.fsPath;
}

/** With `named`, every question says which repository it is about. */
export function contextFor(repository: Repository, named = false): Context {
  const user: User = {
    choose: (question) => choose(question, named ? repository.name : undefined),
    branchName: (suggestion, check, oldName) => askBranchName(repository, suggestion, check, oldName),
    hunks: pickHunks,
    worktreeFolder: askWorktreeFolder,
    locateFolder,
    unsavedFiles: () => [...unsavedEditors(repository).keys()],
    unsavedText: (file) => unsavedDocument(repository, file)?.getText(),
    closeMergeEditors: (files, revert) => closeMergeEditors(repository, files, revert),
    save: async (files) => {
      const editors = unsavedEditors(repository);
      for (const file of files) await editors.get(file)?.();
    },
    switched: (head) => repository.showHead(head),
    writing: (work) => showWriting(repository.name, work),
    fetching: showFetching,
    settingUp: showSettingUp,
  };
  return { git: repository.git, user, settings: repository.settings, catalog: repository.catalog };
}

/** For another worktree of the repository, which this window does not have open. */
export async function contextIn(repository: Repository, folder: string): Promise<Context> {
  const { user, settings } = contextFor(repository);
  const git = await openGit(repository.git.launcher, folder);
  const unopened = { unsavedFiles: () => [], closeMergeEditors: undefined, switched: undefined };
  return { git, settings, catalog: new CatalogReader(git), user: { ...user, ...unopened } };
}
