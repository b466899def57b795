// A real shell in an editor window, as a user at the keyboard meets it.
const { until } = require('../setup/until');

/** Shell integration puts one beside each prompt. */
const PROMPT_MARK = '.terminal-command-decoration';

async function openTerminal(window) {
  await window.runCommand('Terminal: Create New Terminal');
  await window.page.locator(PROMPT_MARK).first().waitFor();
}

/** Types a line, does `meanwhile`, and waits for the next prompt. */
async function runInTerminal(window, line, meanwhile) {
  const prompt = window.page.locator(`${PROMPT_MARK}.default`).last();
  await window.page.locator('.xterm-helper-textarea:not(.terminal-sticky-scroll *)').last().focus();
  await prompt.evaluate((mark) => (mark.isAnswered = true));
  await window.type(`${line}\n`);
  await meanwhile?.();
  await until('the next prompt', () => prompt.evaluate((mark) => !mark.isAnswered));
}

module.exports = { openTerminal, runInTerminal };
