// The wording of how a task ended. What it says was done is read from the steps that were applied.
import { basename } from 'node:path';
import { l10n } from 'vscode';
import { type Change, headName, ofKind } from '../../checkout/change';
import type {
  FetchNews,
  FileNews,
  Moved,
  Outcome,
  Restored,
  Result,
  Shortfall,
  Undone,
  Updated,
} from '../../checkout/outcome';
import type { SwitchNews, UpstreamStatus } from '../../checkout/switch/news';
import { withoutSecrets } from '../../resolve/paste/secrets';
import { countCommits, excerpt, fileLine, lastLines, placeName, sentences } from './format';
import { actionText, entryText, keptText, operationName } from './historyText';
import { fetchFailureText, refusalText } from './refusalText';

export interface Report {
  readonly level: 'quiet' | 'info' | 'warning' | 'error';
  readonly message: string;
}

type Sentence = string | false | undefined;

const LEVELS = ['quiet', 'info', 'warning', 'error'] as const;

/** Quiet where there is nothing to say. */
function say(level: Report['level'], ...parts: Sentence[]): Report {
  const message = sentences(...parts);
  return { level: message ? level : 'quiet', message };
}

/** One report out of several, as loud as the loudest. */
export function joinReports(...reports: readonly Report[]): Report {
  return {
    level: LEVELS.findLast((level) => reports.some((report) => report.level === level)) ?? 'quiet',
    message: sentences(...reports.map(({ message }) => message)),
  };
}

const changesOf = ({ backups }: Result): Change[] => backups.flatMap(({ changes }) => changes);
const listed = (names: readonly string[], text: (line: string) => string): Sentence =>
  names.length > 0 && text(fileLine(names));

function upstreamReport(branch: string, { upstream, distance, isRewritten }: UpstreamStatus): Report {
  if (isRewritten)
    return say('info', l10n.t('{0} was force-pushed, and you have no commits of your own here.', upstream));
  if (!distance) return say('info', l10n.t('The upstream of {0}, {1}, is gone.', branch, upstream));
  const { ahead, behind } = distance;
  if (ahead && behind)
    return say(
      'info',
      l10n.t('{0} is {1} ahead of {2} and {3} behind.', branch, countCommits(ahead), upstream, countCommits(behind)),
    );
  if (behind) return say('info', l10n.t('{0} is {1} behind {2}.', branch, countCommits(behind), upstream));
  return say('quiet', ahead > 0 && l10n.t('{0} is {1} ahead of {2}.', branch, countCommits(ahead), upstream));
}

export function staleSubmodulesReport({ submodules }: Moved): Report {
  return say(
    'info',
    listed(
      submodules.map(({ path }) => path),
      (line) => l10n.t('It uses other commits of these submodules: {0}.', line),
    ),
  );
}

export function newsReport(moved: Moved, { upstream, waiting, unstashed, lockFiles, addresses }: SwitchNews): Report {
  const place = headName(moved.head);
  return joinReports(
    upstream ? upstreamReport(place, upstream) : say('quiet'),
    say(
      'info',
      waiting.length > 0 &&
        (moved.restored
          ? l10n.t('An earlier set of changes is still waiting on {0}.', place)
          : l10n.t('Changes that you left on {0} are waiting.', place)),
      unstashed &&
        l10n.t(
          'The stash of the changes that you left on {0} was popped or dropped. Their backup still has them.',
          place,
        ),
    ),
    staleSubmodulesReport(moved),
    say(
      'info',
      ...addresses.map(({ path, url }) =>
        l10n.t('The submodule {0} has a new address, {1}.', path, withoutSecrets(url)),
      ),
      listed(lockFiles, (line) => l10n.t('Dependencies changed: {0}.', line)),
    ),
  );
}

