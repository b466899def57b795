// Opens the extension on a generated repository in a throwaway profile. --browser uses code-server even with VS Code here.
const { randomBytes } = require('node:crypto');
const { parseArgs } = require('node:util');
const { createDemoRepository } = require('./demo/repository');
const { findDesktop } = require('./editor/desktop');
const { createProfile } = require('./editor/profile');
const { startServer } = require('./editor/server');
const { ensureDependencies } = require('./setup/dependencies');
const { main, run } = require('./setup/run');

const HINT = 'Click the branch in the status bar, or run "Guided Checkout: Checkout…", and type xxx.';

function showOnDesktop(executable, profile, vsix, shop) {
  const cli = require('@vscode/test-electron').resolveCliPathFromVSCodeExecutablePath(executable);
  // On Windows the command line is a batch file, which needs a shell and so quotes.
  const shell = process.platform === 'win32';
  const quote = (word) => (shell ? `"${word}"` : word);
  const code = (...args) => run(quote(cli), [...profile.args, ...args].map(quote), { shell, env: profile.env });

  code('--install-extension', vsix);
  console.log(`\n${HINT}\nClose the window to end the demo.`);
  code('--new-window', '--wait', shop);
}

async function showInBrowser(editor, profile, vsix, shop) {
  const password = randomBytes(12).toString('hex');
  const server = await startServer({ editor, profile, extensions: [vsix], password });
  console.log(`\nOpen      ${server.urlOf({ folder: shop })}\nPassword  ${password}\n\n${HINT}\nCtrl+C ends the demo.`);
  await server.exited;
  throw new Error('code-server stopped.');
}

main(async () => {
  const { browser, editor } = parseArgs({
    options: { browser: { type: 'boolean' }, editor: { type: 'string' } },
  }).values;
  ensureDependencies();
  const desktop = !browser && !editor && findDesktop();

  const profile = createProfile();
  const vsix = profile.packageExtension();
  const shop = createDemoRepository(profile.folder);
  if (desktop) showOnDesktop(desktop, profile, vsix, shop);
  else await showInBrowser(editor ?? 'current', profile, vsix, shop);
});
