// The wording of text that cannot be run: the cause, and a way forward.
import { l10n } from 'vscode';
import type { Problem } from '../../resolve/problem';
import { count } from './format';

/** What is wrong, and the way forward. */
export function problemText(problem: Problem): [cause: string, advice: string] {
  switch (problem.kind) {
    case 'noStash':
      return [l10n.t('There is no such stash'), l10n.t('Type a branch, a tag or a file instead.')];
    case 'emptyName':
      return [l10n.t('A branch needs a name'), l10n.t('Type one.')];
    case 'illegalName':
      return [
        l10n.t('"{0}" cannot be a branch name', problem.name),
        l10n.t('Git does not allow "{0}" there. Leave it out.', problem.part),
      ];
    case 'nameNotOnWindows':
      return [
        l10n.t('"{0}" cannot be a branch name on Windows', problem.name),
        l10n.t('Git keeps a branch as a file, and no file can have "{0}" there. Choose another name.', problem.part),
      ];
    case 'nameShadows':
      return [
        l10n.t('A branch called {0} would be mistaken for {1}', problem.name, problem.shadowed),
        l10n.t('Git would take one for the other. Choose another name.'),
      ];
    case 'nameOffPattern':
      return [
        l10n.t('"{0}" does not follow your naming rule', problem.name),
        l10n.t('The git.branchValidationRegex setting asks for {0}', problem.pattern),
      ];
    case 'nameExists':
      return [l10n.t('The branch {0} already exists', problem.name), l10n.t('Switch to it, or choose another name.')];
    case 'nameBlocked':
      return [
        l10n.t('The branch {0} blocks the name {1}', problem.holder, problem.name),
        problem.spelling === undefined
          ? l10n.t('Git cannot keep both. Choose another name.')
          : l10n.t('This disk does not tell letter cases apart. Spell it {0}', problem.spelling),
      ];
    case 'tooLong':
      return [
        l10n.t('That is too long'),
        l10n.t('The box takes up to {0} characters. Paste a single command.', count(problem.limit)),
      ];
    case 'secondCommand':
      return [l10n.t('Only one command can run here'), l10n.t('Remove this part: {0}', problem.text)];
    case 'otherCommand':
      return [
        l10n.t('That is not a checkout'),
        l10n.t('The box takes git checkout, git switch and git restore. Run it in a terminal.'),
      ];
    case 'likeCommand':
      return [
        l10n.t('That looks like a command, not a name'),
        l10n.t('Type the name alone, or #12 for a pull request.'),
      ];
    case 'unfinished':
      return [l10n.t('{0}…', problem.text), l10n.t('Keep typing.')];
    case 'unknownOption':
      return [l10n.t('Unknown option {0}', problem.option), l10n.t('Remove it, or type ? to see what can be typed.')];
    case 'missingValue':
      return [l10n.t('{0} needs a value', problem.option), l10n.t('Type it after the option.')];
    case 'badValue':
      return [l10n.t('{0} cannot be "{1}"', problem.option, problem.value), l10n.t('Change the value, or remove it.')];
    case 'contradiction':
      return [l10n.t('{0} and {1} cannot be used together', ...problem.options), l10n.t('Remove one of them.')];
    case 'takesNoPaths':
      return [
        l10n.t('{0} cannot be used with files', problem.option),
        l10n.t('Name at most one start point, and restore files separately.'),
      ];
    case 'extraWord':
      return [l10n.t('"{0}" is one name too many', problem.word), l10n.t('Name a single branch or commit.')];
    case 'noSuchRevision':
      return [l10n.t('No branch, tag or commit is called "{0}"', problem.name), l10n.t('Check the spelling.')];
    case 'blob':
      return [
        l10n.t('"{0}" is the content of a file, not a commit', problem.name),
        l10n.t('To restore a file, type a commit, then --, then its path.'),
      ];
    case 'tree':
      return [
        l10n.t('"{0}" is a folder listing, not a commit', problem.name),
        l10n.t('To take files from it, add -- and their paths.'),
      ];
    case 'cannotTrack':
      return [
        l10n.t('"{0}" cannot be tracked', problem.name),
        l10n.t('Only a local branch, or one that a remote fetches, can. Remove --track.'),
      ];
    case 'outsideRepository':
      return [l10n.t('"{0}" is outside this repository', problem.name), l10n.t('Type a path inside it.')];
    case 'noSuchPath':
      return [
        problem.source === undefined
          ? l10n.t('Git tracks no file called "{0}"', problem.name)
          : l10n.t('{0} has no file called "{1}"', problem.source, problem.name),
        l10n.t('Check the spelling. A file that was never added has no version to restore.'),
      ];
    case 'mergeBases':
      return problem.count === 0
        ? [l10n.t('The two sides of {0} share no commit', problem.name), l10n.t('Name one commit instead.')]
        : [
            l10n.t('The two sides of {0} have {1} nearest common commits', problem.name, problem.count),
            l10n.t('Choose one of them below.'),
          ];
    case 'noPrevious':
      return [l10n.t('There is no previous branch'), l10n.t('Clear the box to see all branches.')];
    case 'noCommits':
      return [l10n.t('This branch has no commits yet'), l10n.t('Commit first, or name another branch.')];
    case 'noChanges':
      return [l10n.t('No file would change'), l10n.t('To take files from a branch, type its name, then --.')];
    case 'noSuchBranch':
      return [l10n.t('No local branch is called "{0}"', problem.name), l10n.t('Check the spelling.')];
    case 'branchStays':
      return [
        l10n.t('{0} is not deleted from here', problem.name),
        l10n.t('It is a base branch, or there is none to go to.'),
      ];
    case 'noRemotes':
      return [l10n.t('This repository has no remote'), l10n.t('Add the one to fetch from, then try again.')];
    case 'unreadableLink':
      return [
        l10n.t('The link names nothing to check out'),
        l10n.t('Paste a link to a branch, tag, commit, pull request or ticket.'),
      ];
    case 'latestRelease':
      return [
        l10n.t('Only the server knows which release is the latest'),
        l10n.t('The newest version tags here are listed.'),
      ];
    case 'noPullRequestRefs':
      return [
        l10n.t('A pull request cannot be fetched from {0} by its number', problem.name),
        l10n.t('Choose its branch below, or paste the name from its page.'),
      ];
    case 'noSuchRemote':
      return [l10n.t('No remote points to {0}', problem.name), l10n.t('Add it as a remote, then try again.')];
  }
}

export function problemSentence(problem: Problem): string {
  return l10n.t('{0}. {1}', ...problemText(problem));
}
