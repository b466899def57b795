// Takes the pictures in media/ from the real editor, on the demo repository.
const fs = require('node:fs');
const path = require('node:path');
const UPNG = require('upng-js');
const { createDemoRepository } = require('./demo/repository');
const { launchEditor } = require('./editor/driver');
const { openTerminal, runInTerminal } = require('./editor/terminal');
const { git } = require('./setup/git');
const { main, projectRoot } = require('./setup/run');
const { createScratchFolder, removeFolder } = require('./setup/scratch');
const { until } = require('./setup/until');

/** The same on every machine. */
const FONT = ".monaco-workbench, .context-view { font-family: Arial, 'Liberation Sans', sans-serif !important; }";
const COLOURS = 256;
const FILM = {
  viewport: { width: 760, height: 520 },
  settings: {
    'workbench.activityBar.location': 'hidden',
    'terminal.integrated.initialHint': false,
    // Headless Chromium blanks a part of the terminal's canvas under a notification.
    'terminal.integrated.gpuAcceleration': 'off',
  },
};

/** Nothing behind that could show at an edge. */
const STYLE = `${FONT}
  .part.sidebar, .part.editor { visibility: hidden; }
  .quick-input-widget, .quick-input-titlebar, .notification-toast, .notification-toast * { border-radius: 0 !important; }`;

const fileOf = (name) => path.join(projectRoot, 'media', `${name}.png`);

/** As the walkthrough's first step leaves it. */
async function keepOneBranchItem(window) {
  await window.page.addStyleTag({ content: '[id$="guidedCheckout.hint"] { display: none !important; }' });
  await window.page.locator('[id="status.scm.0"]').click({ button: 'right' });
  await window.chooseMenuItem('Source Control Checkout');
  await window.waitForNoStatusBarItem('status.scm.0');
}

