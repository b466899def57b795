// The levels that mocha's own command line runs.
const { availableParallelism } = require('node:os');
const { ensureChromium } = require('../editor/chromium');
const { codeServerRunsHere, ensureCodeServer } = require('../editor/install');
const { projectRoot, run } = require('../setup/run');
const { ensureTestPrograms } = require('../setup/test-programs');
const { writeCounts } = require('./counts');

const IN_PARALLEL = ['--parallel', `--jobs=${availableParallelism()}`];
/** An action starts dozens of processes, so the core level has only the everyday ones. */
const MAIN_ACTIONS = ['switch/switch', 'edits/inTheWay', 'restore/restore'].map(
  (name) => `test/checkout/${name}.test.js`,
);

function mocha(args, { grep, countsFile }, env) {
  const reporting = ['--reporter', require.resolve('./reporter'), '--reporter-option', `countsFile=${countsFile}`];
  run(
    process.execPath,
    [require.resolve('mocha/bin/mocha.js'), ...args, ...reporting, ...(grep ? [`--grep=${grep}`] : [])],
    {
      cwd: projectRoot,
      env: { ...process.env, ...env },
      stdio: 'inherit',
    },
  );
}

function core(options) {
  mocha([...IN_PARALLEL, 'test/{resolve,git,scripts,ui/terminal}/**/*.test.js', ...MAIN_ACTIONS], options);
}

function actions(options) {
  ensureTestPrograms();
  mocha([...IN_PARALLEL, 'test/checkout/**/*.test.js', ...MAIN_ACTIONS.map((file) => `--ignore=${file}`)], options);
}

function generated(options) {
  ensureTestPrograms();
  mocha([...IN_PARALLEL, 'test/generated/*.test.js'], options);
}

function journeys(options) {
  if (!codeServerRunsHere) {
    console.log('Skipped: the journeys need code-server, which does not run on Windows.');
    writeCounts(options.countsFile, { skipped: 1 });
    return;
  }
  // Installed here, where no test's timeout is running.
  ensureChromium();
  ensureCodeServer(options.editor);
  mocha(['--config', 'test/ui/journeys/.mocharc.json'], options, { TEST_EDITOR: options.editor });
}

module.exports = { actions, core, generated, journeys };
