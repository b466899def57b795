// The wording of questions and their buttons.
import { basename } from 'node:path';
import { l10n } from 'vscode';
import { headName } from '../../checkout/change';
import type { Choice, Question } from '../../checkout/user';
import type { Damage } from '../../git/commands/damage';
import type { OperationKind } from '../../git/commands/operation';
import type { Worktree } from '../../resolve/catalog';
import { shortRefName } from '../../resolve/refs/upstream';
import { oneLine } from './escape';
import { count, countCommits, excerpt, fileLine, fileLines, sentences } from './format';

interface QuestionText {
  readonly message: string;
  readonly paragraphs: readonly (string | undefined)[];
}

function operationText(kind: OperationKind): { underWay: string; abort: string } {
  return {
    merge: { underWay: l10n.t('A merge is under way.'), abort: l10n.t('Abort Merge') },
    rebase: { underWay: l10n.t('A rebase is under way.'), abort: l10n.t('Abort Rebase') },
    'cherry-pick': { underWay: l10n.t('A cherry-pick is under way.'), abort: l10n.t('Abort Cherry-Pick') },
    revert: { underWay: l10n.t('A revert is under way.'), abort: l10n.t('Abort Revert') },
    am: { underWay: l10n.t('Patches are being applied.'), abort: l10n.t('Abort Applying') },
    bisect: { underWay: l10n.t('A bisect is under way.'), abort: l10n.t('End Bisect') },
  }[kind];
}

function forecastText(conflicts: readonly string[] | undefined): string | undefined {
  if (!conflicts) return undefined;
  return conflicts.length
    ? l10n.t('Bringing them along will conflict in {0}.', fileLine(conflicts))
    : l10n.t('They can be brought along without conflicts.');
}

export function damageText({ branch, last }: Pick<Damage, 'branch' | 'last'>): QuestionText {
  const message = l10n.t("Git's record of {0} is empty, as happens after a crash.", branch ?? 'HEAD');
  const advice = last
    ? l10n.t(
        'The reflog last saw it at {0}. Repairing puts it there, and changes none of your files.',
        branch ? (last.oid?.slice(0, 7) ?? '') : headName(last),
      )
    : l10n.t('The reflog does not say where it was. You can switch away; your files then count as changes.');
  return { message, paragraphs: [advice] };
}

function heldText(branch: string, { path, missing, isLocked, isUnlinked }: Worktree): [string, ...string[]] {
  if (isUnlinked)
    return [l10n.t('{0} is checked out in a worktree that has lost its link to this repository.', branch), path];
  if (!missing) return [l10n.t('{0} is checked out in another worktree.', branch), path];
  return [
    l10n.t('{0} is checked out in a worktree whose folder is gone.', branch),
    path,
    isLocked ? l10n.t('It is locked, so it may be on a disk that is not connected.') : '',
    l10n.t('If it was moved, locate it. Pruning frees the branch, and git then no longer knows that folder.'),
  ];
}

export function questionText(question: Question): QuestionText {
  const { message, paragraphs } = topicText(question);
  const { unsaved = [] } = question;
  const saving = unsaved.length ? l10n.t('Any choice but Cancel first saves {0}.', fileLine(unsaved)) : undefined;
  return { message, paragraphs: [...paragraphs, saving] };
}

function removalText({ paths, gone, branches, files }: Question & { kind: 'removeWorktrees' }): QuestionText {
  const ofGone =
    gone.length > 0 &&
    l10n.t(
      'The folder of {0} is gone. If it was only moved, git will no longer know it.',
      fileLine(gone.map((path) => basename(path))),
    );
  if (gone.length === paths.length)
    return { message: l10n.t('Prune the worktree?'), paragraphs: [paths.map(oneLine).join('\n'), sentences(ofGone)] };
  return {
    message: paths.length === 1 ? l10n.t('Remove this worktree?') : l10n.t('Remove these {0} worktrees?', paths.length),
    paragraphs: [
      paths.map(oneLine).join('\n'),
      sentences(
        branches.length > 0 && l10n.t('Checked out there: {0}.', fileLine(branches)),
        l10n.t('No changes are lost, and Undo adds a worktree again. Close any other window that has one open.'),
        ofGone,
      ),
      files.length ? l10n.t('These ignored files go too, and Undo cannot bring them back:') : undefined,
      fileLines(files),
    ],
  };
}

