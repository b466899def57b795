// What a run does on a machine that lacks an optional tool, and how it finds the program in a macOS bundle.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { realExecutable } = require('../../scripts/editor/desktop');
const { findProgram } = require('../../scripts/setup/programs');
const { projectRoot } = require('../../scripts/setup/run');
const { scratchFolder } = require('../support/environment');
const { itOnLinux } = require('../support/needs');

/** Runs Node with nothing on the PATH but git, and an empty cache. */
function onBareMachine(args, CI) {
  const folder = scratchFolder();
  fs.symlinkSync(findProgram('git'), path.join(folder, 'git'));
  const env = { PATH: folder, GIT_EXEC_PATH: folder, GUIDED_CHECKOUT_CACHE: folder, CI };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: projectRoot, env, encoding: 'utf8' });
  return { status, output: stdout + stderr };
}

describe('without an optional tool', () => {
  const lfsTests = [require.resolve('mocha/bin/mocha.js'), 'test/checkout/switch/downloads.test.js', '--grep=LFS'];

  itOnLinux('a level is skipped, with the commands that install what it lacks', () => {
    const { output } = onBareMachine(['scripts/test.js', 'journeys', '--editor=current'], '');
    assert.match(output, /^SKIP journeys.*\n.*install chromium.*install g\+\+ make python3/m);
  });

  itOnLinux('a level fails in CI', () => {
    const { status, output } = onBareMachine(['scripts/test.js', 'forge'], 'true');
    assert.deepEqual(
      [status, /needs micromamba.*\n+FAIL forge|FAIL forge[^]*needs micromamba/.test(output)],
      [1, true],
    );
  });

  itOnLinux('a test is skipped, and fails in CI', () => {
    const [local, inCi] = ['', 'true'].map((CI) => onBareMachine(lfsTests, CI));
    assert.deepEqual([local.status, /pending/.test(local.output), inCi.status], [0, true, 1]);
    assert.match(inCi.output, /needs Git LFS; install with: sudo apt-get install git-lfs/);
  });
});

describe('the program of a downloaded VS Code', () => {
  it('is the one that a macOS bundle names', () => {
    const contents = path.join(scratchFolder(), 'Visual Studio Code.app', 'Contents');
    fs.mkdirSync(contents, { recursive: true });
    const given = path.join(contents, 'MacOS', 'Electron');
    assert.equal(realExecutable(given), given);
    const list = '<dict>\n\t<key>CFBundleExecutable</key>\n\t<string>Code</string>\n</dict>\n';
    fs.writeFileSync(path.join(contents, 'Info.plist'), list);
    assert.equal(realExecutable(given), path.join(contents, 'MacOS', 'Code'));
  });
});
