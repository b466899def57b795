// Shows what a row or a backup would change, as a diff.
import { posix } from 'node:path';
import { commands, l10n, window } from 'vscode';
import { previewRestore } from '../../checkout/restore/restorePreview';
import { Disk } from '../../checkout/workTree/disk';
import { diffTrees } from '../../git/commands/diff';
import { type Entry, SUBMODULE_MODE } from '../../git/commands/entries';
import { commitAt, readHead } from '../../git/commands/head';
import { readBlob } from '../../git/commands/objects';
import type { Candidate } from '../../resolve/candidate';
import { startOf } from '../../resolve/rows/secondActions';
import { type Button, notify } from '../feedback/notify';
import type { Repository } from '../repositories/repository';
import { oneLine } from '../text/escape';
import { countFiles } from '../text/format';
import { type Reader, forgetPreviews, previewUri } from './previewContent';

const MOST_PREVIEWED = 200;

/** A file as an action would leave it. Without `read`, it would be gone. */
export interface PreviewedFile {
  readonly path: string;
  readonly read?: Reader;
}

function titleOf(files: readonly PreviewedFile[], source: string): string {
  if (files.length === 1) return oneLine(l10n.t('{0} (Now ↔ {1})', posix.basename(files[0]!.path), source));
  if (files.length <= MOST_PREVIEWED) return oneLine(l10n.t('Now ↔ {0}', source));
  return oneLine(l10n.t('Now ↔ {0}, first {1} of {2}', source, MOST_PREVIEWED, countFiles(files.length)));
}

/** Left open, it would pass for a picture of the repository as it is afterwards. The editor may add to the title. */
async function closePreview(title: string): Promise<void> {
  const tabs = window.tabGroups.all.flatMap((group) => group.tabs);
  await window.tabGroups.close(tabs.filter(({ label, isDirty }) => label.startsWith(title) && !isDirty));
}

/** Shows each file as it is beside what it would become. A picker would cover that, so `next` offers the ways on. */
export async function previewFiles(
  repository: Repository,
  source: string,
  files: readonly PreviewedFile[],
  next: readonly Button[],
): Promise<void> {
  if (!files.length) return notify('info', l10n.t('No file would change.'), ...next);
  forgetPreviews();
  const disk = new Disk(repository.git.root);
  const pairs = await Promise.all(
    files.slice(0, MOST_PREVIEWED).map(async ({ path, read }) => {
      const uri = repository.uriOf(path);
      return [uri, (await disk.hasFile(path)) ? uri : previewUri(uri), previewUri(uri, read)] as const;
    }),
  );
  const title = titleOf(files, source);
  if (pairs.length === 1) await commands.executeCommand('vscode.diff', pairs[0]![1], pairs[0]![2], title);
  else await commands.executeCommand('vscode.changes', title, pairs);
  const closingFirst = next.map((button) => ({ ...button, run: () => closePreview(title).then(button.run) }));
  notify('info', l10n.t('This is a preview. Nothing has changed yet.'), ...closingFirst);
}

export async function previewRow(repository: Repository, candidate: Candidate, next: readonly Button[]): Promise<void> {
  const { git } = repository;
  const { effect } = candidate;
  const start = startOf(candidate);
  let entries: (readonly [string, Entry | undefined])[] = [];
  if (effect.kind === 'restore') {
    entries = [...(await previewRestore(git, effect)).changed];
  } else if (start) {
    const changes = await diffTrees(git, (await readHead(git)).oid, await commitAt(git, start.rev));
    entries = [...changes].map(([path, { to }]) => [path, to]);
  }
  const files = entries
    .filter(([, entry]) => entry?.mode !== SUBMODULE_MODE)
    .map(([path, entry]) => ({ path, read: entry && (() => readBlob(git, entry.oid)) }));
  await previewFiles(repository, start?.name ?? l10n.t('Restored'), files, next);
}
