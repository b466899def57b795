// The wording of how a task ended.
import { l10n } from 'vscode';
import type { Backup } from '../../checkout/backup/format';
import type { HookReport } from '../../checkout/hookReport';
import type { FetchNews, Moved, OpenedWorktree, Outcome, Result, Undone, UpstreamStatus } from '../../checkout/outcome';
import type { Stash } from '../../git/commands/stash';
import { countCommits, excerpt, fileLine, headName, lastLines } from './format';
import { refusalText } from './refusalText';

export interface Report {
  readonly level: 'quiet' | 'info' | 'warning' | 'error';
  readonly message: string;
}

/** What followed a switch, and what is left to say or offer. */
export interface AfterSwitch {
  readonly updated?: Result;
  readonly restored?: Result;
  readonly stillWaiting?: Stash;
  /** The backup of changes that were left here, and whose stash somebody has taken since. */
  readonly unstashed?: Backup;
  readonly staleSubmodules: readonly string[];
  readonly lockFiles: readonly string[];
}

const LEVELS = ['quiet', 'info', 'warning', 'error'] as const;

/** One report out of several, as loud as the loudest. */
export function joinReports(reports: readonly Report[]): Report {
  return {
    level: LEVELS.findLast((level) => reports.some((report) => report.level === level)) ?? 'quiet',
    message: reports.flatMap(({ message }) => message || []).join(' '),
  };
}

export function afterSwitchReports({
  updated,
  restored,
  stillWaiting,
  unstashed,
  staleSubmodules,
  lockFiles,
}: AfterSwitch): Report[] {
  const news = [
    stillWaiting && l10n.t('Changes that you left here are waiting.'),
    unstashed &&
      l10n.t('The stash of the changes that you left here was popped or dropped. Their backup still has them.'),
    staleSubmodules.length > 0 && l10n.t('It uses other commits of these submodules: {0}.', fileLine(staleSubmodules)),
    lockFiles.length > 0 && l10n.t('Dependencies changed: {0}.', fileLine(lockFiles)),
  ];
  return [
    ...[restored, updated].flatMap((result) => (result ? resultReport(result) : [])),
    ...news.flatMap((message): Report[] => (message ? [{ level: 'info', message }] : [])),
  ];
}

/** For a step that had to come before a switch. */
export function stepReport({ kind }: Backup['label']): Report | undefined {
  const messages: Partial<Record<typeof kind, string>> = {
    abort: l10n.t('Aborted what was under way.'),
    quitRebase: l10n.t('Quit the rebase.'),
    markResolved: l10n.t('Marked the conflicts as resolved.'),
  };
  return messages[kind] ? { level: 'info', message: messages[kind] } : undefined;
}

function upstreamStatusText({ upstream, distance }: UpstreamStatus): string | undefined {
  if (!distance) return l10n.t('The branch it tracks, {0}, is gone.', upstream);
  const { ahead, behind } = distance;
  if (ahead && behind)
    return l10n.t('It is {0} ahead of {1} and {2} behind.', countCommits(ahead), upstream, countCommits(behind));
  if (behind) return l10n.t('It is {0} behind {1}.', countCommits(behind), upstream);
  return ahead ? l10n.t('It is {0} ahead of {1}.', countCommits(ahead), upstream) : undefined;
}

