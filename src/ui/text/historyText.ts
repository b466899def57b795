// The wording of the history: what an action did, and what undoing it would change.
import { basename } from 'node:path';
import { l10n } from 'vscode';
import { MOST_NAMED } from '../../checkout/branches/deleteBranches';
import { type Change, type Label, headName, ofKind } from '../../checkout/change';
import type { UndoPreview } from '../../checkout/undo/history';
import type { OperationState } from '../../git/commands/operation';
import { count, countFiles, fileLine, placeName, sentences } from './format';

export function operationName(kind: OperationState['kind']): string {
  return {
    merge: l10n.t('the merge'),
    rebase: l10n.t('the rebase'),
    'cherry-pick': l10n.t('the cherry-pick'),
    revert: l10n.t('the revert'),
    am: l10n.t('the applying of patches'),
    bisect: l10n.t('the bisect'),
    message: l10n.t('the prepared commit message'),
  }[kind];
}

function withEdits(done: string, { edits, count = 0 }: Label): string {
  if (!edits) return done;
  return {
    bring: l10n.t('{0}, bringing {1} along', done, countFiles(count)),
    leave: l10n.t('{0}, leaving {1} behind', done, countFiles(count)),
    discard: l10n.t('{0}, discarding {1}', done, countFiles(count)),
  }[edits];
}

/** One step, in the past tense and without a full stop. */
function stepText(label: Label): string {
  const { kind, target = '' } = label;
  const from = label.from && placeName(label.from);
  const files = label.count === undefined ? l10n.t('files') : countFiles(label.count);
  const stash =
    label.stash === undefined && from
      ? l10n.t('the changes left on {0}', from)
      : label.stash
        ? l10n.t('the stash {0}', `'${label.stash}'`)
        : l10n.t('a stash');
  switch (kind) {
    case 'switch':
      return withEdits(
        from && from !== target ? l10n.t('Switched from {0} to {1}', from, target) : l10n.t('Switched to {0}', target),
        label,
      );
    case 'create':
      return withEdits(l10n.t('Switched from {0} to the new branch {1}', from ?? '', target), label);
    case 'reset':
      return withEdits(
        from === target ? l10n.t('Reset {0}', target) : l10n.t('Reset {0} and switched to it', target),
        label,
      );
    case 'restore':
      return from ? l10n.t('Restored {0} from {1}', files, from) : l10n.t('Restored {0}', files);
    case 'abort':
      return l10n.t('Aborted {0}', operationName(target as OperationState['kind']));
    case 'quitRebase':
      return l10n.t('Quit the rebase');
    case 'markResolved':
      return l10n.t('Marked {0} as resolved', files);
    case 'delete': {
      const more = (label.count ?? 0) - MOST_NAMED;
      return more > 0 ? l10n.t('Deleted {0} and {1} more', target, count(more)) : l10n.t('Deleted {0}', target);
    }
    case 'switchAndDelete':
      return withEdits(l10n.t('Switched to {0} and deleted {1}', target, from ?? ''), label);
    case 'replaceTags':
      return l10n.t('Replaced the tag {0} with the one on the server', target);
    case 'syncSubmodules':
      return l10n.t('Synced the address of {0}', target);
    case 'rename':
      return l10n.t('Renamed {0} to {1}', from ?? '', target);
    case 'update':
      return withEdits(l10n.t('Updated {0} to {1}', target, from ?? ''), label);
    case 'restoreChanges':
      return from === target ? l10n.t('Restored {0}', stash) : l10n.t('Restored {0} onto {1}', stash, target);
    case 'moveChanges':
      return l10n.t('Took {0} along to the worktree {1}', files, basename(target));
    case 'discardChanges':
      return l10n.t('Discarded {0}', stash);
    case 'recover':
      return l10n.t('Recovered {0}', files);
    case 'addWorktree':
      return l10n.t('Created a worktree for {0}', target);
    case 'removeWorktree':
      return l10n.t('Removed the worktree {0}', target);
    case 'submodules':
      return l10n.t('Updated submodules');
    case 'preferRemote':
      return l10n.t('Made {0} the preferred remote', target);
    case 'setAside':
      return l10n.t('Kept the other version of files that were saved during a checkout');
    case 'undo':
      return l10n.t('Undid an action');
  }
}

