const assert = require('node:assert/strict');
const path = require('node:path');
const vscode = require('vscode');
const { name, publisher } = require('../../package.json');
const { createDemoRepository } = require('../../scripts/demo/repository');
const { createScratchFolder, removeFolder } = require('../../scripts/setup/scratch');
const { until } = require('../../scripts/setup/until');
const { builtInGit, closeRepository, openRepository } = require('./workspace');

describe('in the extension host', () => {
  it('activates without being asked', async () => {
    const extension = vscode.extensions.getExtension(`${publisher}.${name}`);
    assert.ok(extension, 'the extension is not installed');
    await until('activation', () => extension.isActive);
    // An extension whose activation threw is also called active, but this rejects.
    await extension.activate();
  });

  it('has the repository of the workspace from the built-in Git extension', async () => {
    const repository = (await builtInGit()).getRepository(vscode.workspace.workspaceFolders[0].uri);
    await repository.status();

    assert.equal(path.basename(repository.rootUri.fsPath), 'shop');
    assert.deepEqual(
      repository.state.remotes.map((remote) => remote.name),
      ['origin1', 'origin2'],
    );
  });

  it('has a repository outside the workspace between opening and closing it', async () => {
    const api = await builtInGit();
    const before = api.repositories.length;
    const scratch = createScratchFolder();

    const repository = await openRepository(createDemoRepository(scratch));
    assert.equal(repository.state.HEAD.name, 'main');
    assert.equal(api.repositories.length, before + 1);

    await closeRepository(repository);
    assert.equal(api.repositories.length, before);
    removeFolder(scratch);
  });
});
