const assert = require('node:assert/strict');
const { demoRepository, openWindow } = require('./editor');

describe('the command palette', () => {
  it('lists the commands of the installed extension, but not those that belong to the picker', async () => {
    const window = await openWindow(demoRepository());

    await window.press('F1');
    await window.waitForPicker();
    await window.type('Guided Checkout: ');

    const ours = ({ rows }) => rows.map((row) => row.label).filter((label) => label.startsWith('Guided Checkout: '));
    const picker = await window.waitForPicker((picker) => ours(picker).length > 1);
    assert.deepEqual(ours(picker).sort(), [
      'Guided Checkout: Checkout…',
      'Guided Checkout: Recover…',
      'Guided Checkout: Restore from…',
      'Guided Checkout: Show Log',
      'Guided Checkout: Switch to Previous Branch',
      'Guided Checkout: Undo Last Checkout',
    ]);
  });
});