/** What the steps did at first, in the order in which they did it. */
export function actionText(labels: readonly Label[]): string {
  const inOrder = labels.toSorted((a, b) => (a.reverses?.step ?? '').localeCompare(b.reverses?.step ?? ''));
  return [...new Set(inOrder.map(stepText))].join('. ');
}

/** An entry's line, such as "Deleted fix" or 'Undid "Deleted fix"'. */
export function entryText(labels: readonly Label[]): string {
  const [way, action] = [labels.at(-1)!.reverses?.way, actionText(labels)];
  return way === 'undo' ? l10n.t('Undid "{0}"', action) : way === 'redo' ? l10n.t('Redid "{0}"', action) : action;
}

/** Reversing an Undo is a Redo. */
export const isRedoable = (labels: readonly Label[]): boolean => labels.at(-1)!.reverses?.way === 'undo';

export function nextUndoText(labels: readonly Label[]): string {
  return isRedoable(labels)
    ? l10n.t('Undo would redo: {0}', actionText(labels))
    : l10n.t('Undo would take back: {0}', actionText(labels));
}

/** A branch, or the folder of a worktree or a submodule. */
export function nameOfChange(change: Change): string {
  if ('name' in change) return change.name;
  if (change.kind === 'rename') return change.after;
  return change.kind === 'worktree' ? basename(change.path) : 'path' in change ? change.path : '';
}

export function keptText(kept: readonly Change[]): string | false {
  return kept.length > 0 && l10n.t('Changed since, and left as it is: {0}.', fileLine(kept.map(nameOfChange)));
}

export function previewText({ to, changes, kept }: UndoPreview): string {
  const list = (
    kind: Change['kind'],
    isWanted: (change: Change) => unknown,
    say: (names: string) => string,
  ): string | false => {
    const names = [...new Set(ofKind(kind, changes).filter(isWanted).map(nameOfChange))];
    return names.length > 0 && say(fileLine(names));
  };
  const [operation] = ofKind('operation', changes).filter(({ before, after }) => (after ?? before)!.kind !== 'message');
  return (
    sentences(
      to && l10n.t('Switches to {0}.', headName(to)),
      operation?.after && l10n.t('Resumes {0}.', operationName(operation.after.kind)),
      operation && !operation.after && l10n.t('Aborts {0}.', operationName(operation.before!.kind)),
      list(
        'ref',
        ({ before }) => !before,
        (names) => l10n.t('Brings back {0}.', names),
      ),
      list(
        'ref',
        ({ before, after }) => before && after,
        (names) => l10n.t('Moves {0} back.', names),
      ),
      list(
        'ref',
        ({ after }) => !after,
        (names) => l10n.t('Deletes {0}.', names),
      ),
      list(
        'tag',
        () => true,
        (names) => l10n.t('Moves the tag {0} back.', names),
      ),
      list(
        'rename',
        () => true,
        (names) => l10n.t('Gives {0} its name back.', names),
      ),
      list(
        'file',
        ({ after }) => after,
        (names) => l10n.t('Puts back your changes to {0}.', names),
      ),
      list(
        'file',
        ({ after }) => !after,
        (names) => l10n.t('Takes its changes out of {0}.', names),
      ),
      list(
        'stash',
        ({ after }) => after,
        () => l10n.t('Puts a stash back.'),
      ),
      list(
        'stash',
        ({ before }) => before,
        () => l10n.t('Drops its stash.'),
      ),
      list(
        'worktree',
        ({ after }) => after,
        (names) => l10n.t('Adds the worktree {0} again.', names),
      ),
      list(
        'worktree',
        ({ after }) => !after,
        (names) => l10n.t('Removes the worktree {0}.', names),
      ),
      list(
        'submodule',
        () => true,
        (names) => l10n.t('Moves the submodule {0} back.', names),
      ),
      changes.length > 0 && changes.every(({ kind }) => kind === 'config') && l10n.t('Changes the setting back.'),
      keptText(kept),
    ) || l10n.t('Nothing would change.')
  );
}
