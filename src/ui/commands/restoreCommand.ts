// "Restore from…": asks for the source of files that are already chosen.
import { Uri, l10n, window } from 'vscode';
import { readHistory } from '../../git/commands/commits';
import { literal } from '../../git/commands/entries';
import { offline } from '../../git/git';
import type { Start } from '../../resolve/action';
import type { Candidate, Resolution } from '../../resolve/candidate';
import type { Scope } from '../../resolve/catalog';
import { resolveRestore, resolveSource } from '../../resolve/resolve';
import { runTask } from '../actions/run';
import { notify } from '../feedback/notify';
import { pick } from '../picker/picker';
import { actOnRow } from '../picker/rowActions';
import { findRepository } from '../repositories/findRepository';
import type { Repositories } from '../repositories/repositories';
import type { Repository } from '../repositories/repository';
import type { RowText } from '../text/escape';
import { fileLine } from '../text/format';
import { type RowFacts, commitText, rowText } from '../text/rowText';

const MOST_COMMITS = 15;

/** The Explorer passes a file and the selection, the editor a file, and Source Control its resource states. */
function urisOf(args: readonly unknown[]): Uri[] {
  const uris = args
    .flat()
    .map((arg) => (arg && typeof arg === 'object' && 'resourceUri' in arg ? arg.resourceUri : arg));
  const given = uris.filter((uri) => uri instanceof Uri);
  // The tab comes second, for an image or a notebook.
  const tab = window.tabGroups.activeTabGroup.activeTab?.input as { uri?: Uri } | undefined;
  const shown = window.activeTextEditor?.document.uri ?? tab?.uri;
  return given.length || !shown ? given : [shown];
}

function sourceText(candidate: Candidate, facts: RowFacts): RowText {
  const { effect, label } = candidate;
  const usual = rowText(candidate, facts);
  if (effect.kind === 'restore')
    return {
      icon: 'discard',
      label: l10n.t('Discard Unstaged Changes'),
      detail: l10n.t('As last staged or committed'),
    };
  if (effect.kind !== 'detach') return usual;
  const isHead = effect.start.kind === 'branch' && label === facts.catalog.head.branch;
  return {
    icon: usual.icon,
    label,
    description: isHead ? l10n.t('Current branch') : undefined,
    detail: commitText(candidate, facts),
  };
}

/** Asks only where there are several ways, as for a folder that has gained files. */
async function restoreFrom(
  repository: Repository,
  source: Start | undefined,
  uris: readonly Uri[],
  title: string,
): Promise<void> {
  const files = [...new Set(uris.map((uri) => uri.fsPath))];
  const resolve = (_text: string, scope: Scope): Promise<Resolution> => resolveRestore(source, files, scope);
  const ask = async (): Promise<void> => {
    const picked = await pick(repository, { title, placeholder: l10n.t('Choose how to restore'), text: '', resolve });
    if (picked?.kind === 'preview' || picked?.kind === 'rowActions') await actOnRow(repository, picked, ask);
    if (picked?.kind === 'effect' && picked.effect.kind === 'restore') await runTask(repository, picked.effect);
  };
  const { certain } = await resolve('', await repository.scope('all'));
  await (certain?.effect.kind === 'restore' ? runTask(repository, certain.effect) : ask());
}

export async function restoreCommand(repositories: Repositories, args: readonly unknown[]): Promise<void> {
  const uris = urisOf(args).filter(({ scheme }) => scheme === 'file');
  const [first] = uris;
  if (!first) return notify('info', l10n.t('Open the file you want to restore, or right-click it in the Explorer.'));
  await repositories.ready();
  const folder = repositories.containing(first)?.uriOf('') ?? Uri.joinPath(first, '..');
  const repository = await findRepository(repositories, folder);
  if (!repository) return;
  if (uris.some((uri) => repositories.containing(uri) !== repository)) {
    return notify('warning', l10n.t('These files are not all in one repository. Restore them separately.'));
  }

  const paths = [...new Set(uris.map((uri) => repository.pathOf(uri)!))];
  const title = l10n.t('Restore {0}', fileLine(paths.map((path) => path || repository.name)));
  const pathspecs = paths.map((path) => (path ? literal(path) : '.'));
  // A partial clone may lack the trees to tell, and the other sources do without them.
  const history = readHistory(offline(repository.git), pathspecs, MOST_COMMITS).catch(() => []);
  const from = await pick(repository, {
    title,
    placeholder: l10n.t('Choose or type the branch, tag or commit to restore from'),
    text: '',
    resolve: async (text, scope) => resolveSource(text, text ? [] : await history, scope),
    describe: sourceText,
  });
  if (from?.kind === 'effect')
    await restoreFrom(repository, from.effect.kind === 'detach' ? from.effect.start : undefined, uris, title);
}
