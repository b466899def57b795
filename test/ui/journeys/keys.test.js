// Every other journey presses Shift+Alt+B with the Java helper installed, outside a Java project.
const { skipFor } = require('../../support/needs');
const { Repository } = require('../../support/repository');
const { openWindow } = require('./editor');

describe('in a Java project', () => {
  it('Shift+Alt+B builds, and Ctrl+Shift+Alt+B opens the box', async function () {
    if (process.platform === 'darwin') skipFor(this, 'Linux: our key on macOS is another');
    const window = await openWindow(Repository.create({ 'pom.xml': '<project/>\n' }).root);
    await window.waitForToast('Java ready');
    await window.press('Shift+Alt+B');
    await window.waitForToast('Java built');
    await window.press('Control+Shift+Alt+B');
    await window.waitForPicker(({ title }) => title.startsWith('Checkout in'));
  });
});
