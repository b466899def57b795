// Finds a desktop VS Code.
const fs = require('node:fs');
const path = require('node:path');
const { findProgram } = require('../setup/programs');

const hasDisplay = process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

const USUAL_PLACES = {
  linux: ['/usr/share/code/code', '/opt/visual-studio-code/code', '/snap/code/current/usr/share/code/code'],
  darwin: ['Code', 'Electron'].map((name) => `/Applications/Visual Studio Code.app/Contents/MacOS/${name}`),
  win32: [path.join(process.env.LOCALAPPDATA ?? '', 'Programs'), process.env.ProgramFiles ?? ''].map((folder) =>
    path.join(folder, 'Microsoft VS Code', 'Code.exe'),
  ),
};

/**
 * The executable of an installed desktop VS Code that can open a window here, if there is one.
 * `code` on the PATH is no guide: over SSH or in WSL it controls the user's own editor and ignores profile options.
 */
function findDesktop() {
  const { DESKTOP_VSCODE } = process.env;
  if (DESKTOP_VSCODE && !fs.existsSync(DESKTOP_VSCODE)) {
    throw new Error(`DESKTOP_VSCODE is set to "${DESKTOP_VSCODE}", which does not exist.`);
  }
  return DESKTOP_VSCODE || (hasDisplay ? findProgram(...(USUAL_PLACES[process.platform] ?? [])) : undefined);
}

/**
 * On macOS, `@vscode/test-electron` 2.5 always names `Contents/MacOS/Electron`, which VS Code 1.131 no longer has. Its
 * version 3.1 reads the name from the bundle, as this does, but needs Node 22. Any other path stays as it is.
 */
function realExecutable(executable) {
  const list = path.join(executable, '..', '..', 'Info.plist');
  const text = fs.existsSync(list) ? fs.readFileSync(list, 'utf8') : '';
  const name = /<key>CFBundleExecutable<\/key>\s*<string>([^</]+)</.exec(text)?.[1];
  return name ? path.join(executable, '..', name) : executable;
}

module.exports = { findDesktop, hasDisplay, realExecutable };
