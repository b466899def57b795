/**
 * The editors the extension is tested in. `oldest` follows `engines.vscode` in package.json.
 * Each code-server release runs on one major version of Node, and `addons` are the native modules it cannot do without.
 */
const editors = {
  current: {
    desktop: 'stable',
    codeServer: '4.139.1',
    node: '24',
    addons: ['@vscode/spdlog', '@vscode/native-watchdog'],
  },
  oldest: {
    desktop: '1.100.3',
    codeServer: '4.100.3',
    node: '20',
    addons: ['@vscode/spdlog', 'native-watchdog', 'node-pty'],
    compileArgon2: true,
  },
};

function editorVersion(name) {
  if (!Object.hasOwn(editors, name)) {
    throw new Error(`Unknown editor "${name}". Choose ${Object.keys(editors).join(' or ')}.`);
  }
  return editors[name];
}

module.exports = { editorNames: Object.keys(editors), editorVersion };
