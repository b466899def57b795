// "Recover…": the history of actions, each with its Undo and its files, and waiting changes that no branch leads to.
import { type QuickPickItem, env, l10n, window } from 'vscode';
import { BACKUP_DAYS } from '../../checkout/backup/expiry';
import type { Backup } from '../../checkout/backup/format';
import { headName } from '../../checkout/change';
import { Stop } from '../../checkout/outcome';
import { type Entry, canUndo, namesIn, previewUndo, readHistory } from '../../checkout/undo/history';
import { type Recoverable, listRecoverable, readRecoverable } from '../../checkout/undo/recover';
import { readStashEdits } from '../../git/commands/stash';
import { offline } from '../../git/git';
import type { ListedStash } from '../../resolve/catalog';
import { fold } from '../../resolve/search/nameList';
import { contextFor } from '../actions/editorUser';
import { previewFiles } from '../actions/preview';
import { runTask, runUndo } from '../actions/run';
import { notify } from '../feedback/notify';
import { keepOrder } from '../picker/keepOrder';
import { bindKeys } from '../picker/pickerKeys';
import { PREVIEW } from '../picker/rowItems';
import { stashOffers } from '../picker/stashActions';
import { findRepository } from '../repositories/findRepository';
import type { Repositories } from '../repositories/repositories';
import type { Repository } from '../repositories/repository';
import { type RowText, itemFor, oneLine } from '../text/escape';
import { ago, countFiles, fileLine } from '../text/format';
import { entryText, isRedoable, previewText } from '../text/historyText';
import { refusalText } from '../text/refusalText';
import { stashName, stashText } from '../text/stashText';

/** What can be done with an entry. */
interface Way extends QuickPickItem {
  readonly run: () => Promise<void>;
  /** The one file that it restores. */
  readonly path?: string;
  /** The versions that its preview shows. */
  readonly versions: readonly (readonly [Backup, Recoverable])[];
}

/** A row of the history, and all that it can be found by. */
interface Row extends RowText {
  readonly age: string;
  readonly names: readonly string[];
  readonly open: (words: readonly string[]) => Promise<void>;
}

const labelsOf = (entry: Entry): Backup['label'][] => entry.map(({ label }) => label);
const holdsOne = (name: string, words: readonly string[]): boolean => words.some((word) => fold(name).includes(word));

async function undoWay(repository: Repository, entry: Entry): Promise<Way> {
  const detail = await previewUndo(contextFor(repository), entry).then(previewText, (error) => {
    if (error instanceof Stop && error.outcome.kind === 'refused') return refusalText(error.outcome.refusal);
    throw error;
  });
  const label = isRedoable(labelsOf(entry)) ? l10n.t('Redo') : l10n.t('Undo');
  const run = (): Promise<void> => runUndo(entry.map((backup) => ({ repository, backup })));
  return { ...itemFor({ icon: 'discard', label, detail }), run, versions: [] };
}

function fileWays(repository: Repository, backup: Backup, branch: string): Way[] {
  const versions = listRecoverable(backup).map((version) => [backup, version] as const);
  const way = (text: RowText, shown: Way['versions'], only?: Recoverable): Way => ({
    ...itemFor(text),
    buttons: [PREVIEW],
    path: only?.path,
    versions: shown,
    run: () => runTask(repository, { kind: 'recover', backup, only }),
  });
  const files = versions.filter(([, { version }]) => version === 'file');
  const all = {
    icon: 'files',
    label: l10n.t('Restore All Files'),
    description: l10n.t('{0}, staying on {1}', countFiles(files.length), branch),
  };
  return [
    ...(versions.length ? [way(all, files)] : []),
    ...versions.map((each) => {
      const { path, version } = each[1];
      const description =
        version === 'staged' ? l10n.t('Restore the text that was staged') : l10n.t('Restore this file');
      return way({ icon: 'symbol-file', label: path, description }, [each], each[1]);
    }),
  ];
}

/** The files that hold one of the `words` that found the entry come first. */
async function browse(repository: Repository, entry: Entry, words: readonly string[]): Promise<void> {
  const branch = headName(await repository.catalog.head.current());
  const files = entry.flatMap((backup) => fileWays(repository, backup, branch));
  const isFound = ({ path }: Way): boolean => path !== undefined && holdsOne(path, words);
  const quickPick = window.createQuickPick<Way>();
  quickPick.title = oneLine(entryText(labelsOf(entry)));
  quickPick.placeholder = files.length
    ? l10n.t('Undo it, or choose a file as it was before')
    : l10n.t('Choose an action');
  quickPick.items = [
    ...files.filter(isFound),
    ...(entry.every(canUndo) ? [await undoWay(repository, entry)] : []),
    ...files.filter((way) => !isFound(way)),
  ];
  quickPick.show();
  const picked = await new Promise<{ way: Way; isPreview: boolean } | undefined>((finish) => {
    const choose = (way: Way | undefined, isPreview: boolean): void => way && finish({ way, isPreview });
    bindKeys(
      quickPick,
      (key) => key === 'preview' && quickPick.activeItems[0]?.buttons && choose(quickPick.activeItems[0], true),
    );
    quickPick.onDidTriggerItemButton(({ item }) => choose(item, true));
    quickPick.onDidAccept(() => choose(quickPick.selectedItems[0], false));
    quickPick.onDidHide(() => finish(undefined));
  }).finally(() => quickPick.dispose());
  if (!picked?.isPreview) return picked?.way.run();
  const shown = picked.way.versions.map(([backup, version]) => ({
    path: version.path,
    read: () => readRecoverable(backup, version),
  }));
  await previewFiles(repository, l10n.t('Backup'), shown, [
    { title: l10n.t('Restore'), run: picked.way.run },
    { title: l10n.t('Back to the List'), run: () => browse(repository, entry, words) },
  ]);
}

