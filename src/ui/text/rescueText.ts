// The wording of why a checkout failed in the terminal.
import { l10n } from 'vscode';
import { oneLine } from './escape';
import { fileLine, shortened } from './format';

const LONGEST_NAME = 100;

export type Diagnosis = { readonly name: string } & (
  | { readonly kind: 'meanings'; readonly count: number }
  | { readonly kind: 'edits'; readonly files: readonly string[] }
  | {
      readonly kind:
        'near' | 'deleted' | 'notFetched' | 'files' | 'worktree' | 'operation' | 'noBranch' | 'nameTaken' | 'exists';
    }
);

export function diagnosisText(diagnosis: Diagnosis): string {
  const name = shortened(oneLine(diagnosis.name), LONGEST_NAME);
  switch (diagnosis.kind) {
    case 'meanings':
      return l10n.t('"{0}" has {1} meanings.', name, diagnosis.count);
    case 'edits':
      return l10n.t('Your changes to {0} are in the way of {1}.', fileLine(diagnosis.files), name);
    case 'near':
      return l10n.t('Did you mean {0}?', name);
    case 'deleted':
      return l10n.t('{0} was deleted, and can be brought back.', name);
    case 'notFetched':
      return l10n.t('"{0}" may not be fetched yet.', name);
    case 'files':
      return l10n.t('Did you mean to restore {0}?', name);
    case 'worktree':
      return l10n.t('{0} is checked out in another worktree.', name);
    case 'operation':
      return l10n.t('An unfinished merge, rebase or other operation is in the way of {0}.', name);
    case 'noBranch':
      return l10n.t('{0} is not a local branch, but it can be checked out.', name);
    case 'exists':
      return l10n.t('{0} exists already, and you can switch to it.', name);
    case 'nameTaken':
      return l10n.t('The name {0} is taken.', name);
  }
}
