const { publisher, name } = require('../../package.json');
const { git } = require('../setup/git');
const { median } = require('./report');
const { withChangedFiles } = require('./repository');
const { settle } = require('./settle');
const { timeUntilPainted } = require('./stopwatch');

const STATUS_BAR_ITEM = `.statusbar-item[id^="${publisher}.${name}"]`;
const ROUNDS = 5;

const ways = {
  async plain(window, folder, branch) {
    await settle(25);
    const start = performance.now();
    git(folder, ['switch', branch]);
    const time = performance.now() - start;
    await window.waitForStatusBarItem(branch);
    return time;
  },
  async ours(window, folder, branch) {
    await window.openCheckout(branch);
    await window.focusRow(branch);
    await settle(25);
    const shown = { event: 'keydown', selector: STATUS_BAR_ITEM, text: branch };
    return timeUntilPainted(window.page, shown, () => window.press('Enter'));
  },
};

/** Medians of `git switch`, and of Enter until the status bar shows the branch, in turns, there and back. */
function measureSwitch(editor, folder, changedFiles) {
  return withChangedFiles(folder, changedFiles, async (target) => {
    const samples = { plain: [], ours: [] };
    const window = await editor.open(folder);
    try {
      await settle(50);
      for (let round = 0; round < ROUNDS; round++) {
        for (const [way, time] of Object.entries(ways)) {
          for (const branch of [target, 'main']) samples[way].push(await time(window, folder, branch));
        }
      }
    } finally {
      await window.close();
    }
    return { changedFiles, plain: median(samples.plain), ours: median(samples.ours) };
  });
}

module.exports = { measureSwitch };
