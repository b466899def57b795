// Finds the repository for a command, or says why there is none.
import { Uri, l10n, window, workspace } from 'vscode';
import { messageOf } from '../../checkout/outcome';
import { findDamage, findGitFolders, repair } from '../../git/commands/damage';
import { isSupportedGit, openGit } from '../../git/git';
import { commandButton, notify, showLog } from '../feedback/notify';
import { withoutIcons, withoutLinks, withoutMarkup } from '../text/escape';
import { headText } from '../text/headText';
import { damageText } from '../text/questionText';
import { readHeadStatus } from './headStatus';
import type { Repositories } from './repositories';
import type { Repository } from './repository';

function explainMissingGit({ extension }: Repositories): void {
  const setting = (name: string): ReturnType<typeof commandButton> =>
    commandButton(l10n.t('Open Setting'), 'workbench.action.openSettings', name);
  if (!extension) {
    const show = commandButton(l10n.t('Show Git Extension'), 'workbench.extensions.search', '@builtin git');
    notify(
      'error',
      l10n.t('Guided Checkout needs the built-in Git extension, which is disabled. Enable it and try again.'),
      show,
    );
  } else if (!workspace.getConfiguration('git').get('enabled', true)) {
    notify(
      'error',
      l10n.t('Git is turned off by the git.enabled setting. Turn it on and try again.'),
      setting('git.enabled'),
    );
  } else {
    notify(
      'error',
      l10n.t('Git was not found. Install it, or point the git.path setting at it, then reload the window.'),
      setting('git.path'),
    );
  }
}

function explainNoRepository(folder: Uri, error: unknown): void {
  // Git names this setting in every language.
  if (messageOf(error).includes('safe.directory')) {
    const message = l10n.t(
      'Git does not trust {0}, because another user owns it. Mark it as safe to go on.',
      folder.fsPath,
    );
    notify('error', message, commandButton(l10n.t('Manage Unsafe Repositories'), 'git.manageUnsafeRepositories'));
  } else {
    const message = l10n.t('{0} is not in a git repository.', folder.fsPath);
    notify('warning', message, commandButton(l10n.t('Initialize Repository'), 'git.init'), showLog());
  }
}

/** With an empty HEAD git sees no repository at all. Returns whether to go on. */
async function offerRepair(folder: Uri): Promise<boolean> {
  const folders = await findGitFolders(folder.fsPath);
  const damage = folders && (await findDamage(folders));
  if (!damage || damage.branch !== undefined) return true;
  if (!damage.last) {
    notify(
      'error',
      l10n.t('{0} is empty, as happens after a crash. Write "ref: refs/heads/" and your branch into it.', damage.file),
    );
    return false;
  }
  const { message, paragraphs } = damageText(damage);
  const detail = withoutLinks(paragraphs.join(' '));
  if (!(await window.showWarningMessage(message, { modal: true, detail }, l10n.t('Repair')))) return false;
  await repair(damage);
  return true;
}

/** Git says which repository holds the folder: it may be one that the Git extension has passed over, inside an open one. */
async function openOrExplain(repositories: Repositories, folder: Uri): Promise<Repository | undefined> {
  if (!(await offerRepair(folder))) return undefined;
  const git = await openGit(repositories.launcher!, folder.fsPath).catch((error) => explainNoRepository(folder, error));
  if (!git) return undefined;
  const root = Uri.file(git.root);
  await repositories.api?.openRepository(root);
  await repositories.ready();
  const repository = repositories.at(root);
  if (!repository) {
    const message = l10n.t('The repository at {0} is not open in Source Control. Open it and try again.', git.root);
    // The oldest editor opens one outside the workspace only through its own question.
    const command = workspace.getWorkspaceFolder(root) ? 'git.openRepository' : 'git.openRepositoriesInParentFolders';
    notify('warning', message, commandButton(l10n.t('Open Repository'), command, git.root));
  }
  return repository;
}

/**
 * The repository that holds the folder `given`, else the active one. It becomes the active one, so that the status bar
 * and Undo follow. Where there is none, the user has been told why.
 */
export async function findRepository(repositories: Repositories, given?: Uri): Promise<Repository | undefined> {
  await repositories.ready();
  const folder = given ?? workspace.workspaceFolders?.[0]?.uri;
  let repository = given ? repositories.at(given) : repositories.active;
  if (!repositories.api) {
    explainMissingGit(repositories);
  } else if (folder) {
    repository ??= await openOrExplain(repositories, folder);
  } else if (!repository) {
    const open = commandButton(l10n.t('Open Folder'), 'vscode.openFolder');
    notify('warning', l10n.t('Open a folder with a git repository first.'), open);
  }
  if (!repository) return undefined;
  repositories.active = repository;
  // Git is not awaited: while the editor starts, that would keep the box shut for a second.
  const state = await repository.catalog.localState.ifUnchanged();
  return state?.head.oid !== undefined || (await offerRepair(repository.uriOf(''))) ? repository : undefined;
}

let supported: Promise<boolean> | undefined;

/** Asked once, before the first write. */
export async function checkGitVersion({ git }: Repository): Promise<boolean> {
  if (await (supported ??= isSupportedGit(git.launcher, git.root))) return true;
  notify(
    'error',
    l10n.t('Guided Checkout needs git 2.30 or later. Update {0}, then reload the window.', git.launcher.binary),
  );
  return false;
}

export async function chooseRepository(repositories: Repositories): Promise<Repository | undefined> {
  const items = repositories.all.map(async (repository) => {
    const place = await readHeadStatus(repository);
    return {
      label: withoutIcons(repository.name),
      description: place && withoutMarkup(headText(place)),
      detail: withoutMarkup(repository.git.root),
      repository,
    };
  });
  const picked = await window.showQuickPick(Promise.all(items), {
    title: l10n.t('Change Repository'),
    placeHolder: l10n.t('Choose a repository'),
  });
  if (picked) repositories.active = picked.repository;
  return picked?.repository;
}
