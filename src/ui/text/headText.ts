// The wording of where a repository is.
import { l10n } from 'vscode';
import { headName } from '../../checkout/change';
import type { Operation, OperationKind } from '../../git/commands/operation';
import type { Head } from '../../resolve/catalog';

export interface HeadStatus {
  readonly head: Head;
  readonly operation?: Operation;
  readonly detachedAt?: string;
  /** A crash has emptied HEAD or its branch. */
  readonly isDamaged?: boolean;
}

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

/** What is out of the ordinary, if anything is. */
export function conditionText({ operation, isDamaged }: HeadStatus): string | undefined {
  return isDamaged ? l10n.t('damaged') : operation && operationName(operation.kind);
}

/** `marks` follow the name. */
export function headText(status: HeadStatus, marks = ''): string {
  const { head, operation } = status;
  const name = (operation?.branch ?? (headName({ ...head, detachedAt: status.detachedAt }) || 'HEAD')) + marks;
  const condition = conditionText(status) ?? (head.branch === undefined ? l10n.t('detached') : undefined);
  return condition ? l10n.t('{0} ({1})', name, condition) : name;
}