function filesReport(
  { edits, conflicts, overwritten, alwaysModified, keptFiles, undeleted, setAside }: FileNews & Result,
  from: string,
): Report {
  const fate =
    edits &&
    {
      bring: !conflicts.length && !setAside.length && !undeleted.length && l10n.t('Your changes came along.'),
      leave: l10n.t('Your changes are waiting on {0}.', from),
      discard: l10n.t('Your changes to {0} were discarded.', fileLine(edits.files)),
    }[edits.choice];
  return joinReports(
    say(
      'warning',
      listed(conflicts, (line) => l10n.t('Your changes conflict in {0}.', line)),
    ),
    say(
      'info',
      fate,
      listed(alwaysModified, (line) =>
        l10n.t(
          '{0} only looked changed, because a line-ending or filter rule is newer than its commit. Undo has its bytes.',
          line,
        ),
      ),
      listed(undeleted, (line) =>
        l10n.t('You had deleted {0}, which is different here, so git has brought it back.', line),
      ),
      listed(overwritten, (line) => l10n.t('Overwritten: {0}.', line)),
      listed(keptFiles, (line) => l10n.t('Changed or committed since, and left as it is: {0}.', line)),
    ),
  );
}

function fetchedReport(result: Result): Report {
  const { failures = [], movedTags = [] } = ('fetched' in result && result.fetched) || {};
  const replaced = result.kind === 'undone' ? [] : ofKind('tag', changesOf(result)).map(({ name }) => name);
  return joinReports(
    say(
      'info',
      listed(replaced, (line) => l10n.t('Replaced with the tag on the server: {0}.', line)),
    ),
    say(
      'warning',
      listed(movedTags, (line) =>
        l10n.t(
          'The tag {0} has moved on the server, and stays as it is here. Fetch with --tags --force to replace it.',
          line,
        ),
      ),
      ...failures.map(({ remote, detail }) => fetchFailureText(remote, detail)),
    ),
  );
}

function updatedReport({ branch, other, commits, isNewVersion }: Updated): Report {
  if (isNewVersion) return say('info', l10n.t('{0} is now the new version from {1}.', branch, other));
  if (commits) return say('info', l10n.t('Updated {0} with {1} from {2}.', branch, countCommits(commits), other));
  return say('quiet', l10n.t('{0} already has all of {1}.', branch, other));
}

function startReport({ fetchedStart, pullFailure }: FetchNews): Report {
  if (pullFailure) return say('warning', l10n.t('It could not be updated first: {0}', excerpt(pullFailure)));
  if (!fetchedStart) return say('quiet');
  const { name, failure } = fetchedStart;
  if (failure === undefined) return say('quiet', l10n.t('It starts from {0}, fetched just now.', name));
  return say(
    'warning',
    l10n.t('It starts from {0} as last fetched.', name),
    failure && l10n.t('The fetch failed: {0}', excerpt(failure)),
  );
}

function movedReport(moved: Moved & Result): Report {
  const { head, from, rewrote, movedOff, restored, backups } = moved;
  const steps = backups.filter(({ label }) => ['abort', 'quitRebase', 'markResolved'].includes(label.kind));
  return joinReports(
    say('info', ...steps.map(({ label }) => `${actionText([label])}.`)),
    say('quiet', l10n.t('Switched to {0}.', headName(head))),
    startReport(moved),
    filesReport(moved, headName(from)),
    say(
      'info',
      rewrote &&
        {
          reset: l10n.t('The branch was reset.'),
          fastForward: l10n.t('It was fast-forwarded.'),
          detachedCommits: l10n.t('Commits were left without a branch.'),
        }[rewrote],
      movedOff && l10n.t('It has the commits, and {0} is back at {1}.', movedOff.branch, movedOff.upstream),
      moved.isPullRequestCopy &&
        l10n.t('It is a copy that you can pull but not push. To update the pull request, add its fork as a remote.'),
      backups.some(({ label }) => label.kind === 'switchAndDelete') && l10n.t('Deleted {0}.', headName(from)),
      moved.isBackFromConflicts && l10n.t('Your changes are as they were before the conflict.'),
      restored && l10n.t('The changes that you left on {0} are back.', headName(head)),
    ),
  );
}

