// The floor for any extension that filters rows itself: plain labels from names in memory, and nothing else.
const { execFileSync } = require('node:child_process');
const { commands, window, workspace } = require('vscode');

const MOST_ROWS = 50;

function open(names) {
  const quickPick = window.createQuickPick();
  const fill = (text) => {
    const matches = text ? names.filter((name) => name.includes(text)) : names;
    quickPick.items = matches.slice(0, MOST_ROWS).map((label) => ({ label, alwaysShow: true }));
  };
  fill('');
  quickPick.onDidChangeValue(fill);
  quickPick.onDidHide(() => quickPick.dispose());
  quickPick.show();
}

exports.activate = ({ subscriptions }) => {
  const options = { cwd: workspace.workspaceFolders[0].uri.fsPath, encoding: 'utf8', maxBuffer: Infinity };
  const names = execFileSync('git', ['for-each-ref', '--format=%(refname:lstrip=2)'], options).split('\n');
  subscriptions.push(commands.registerCommand('barePicker.open', () => open(names)));
};
