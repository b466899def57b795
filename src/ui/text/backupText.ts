// The wording for backups.
import { l10n } from 'vscode';
import type { Label } from '../../checkout/backup/format';

/** The action that a backup was made for. */
export function labelText({ kind, target = '' }: Label): string {
  switch (kind) {
    case 'switch':
      return l10n.t('Switch to {0}', target);
    case 'restore':
      return target ? l10n.t('Restore from {0}', target) : l10n.t('Restore files');
    case 'abort':
      return l10n.t('Abort {0}', target);
    case 'quitRebase':
      return l10n.t('Quit a rebase');
    case 'markResolved':
      return l10n.t('Mark conflicts as resolved');
    case 'delete':
      return l10n.t('Delete {0}', target);
    case 'takeBack':
      return l10n.t('Restore changes left on {0}', target);
    case 'dropStash':
      return l10n.t('Discard changes left on {0}', target);
    case 'recover':
      return l10n.t('Recover from a backup');
    case 'undo':
      return l10n.t('Undo');
    case 'putBack':
      return l10n.t('Set aside during a checkout');
  }
}