function topicText(question: Question): QuestionText {
  const say = (message: string, ...paragraphs: (string | undefined)[]): QuestionText => ({ message, paragraphs });
  const files = 'files' in question ? fileLines(question.files) : undefined;
  const undoable = l10n.t('A backup is made first, so you can undo this.');
  switch (question.kind) {
    case 'inTheWay': {
      const leave = question.choices.includes('leave')
        ? l10n.t('If you leave them, all your changes wait here until you return.')
        : undefined;
      const advice = sentences(forecastText(question.conflicts), leave, l10n.t('You can undo any choice.'));
      return say(l10n.t('Your changes are in the way of {0}.', question.target), files, advice);
    }
    case 'discardAll':
      return say(l10n.t('Discard these changes and go to {0}?', question.target), files, undoable);
    case 'ignored':
      return say(
        l10n.t('{0} would overwrite files that git ignores.', question.target),
        files,
        l10n.t('They are backed up first, outside any commit or stash, so you can undo this.'),
      );
    case 'restore':
      return say(
        question.target
          ? l10n.t('Restore from {0} and discard these changes?', question.target)
          : l10n.t('Restore and discard these changes?'),
        files,
        undoable,
      );
    case 'unsaved':
      return say(
        l10n.t('These files have unsaved text.'),
        files,
        l10n.t('Save them first, so that none of it is lost.'),
      );
    case 'newerChanges':
      return say(
        l10n.t('These files have newer changes.'),
        files,
        sentences(
          question.choices.includes('merge') && l10n.t('Merging keeps both, with conflicts for you to resolve.'),
          l10n.t('Keep Newer Changes leaves these files as they are. You can undo any choice.'),
        ),
      );
    case 'earlierTip':
      return say(
        l10n.t('{0} has changed since, so it stays where it is.', question.branch),
        l10n.t('It had {0} before that no branch or tag has now.', countCommits(question.count)),
      );
    case 'copyEnv':
      return say(
        l10n.t('Copy these ignored files into the new worktree?'),
        files,
        l10n.t('Files that you list in .worktreeinclude are copied without asking.'),
      );
    case 'deleteBranch':
      return say(
        l10n.t('Delete {0}?', question.branch),
        question.count
          ? l10n.t('It has {0} that no other branch or tag has.', countCommits(question.count))
          : undefined,
        question.waiting
          ? l10n.t('Changes are waiting on it. They stay, and you find them by typing its name.')
          : undefined,
        l10n.t('Undo brings the branch back. Nothing on a remote is deleted.'),
      );
    case 'removeWorktrees':
      return removalText(question);
    case 'rewritten':
      return say(
        l10n.t('{0} was force-pushed.', question.other),
        l10n.t('Your {0} has only commits that came from there, so you lose none of your own.', question.branch),
      );
    case 'whichRemote':
      return say(l10n.t('Several remotes have {0}. Which one do you want?', question.branch));
    case 'currentBranch':
      return say(
        l10n.t('{0} is checked out here, and a branch can be in one worktree only.', question.branch),
        l10n.t('The new worktree can have a new branch from it, or its commit without a branch.'),
      );
    case 'leftOverRebase':
      return say(
        l10n.t('Git still has the remains of a rebase.'),
        l10n.t('Quitting makes git forget it. Your branches, files and changes stay as they are.'),
        undoable,
      );
    case 'lfsMissing':
      return say(
        l10n.t('Git LFS could not download these files.'),
        files,
        l10n.t('Without them you get small pointer files in their place, until you run git lfs pull.'),
        l10n.t('Git said: {0}', excerpt(question.detail)),
      );
    case 'unmerged':
      if (question.choices.includes('markResolved'))
        return say(
          l10n.t('Git still counts these files as conflicted.'),
          files,
          l10n.t('They hold no conflict markers. Marking them as resolved stages them as they are.'),
          undoable,
        );
      return say(
        l10n.t('These files still have conflicts.'),
        files,
        l10n.t('Resolve them first, or discard your changes to them.'),
        undoable,
      );
    case 'damaged':
      return damageText(question);
    case 'detachedCommits':
      return say(
        l10n.t('You would leave {0} behind.', countCommits(question.count)),
        l10n.t('No branch or tag leads to this work, so it would be hard to find again.'),
      );
    case 'operation':
      return question.operation === 'bisect'
        ? say(operationText('bisect').underWay, l10n.t('Switch to try another commit, or end the bisect first.'))
        : say(
            operationText(question.operation).underWay,
            l10n.t('Finish it before you switch, or abort it and lose what it has done so far.'),
            files,
            undoable,
          );
    case 'behind':
      return say(
        l10n.t('{0} is {1} behind {2}.', question.branch, countCommits(question.behind), question.other),
        l10n.t('Fast-forwarding brings it up to date and loses nothing.'),
      );
    case 'diverged':
      return say(
        l10n.t('{0} and {1} have diverged.', question.branch, question.other),
        l10n.t(
          '{0} is {1} ahead and {2} behind.',
          question.branch,
          countCommits(question.ahead),
          countCommits(question.behind),
        ),
        l10n.t(
          'Resetting takes the version of {0}, and drops the {1} that only {2} has. You can undo that.',
          question.other,
          countCommits(question.ahead),
          question.branch,
        ),
      );
    case 'nameTaken':
      return question.holder === question.branch
        ? say(
            l10n.t('Your branch {0} does not track {1}.', question.branch, question.other),
            l10n.t('Choose another name for the local copy, or go without one.'),
          )
        : say(
            l10n.t('Your branch {0} blocks the name {1}.', question.holder, question.branch),
            l10n.t('Choose another name for the local copy, or go without one.'),
          );
    case 'resetBranch':
      return say(
        l10n.t('Reset {0} to {1}?', question.branch, question.other),
        l10n.t('The branch loses {0}.', countCommits(question.count)),
        undoable,
      );
    case 'heldElsewhere':
      return say(...heldText(question.branch, question.worktree));
    case 'widenRefspec':
      return say(
        l10n.t('This clone does not follow {0} on {1}.', question.branch, question.remote),
        question.choices.includes('track')
          ? l10n.t(
              'Tracking makes later fetches update it, and any branch whose name starts the same, by adding {0} to the remote.',
              question.refspec,
            )
          : l10n.t("The remote's settings exclude it, so it can only be fetched once."),
      );
    case 'staleRefs':
      return say(
        l10n.t('Branches that {0} has deleted block the names of newer ones.', question.remote),
        fileLines(question.refs.map(({ ref, oid }) => `${shortRefName(ref)} (${oid.slice(0, 7)})`)),
        l10n.t('Pruning makes git forget them, as git fetch --prune does. Your local branches stay.'),
      );
    case 'foreignAddress':
      return say(
        l10n.t('Fetch {0} from an address that is not one of your remotes?', question.name),
        question.address,
        l10n.t('Go on only if you trust it: its files will be checked out. No remote is added.'),
      );
    case 'pullRequestBranch':
      return say(
        l10n.t('Which branch is pull request {0} from?', question.number),
        l10n.t('These branches end in the same commit:'),
        fileLines(question.branches),
        l10n.t('If it comes from a fork, take pr/{0}, which cannot be pushed.', question.number),
      );
    case 'largeBackup':
      return say(
        l10n.t('The backup would take {0} MB.', count(Math.ceil(question.bytes / 2 ** 20))),
        files,
        l10n.t('Without a backup, Undo cannot bring these files back.'),
      );
  }
}