function undoneReport(undone: Undone & Result): Report {
  const { head, kept, keptFiles, notResumed, backups } = undone;
  const labels = backups.map(({ label }) => label);
  const isWhole = !kept.length && !keptFiles.length && !notResumed;
  const [first] = backups;
  return joinReports(
    say(
      isWhole ? 'info' : 'warning',
      first
        ? isWhole
          ? l10n.t('{0}.', entryText(labels))
          : l10n.t('{0} in part.', entryText(labels))
        : l10n.t('Nothing was undone.'),
      ofKind('head', changesOf(undone)).length > 0 && l10n.t('You are on {0}.', headName(head)),
      keptText(kept),
      listed(undone.keptIn, (line) => l10n.t('The earlier commits are in {0}.', line)),
      notResumed &&
        l10n.t('Its branch has moved on, so {0} stays as it is. Recover… has its files.', operationName(notResumed)),
    ),
    filesReport(undone, headName(first?.head ?? head)),
  );
}

function restoredReport({ files, added, deleted, indexKept, skipped = [], backups }: Restored & Result): Report {
  const source = backups[0]?.label.from;
  const others = new Set([...added, ...deleted]);
  return joinReports(
    say(
      'info',
      listed(
        files.filter((path) => !others.has(path)),
        (line) => (source ? l10n.t('Restored {0} from {1}.', line, source) : l10n.t('Restored {0}.', line)),
      ),
      listed(added, (line) =>
        source ? l10n.t('Added {0} from {1}.', line, source) : l10n.t('Restored the deleted {0}.', line),
      ),
      listed(deleted, (line) =>
        source ? l10n.t('Deleted {0}, which {1} does not have.', line, source) : l10n.t('Deleted {0}.', line),
      ),
      indexKept && l10n.t('What is staged differs there, so it was left as it is.'),
    ),
    say(
      'warning',
      listed(skipped, (line) => l10n.t('Skipped, because this disk cannot hold the name: {0}.', line)),
    ),
  );
}

function changesRestoredText({ files, backups, keptFiles }: Result & { kind: 'changesRestored' }): Sentence {
  const { kind, from, target } = backups.at(-1)?.label ?? {};
  if (!files.length) return !keptFiles.length && l10n.t('Your files had these changes already.');
  if (kind !== 'restoreChanges') return l10n.t('Your changes to {0} are back.', fileLine(files));
  return from && placeName(from) !== target
    ? l10n.t('Your changes to {0} from {1} are now on {2}.', fileLine(files), placeName(from), target!)
    : l10n.t('Your changes to {0} are back on {1}.', fileLine(files), target!);
}

function failureText({ detail, unfinished, head, inUse, backups }: Outcome & Result & { kind: 'failed' }): string {
  if (inUse)
    return l10n.t(
      'Another program opened {0} halfway, so it is not back as it was. Close it there and choose Put Back. Your work is backed up.',
      fileLine(inUse),
    );
  if (unfinished)
    return l10n.t(
      'That stopped halfway. You are on {0}, and some files may be changed or missing. Your work is backed up. Cause: {1}',
      headName(head ?? unfinished.head),
      excerpt(detail),
    );
  return backups.length
    ? l10n.t('That did not work. Cause: {0}', excerpt(detail))
    : l10n.t('That did not work, and everything is as it was before. Cause: {0}', excerpt(detail));
}

