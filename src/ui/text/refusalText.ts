// The wording of why a task did nothing: the cause, and a way forward.
import { l10n } from 'vscode';
import type { Refusal } from '../../checkout/refusal';
import { obstacleText } from './branchText';
import { countCommits, excerpt, fileLine } from './format';
import { problemSentence } from './problemText';

export function refusalText(refusal: Refusal): string {
  switch (refusal.kind) {
    case 'locked':
      return l10n.t(
        'Another git program is using this repository. Wait for it and try again. If none is running, delete {0}.',
        refusal.path,
      );
    case 'nestedRepository':
      return l10n.t('{0} is a repository of its own and is in the way. Move it and try again.', refusal.path);
    case 'folderInUse':
      return l10n.t('{0} is not empty. Choose a new folder for the worktree.', refusal.path);
    case 'gone':
      return l10n.t('{0} no longer exists. Open Checkout again to see what does.', refusal.name);
    case 'historyGone':
      return l10n.t(
        'Git has since removed commits that {0} needs. Your files can still be had from Recover…',
        refusal.name,
      );
    case 'notACommit':
      return l10n.t('{0} does not lead to a commit. Choose a branch, or a tag of a commit.', refusal.name);
    case 'backupFailed':
      return l10n.t(
        'The backup failed. Check free space and permissions, then try again. {0}',
        excerpt(refusal.detail),
      );
    case 'busy':
      return l10n.t('Another window is changing this work tree. Try again when it has finished.');
    case 'keepsChanging':
      return l10n.t('Something keeps writing to {0}. Stop that program and try again.', fileLine(refusal.files));
    case 'worktreeStays':
      return l10n.t(
        '{0}, so it has to stay. Deal with that there, and try again.',
        obstacleText(refusal.obstacle, refusal.path),
      );
    case 'branchBusy':
      return l10n.t('{0} is being rebased or bisected in {1}. Finish that first.', refusal.branch, refusal.path);
    case 'noUpstream':
      return l10n.t('{0} tracks no branch that is fetched here. Publish it from Source Control.', refusal.branch);
    case 'updateElsewhere':
      return l10n.t(
        '{0} is in use in {1}, whose files would no longer match it. Update it there.',
        refusal.branch,
        refusal.path,
      );
    case 'diverged':
      return l10n.t(
        '{0} has {1} of its own and is {2} behind {3}, so it cannot be fast-forwarded. Switch to it, and merge or rebase in Source Control.',
        refusal.branch,
        countCommits(refusal.ahead),
        countCommits(refusal.behind),
        refusal.other,
      );
    case 'fileInUse':
      return l10n.t('Another program has {0} open. Close it there and try again.', fileLine(refusal.files));
    case 'notItsWorktree':
      return l10n.t(
        '{0} is not the worktree of {1}. Choose the folder that it was moved to, or prune it.',
        refusal.path,
        refusal.branch,
      );
    case 'downloadFailed':
      return l10n.t(
        'The files could not be downloaded. Check your connection and try again. Git said: {0}',
        excerpt(refusal.detail),
      );
    case 'fetchFailed':
      return fetchFailureText(refusal.remote, refusal.detail);
    case 'notOnRemote':
      return l10n.t('{0} has no {1}. Check it, or choose another remote.', refusal.remote, refusal.name);
    case 'noSuchPullRequest':
      return l10n.t(
        "{0} publishes no ref for pull request {1}. Check the number, or type its branch's name: some forges keep no such ref, or drop it once the request is closed or has conflicts.",
        refusal.remote,
        refusal.number,
      );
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
