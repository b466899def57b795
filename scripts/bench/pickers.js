const { until } = require('../setup/until');
const { branchName } = require('./repository');
const { settle } = require('./settle');
const { timeUntilPainted } = require('./stopwatch');

/** Single keys, because the clock starts at the first key that goes down. */
const pickers = {
  builtIn: { key: 'F8', command: 'git.checkout' },
  ours: { key: 'F9', command: 'guidedCheckout.checkout' },
  bare: { key: 'F7', command: 'barePicker.open' },
};
/** A picker pays for clearing the one before it, so the two that are compared follow the same one. */
const TURNS = ['builtIn', 'ours', 'builtIn', 'bare'];

const timeUntilRow = (window, event, text, act) =>
  timeUntilPainted(window.page, { event, selector: '.quick-input-list .label-name', text }, act);

const timeOpen = (window, picker) => timeUntilRow(window, 'keydown', '/TASK-', () => window.press(pickers[picker].key));

/** Enters a ticket and waits for the whole name, which a row that only echoes the text does not have. */
const timeFind = (window, number) =>
  timeUntilRow(window, 'input', branchName(number), () => window.paste(`TASK-${number}-`));

async function dismiss(window) {
  await window.press('Escape');
  await window.waitForPickerToClose();
}

async function inNewWindow(editor, folder, use) {
  await settle(25);
  const window = await editor.open(folder, { keybindings: Object.values(pickers) });
  try {
    return await use(window);
  } finally {
    await window.close();
  }
}

/** The editor's own figure, which covers loading the bundle and `activate`. */
async function readActivationTime(window) {
  await window.runCommand('Developer: Show Running Extensions');
  const list = window.page.locator('.runtime-extensions-editor');
  const row = list.locator('.extension', { hasText: 'Guided Checkout' });
  // The slowest come first, and only the rows in view exist.
  await list.hover();
  await until('the extension to scroll into view', async () => {
    if (await row.count()) return true;
    await window.page.mouse.wheel(0, 200);
    return false;
  });
  return Number(/(\d+)\s*ms/.exec(await row.locator('.activation-time').innerText())[1]);
}

/** Times each of the pickers `names`, taking turns, and returns its samples as `{ firstOpen, open, find, activation }`. */
async function measurePickers(editor, folder, { refs, names, rounds, starts }) {
  const samples = Object.fromEntries(
    names.map((name) => [name, { firstOpen: [], open: [], find: [], activation: [] }]),
  );

  // The key goes down as soon as the editor shows the repository, while start-up is still going on.
  for (let start = 0; start < starts; start++) {
    for (const name of names.filter((each) => each !== 'bare')) {
      await inNewWindow(editor, folder, async (window) => {
        samples[name].firstOpen.push(await timeOpen(window, name));
        await dismiss(window);
        if (name === 'ours') samples[name].activation.push(await readActivationTime(window));
      });
    }
  }

  await inNewWindow(editor, folder, async (window) => {
    await settle(50);
    for (let round = 0; round < rounds; round++) {
      // A new branch each round, from the middle of the list. Odd numbers are never tags.
      const number = (Math.floor(refs / 4) + round) * 2 + 1;
      for (const name of TURNS.filter((each) => names.includes(each))) {
        samples[name].open.push(await timeOpen(window, name));
        await settle(10);
        samples[name].find.push(await timeFind(window, number));
        await dismiss(window);
        await settle(10);
      }
    }
  });
  return samples;
}

module.exports = { measurePickers, pickerNames: Object.keys(pickers) };
