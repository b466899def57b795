const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const vscode = require('vscode');
const manifest = require('../../../package.json');
const { until } = require('../../../scripts/setup/until');

const installed = (...parts) =>
  path.join(vscode.extensions.getExtension(`${manifest.publisher}.${manifest.name}`).extensionPath, ...parts);
const readInstalled = (...parts) => JSON.parse(fs.readFileSync(installed(...parts), 'utf8'));
const matchesOf = (text, pattern) => [...new Set([...text.matchAll(pattern)].map((match) => match[1]))].sort();

/** The editor's own bindings and every extension's, for the platform that the window is on. */
async function readDefaultKeybindings() {
  await vscode.commands.executeCommand('workbench.action.openDefaultKeybindingsFile');
  const find = () => vscode.workspace.textDocuments.find(({ uri }) => uri.path.endsWith('keybindings.json'));
  const text = (await until('the default key bindings', find)).getText();
  await vscode.commands.executeCommand('workbench.action.closeAllEditors');
  return JSON.parse(text.replace(/^\s*\/\/.*$/gm, ''));
}

describe('the manifest', () => {
  it('has a text for each of its keys, and no text to spare', () => {
    const used = matchesOf(JSON.stringify(manifest), /"%([\w.]+)%"/g);
    assert.deepEqual(Object.keys(readInstalled('package.nls.json')).sort(), used);
  });

  it('describes every setting and each of its values', () => {
    for (const [name, setting] of Object.entries(manifest.contributes.configuration.properties)) {
      assert.ok(setting.description, name);
      assert.equal(setting.enumDescriptions?.length, setting.enum?.length, name);
    }
  });

  it('comes with every picture that it names', () => {
    const pictures = matchesOf(JSON.stringify(manifest), /"(media\/[^"]+)"/g);
    assert.ok(pictures.length > 1);
    assert.deepEqual(
      pictures.filter((picture) => !fs.existsSync(installed(picture))),
      [],
    );
  });

  it('comes with a translatable text for every l10n call', () => {
    const bundle = readInstalled('l10n', 'bundle.l10n.json');
    const src = path.join(__dirname, '..', '..', '..', 'src');
    const files = fs.readdirSync(src, { recursive: true }).filter((file) => file.endsWith('.ts'));
    const code = files.map((file) => fs.readFileSync(path.join(src, file), 'utf8')).join('\n');
    const calls = [...code.matchAll(/l10n\.t\(\s*(?:(['"])(.*?)\1)?/g)];

    assert.ok(calls.length > 100);
    assert.deepEqual(
      calls.filter(([, , text]) => !(text in bundle)).map(([call]) => call),
      [],
    );
  });

  it("takes none of the editor's own keys", async () => {
    const bindings = await readDefaultKeybindings();
    const isOurs = ({ command }) => command.startsWith('guidedCheckout.');
    const ours = bindings.filter(isOurs);
    assert.equal(ours.length, manifest.contributes.keybindings.length);

    for (const { key, when } of ours) {
      const others = bindings.filter((other) => !isOurs(other) && other.key.split(' ')[0] === key);
      // A key that holds only in our picker clashes with what holds everywhere, or in any picker.
      const inAnyPicker = (other) => !other.when || /(?<!!)inQuick(Open|Input)/.test(other.when);
      assert.deepEqual(when?.includes('guidedCheckout.pickerOpen') ? others.filter(inAnyPicker) : others, [], key);
    }
  });
});
