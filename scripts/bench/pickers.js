/* global document, addEventListener, removeEventListener, requestAnimationFrame */
const { until } = require('../setup/until');
const { COMMON_WORD, newestOfMany, soughtIn } = require('./names');
const { settle } = require('./settle');
const { timeUntilPainted } = require('./stopwatch');

/** Single keys, because the clock starts at the first key that goes down. */
const pickers = {
  builtIn: { key: 'F8', command: 'git.checkout' },
  ours: { key: 'F9', command: 'guidedCheckout.checkout' },
  bare: { key: 'F7', command: 'barePicker.open' },
};
/** The built-in picker takes seconds and varies little. */
const MOST_BUILT_IN_ROUNDS = 5;

const timeUntilRow = (window, event, text, act) =>
  timeUntilPainted(window.page, { event, selector: '.quick-input-list .label-name', text }, act);

const timeOpen = (window, picker) => timeUntilRow(window, 'keydown', '/TASK-', () => window.press(pickers[picker].key));

/** Runs in the page: the driver would notice the box up to half a second late. */
function pasteOnceOpen(text) {
  const paste = ({ target }) => {
    if (!target.matches('.quick-input-box input')) return;
    removeEventListener('focusin', paste);
    requestAnimationFrame(() => document.execCommand('insertText', false, text));
  };
  addEventListener('focusin', paste);
}

/** The key goes down as soon as the editor shows the repository, and a word is pasted as soon as there is a box. */
async function timeColdStart(window, newest) {
  await window.page.evaluate(pasteOnceOpen, COMMON_WORD);
  return timeUntilRow(window, 'keydown', newest, () => window.press(pickers.ours.key));
}

async function dismiss(window) {
  await window.press('Escape');
  await window.waitForPickerToClose();
}

async function inNewWindow(editor, folder, use) {
  await settle(10);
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

/** Times each of the pickers `names`, and returns its samples by measure. */
async function measurePickers(editor, folder, { refs, names, rounds, starts = 0 }) {
  const samples = Object.fromEntries(names.map((name) => [name, {}]));
  const note = (name, measure, time) => (samples[name][measure] ??= []).push(time);

  const newest = newestOfMany(refs);
  for (let start = 0; start < starts && names.includes('ours'); start++) {
    await inNewWindow(editor, folder, async (window) => {
      note('ours', 'coldStart', await timeColdStart(window, newest));
      await dismiss(window);
      note('ours', 'activation', await readActivationTime(window));
    });
  }

  await inNewWindow(editor, folder, async (window) => {
    // It waits for the whole name, which a row that only echoes the text does not have.
    const openAndFind = async (name, round, kind) => {
      const sought = soughtIn(round);
      note(name, 'open', await timeOpen(window, name));
      await settle(4);
      note(name, kind, await timeUntilRow(window, 'input', sought.name, () => window.paste(sought.texts[kind])));
      await dismiss(window);
      await settle(4);
    };
    await settle(20);
    // A picker pays for clearing the one before it, so the two that are compared take turns, and the built-in comes last.
    for (let round = 0; round < rounds; round++) {
      for (const kind of ['name', 'words', 'subject']) {
        for (const name of names.filter((each) => each !== 'builtIn')) await openAndFind(name, round, kind);
      }
    }
    const builtInRounds = names.includes('builtIn') ? Math.min(rounds, MOST_BUILT_IN_ROUNDS) : 0;
    for (let round = 0; round < builtInRounds; round++) await openAndFind('builtIn', round, 'name');
  });
  return samples;
}

module.exports = { measurePickers, pickerNames: Object.keys(pickers) };
