// Takes the pictures in media/ from the real editor, on the demo repository.
const path = require('node:path');
const { createDemoRepository } = require('./demo/repository');
const { launchEditor } = require('./editor/driver');
const { main, projectRoot } = require('./setup/run');
const { createScratchFolder, removeFolder } = require('./setup/scratch');

/** The same on every machine, and with nothing behind that could show at an edge. */
const STYLE = `
  .monaco-workbench, .context-view { font-family: Arial, 'Liberation Sans', sans-serif !important; }
  .part.sidebar, .part.editor { visibility: hidden; }
  .quick-input-widget, .quick-input-titlebar, .notification-toast, .notification-toast * { border-radius: 0 !important; }`;

const fileOf = (name) => path.join(projectRoot, 'media', `${name}.png`);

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
  await window.screenshot(fileOf('undo'), '.notification-toast');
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
      }
      await window.close();
    }
  } finally {
    await editor.close();
    removeFolder(scratch);
  }
});
