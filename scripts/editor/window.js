const { publisher, name } = require('../../package.json');
const { until } = require('../setup/until');

const CHECKOUT_KEY = process.platform === 'darwin' ? 'Shift+Alt+Meta+B' : 'Shift+Alt+B';
const PICKER = '.quick-input-widget:visible';
const START_UP_TIMEOUT = 180_000;
/** The extension ignores an Enter on rows that nobody can have read yet, so rows are first left to stand for this long. */
const READING_MS = 200;

const matches = (text, pattern) => (typeof pattern === 'string' ? text.includes(pattern) : pattern.test(text));

/** Runs in the page. Reading everything in one go keeps the parts from belonging to different moments. */
function readPicker([widget]) {
  if (!widget) return undefined;
  const text = (element) => (element?.checkVisibility() ? element.innerText.replace(/\s+/g, ' ').trim() : '');
  const input = widget.querySelector('.quick-input-box input');
  const rows = [...widget.querySelectorAll('.quick-input-list .monaco-list-row')]
    .filter((row) => row.checkVisibility())
    .sort((a, b) => a.dataset.index - b.dataset.index)
    .map((row) => ({
      label: text(row.querySelector('.label-name')),
      description: text(row.querySelector('.label-description')),
      detail: text(row.querySelector('.quick-input-list-label-meta')),
      separator: text(row.querySelector('.quick-input-list-separator')),
      ariaLabel: row.ariaLabel,
      focused: row.classList.contains('focused'),
    }))
    .map((row) => ({ ...row, text: [row.label, row.description, row.detail].filter(Boolean).join(' ') }));
  return {
    title: text(widget.querySelector('.quick-input-title')),
    value: input.value,
    placeholder: input.placeholder,
    message: text(widget.querySelector('.quick-input-message')),
    busy: Boolean(widget.querySelector('.monaco-progress-container.active')),
    rows,
  };
}

/** Runs in the page. A picker can close and open again between two looks at it. */
function noteClosing(widget) {
  widget.wasClosed = false;
  const observer = new widget.ownerDocument.defaultView.MutationObserver(() => {
    if (widget.checkVisibility()) return;
    widget.wasClosed = true;
    observer.disconnect();
  });
  observer.observe(widget, { attributes: true });
}

/** Runs in the page, on dialogs or toasts. One that is closing may be empty already. */
function readMessages(boxes) {
  return boxes.map((box) => ({
    text: box.querySelector('.dialog-message-container, .notification-list-item-message')?.innerText.trim() ?? '',
    buttons: [...box.querySelectorAll('.monaco-button')].map((button) => button.innerText.trim()),
  }));
}

/** One editor window, as a user at the keyboard meets it. A `pattern` is a substring or a regular expression. */
class EditorWindow {
  constructor(page) {
    this.page = page;
  }

  async waitUntilReady({ repository, themeFile }) {
    await this.page.locator(`.monaco-workbench[class*="${themeFile}"]`).waitFor({ timeout: START_UP_TIMEOUT });
    const landmark = repository ? 'status.scm.0' : 'status.problems';
    await this.page.locator(`[id="${landmark}"]`).waitFor({ timeout: START_UP_TIMEOUT });
  }

  press(key) {
    return this.page.keyboard.press(key);
  }

  type(text) {
    return this.page.keyboard.type(text);
  }

  paste(text) {
    return this.page.keyboard.insertText(text);
  }

  /** Runs a command from the palette by its full title, such as "Git: Checkout to...". */
  async runCommand(title) {
    const isCommand = (row) => row.label === title;
    // An open palette does not learn of commands that are registered later, so look again until it is there.
    await until(`the command "${title}"`, async () => {
      await this.press('F1');
      await this.waitForPicker(({ value, rows }) => value === '>' && rows.length > 0);
      await this.paste(title);
      const { rows } = await this.waitForPicker(({ value }) => value === `>${title}`);
      return rows.some(isCommand);
    });
    await this.#focusRow(isCommand);
    await this.press('Enter');
    await until(
      'the palette to close',
      () => this.picker(),
      (picker) => picker?.value !== `>${title}`,
    );
  }

  /** The open picker or input box with the rows that are drawn, or undefined. */
  picker() {
    return this.page.locator(PICKER).evaluateAll(readPicker);
  }

  waitForPicker(holds = () => true) {
    return until(
      'the picker',
      () => this.picker(),
      (picker) => picker && holds(picker),
    );
  }

  waitForPickerToClose() {
    return until(
      'the picker to close',
      () => this.picker(),
      (picker) => !picker,
    );
  }

