// The floor for any extension that filters rows itself: plain labels from names and subjects in memory, and nothing else.
const { execFileSync } = require('node:child_process');
const { commands, window, workspace } = require('vscode');

const MOST_ROWS = 30;

function open(refs) {
  const quickPick = window.createQuickPick();
  const fill = (text) => {
    const words = text.split(' ');
    const matches = text ? refs.filter((ref) => words.every((word) => ref.includes(word))) : refs;
    quickPick.items = matches.slice(0, MOST_ROWS).map((ref) => ({ label: ref.split(' ', 1)[0], alwaysShow: true }));
  };
  fill('');
  quickPick.onDidChangeValue(fill);
  quickPick.onDidHide(() => quickPick.dispose());
  quickPick.show();
}

exports.activate = ({ subscriptions }) => {
  const options = { cwd: workspace.workspaceFolders[0].uri.fsPath, encoding: 'utf8', maxBuffer: Infinity };
  const refs = execFileSync('git', ['for-each-ref', '--format=%(refname:lstrip=2) %(subject)'], options).split('\n');
  subscriptions.push(commands.registerCommand('barePicker.open', () => open(refs)));
};
