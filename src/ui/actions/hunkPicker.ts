// Lets the user tick the hunks to restore.
import { l10n, window } from 'vscode';
import { type Hunk, summariseHunk } from '../../git/commands/patch';
import { type RowText, itemFor } from '../text/escape';
import { shortened } from '../text/format';

/** Short enough for two to fit on a row. */
const LONGEST_QUOTE = 32;

function quote(lines: readonly string[]): string {
  const text = lines
    .map((line) => line.trim())
    .filter(Boolean)
    .join(' ⏎ ');
  return shortened(text, LONGEST_QUOTE);
}

function changeText(now: string, restored: string): string {
  if (now && restored) return l10n.t('"{0}" becomes "{1}"', now, restored);
  if (restored) return l10n.t('Brings back "{0}"', restored);
  return now ? l10n.t('Removes "{0}"', now) : l10n.t('Blank lines only');
}

function hunkText(hunk: Hunk): RowText {
  if (hunk.kind === 'file') return { icon: 'symbol-file', label: hunk.path, description: l10n.t('The whole file') };
  if (hunk.kind === 'mode') return { icon: 'key', label: hunk.path, description: l10n.t('Whether it is executable') };
  const { line, added, removed } = summariseHunk(hunk);
  return {
    icon: 'diff',
    label: `${hunk.path}:${line}`,
    // The diff leads from the source to the file, and a restore goes the other way.
    description: `+${removed.length} −${added.length}`,
    detail: changeText(quote(added), quote(removed)),
  };
}

export async function pickHunks(hunks: readonly Hunk[]): Promise<Hunk[] | undefined> {
  const picked = await window.showQuickPick(
    hunks.map((hunk) => ({ ...itemFor(hunkText(hunk)), hunk })),
    {
      title: l10n.t('Restore Parts'),
      placeHolder: l10n.t('Tick the parts to restore'),
      canPickMany: true,
      matchOnDetail: true,
      ignoreFocusOut: true,
    },
  );
  // In the files' order, whatever order they were ticked in.
  return picked && hunks.filter((hunk) => picked.some((item) => item.hunk === hunk));
}
