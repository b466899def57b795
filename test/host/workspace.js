const vscode = require('vscode');
const { until } = require('../../scripts/setup/until');

async function builtInGit() {
  const git = await vscode.extensions.getExtension('vscode.git').activate();
  const api = git.getAPI(1);
  await until('Git to finish its first scan', () => api.state === 'initialized');
  return api;
}

/** Makes a repository anywhere on disk known to the editor. Adding a workspace folder would restart the host. */
async function openRepository(folder) {
  const repository = await (await builtInGit()).openRepository(vscode.Uri.file(folder));
  await repository.status();
  return repository;
}

async function closeRepository(repository) {
  const api = await builtInGit();
  await vscode.commands.executeCommand('git.close', repository.rootUri);
  const isOpen = () => api.repositories.some(({ rootUri }) => rootUri.fsPath === repository.rootUri.fsPath);
  await until('the repository to close', () => !isOpen());
}

module.exports = { builtInGit, closeRepository, openRepository };