function editsText({ edits, conflicts, unsettled }: Moved | Undone): string | undefined {
  if (unsettled.length)
    return l10n.t(
      '{0} was saved just then, and is as it was saved. Your earlier edits are in Recover….',
      fileLine(unsettled),
    );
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

function withHook(done: string, { hookFailure, hookOutput }: HookReport): string {
  if (hookFailure !== undefined)
    return l10n.t(
      '{0}, but the post-checkout hook failed: {1}',
      done,
      lastLines(hookFailure) || l10n.t('it printed nothing.'),
    );
  return hookOutput
    ? l10n.t('{0}. The post-checkout hook says: {1}', done, lastLines(hookOutput))
    : l10n.t('{0}.', done);
}

const isTroubled = (outcome: Moved | Undone): boolean =>
  outcome.hookFailure !== undefined || outcome.conflicts.length > 0 || outcome.unsettled.length > 0;

function startText({ fetchedStart }: FetchNews): string | undefined {
  if (!fetchedStart) return undefined;
  const { name, failure } = fetchedStart;
  if (failure === undefined) return l10n.t('It starts from {0}, fetched just now.', name);
  const stale = l10n.t('It starts from {0} as last fetched.', name);
  return failure ? l10n.t('{0} The fetch failed: {1}', stale, excerpt(failure)) : stale;
}

function worktreeSentences(outcome: OpenedWorktree & FetchNews): (string | false | undefined)[] {
  const { path, copied = [], unfinishedBecause } = outcome;
  return [
    withHook(l10n.t('Created a worktree in {0}', path), outcome),
    startText(outcome),
    copied.length > 0 && l10n.t('Copied {0}.', fileLine(copied)),
    unfinishedBecause !== undefined &&
      l10n.t('Ignored files or submodules may be missing. {0}', excerpt(unfinishedBecause) || l10n.t('You cancelled.')),
  ];
}

function undoneText(outcome: Undone): string {
  const { branches = [], worktrees = [] } = outcome.undeleted ?? {};
  if (!branches.length)
    return withHook(l10n.t('Undone. You are on {0}', headName(outcome.head, outcome.detachedAt)), outcome);
  const back = l10n.t('Brought back {0}.', fileLine(branches));
  return worktrees.length ? l10n.t('{0} Removed worktrees stay removed: {1}.', back, fileLine(worktrees)) : back;
}

function movedReport(moved: Moved): Report {
  const { head, detachedAt, upstream, hookOutput, overwritten, rewrote, pullFailure } = moved;
  const news = [
    editsText(moved),
    moved.alwaysModified.length
      ? l10n.t(
          '{0} only looked edited, because a line-ending or filter rule is newer than its commit. Undo has its bytes.',
          fileLine(moved.alwaysModified),
        )
      : undefined,
    overwritten.length ? l10n.t('Overwritten: {0}.', fileLine(overwritten)) : undefined,
    rewrote &&
      {
        reset: l10n.t('The branch was reset.'),
        fastForward: l10n.t('It was fast-forwarded.'),
        detachedCommits: l10n.t('Commits were left without a branch.'),
      }[rewrote],
    moved.movedOff &&
      l10n.t('It has the commits, and {0} is back at {1}.', moved.movedOff.branch, moved.movedOff.upstream),
    moved.isRequestCopy &&
      l10n.t('It is a copy that you can pull but not push. To update the request, add its fork as a remote.'),
    pullFailure && l10n.t('It could not be updated first: {0}', excerpt(pullFailure)),
  ].filter(Boolean);
  const isTrouble = isTroubled(moved) || pullFailure !== undefined || moved.fetchedStart?.failure !== undefined;
  const lags = upstream !== undefined && upstream.distance?.behind !== 0;
  return {
    level: isTrouble ? 'warning' : news.length || lags || hookOutput ? 'info' : 'quiet',
    message: [
      withHook(l10n.t('Switched to {0}', headName(head, detachedAt)), moved),
      startText(moved),
      ...news,
      upstream && upstreamStatusText(upstream),
    ]
      .filter(Boolean)
      .join(' '),
  };
}

function failureText({ detail, unfinished, head, inUse }: Outcome & { kind: 'failed' }): string {
  if (inUse)
    return l10n.t(
      'Another program opened {0} halfway, so it is not back as it was. Close it there and choose Put Back. Your work is backed up.',
      fileLine(inUse),
    );
  return unfinished
    ? l10n.t(
        'That stopped halfway. You are on {0}, and some files may be changed or missing. Your work is backed up. Cause: {1}',
        headName(head ?? unfinished.head),
        excerpt(detail),
      )
    : l10n.t('That did not work, and everything is as it was before. Cause: {0}', excerpt(detail));
}

export function resultReport(result: Result): Report {
  const report = outcomeReport(result);
  if (!result.setAside?.length) return report;
  const note = l10n.t('{0} changed meanwhile; the other version is in Recover…', fileLine(result.setAside));
  return { level: report.level === 'quiet' ? 'info' : report.level, message: `${report.message} ${note}`.trim() };
}

function outcomeReport(outcome: Outcome): Report {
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
        outcome.skipped?.length ? 'warning' : level,
        outcome.files.length > 0 && withHook(l10n.t('Restored {0}', fileLine(outcome.files)), outcome),
        Boolean(outcome.skipped?.length) &&
          l10n.t('Skipped, because this disk cannot hold the name: {0}.', fileLine(outcome.skipped!)),
        outcome.indexKept && l10n.t('What is staged differs there, so it was left as it is.'),
      );
    case 'changesRestored':
      return outcome.conflicts.length
        ? say('warning', l10n.t('Your edits are back, and conflict in {0}.', fileLine(outcome.conflicts)))
        : say('info', l10n.t('Your edits are back.'));
    case 'changesDiscarded':
      return say('info', l10n.t('The waiting changes were discarded.'));
    case 'undone':
      return say(
        isTroubled(outcome) ? 'warning' : 'info',
        undoneText(outcome),
        editsText(outcome),
        outcome.keptBranches.length > 0 &&
          l10n.t('{0} has changed since, so it was kept.', fileLine(outcome.keptBranches)),
      );
    case 'worktree':
      return outcome.created
        ? say(outcome.unfinishedBecause === undefined ? level : 'warning', ...worktreeSentences(outcome))
        : say('quiet');
    case 'deleted':
      return say(
        outcome.kept.length ? 'warning' : 'info',
        outcome.branches.length > 0 && l10n.t('Deleted {0}.', fileLine(outcome.branches)),
        outcome.worktrees.length > 0 && l10n.t('Worktrees removed: {0}.', fileLine(outcome.worktrees)),
        outcome.kept.length > 0 &&
          l10n.t('Kept, because it has moved or a worktree needs it: {0}.', fileLine(outcome.kept)),
        !outcome.branches.length && !outcome.kept.length && l10n.t('Nothing had to change.'),
      );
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
