const { launchChromium } = require('./chromium');
const { createProfile } = require('./profile');
const { startServer } = require('./server');
const { EditorWindow } = require('./window');

/** A theme's file shows up in a class name once it has loaded, which is later than the first paint. */
const THEMES = {
  dark: { id: 'Default Dark Modern', file: 'dark_modern' },
  light: { id: 'Default Light Modern', file: 'light_modern' },
  highContrast: { id: 'Default High Contrast', file: 'hc_black' },
  highContrastLight: { id: 'Default High Contrast Light', file: 'hc_light' },
};

/**
 * Starts code-server with the extension freshly packaged and installed, and a browser to drive it.
 * `helpers` are the folders of further extensions, and `env` is added to the editor's environment.
 */
async function launchEditor({ editor = 'current', helpers = [], env } = {}) {
  const profile = createProfile();
  let server, browser;

  async function close() {
    await browser?.close();
    await server?.stop();
    profile.remove();
  }

  /**
   * Opens a window on a folder, a .code-workspace file or nothing. Settings and key bindings belong to the profile, so
   * they also reach windows that are still open. With `repository: false` it does not wait for Git to find one.
   */
  async function open(target, options = {}) {
    const { theme = 'dark', settings, machineSettings, keybindings, repository = Boolean(target) } = options;
    const { viewport = { width: 1200, height: 800 }, scale = 1 } = options;
    profile.configure({
      settings: { ...settings, 'workbench.colorTheme': THEMES[theme].id },
      machineSettings,
      keybindings,
    });

    // A context of its own, because the workbench keeps its layout and history in the browser.
    const context = await browser.newContext({ viewport, deviceScaleFactor: scale, reducedMotion: 'reduce' });
    const window = new EditorWindow(await context.newPage());
    const query = target ? { [target.endsWith('.code-workspace') ? 'workspace' : 'folder']: target } : { ew: true };
    await window.page.goto(server.urlOf(query));
    await window.waitUntilReady({ repository, themeFile: THEMES[theme].file });
    return window;
  }

  try {
    const extensions = [profile.packageExtension(), ...helpers.map(profile.packageHelper)];
    server = await startServer({ editor, profile, extensions, env });
    browser = await launchChromium();
  } catch (error) {
    await close();
    throw error;
  }
  return { open, close, profileFolder: profile.folder };
}

module.exports = { launchEditor };
