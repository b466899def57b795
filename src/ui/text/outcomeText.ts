// The wording of how a task ended.
import { l10n } from 'vscode';
import type { Moved, Outcome, Refusal, UpstreamStatus } from '../../checkout/outcome';
import { countCommits, excerpt, fileLine, headName } from './format';
import { problemSentence } from './problemText';

export interface Report {
  readonly level: 'quiet' | 'info' | 'warning' | 'error';
  readonly message: string;
}

function refusalText(refusal: Refusal): string {
  switch (refusal.kind) {
    case 'locked':
      return l10n.t(
        'Another git program is using this repository, so nothing was changed. Wait for it and try again. If none is running, delete {0}.',
        refusal.path,
      );
    case 'nestedRepository':
      return l10n.t(
        '{0} is a repository of its own and is in the way, so nothing was changed. Move it and try again.',
        refusal.path,
      );
    case 'folderInUse':
      return l10n.t('{0} is not empty. Choose a new folder for the worktree.', refusal.path);
    case 'gone':
      return l10n.t(
        '{0} no longer exists, so nothing was changed. Open Checkout again to see what does.',
        refusal.name,
      );
    case 'historyGone':
      return l10n.t(
        'Git has since removed commits that {0} needs, so nothing was changed. Your files can still be had from Recover…',
        refusal.name,
      );
    case 'notACommit':
      return l10n.t('{0} does not lead to a commit. Choose a branch, or a tag of a commit.', refusal.name);
    case 'backupFailed':
      return l10n.t(
        'The backup failed, so nothing was changed. Check free space and permissions, then try again. {0}',
        excerpt(refusal.detail),
      );
    case 'fetchFailed':
      return fetchFailureText(refusal.remote, refusal.detail);
    case 'notOnRemote':
      return l10n.t('{0} has no {1}. Check it, or choose another remote.', refusal.remote, refusal.name);
    case 'heldElsewhere':
      return l10n.t(
        '{0} is now checked out in {1}. Switch that worktree to another branch and try again.',
        refusal.branch,
        refusal.path,
      );
    default:
      return problemSentence(refusal);
  }
}

export function fetchFailureText(remote: string, detail: string): string {
  return l10n.t(
    'Could not fetch from {0}. Check its address, your connection and your sign-in. Git said: {1}',
    remote,
    excerpt(detail),
  );
}

function upstreamStatusText({ upstream, distance }: UpstreamStatus): string | undefined {
  if (!distance) return l10n.t('The branch it tracks, {0}, is gone.', upstream);
  const { ahead, behind } = distance;
  if (ahead && behind)
    return l10n.t('It is {0} ahead of {1} and {2} behind.', countCommits(ahead), upstream, countCommits(behind));
  if (behind) return l10n.t('It is {0} behind {1}.', countCommits(behind), upstream);
  return ahead ? l10n.t('It is {0} ahead of {1}.', countCommits(ahead), upstream) : undefined;
}

function editsText({ edits, conflicts }: Moved): string | undefined {
  if (conflicts.length)
    return l10n.t('Your edits conflict in {0}. The merge editor calls them Incoming.', fileLine(conflicts));
  if (edits?.choice === 'discard') return l10n.t('Your edits to {0} were discarded.', fileLine(edits.files));
  return (
    edits &&
    (edits.choice === 'bring'
      ? l10n.t('Your edits came along.')
      : l10n.t('Your edits are waiting where you left them.'))
  );
}

function withHook(done: string, hookFailure: string | undefined): string {
  return hookFailure === undefined
    ? l10n.t('{0}.', done)
    : l10n.t(
        '{0}, but the post-checkout hook failed: {1}',
        done,
        excerpt(hookFailure) || l10n.t('it printed nothing.'),
      );
}

