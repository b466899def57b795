// The list behind the help button.
import { type QuickPickItem, QuickPickItemKind, l10n, window } from 'vscode';
import { type RowText, itemFor } from '../text/escape';
import { keyName } from './pickerKeys';

/**
 * Lists what can be typed, and returns the start of the chosen form. The title's `actions` follow, because the oldest
 * editor cannot tab to its buttons.
 */
export async function pickHelp<A extends RowText>(actions: readonly A[]): Promise<string | A | undefined> {
  const forms: [icon: string, example: string, start: string, meaning: string][] = [
    ['git-branch', 'main', '', l10n.t('A branch, tag, commit or file, or part of its name')],
    ['search', 'crash fix', '', l10n.t('Words of a name, a subject or an author, in any order')],
    ['history', '-', '-', l10n.t('The previous branch')],
    ['add', '-b new main', '-b ', l10n.t('A new branch, from here or from a start point')],
    ['trash', 'delete fix', 'delete ', l10n.t('Delete a local branch; also rename fix')],
    ['archive', 'stash', 'stash', l10n.t('Your stashes; words of a message find one too')],
    ['git-commit', 'main~2', 'HEAD~', l10n.t('Any revision, such as @{u}, A...B or :/words')],
    ['discard', '-- src/app.ts', '-- ', l10n.t('Restore files, folders or patterns')],
    ['versions', 'main -- src', 'HEAD -- ', l10n.t('Restore them from a branch or commit')],
    ['checklist', '-p src/app.ts', '-p ', l10n.t('Restore only the parts you select')],
    ['git-pull-request', '#12', '#', l10n.t('A pull request; also PR 12, !12, owner:branch or its link')],
    [
      'terminal',
      'git fetch && git checkout fix',
      'git ',
      l10n.t('Pasted git, gh or glab commands; others are left out'),
    ],
    ['link', 'github.com/shop/web/tree/fix', '', l10n.t('A link to a branch, tag, commit, comparison or release')],
    ['issues', 'SHOP-9: Save & close', '', l10n.t("A ticket's key, link or title: its branch, or a new one")],
    ['output', 'modified: src/app.ts', '', l10n.t('A line from git, a diff or a compiler')],
  ];
  const picked = await window.showQuickPick<QuickPickItem & { readonly choice?: string | A }>(
    [
      ...forms.map(([icon, label, choice, description]) => ({ ...itemFor({ icon, label, description }), choice })),
      { kind: QuickPickItemKind.Separator, label: '' },
      ...actions.map((choice) => ({ ...itemFor(choice), choice })),
    ],
    {
      title: l10n.t('What You Can Type'),
      placeHolder: l10n.t(
        '{0} actions · {1} preview · {2} leave changes',
        keyName('rowActions'),
        keyName('preview'),
        keyName('switchAndLeave'),
      ),
      matchOnDescription: true,
    },
  );
  return picked?.choice;
}
