// The wording for branches that are finished with, and for deleting them.
import { basename } from 'node:path';
import { l10n } from 'vscode';
import type { Finished } from '../../checkout/branches/finished';
import type { Obstacle } from '../../checkout/refusal';
import type { SpareWorktree } from '../../checkout/worktrees/spareWorktrees';
import type { RowText } from './escape';
import { ago, count, countCommits, fileLine } from './format';

export function obstacleText(obstacle: Obstacle, folder: string): string {
  return {
    main: l10n.t('Checked out in the main worktree, {0}', folder),
    locked: l10n.t('Worktree {0} is locked', folder),
    open: l10n.t('Worktree {0} is open in this window', folder),
    edits: l10n.t('Worktree {0} has changes', folder),
    unreadable: l10n.t('Worktree {0} was moved or cannot be read', folder),
  }[obstacle];
}

function doubtText({ doubt, worktree }: Finished): string | undefined {
  const folder = basename(worktree?.path ?? '');
  if (!doubt) return worktree && l10n.t('Also removes worktree {0}', folder);
  if (doubt === 'waiting') return l10n.t('Has changes waiting');
  return doubt === 'unchecked' ? l10n.t('Checking worktree {0}…', folder) : obstacleText(doubt, folder);
}

function stateText({ state, base = '' }: Finished): string | undefined {
  return {
    merged: l10n.t('merged into {0}', base),
    unproved: l10n.t('may be merged into {0}', base),
    noCommits: l10n.t('no commit of its own'),
    notMerged: l10n.t('no merge found'),
    unchecked: undefined,
  }[state];
}

export function finishedText(branch: Finished): RowText {
  const { name, tip, state, isUpstreamGone, trackedBy } = branch;
  const details = [
    doubtText(branch),
    trackedBy.length > 0 && l10n.t('Tracked by {0}', fileLine(trackedBy)),
    state === 'unproved' && l10n.t('Checking needs git 2.39 and a full clone'),
    ago(tip.time * 1000),
    tip.subject,
  ];
  return {
    icon: 'git-branch',
    label: name,
    description: [stateText(branch), isUpstreamGone && l10n.t('upstream gone')].filter(Boolean).join(' · '),
    detail: details.filter(Boolean).join(' · '),
  };
}

export function spareWorktreeText({ path, missing, ownCommits }: SpareWorktree): RowText {
  const own = ownCommits > 0 && l10n.t('{0} on no branch', countCommits(ownCommits));
  return {
    icon: 'folder',
    label: basename(path),
    description: missing ? l10n.t('worktree whose folder is gone') : l10n.t('worktree without a branch'),
    detail: [own, path].filter(Boolean).join(' · '),
  };
}

/** What is selected in Clean Up. */
export interface Counts {
  readonly branches: number;
  readonly worktrees: number;
}

/** For a button. */
export function deleteBranchesText({ branches, worktrees }: Counts): string {
  if (worktrees) return l10n.t('Delete {0} Selected', count(branches + worktrees));
  return branches === 1 ? l10n.t('Delete 1 Branch') : l10n.t('Delete {0} Branches', count(branches));
}

export function cleanUpPlaceholder({ branches, worktrees }: Counts): string {
  if (worktrees) return l10n.t('Press Enter to delete the {0} selected', count(branches + worktrees));
  if (!branches) return l10n.t('Select the branches to delete');
  return branches === 1
    ? l10n.t('Press Enter to delete 1 branch')
    : l10n.t('Press Enter to delete {0} branches', count(branches));
}

export function filteredOutText(branches: number, filter: string): string {
  return branches === 1
    ? l10n.t('1 selected branch does not contain "{0}". Delete it too?', filter)
    : l10n.t('{0} selected branches do not contain "{1}". Delete them too?', count(branches), filter);
}
