const assert = require('node:assert/strict');
const vscode = require('vscode');
const { contributes, name, publisher } = require('../../../package.json');
const { until } = require('../../../scripts/setup/until');

describe('in the extension host', () => {
  it('activates without being asked', async () => {
    const extension = vscode.extensions.getExtension(`${publisher}.${name}`);
    assert.ok(extension, 'the extension is not installed');
    await until('activation', () => extension.isActive);
    // An extension whose activation threw is also called active, but this rejects.
    await extension.activate();
  });

  it('registers every command that the manifest lists', async () => {
    await vscode.extensions.getExtension(`${publisher}.${name}`).activate();
    const registered = (await vscode.commands.getCommands()).filter((id) => id.startsWith('guidedCheckout.'));
    assert.deepEqual(registered.sort(), contributes.commands.map(({ command }) => command).sort());
  });
});