function outcomeReport(result: Result): Report {
  const changes = changesOf(result);
  switch (result.kind) {
    case 'moved':
      return movedReport(result);
    case 'undone':
      return undoneReport(result);
    case 'cancelled':
    case 'showConflicts':
      return say('quiet');
    case 'unchanged':
      return say(
        'quiet',
        result.head ? l10n.t('Already on {0}.', headName(result.head)) : l10n.t('Nothing had to change.'),
      );
    case 'restored':
      return restoredReport(result);
    case 'changesRestored':
      return joinReports(say('info', changesRestoredText(result)), filesReport(result, ''));
    case 'resolved':
      return say('info', result.isDeleted ? l10n.t('Deleted {0}.', result.path) : l10n.t('Resolved {0}.', result.path));
    case 'changesMoved':
      return joinReports(
        say('info', l10n.t('Your changes are now in {0}.', result.path)),
        say(
          'warning',
          listed(result.conflicted ?? [], (line) => l10n.t('They conflict in {0}.', line)),
        ),
      );
    case 'fetched':
      return say('quiet', l10n.t('Fetched {0}.', result.fetched.remotes.join(', ')));
    case 'updated':
      return joinReports(updatedReport(result), filesReport(result, result.branch));
    case 'done':
    case 'changesDiscarded':
      return say('info', `${entryText(result.backups.map(({ label }) => label))}.`);
    case 'worktree':
      if (!result.created) return say('quiet');
      return joinReports(
        say('info', l10n.t('Created a worktree in {0}.', result.path)),
        startReport(result),
        say(
          'info',
          listed(result.copied, (line) => l10n.t('Copied {0}.', line)),
        ),
      );
    case 'deleted':
      return joinReports(
        say(
          'info',
          listed(
            ofKind('ref', changes).flatMap(({ name, after }) => (after ? [] : name)),
            (line) => l10n.t('Deleted {0}.', line),
          ),
          listed(
            ofKind('worktree', changes).flatMap(({ path, after }) => (after ? [] : basename(path))),
            (line) => l10n.t('Worktrees removed: {0}.', line),
          ),
          !changes.length && !result.kept.length && l10n.t('Nothing had to change.'),
        ),
        say(
          'warning',
          listed(result.kept, (line) => l10n.t('Kept, because it has moved or a worktree needs it: {0}.', line)),
        ),
      );
    case 'preferredRemote':
      return say('quiet', l10n.t('{0} is now the preferred remote.', result.remote));
    case 'submodules':
      return say(
        'quiet',
        listed(
          ofKind('submodule', changes).map(({ path }) => path),
          (line) => l10n.t('Updated {0}.', line),
        ),
      );
    case 'refused':
      return say('error', refusalText(result.refusal), !changes.length && l10n.t('Nothing was changed.'));
    case 'failed':
      return say('error', failureText(result));
  }
}

function shortfallText({ kind, path, detail }: Shortfall): string {
  const text = {
    worktreeStays: l10n.t('The worktree {0} could not be removed.', path),
    folderStays: l10n.t(
      'Git has let go of the worktree {0}, but could not delete its folder. Delete that yourself.',
      path,
    ),
    setUpStopped: l10n.t('Ignored files or submodules may be missing in {0}.', basename(path)),
    submoduleHasWork: l10n.t('The submodule {0} was not updated, because your work is inside.', path),
    submoduleFailed: l10n.t('The submodule {0} could not be updated.', path),
  }[kind];
  return sentences(text, detail && excerpt(detail));
}

export function resultReport(result: Result): Report {
  const { hookFailure, hookOutput, lateCommitsIn, setAside, shortfalls, backups } = result;
  const hasStopped = ['cancelled', 'showConflicts', 'refused', 'failed'].includes(result.kind);
  return joinReports(
    outcomeReport(result),
    fetchedReport(result),
    say(
      'warning',
      hasStopped &&
        backups.length > 0 &&
        l10n.t('This was done first, and could not be taken back: {0}.', entryText(backups.map(({ label }) => label))),
    ),
    say('info', hookOutput && l10n.t('The post-checkout hook says: {0}', lastLines(hookOutput))),
    say(
      'warning',
      hookFailure !== undefined &&
        l10n.t('The post-checkout hook failed: {0}', lastLines(hookFailure) || l10n.t('it printed nothing.')),
      listed([...new Set(setAside)], (line) =>
        l10n.t('{0} was saved just then, and stays as it was saved. The other version is in Recover….', line),
      ),
      lateCommitsIn && l10n.t('Something committed just then, without a branch. That is kept in {0}.', lateCommitsIn),
      ...shortfalls.map(shortfallText),
    ),
  );
}