async function photographPicker(window, theme) {
  await window.openCheckout('xxx');
  await window.waitForRow(/^xxx .*\(\+/);
  await window.waitForRow('Fix rounding');
  await window.screenshot(fileOf(`picker-${theme}`), '.quick-input-widget');
  await window.press('Escape');
  await window.waitForPickerToClose();
}

async function photographFinding(window) {
  await window.openCheckout('cart');
  await window.waitForRow('merged');
  await window.waitForRow('Recreate deleted branch');
  await window.screenshot(fileOf('finding'), '.quick-input-widget');
  await window.press('Escape');
  await window.waitForPickerToClose();
}

/** Beside the demo's merged branch: two squashed ones, one of them with a worktree in use, and one whose upstream is gone. */
function addFinishedBranches(shop) {
  git(shop, ['stash']);
  for (const name of ['fix/empty-cart', 'feature/gift-cards']) {
    git(shop, ['merge', '--squash', name]);
    git(shop, ['commit', '--message', `Squash ${name}`]);
  }
  git(shop, ['push', 'origin1', 'main']);
  git(shop, ['worktree', 'add', '../shop-gift-cards', 'feature/gift-cards']);
  fs.writeFileSync(path.join(shop, '../shop-gift-cards/notes.md'), 'Ask about expiry\n');
  git(shop, ['branch', 'payments', 'origin1/payments']);
  git(shop, ['push', 'origin1', ':payments']);
}

async function photographCleanUp(editor, shop) {
  addFinishedBranches(shop);
  const window = await editor.open(shop, { scale: 2 });
  await window.page.addStyleTag({ content: STYLE });
  await window.runCommand('Guided Checkout: Clean Up Branches…');
  await window.waitForRow('has changes');
  await window.waitForPicker(({ busy }) => !busy);
  await window.screenshot(fileOf('clean-up'), '.quick-input-widget');
  await window.close();
}

async function photographStatusBarMenu(window) {
  const { page } = window;
  await page.locator('[id="status.scm.0"]').click({ button: 'right' });
  const menu = page.locator('.monaco-menu');
  await menu.getByText('Source Control Checkout', { exact: true }).hover();
  const { x, y, width } = await menu.boundingBox();
  const cut = await menu.locator('.action-item', { hasText: 'Problems' }).boundingBox();
  await page.screenshot({ path: fileOf('status-bar'), clip: { x, y, width, height: cut.y - y } });
  await window.press('Escape');
}

async function photographUndo(window) {
  await window.openCheckout('feature/gift-cards');
  await window.pick(/^feature\/gift-cards/);
  await window.answerDialog('Discard Changes');
  await window.waitForToast('were discarded');
  await until('one notification', async () => (await window.toasts()).length === 1);
  await window.screenshot(fileOf('undo'), '.notification-toast');
  await window.answerToast('Undo');
  await window.waitForToast('Undid');
}

async function photographWaiting(window, shop) {
  await window.openCheckout('feature/gift-cards');
  await window.pick(/^feature\/gift-cards/);
  await window.answerDialog('Leave Changes');
  await window.waitForToast('waiting');
  git(shop, ['switch', 'main']);
  await window.waitForStatusBarItem('changes waiting');
  await window.openCheckout();
  await window.waitForRow(/^Restore Changes .*xxx/);
  const { x, y, width } = await window.page.locator('.quick-input-widget').boundingBox();
  const cut = await window.page.locator('.quick-input-list .monaco-list-row[data-index="3"]').boundingBox();
  await window.page.screenshot({ path: fileOf('waiting'), clip: { x, y, width, height: cut.y - y } });
}

/** An animated PNG, which shows its first frame wherever it cannot move. */
async function filmRescue(window) {
  const frames = [];
  const hold = async (milliseconds) => frames.push({ milliseconds, image: UPNG.decode(await window.screenshot()) });
  await window.waitForStatusBarItem('main');
  await window.page.addStyleTag({ content: FONT });
  await keepOneBranchItem(window);
  await window.runCommand('View: Toggle Primary Side Bar Visibility');
  await openTerminal(window);
  await runInTerminal(window, "PS1='shop $ '; git config advice.checkoutAmbiguousRemoteBranchName false; clear");
  await runInTerminal(window, 'git checkout xxx');
  await window.waitForToast('has 3 meanings');
  await window.page.getByText('Activating Extensions').waitFor({ state: 'hidden' });
  await hold(2500);
  await window.answerToast('Choose…');
  await window.waitForRow(/^xxx .*\(\+/);
  await hold(1500);
  await window.focusRow(/^origin2\/xxx/);
  await hold(1000);
  await window.pick(/^origin2\/xxx/);
  await window.waitForStatusBarItem('xxx');
  await hold(2000);

  const pixels = frames.map(({ image }) => UPNG.toRGBA8(image)[0]);
  const { width, height } = frames[0].image;
  const delays = frames.map(({ milliseconds }) => milliseconds);
  fs.writeFileSync(fileOf('rescue'), Buffer.from(UPNG.encode(pixels, width, height, COLOURS, delays)));
}

/** A palette makes a picture a third of the size, which keeps the VSIX small. */
function reduceColours(name) {
  const image = UPNG.decode(fs.readFileSync(fileOf(name)));
  fs.writeFileSync(fileOf(name), Buffer.from(UPNG.encode(UPNG.toRGBA8(image), image.width, image.height, COLOURS)));
}

main(async () => {
  const scratch = createScratchFolder();
  const editor = await launchEditor();
  try {
    const shop = createDemoRepository(scratch);
    for (const theme of ['light', 'dark']) {
      const window = await editor.open(shop, { theme, scale: 2 });
      await window.page.addStyleTag({ content: STYLE });
      await window.waitForStatusBarItem('main');
      await photographPicker(window, theme);
      if (theme === 'dark') {
        await photographFinding(window);
        await photographStatusBarMenu(window);
        await photographUndo(window);
        await photographWaiting(window, shop);
      }
      await window.close();
    }
    const another = () => createDemoRepository(fs.mkdtempSync(path.join(scratch, 'demo-')));
    await photographCleanUp(editor, another());
    const window = await editor.open(another(), FILM);
    await filmRescue(window);
    await window.close();
    ['picker-light', 'picker-dark', 'finding', 'status-bar', 'undo', 'waiting', 'clean-up'].forEach(reduceColours);
  } finally {
    await editor.close();
    removeFolder(scratch);
  }
});