export function choiceText(choice: Choice, question: Question): string {
  if (choice === 'abort' && question.kind === 'operation') return operationText(question.operation).abort;
  if (question.kind === 'nameTaken' && choice === 'suggestion') return l10n.t('Create {0}', question.suggestion ?? '');
  if (question.kind === 'nameTaken' && choice === 'existing') return l10n.t('Switch to {0}', question.holder);
  if (question.kind === 'nameTaken' && choice === 'newBranch') return l10n.t('Choose Another Name…');
  if (choice.startsWith('branch:')) return choice.slice('branch:'.length);
  if (question.kind === 'pullRequestBranch') return `pr/${question.number}`;
  if (question.kind === 'staleRefs') return l10n.t('Prune and Fetch');
  if (question.kind === 'heldElsewhere' && choice === 'repair') return l10n.t('Repair and Open');
  if (question.kind === 'heldElsewhere' && choice === 'prune' && question.worktree.isLocked)
    return l10n.t('Unlock and Prune');
  if (question.kind === 'earlierTip' && choice === 'goOn') return l10n.t('Go On Without');
  if (question.kind === 'removeWorktrees' && question.gone.length === question.paths.length)
    return l10n.t('Prune Worktree');
  if (question.kind === 'removeWorktrees' && question.paths.length > 1) return l10n.t('Remove Worktrees');
  const texts: Record<
    Exclude<Choice, `branch:${string}` | 'asPullRequest' | 'abort' | 'suggestion' | 'existing'>,
    string
  > = {
    // Without "Along" and "Here", the four buttons fit a window of 520 px.
    bring: l10n.t('Bring Changes'),
    leave: l10n.t('Leave Changes'),
    discard: l10n.t('Discard Changes'),
    overwrite: l10n.t('Overwrite'),
    save: l10n.t('Save All'),
    keepInBranch: l10n.t('Keep in a Branch'),
    goOn: l10n.t('Switch Anyway'),
    showConflicts: l10n.t('Show Conflicts'),
    fastForward: l10n.t('Fast-Forward and Switch'),
    takeNew: l10n.t('Take the New Version'),
    asIs: l10n.t('Switch As Is'),
    detach: l10n.t('Checkout (Detached)'),
    newBranch: l10n.t('Create a Branch…'),
    reset: l10n.t('Reset Branch'),
    openWorktree: l10n.t('Open Worktree'),
    prune: l10n.t('Prune Worktree'),
    copy: l10n.t('Copy'),
    noCopy: l10n.t("Don't Copy"),
    delete: l10n.t('Delete Branch'),
    remove: l10n.t('Remove Worktree'),
    merge: l10n.t('Merge'),
    keepNewer: l10n.t('Keep Newer Changes'),
    locate: l10n.t('Locate…'),
    quit: l10n.t('Quit Rebase'),
    markResolved: l10n.t('Mark as Resolved'),
    skipDownloads: l10n.t('Switch Without Them'),
    track: l10n.t('Track Branch'),
    fetch: l10n.t('Fetch'),
    noTrack: l10n.t('Fetch Once'),
    backUp: l10n.t('Back Up Anyway'),
    repair: l10n.t('Repair'),
    skipBackup: l10n.t('Skip Their Backup'),
  };
  return texts[choice as keyof typeof texts];
}
