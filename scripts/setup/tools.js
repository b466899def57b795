// The programs that only some tests need: whether each is here, and the command that installs it.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { germanEnvironment } = require('./german-git');
const { findChromium, findProgram } = require('./programs');
const { run } = require('./run');

const RELEASE = '/etc/os-release';

const succeeds = (program, ...args) => spawnSync(program, args, { stdio: 'ignore' }).status === 0;
const isUbuntu = () => fs.existsSync(RELEASE) && /^ID(_LIKE)?=.*ubuntu/m.test(fs.readFileSync(RELEASE, 'utf8'));

/** `apt` has the words after `apt-get install`, and `elsewhere` whole commands by package manager. */
const TOOLS = {
  lfs: {
    name: 'Git LFS',
    isHere: () => succeeds('git', 'lfs', 'version'),
    apt: () => ['git-lfs'],
    elsewhere: {
      dnf: 'sudo dnf install git-lfs',
      darwin: 'brew install git-lfs',
      win32: 'winget install GitHub.GitLFS',
    },
  },
  german: {
    name: "git's German translation",
    isHere: () => germanEnvironment() !== undefined,
    // Ubuntu keeps it in a language pack, and Debian's slim images leave it out of git.
    apt: () =>
      isUbuntu()
        ? ['language-pack-de']
        : ['--reinstall', '-o', 'Dpkg::Options::=--path-include=/usr/share/locale/de/LC_MESSAGES/git.mo', 'git'],
    elsewhere: { dnf: 'sudo dnf install glibc-langpack-de git', darwin: 'brew install git' },
  },
  chromium: {
    name: 'Chromium or Google Chrome',
    isHere: () => findChromium() !== undefined,
    apt: () => [isUbuntu() ? 'chromium-browser' : 'chromium', 'fonts-liberation'],
    elsewhere: { dnf: 'sudo dnf install chromium', darwin: 'brew install --cask google-chrome' },
  },
  compiler: {
    name: 'a C++ compiler, make and python3',
    isHere: () => ['c++', 'make', 'python3'].every((program) => succeeds(program, '--version')),
    apt: () => ['g++', 'make', 'python3'],
    elsewhere: { dnf: 'sudo dnf install gcc-c++ make python3', darwin: 'xcode-select --install' },
  },
  ntfs: {
    name: 'ntfs-3g',
    isHere: () => findProgram('lowntfs-3g') !== undefined,
    apt: () => ['ntfs-3g'],
    elsewhere: { dnf: 'sudo dnf install ntfs-3g ntfsprogs' },
  },
  micromamba: {
    name: 'micromamba',
    isHere: () => findProgram('micromamba') !== undefined,
    elsewhere: { linux: 'conda install -c conda-forge micromamba', darwin: 'brew install micromamba' },
  },
};

/** Where no package manager is known, Debian's command at least names the packages. */
function commandFor({ apt, elsewhere }) {
  const withApt = apt && `sudo apt-get install ${apt().join(' ')}`;
  return elsewhere[process.platform] ?? ((findProgram('dnf') && elsewhere.dnf) || withApt);
}

/** Undefined if the tool is here. Otherwise its name and how to get it, to follow the word "needs". */
function describeMissing(tool) {
  return TOOLS[tool].isHere() ? undefined : `${TOOLS[tool].name}; install with: ${commandFor(TOOLS[tool])}`;
}

/** In CI, a tool that is missing fails its tests instead of skipping them. */
const isCi = () => !['', '0', 'false'].includes(process.env.CI ?? '');

/** Installs the missing tools where that takes no password, as in a container. A failure only leaves them missing. */
function installIfRoot(...tools) {
  if (process.getuid?.() !== 0 || !findProgram('apt-get')) return;
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const flags = ['-qq', '--yes', '--no-install-recommends', '-o', 'DPkg::Lock::Timeout=300'];
  for (const { apt } of tools.map((tool) => TOOLS[tool]).filter(({ apt, isHere }) => apt && !isHere())) {
    try {
      run('apt-get', ['update', '-qq'], { env });
      run('apt-get', ['install', ...flags, ...apt()], { env });
    } catch (error) {
      console.error(error.message);
    }
  }
}

/** Throws unless the tool is here or can be installed. `what` is the subject of the message. */
function requireTool(tool, what) {
  installIfRoot(tool);
  const missing = describeMissing(tool);
  if (missing) throw new Error(`${what} needs ${missing}`);
}

module.exports = { describeMissing, installIfRoot, isCi, requireTool };
