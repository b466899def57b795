// The wording of rows that restore files.
import { l10n } from 'vscode';
import type { Restore } from '../../resolve/action';
import type { Candidate } from '../../resolve/candidate';
import type { Catalog } from '../../resolve/catalog';
import { count, countFiles } from './format';

/** What a restore would do, which takes git to find out. */
export interface RestoreFacts {
  readonly changed: number;
  readonly added: number;
  readonly deleted: number;
  readonly losesEdits: boolean;
  readonly lines?: { readonly added: number; readonly removed: number };
}

function sideText(side: NonNullable<Restore['side']>, { sides }: Catalog): string {
  if (side === 'conflict') return l10n.t('Recreate the conflict');
  const name = sides[side];
  return name === undefined
    ? l10n.t('Restore your own version (--{0})', side)
    : l10n.t('Restore the version from {0} (--{1})', name, side);
}

function whatText({ group, match }: Candidate, { patch, source }: Restore, facts?: RestoreFacts): string {
  if (match === 'deletedFile' && !patch)
    return group === 'folder' ? l10n.t('Restore deleted folder') : l10n.t('Restore deleted file');
  if (patch) return l10n.t('Choose parts to restore');
  if (group === 'file' && facts?.deleted && !facts.added) return l10n.t('Delete file');
  if (group === 'file' && facts?.added) return source ? l10n.t('Add file') : l10n.t('Restore deleted file');
  if (group === 'file') return l10n.t('Restore file');
  return group === 'folder' ? l10n.t('Restore folder') : l10n.t('Restore files');
}

export function restoreText(candidate: Candidate, action: Restore, catalog: Catalog, facts?: RestoreFacts): string {
  const { addedSince } = candidate;
  const what = action.side ? sideText(action.side, catalog) : whatText(candidate, action, facts);
  if (addedSince) {
    return action.overlay
      ? l10n.t('{0}, keep newer files', what)
      : l10n.t('{0}, match exactly (removes {1})', what, countFiles(addedSince));
  }
  if (!facts?.losesEdits || action.patch || action.side) return what;
  if (!facts.lines) return l10n.t('{0}, discarding your changes', what);
  return l10n.t('{0}, discarding your changes (+{1} −{2})', what, count(facts.lines.added), count(facts.lines.removed));
}

function originText({ source, side }: Restore): string {
  if (side) return l10n.t('From the conflict');
  if (!source) return l10n.t('As last staged or committed');
  return source.kind === 'tag' ? l10n.t('From tag {0}', source.name) : l10n.t('From {0}', source.name);
}

function stagingText({ staged, worktree }: Restore): string | false {
  return staged && (worktree ? l10n.t('will be staged') : l10n.t('staged version only'));
}

/** Where from, how many files change, and whether they will be staged. */
export function restoreDetail(action: Restore, facts?: RestoreFacts): string {
  if (facts?.changed === 0) return `${originText(action)} · ${l10n.t('nothing would change')}`;
  const amount = facts && facts.changed > 1 && l10n.t('{0} files change', count(facts.changed));
  const { added = 0, deleted = 0 } = facts ?? {};
  return [
    originText(action),
    amount,
    added > 0 && l10n.t('{0} added', count(added)),
    deleted > 0 && l10n.t('{0} deleted', count(deleted)),
    stagingText(action),
  ]
    .filter(Boolean)
    .join(' · ');
}
