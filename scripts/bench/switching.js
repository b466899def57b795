const { publisher, name } = require('../../package.json');
const { git } = require('../setup/git');
const { withChangedFiles } = require('./repository');
const { settle } = require('./settle');
const { timeUntilPainted } = require('./stopwatch');
const { switchInTurns } = require('./turns');

/** A round is four switches, and the editor is busy for seconds after each. */
const MOST_ROUNDS = 5;
const STATUS_BAR_ITEM = `.statusbar-item[id^="${publisher}.${name}.guidedCheckout.branch"]`;

const waysIn = (window, folder) => ({
  async plain(branch) {
    const start = performance.now();
    git(folder, ['switch', branch]);
    const time = performance.now() - start;
    await window.waitForStatusBarItem(branch);
    return time;
  },
  async ours(branch) {
    await window.openCheckout(branch);
    await window.focusRow(branch);
    await settle(10);
    const shown = { event: 'keydown', selector: STATUS_BAR_ITEM, text: branch };
    return timeUntilPainted(window.page, shown, () => window.press('Enter'));
  },
});

/** Medians of `git switch`, and of Enter until the status bar shows the branch, in turns, there and back. */
function measureSwitch(editor, folder, changedFiles, rounds) {
  return withChangedFiles(folder, changedFiles, async (target) => {
    const window = await editor.open(folder);
    try {
      await settle(20);
      return { changedFiles, ...(await switchInTurns(waysIn(window, folder), target, Math.min(rounds, MOST_ROUNDS))) };
    } finally {
      await window.close();
    }
  });
}

module.exports = { measureSwitch };
