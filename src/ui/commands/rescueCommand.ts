// Offers the box after a checkout has failed in the terminal.
import { type TerminalShellExecution, Uri, l10n } from 'vscode';
import { CatalogReader } from '../../git/catalog/catalog';
import { findGitFolders } from '../../git/commands/damage';
import { openGit } from '../../git/git';
import { notify } from '../feedback/notify';
import { findRepository } from '../repositories/findRepository';
import type { Repositories } from '../repositories/repositories';
import { type Opener, findFailedCheckout } from '../terminal/failedCheckout';
import { diagnosisText } from '../text/rescueText';
import { showBox } from './checkoutCommand';

/** The terminal may be in a repository that the editor has not opened, even inside one that it has. */
function openerFor(repositories: Repositories): Opener {
  return async (folder) => {
    const folders = await findGitFolders(folder);
    const known = repositories.containing(Uri.file(folder));
    if (!folders || !repositories.launcher) return undefined;
    if (known?.git.gitDir === folders.gitDir) return known;
    const git = await openGit(repositories.launcher, folder);
    return repositories.at(Uri.file(git.root)) ?? { git, catalog: new CatalogReader(git) };
  };
}

export async function offerRescue(repositories: Repositories, execution: TerminalShellExecution): Promise<void> {
  const { commandLine, cwd } = execution;
  if (!cwd) return;
  await repositories.ready();
  // Nobody asked us, so a folder or repository that cannot be read is no reason to speak.
  const failed = await findFailedCheckout(commandLine.value, cwd.fsPath, openerFor(repositories)).catch(
    () => undefined,
  );
  if (!failed) return;
  const choose = async (): Promise<void> => {
    const repository = await findRepository(repositories, Uri.file(failed.root));
    if (repository) await showBox(repositories, { repository, text: failed.text, folder: failed.folder });
  };
  notify('info', diagnosisText(failed.diagnosis), { title: l10n.t('Choose…'), run: choose });
}
