// The branch item in the status bar.
import { Disposable, StatusBarAlignment, l10n, window, workspace } from 'vscode';
import type { OperationKind } from '../git/commands/operation';
import type { Repositories } from './repositories/repositories';
import type { HeadState } from './repositories/repository';
import { withoutIcons } from './text/escape';
import { headName } from './text/format';

/** Just after the built-in branch item, whose click cannot be taken over. */
const PRIORITY = 9999;

function operationName(kind: OperationKind): string {
  return {
    rebase: l10n.t('rebasing'),
    am: l10n.t('applying patches'),
    merge: l10n.t('merging'),
    'cherry-pick': l10n.t('cherry-picking'),
    revert: l10n.t('reverting'),
    bisect: l10n.t('bisecting'),
  }[kind];
}

function describe({ head, operation }: HeadState): string {
  const name = operation?.branch ?? headName(head);
  if (operation) return l10n.t('{0} ({1})', name, operationName(operation.kind));
  return head.branch === undefined ? l10n.t('{0} (detached)', name) : name;
}

export function showStatusBar(repositories: Repositories): Disposable {
  const item = window.createStatusBarItem('guidedCheckout.branch', StatusBarAlignment.Left, PRIORITY);
  item.name = l10n.t('Guided Checkout');
  item.command = 'guidedCheckout.checkout';

  let updates = 0;
  const update = async (known?: HeadState): Promise<void> => {
    const turn = ++updates;
    const { active } = repositories;
    const style = workspace.getConfiguration('guidedCheckout').get<string>('statusBar', 'name');
    const position =
      style === 'off' ? undefined : (known ?? (await active?.catalog.localState.current().catch(() => undefined)));
    if (turn !== updates) return;
    if (!active || !position) return item.hide();
    const place = describe(position);
    const name = repositories.all.length > 1 ? `${active.name}: ${place}` : place;
    const icon = position.head.branch === undefined ? '$(git-commit)' : '$(git-branch)';
    item.text = style === 'icon' ? icon : `${icon} ${withoutIcons(name)}`;
    item.tooltip = l10n.t('{0} is on {1}. Select to check out something else.', active.name, place);
    item.accessibilityInformation = { label: item.tooltip, role: 'button' };
    item.show();
  };
  return Disposable.from(
    item,
    repositories.onDidChange(() => update()),
    repositories.onDidMove(update),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('guidedCheckout.statusBar') && update()),
  );
}
