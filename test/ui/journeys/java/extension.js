const { commands, window } = require('vscode');

exports.activate = async () => {
  commands.registerCommand('java.workspace.compile', () => window.showInformationMessage('Java built'));
  await commands.executeCommand('setContext', 'javaLSReady', true);
  window.showInformationMessage('Java ready');
};
