// The wording for branches that are finished with, and for deleting them.
import { basename } from 'node:path';
import { l10n } from 'vscode';
import type { Finished } from '../../checkout/branches/finished';
import type { Obstacle } from '../../checkout/refusal';
import type { RowText } from './escape';
import { ago, countCommits } from './format';

export function obstacleText(obstacle: Obstacle, folder: string): string {
  return {
    main: l10n.t('Checked out in the main worktree, {0}', folder),
    locked: l10n.t('Worktree {0} is locked', folder),
    open: l10n.t('Worktree {0} is open in this window', folder),
    edits: l10n.t('Worktree {0} has edits or untracked files', folder),
    unreadable: l10n.t('Worktree {0} was moved or cannot be read', folder),
  }[obstacle];
}

export function onlyHereText(count: number): string {
  return count
    ? l10n.t('{0} that nothing else holds', countCommits(count))
    : l10n.t('All its commits are held elsewhere too');
}

function doubtText({ doubt, worktree }: Finished): string | undefined {
  const folder = basename(worktree?.path ?? '');
  if (!doubt) return worktree && l10n.t('Worktree {0} goes too', folder);
  if (doubt === 'waiting') return l10n.t('Has changes waiting');
  if (doubt === 'noCommits') return l10n.t('No commit of its own yet');
  return doubt === 'unchecked' ? l10n.t('Looking at worktree {0}…', folder) : obstacleText(doubt, folder);
}

export function finishedText(branch: Finished): RowText {
  const { name, tip, mergedInto, isUpstreamGone, doubt } = branch;
  const reasons = [
    doubt !== 'noCommits' && (mergedInto ? l10n.t('merged into {0}', mergedInto) : l10n.t('not merged')),
    isUpstreamGone && l10n.t('upstream gone'),
  ];
  return {
    icon: 'git-branch',
    label: name,
    description: reasons.filter(Boolean).join(' · '),
    detail: [doubtText(branch), ago(tip.time * 1000), tip.subject].filter(Boolean).join(' · '),
  };
}