  /** Moves to the first row that matches, with the arrow keys, and stays until the rows have been read. */
  async focusRow(pattern) {
    const isWanted = (row) => matches(row.text, pattern);
    await until(`the row ${pattern} to keep the focus`, async () => {
      await this.#focusRow(isWanted);
      return (await this.#readRows()).rows.some((row) => row.focused && isWanted(row));
    });
  }

  /** Takes the first row that matches, and waits for the picker to act on it. */
  async pick(pattern) {
    await this.focusRow(pattern);
    const { placeholder } = await this.picker();
    const widget = this.page.locator('.quick-input-widget');
    await widget.evaluate(noteClosing);
    await this.press('Enter');
    const hasActed = async () =>
      (await this.picker())?.placeholder !== placeholder || widget.evaluate(({ wasClosed }) => wasClosed);
    await until(`the row ${pattern} to be taken`, hasActed);
  }

  /** The picker, once its rows have stood still for long enough to be read. */
  #readRows() {
    let last, since;
    return this.waitForPicker(({ rows }) => {
      const looks = JSON.stringify(rows);
      if (looks !== last) [last, since] = [looks, Date.now()];
      return Date.now() - since > READING_MS;
    });
  }

  /** The first row that matches. */
  async waitForRow(pattern) {
    const isWanted = (row) => matches(row.text, pattern);
    return (await this.waitForPicker(({ rows }) => rows.some(isWanted))).rows.find(isWanted);
  }

  /** Opens this extension's picker by its key, and pastes `text` once it has rows. */
  async openCheckout(text = '') {
    await this.press(CHECKOUT_KEY);
    await this.waitForPicker(({ title, rows }) => title.startsWith('Checkout in') && rows.length > 0);
    if (text) await this.paste(text);
  }

  /** The title of each editor tab. */
  tabs() {
    return this.page.locator('.tabs-container .tab .label-name').allInnerTexts();
  }

  /** Waits for text in an editor or in the output panel. */
  waitForEditorText(pattern) {
    const read = async () => (await this.page.locator('.view-lines').allInnerTexts()).join('\n').replace(/\s+/g, ' ');
    return until(`${pattern} in an editor`, read, (text) => matches(text, pattern));
  }

  async #focusRow(isWanted) {
    const step = async () => {
      const { rows } = await this.waitForPicker((picker) => picker.rows.some(isWanted));
      const distance = rows.findIndex(isWanted) - rows.findIndex((row) => row.focused);
      if (distance !== 0) await this.press(distance > 0 ? 'ArrowDown' : 'ArrowUp');
      return distance === 0;
    };
    await until('the row to take the focus', step);
  }

  /** The open modal dialog as `{ text, buttons }`, or undefined. */
  async dialog() {
    const [dialog] = await this.page.locator('.monaco-dialog-box').evaluateAll(readMessages);
    return dialog;
  }

  waitForDialog(pattern = '') {
    return until(
      `a dialog with ${pattern}`,
      () => this.dialog(),
      (dialog) => dialog && matches(dialog.text, pattern),
    );
  }

  answerDialog(label) {
    return this.#pressButton('.monaco-dialog-box', label);
  }

  /** The notifications on screen, each as `{ text, buttons }`. */
  toasts() {
    return this.page.locator('.notification-toast:has(.notification-list-item-message)').evaluateAll(readMessages);
  }

  async waitForToast(pattern) {
    const isWanted = (toast) => matches(toast.text, pattern);
    const toasts = await until(
      `a notification with ${pattern}`,
      () => this.toasts(),
      (all) => all.some(isWanted),
    );
    return toasts.find(isWanted);
  }

  answerToast(label) {
    return this.#pressButton('.notification-toast', label);
  }

  #pressButton(within, label) {
    return this.page.locator(within).getByRole('button', { name: label, exact: true }).first().press('Enter');
  }

  /** The first status-bar item whose id starts with `id`, by default this extension's, as `{ text, ariaLabel }`. */
  async statusBarItem(id = `${publisher}.${name}.guidedCheckout.branch`) {
    const [item] = await this.page
      .locator(`.statusbar-item[id^="${id}"]:visible`)
      .evaluateAll((items) => items.map((item) => ({ text: item.innerText.trim(), ariaLabel: item.ariaLabel })));
    return item;
  }

  waitForStatusBarItem(pattern, id) {
    const read = () => this.statusBarItem(id);
    return until(`${pattern} in the status bar`, read, (item) => item && matches(item.text, pattern));
  }

  waitForNoStatusBarItem(id) {
    return until(
      'the status-bar item to go',
      () => this.statusBarItem(id),
      (item) => !item,
    );
  }

  /** In an open context menu. */
  async chooseMenuItem(label) {
    await this.page.locator('.monaco-menu').getByText(label, { exact: true }).hover();
    await this.press('Enter');
  }

  /** Saves a PNG of the window, or of the part that `selector` names. */
  screenshot(path, selector) {
    return (selector ? this.page.locator(selector) : this.page).screenshot({ path, animations: 'disabled' });
  }

  /** Leaving the page first tells the server to end this window's extension host, not to await a reconnection. */
  async close() {
    this.page.on('dialog', (unsavedWork) => unsavedWork.accept());
    await this.page.goto('about:blank');
    await this.page.context().close();
  }
}

module.exports = { EditorWindow };
