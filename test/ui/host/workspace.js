const path = require('node:path');
const vscode = require('vscode');
const { removeFolder } = require('../../../scripts/setup/scratch');
const { until } = require('../../../scripts/setup/until');
const { scratchFolder } = require('../../support/environment');

// The host is killed at the end, so nothing is cleaned up on exit.
after(() => removeFolder(path.dirname(scratchFolder())));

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

/** Closes every repository but the workspace's own, and every editor. */
async function tidyUp() {
  await vscode.commands.executeCommand('workbench.action.closeAllEditors');
  const isOutside = ({ rootUri }) => !vscode.workspace.getWorkspaceFolder(rootUri);
  for (const repository of (await builtInGit()).repositories.filter(isOutside)) await closeRepository(repository);
}

module.exports = { builtInGit, openRepository, tidyUp };
