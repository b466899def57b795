import { l10n, window } from 'vscode';
import { type Hunk, summariseHunk } from '../git/patch';
import { itemFor } from './rowItems';
import type { RowText } from './rowText';

function hunkText(hunk: Hunk): RowText {
  if (hunk.kind === 'file') return { icon: 'symbol-file', label: hunk.path, description: l10n.t('The whole file') };
  if (hunk.kind === 'mode') return { icon: 'key', label: hunk.path, description: l10n.t('Whether it is executable') };
  const { line, added, removed } = summariseHunk(hunk);
  const [now, before] = [added, removed].map((lines) =>
    lines
      .map((text) => text.trim())
      .filter(Boolean)
      .join(' ⏎ ')
      .slice(0, 60),
  );
  const detail =
    now && before
      ? l10n.t('"{0}" goes back to "{1}"', now, before)
      : before
        ? l10n.t('Brings back "{0}"', before)
        : l10n.t('Removes "{0}"', now ?? '');
  return { icon: 'diff', label: `${hunk.path}:${line}`, description: `+${added.length} −${removed.length}`, detail };
}

export async function pickHunks(hunks: readonly Hunk[]): Promise<Hunk[] | undefined> {
  const picked = await window.showQuickPick(
    hunks.map((hunk) => ({ ...itemFor(hunkText(hunk)), hunk })),
    {
      title: l10n.t('Restore Parts'),
      placeHolder: l10n.t('Tick the changes to take back'),
      canPickMany: true,
      matchOnDetail: true,
      ignoreFocusOut: true,
    },
  );
  // In the files' order, whatever order they were ticked in.
  return picked && hunks.filter((hunk) => picked.some((item) => item.hunk === hunk));
}