function movedReport(moved: Moved): Report {
  const { head, upstream, hookFailure, mismatched, overwritten, rewrote, pullFailure, conflicts } = moved;
  const news = [
    mismatched.length ? l10n.t('These files do not match it: {0}.', fileLine(mismatched)) : undefined,
    editsText(moved),
    overwritten.length ? l10n.t('Overwritten: {0}.', fileLine(overwritten)) : undefined,
    rewrote &&
      {
        reset: l10n.t('The branch was reset.'),
        fastForward: l10n.t('It was fast-forwarded.'),
        detachedCommits: l10n.t('Commits were left without a branch.'),
      }[rewrote],
    pullFailure && l10n.t('It could not be updated first: {0}', excerpt(pullFailure)),
  ].filter(Boolean);
  const isTrouble =
    hookFailure !== undefined || pullFailure !== undefined || mismatched.length > 0 || conflicts.length > 0;
  const lags = upstream !== undefined && upstream.distance?.behind !== 0;
  return {
    level: isTrouble ? 'warning' : news.length || lags ? 'info' : 'quiet',
    message: [
      withHook(l10n.t('Switched to {0}', headName(head)), hookFailure),
      ...news,
      upstream && upstreamStatusText(upstream),
    ]
      .filter(Boolean)
      .join(' '),
  };
}

function failureText({ detail, unfinished, head }: Outcome & { kind: 'failed' }): string {
  return unfinished
    ? l10n.t(
        'That stopped halfway. You are on {0}, and some files may be changed or missing. Your work is backed up. Cause: {1}',
        headName(head ?? unfinished.head),
        excerpt(detail),
      )
    : l10n.t('That did not work, and everything is as it was before. Cause: {0}', excerpt(detail));
}

export function outcomeReport(outcome: Outcome): Report {
  const say = (level: Report['level'], ...sentences: (string | false | undefined)[]): Report => ({
    level,
    message: sentences.filter(Boolean).join(' '),
  });
  const level = 'hookFailure' in outcome && outcome.hookFailure !== undefined ? 'warning' : 'info';
  switch (outcome.kind) {
    case 'moved':
      return movedReport(outcome);
    case 'cancelled':
    case 'showConflicts':
      return say('quiet');
    case 'unchanged':
      return say(
        'quiet',
        outcome.head ? l10n.t('Already on {0}.', headName(outcome.head)) : l10n.t('Nothing had to change.'),
      );
    case 'restored':
      return say(
        level,
        withHook(l10n.t('Restored {0}', fileLine(outcome.files)), outcome.hookFailure),
        outcome.indexKept && l10n.t('What is staged differs there, so it was left as it is.'),
      );
    case 'changesRestored':
      return outcome.conflicts.length
        ? say('warning', l10n.t('Your edits are back, and conflict in {0}.', fileLine(outcome.conflicts)))
        : say('info', l10n.t('Your edits are back.'));
    case 'undone':
      return say(
        level,
        withHook(l10n.t('Undone. You are on {0}', headName(outcome.head)), outcome.hookFailure),
        outcome.keptBranches.length > 0 &&
          l10n.t('{0} has changed since, so it was kept.', fileLine(outcome.keptBranches)),
      );
    case 'worktree':
      return outcome.created
        ? say(level, withHook(l10n.t('Created a worktree in {0}', outcome.path), outcome.hookFailure))
        : say('quiet');
    case 'preferredRemote':
      return say('quiet', l10n.t('{0} is now the preferred remote.', outcome.remote));
    case 'submodules':
      return say(
        outcome.failures.length || outcome.skipped.length ? 'warning' : 'quiet',
        outcome.updated.length > 0 && l10n.t('Updated {0}.', fileLine(outcome.updated)),
        outcome.skipped.length > 0 &&
          l10n.t('Not updated, because your work is inside: {0}.', fileLine(outcome.skipped)),
        outcome.failures.length > 0 && l10n.t('Could not update {0}', excerpt(outcome.failures.join(' '))),
      );
    case 'refused':
      return say('error', refusalText(outcome.refusal));
    case 'failed':
      return say('error', failureText(outcome));
  }
}
