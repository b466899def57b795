// Shows what a branch did, or what a row or a backup would change, as a diff.
import { posix } from 'node:path';
import { type Uri, commands, l10n, window } from 'vscode';
import { previewRestore } from '../../checkout/restore/restorePreview';
import { Disk } from '../../checkout/workTree/disk';
import { findForkPoint } from '../../git/catalog/forkPoint';
import { type EntryChange, type TreeDiff, diffTrees } from '../../git/commands/diff';
import { type Entry, SUBMODULE_MODE } from '../../git/commands/entries';
import { commitAt, readHead } from '../../git/commands/head';
import { readBlob } from '../../git/commands/objects';
import type { Start } from '../../resolve/action';
import type { Candidate } from '../../resolve/candidate';
import { defaultBranch } from '../../resolve/refs/defaultBranch';
import { startOf } from '../../resolve/rows/secondActions';
import { type Button, notify } from '../feedback/notify';
import type { Repository } from '../repositories/repository';
import { oneLine } from '../text/escape';
import { countFiles } from '../text/format';
import { type Reader, forgetPreviews, previewUri } from './previewContent';

const MOST_PREVIEWED = 200;

/** A file as an action would leave it. Without `read`, it would be gone. */
interface PreviewedFile {
  readonly path: string;
  readonly read?: Reader;
}

/** A file's two sides, after the file itself. */
type Pair = readonly [file: Uri, before: Uri, after: Uri];

function titleOf(paths: readonly string[], sides: string): string {
  if (paths.length === 1) return oneLine(l10n.t('{0} ({1})', posix.basename(paths[0]!), sides));
  return oneLine(
    paths.length <= MOST_PREVIEWED
      ? sides
      : l10n.t('{0}, first {1} of {2}', sides, MOST_PREVIEWED, countFiles(paths.length)),
  );
}

/** Left open, it would pass for a picture of the repository as it is afterwards. The editor may add to the title. */
async function closePreview(title: string): Promise<void> {
  const tabs = window.tabGroups.all.flatMap((group) => group.tabs);
  await window.tabGroups.close(tabs.filter(({ label, isDirty }) => label.startsWith(title) && !isDirty));
}

/** A picker would cover the diff, so `next` offers the ways on. */
async function showPairs(title: string, pairs: readonly Pair[], next: readonly Button[]): Promise<void> {
  if (pairs.length === 1) await commands.executeCommand('vscode.diff', pairs[0]![1], pairs[0]![2], title);
  else await commands.executeCommand('vscode.changes', title, pairs);
  const closingFirst = next.map((button) => ({ ...button, run: () => closePreview(title).then(button.run) }));
  notify('info', l10n.t('This is a preview. Nothing has changed yet.'), ...closingFirst);
}

/** Shows each file as it is beside what it would become. */
export async function previewFiles(
  repository: Repository,
  source: string,
  files: readonly PreviewedFile[],
  next: readonly Button[],
): Promise<void> {
  if (!files.length) return notify('info', l10n.t('No file would change.'), ...next);
  forgetPreviews();
  const disk = new Disk(repository.git.root);
  const pairs = files.slice(0, MOST_PREVIEWED).map(({ path, read }): Pair => {
    const uri = repository.uriOf(path);
    return [uri, disk.hasFile(path) ? uri : previewUri(uri), previewUri(uri, read)];
  });
  await showPairs(
    titleOf(
      files.map(({ path }) => path),
      l10n.t('Now ↔ {0}', source),
    ),
    pairs,
    next,
  );
}

function isOfAFile([, { from, to }]: readonly [string, EntryChange]): boolean {
  return from?.mode !== SUBMODULE_MODE && to?.mode !== SUBMODULE_MODE;
}

/** Shows changes whose both sides are in git. */
export async function previewChanges(
  repository: Repository,
  sides: string,
  changes: readonly (readonly [string, EntryChange])[],
  next: readonly Button[],
): Promise<void> {
  const files = changes.filter(isOfAFile);
  forgetPreviews();
  const pairs = files.slice(0, MOST_PREVIEWED).map(([path, { from, to }]): Pair => {
    const uri = repository.uriOf(path);
    const side = (entry?: Entry): Uri => previewUri(uri, entry && (() => readBlob(repository.git, entry.oid)));
    return [uri, side(from), side(to)];
  });
  const paths = files.map(([path]) => path);
  await showPairs(titleOf(paths, sides), pairs, next);
}

/** Whether the row is a branch, of which one asks what it did. */
export function isBranchRow(candidate: Candidate): boolean {
  return candidate.effect.kind !== 'restore' && (candidate.group === 'branch' || candidate.group === 'remote');
}

/** The changes since the branch left the default branch, or HEAD where there is none. */
async function changesSinceFork(repository: Repository, start: Start): Promise<TreeDiff | undefined> {
  const { git } = repository;
  const scope = await repository.scope('refs');
  const { local, remote } = defaultBranch(scope) ?? {};
  const base = remote ?? local ?? scope.head.oid;
  const tip = await commitAt(git, start.rev);
  if (base === undefined || tip === undefined || start.rev === local || start.rev === remote) return undefined;
  const fork = await findForkPoint(git, tip, base);
  return fork === undefined ? undefined : diffTrees(git, fork, tip);
}

/** What a branch did since it forked. Any other row, and a branch that never forked, is compared with the work tree. */
export async function previewRow(repository: Repository, candidate: Candidate, next: readonly Button[]): Promise<void> {
  const start = startOf(candidate);
  const changes = start && isBranchRow(candidate) ? await changesSinceFork(repository, start) : undefined;
  const compare = (): Promise<void> => compareWithWorkTree(repository, candidate, next);
  if (!changes || ![...changes].some(isOfAFile)) return compare();
  await previewChanges(
    repository,
    l10n.t('{0} since it forked', candidate.label),
    [...changes],
    [...next, { title: l10n.t('Compare with Working Tree'), run: compare }],
  );
}

/** What taking the row would change. */
async function compareWithWorkTree(
  repository: Repository,
  candidate: Candidate,
  next: readonly Button[],
): Promise<void> {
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
