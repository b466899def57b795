// Leads to each conflict: the merge editor for text, and a choice between the two versions for anything else.
import { commands, l10n, window } from 'vscode';
import { type Conflict, type Side, listConflicts } from '../../checkout/edits/conflicts';
import type { Repository } from '../repositories/repository';
import { itemFor, oneLine } from '../text/escape';

/** A branch for each side. Without one, the side is the user's changes. */
type Names = Partial<Record<Side, string>>;

function versionText(side: Side, name: string | undefined, { missing }: Conflict, from: string | undefined): string {
  if (missing.includes(side)) return name ? l10n.t('Delete it, as {0} does', name) : l10n.t('Delete it, as you did');
  if (name) return l10n.t('Take the version of {0}', name);
  return from ? l10n.t('Keep your version from {0}', from) : l10n.t('Keep your version');
}

async function pickSide(conflict: Conflict, names: Names, from: string | undefined): Promise<Side | undefined> {
  const items = (['theirs', 'ours'] as const).map((side) => {
    const icon = conflict.missing.includes(side) ? 'trash' : 'symbol-file';
    return { ...itemFor({ icon, label: versionText(side, names[side], conflict, from) }), side };
  });
  const placeHolder = conflict.missing.length
    ? l10n.t('Only one side has this file. You can undo your choice')
    : l10n.t('This file cannot be merged line by line. You can undo your choice');
  return (await window.showQuickPick(items, { title: oneLine(conflict.path), placeHolder }))?.side;
}

async function pickConflict(conflicts: readonly Conflict[]): Promise<Conflict | undefined> {
  if (conflicts.length <= 1) return conflicts[0];
  const items = conflicts.map((conflict) => {
    const description = conflict.isText ? l10n.t('Open in Merge Editor') : l10n.t('Choose a version…');
    return { ...itemFor({ icon: 'git-merge', label: conflict.path, description }), conflict };
  });
  const options = { title: l10n.t('Conflicts'), placeHolder: l10n.t('Choose a file to resolve') };
  return (await window.showQuickPick(items, options))?.conflict;
}

/** `from` is the branch that the user's changes came from. Returns the side to take, where the user has chosen one. */
export async function showConflicts(
  repository: Repository,
  from?: string,
): Promise<{ path: string; side: Side } | undefined> {
  const conflicts = await listConflicts(repository.git);
  // Source Control shows how things stand, and offers to go on with a merge.
  if (!conflicts.length) return commands.executeCommand('workbench.view.scm').then(() => undefined);
  const conflict = await pickConflict(conflicts);
  if (!conflict) return undefined;
  if (!conflict.isText) {
    const side = await pickSide(conflict, (await repository.catalog.localState.current()).sides, from);
    return side && { path: conflict.path, side };
  }
  // The merge editor only opens for a file that Source Control already lists as conflicted.
  await repository.refresh();
  await commands.executeCommand('git.openMergeEditor', repository.uriOf(conflict.path));
  return undefined;
}