function entryRow(repository: Repository, entry: Entry): Row {
  const time = new Date(entry.at(-1)!.time);
  const files = [...new Set(entry.flatMap(listRecoverable).map(({ path }) => path))];
  return {
    icon: files.length ? 'archive' : 'history',
    label: entryText(labelsOf(entry)),
    description: time.toLocaleString(env.language, { dateStyle: 'medium', timeStyle: 'short' }),
    detail: [ago(time.getTime()), fileLine(files)].filter(Boolean).join(' · '),
    age: ago(time.getTime()),
    names: namesIn(entry),
    open: (words) => browse(repository, entry, words),
  };
}

/** Changes whose branch was deleted, or that were left on a detached commit. */
async function strandedRows(repository: Repository): Promise<Row[]> {
  const { stashes, local, head } = await repository.catalog.read('local');
  const rows = stashes
    .filter(({ isWaiting, place }) => isWaiting && !local.has(place!))
    .map(async (listed): Promise<Row> => {
      const edits = await readStashEdits(offline(repository.git), listed.stash).catch(() => undefined);
      const files = edits?.map(({ path }) => path);
      return {
        ...stashText(listed, head, files),
        label: stashName(listed),
        description: l10n.t('On no branch'),
        age: ago(listed.time * 1000),
        names: files ?? [],
        open: () => browseStash(repository, listed),
      };
    });
  return Promise.all(rows);
}

async function browseStash(repository: Repository, listed: ListedStash): Promise<void> {
  const offers = Object.values(stashOffers(repository, listed, () => browseStash(repository, listed)));
  const items = offers.map((offer) => ({ ...itemFor(offer), offer }));
  const options = { title: oneLine(stashName(listed)), placeHolder: l10n.t('Choose an action') };
  await (await window.showQuickPick(items, options))?.offer.run();
}

/** The editor would only search the text on show, which names three files at most. */
function matchingItems(rows: readonly Row[], words: readonly string[]): (QuickPickItem & { row: Row })[] {
  return rows.flatMap((row) => {
    const texts = [row.label, ...row.names].map(fold);
    if (!words.every((word) => texts.some((text) => text.includes(word)))) return [];
    const found = row.names.filter((name) => holdsOne(name, words) && !row.label.includes(name));
    return {
      ...itemFor({ ...row, detail: found.length ? `${row.age} · ${fileLine(found)}` : row.detail }),
      alwaysShow: true,
      row,
    };
  });
}

export async function showHistory(repository: Repository): Promise<void> {
  const [stranded, entries] = await Promise.all([strandedRows(repository), readHistory(repository.git)]);
  const rows = [...stranded, ...entries.map((entry) => entryRow(repository, entry))];
  if (!rows.length)
    return notify(
      'info',
      l10n.t('Guided Checkout has changed nothing in {0} in the last {1} days.', repository.name, BACKUP_DAYS),
    );
  const quickPick = window.createQuickPick<QuickPickItem & { row: Row }>();
  const words = (): string[] => fold(quickPick.value.replaceAll('\\', '/')).split(/\s+/).filter(Boolean);
  quickPick.title = oneLine(l10n.t('History of {0}', repository.name));
  quickPick.placeholder = l10n.t('Choose an action to undo, or type the name of a file or a branch');
  quickPick.items = matchingItems(rows, []);
  keepOrder(quickPick);
  quickPick.onDidChangeValue(() => (quickPick.items = matchingItems(rows, words())));
  quickPick.show();
  const open = await new Promise<(() => Promise<void>) | undefined>((finish) => {
    quickPick.onDidAccept(() => {
      const [[item], typed] = [quickPick.selectedItems, words()];
      if (item) finish(() => item.row.open(typed));
    });
    quickPick.onDidHide(() => finish(undefined));
  }).finally(() => quickPick.dispose());
  await open?.();
}

export async function recoverCommand(repositories: Repositories): Promise<void> {
  const repository = await findRepository(repositories);
  if (repository) await showHistory(repository);
}
