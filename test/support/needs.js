// Tests that cannot run everywhere. Each is skipped with its reason in its title, which the run's summary repeats.
const { execFileSync } = require('node:child_process');
const { describeMissing, isCi } = require('../../scripts/setup/tools');

let minor;

/** Whether the git on the PATH is `version`, such as '2.38', or later. */
function hasGit(version) {
  minor ??= Number(/ 2\.(\d+)/.exec(execFileSync('git', ['version'], { encoding: 'utf8' }))?.[1] ?? Infinity);
  return minor >= Number(version.split('.')[1]);
}

/** Like `it`, which is looked up late because in a parallel run each file has its own. */
const itWhere = (canRun, need) => (title, test) => (canRun ? it(title, test) : it.skip(`${title} [needs ${need}]`));

/** As in `itWithGit('2.38', 'merge-tree --write-tree')(title, test)`. */
const itWithGit = (version, feature) => itWhere(hasGit(version), `git ${version}, for ${feature}`);

const usesReftable = process.env.GIT_DEFAULT_REF_FORMAT === 'reftable';

/** For what only a running test, or a suite's `before`, finds out. `context` is its `this`. */
function skipFor(context, need) {
  const skipped = context.test.type === 'hook' ? context.test.parent : context.test;
  skipped.title += ` [needs ${need}]`;
  context.skip();
}

const missingTools = new Map();

/** What to skip for if a tool of scripts/setup/tools.js, such as 'lfs', is missing. In CI that throws. */
function needOf(tool) {
  if (!missingTools.has(tool)) missingTools.set(tool, describeMissing(tool));
  const need = missingTools.get(tool);
  if (need && isCi()) throw new Error(`In CI this test must run [needs ${need}]`);
  return need;
}

/** As in `skipWithout(this, 'lfs')`, in a test or a suite's `before`. */
function skipWithout(context, tool) {
  const need = needOf(tool);
  if (need) skipFor(context, need);
}

module.exports = {
  hasGit,
  itOnLinux: itWhere(process.platform === 'linux', 'Linux'),
  itOnPosix: itWhere(process.platform !== 'win32', 'a POSIX system'),
  itWhere,
  itWithGit,
  itWithRefFiles: itWhere(!usesReftable, 'refs in files, not reftable'),
  needOf,
  skipFor,
  skipWithout,
  usesReftable,
};
