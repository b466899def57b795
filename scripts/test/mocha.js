// The levels that mocha's own command line runs. Each finds its files by folder.
const { execFileSync } = require('node:child_process');
const { availableParallelism } = require('node:os');
const { ensureCodeServer } = require('../editor/install');
const { ensureGit, ensureGitea } = require('../setup/conda');
const { projectRoot, run } = require('../setup/run');
const { installIfRoot } = require('../setup/tools');
const { skipsWithout, skipsWithoutCodeServer } = require('./skipLevel');

const IN_PARALLEL = ['--parallel', `--jobs=${availableParallelism()}`];
/** An action starts dozens of processes, so the core level has only the everyday ones. */
const MAIN_ACTIONS = ['switch/switch', 'edits/inTheWay', 'restore/restore'].map(
  (name) => `test/checkout/${name}.test.js`,
);
const PROPERTIES = ['safety', 'differential', 'cleanUp'].map((name) => `test/generated/${name}.test.js`);
const FIRST_JOURNEYS = 'test/ui/journeys/everyday.test.js';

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
  installIfRoot('german');
  mocha([...IN_PARALLEL, ...MAIN_ACTIONS, 'test/{git,resolve,scripts,ui/terminal}/**/*.test.js'], options);
}

function actions(options) {
  installIfRoot('lfs', 'ntfs');
  mocha([...IN_PARALLEL, 'test/checkout/**/*.test.js', ...MAIN_ACTIONS.map((file) => `--ignore=${file}`)], options);
}

function generated(options) {
  installIfRoot('lfs', 'ntfs');
  const files = options.part === 'first' ? PROPERTIES : ['test/generated/*.test.js'];
  mocha([...IN_PARALLEL, ...files], options, { SEEDS: options.part ?? '' });
}

function gits(options) {
  if (skipsWithout(options, 'micromamba')) return;
  installIfRoot('german', 'lfs', 'ntfs');
  const { version, env } = ensureGit(options.git);
  const found = execFileSync('git', ['version'], { env: { ...process.env, ...env }, encoding: 'utf8' }).trim();
  if (found !== `git version ${version}`) throw new Error(`Expected git ${version}, but the PATH leads to ${found}.`);
  console.log([found, env.GIT_DEFAULT_REF_FORMAT].filter(Boolean).join(', with '));
  const files = [...PROPERTIES, 'test/{checkout,git,ui/terminal}/**/*.test.js'];
  mocha([...IN_PARALLEL, ...files], options, { ...env, SEEDS: 'first' });
}

function forge(options) {
  if (skipsWithout(options, 'micromamba')) return;
  // Installed here, where no test's timeout is running.
  ensureGitea();
  mocha(['test/forge/**/*.test.js'], options);
}

function journeys(options) {
  if (skipsWithoutCodeServer(options)) return;
  ensureCodeServer(options.editor);
  const ignored = options.part === 'rest' ? [`--ignore=${FIRST_JOURNEYS}`] : [];
  const files = options.part === 'first' ? FIRST_JOURNEYS : 'test/ui/journeys/*.test.js';
  mocha(['--config', 'test/ui/journeys/.mocharc.json', files, ...ignored], options, { TEST_EDITOR: options.editor });
}

module.exports = { actions, core, forge, generated, gits, journeys };
