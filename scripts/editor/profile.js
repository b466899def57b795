const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { isolatedGitEnvironment } = require('../setup/git');
const { projectRoot } = require('../setup/run');
const { createScratchFolder, removeFolder } = require('../setup/scratch');

/** Nothing phones home, and nothing opens by itself to take the focus. */
const QUIET_SETTINGS = {
  'chat.disableAIFeatures': true,
  'chat.commandCenter.enabled': false,
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'git.openRepositoryInParentFolders': 'always',
  'npm.fetchOnlinePackageInfo': false,
  'json.schemaDownload.enable': false,
  'remote.autoForwardPorts': false,
  'security.workspace.trust.enabled': false,
  'telemetry.telemetryLevel': 'off',
  'typescript.disableAutomaticTypeAcquisition': true,
  'update.mode': 'none',
  'workbench.enableExperiments': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
};

/** Inherited from an editor's terminal or a shell, these would redirect the new editor or change its password. */
const INHERITED = /^(VSCODE_.*|CODE_SERVER_.*|ELECTRON_RUN_AS_NODE|(HASHED_)?PASSWORD|PORT)$/;

/** A throwaway set of editor settings and extensions, for desktop VS Code or code-server. */
function createProfile() {
  const folder = createScratchFolder();
  const data = path.join(folder, 'data');
  const extensions = path.join(folder, 'extensions');
  for (const scope of ['User', 'Machine']) fs.mkdirSync(path.join(data, scope), { recursive: true });
  fs.mkdirSync(extensions);

  const profile = {
    folder,
    args: ['--user-data-dir', data, '--extensions-dir', extensions],
    env: Object.fromEntries(Object.entries(isolatedGitEnvironment()).filter(([name]) => !INHERITED.test(name))),

    /** code-server reads settings such as `git.path` only from `machineSettings`. */
    configure({ settings, machineSettings = {}, keybindings = [] } = {}) {
      fs.writeFileSync(path.join(data, 'Machine', 'settings.json'), JSON.stringify(machineSettings));
      fs.writeFileSync(path.join(data, 'User', 'settings.json'), JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
      fs.writeFileSync(path.join(data, 'User', 'keybindings.json'), JSON.stringify(keybindings));
    },

    /** Packages the working tree afresh, so a stale VSIX is never what gets tested. */
    packageExtension() {
      const vsix = path.join(folder, 'extension.vsix');
      execFileSync(process.execPath, [path.join(projectRoot, 'scripts', 'package.js'), '--out', vsix], {
        stdio: 'pipe',
      });
      return vsix;
    },

    /** Packages an extension that serves the tests or the benchmark. */
    packageHelper(source) {
      const vsix = path.join(folder, `${path.basename(source)}.vsix`);
      const flags = ['--no-dependencies', '--allow-missing-repository', '--skip-license'];
      execFileSync(process.execPath, [require.resolve('@vscode/vsce/vsce'), 'package', '--out', vsix, ...flags], {
        cwd: source,
        stdio: 'pipe',
      });
      return vsix;
    },

    remove() {
      process.off('exit', profile.remove);
      removeFolder(folder);
    },
  };
  process.on('exit', profile.remove);
  profile.configure();
  return profile;
}

module.exports = { createProfile };
