// Times the list of Clean Up Branches…: 200 local branches against a default branch of 50,000 commits.
require('tsx/cjs');
const { isTicked, listFinished } = require('../../src/checkout/branches/finished');
const { CatalogReader } = require('../../src/git/catalog/catalog');
const { offline, openGit } = require('../../src/git/git');
const { cached } = require('../setup/cache');
const { git } = require('../setup/git');
const { median } = require('./report');
const { fileName } = require('./repository');

const [COMMITS, BRANCHES, FILES, AUTHORS, ROUNDS] = [50_000, 200, 2000, 20, 5];
const SPACING = COMMITS / BRANCHES;
/** A branch forks, and this many commits later it is squashed. The next commit changes its lines again. */
const REVIEW = 40;
/** One branch in four is left open. */
const isSquashed = (branch) => branch % 4 !== 0;

const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
const write = (path, text) => `M 100644 inline ${path}\n${data(text)}`;
const commit = (ref, at, author, subject, rest) =>
  `commit refs/heads/${ref}\n${ref === 'main' ? `mark :${at + 1}\n` : ''}` +
  `committer Test <test${author % AUTHORS}@example.invalid> ${1.6e9 + at * 600} +0000\n${data(subject)}${rest}\n`;

function generate(folder) {
  git(folder, ['init', '--initial-branch=main']);
  const stream = [];
  for (let at = 0; at < COMMITS; at++) {
    const [branch, step] = [Math.floor(at / SPACING), at % SPACING];
    const own = (text, last = 'end') => write(`features/${branch}.ts`, `${text}\n2\n3\n4\n5\n${last}\n`);
    const ofBranch = { 0: own('start'), 1: own('start', 'moved on') };
    if (isSquashed(branch)) Object.assign(ofBranch, { [REVIEW]: own('done', 'moved on'), [REVIEW + 1]: own('again') });
    const changes = ofBranch[step] ?? write(fileName(at % FILES), `// ${at}\n`);
    stream.push(commit('main', at, step === REVIEW ? branch : at, `Change ${at}`, changes));
    if (step > 0) continue;
    stream.push(commit(`work-${branch}`, at, branch, `Begin ${branch}`, `from :${at + 1}\n${own('draft')}`));
    stream.push(commit(`work-${branch}`, at, branch, `Finish ${branch}`, own('done')));
  }
  git(folder, ['fast-import', '--quiet'], { input: stream.join('') });
}

async function timeOnce(folder) {
  const repository = offline(await openGit({ binary: 'git' }, folder));
  const started = performance.now();
  const scope = { ...(await new CatalogReader(repository).read('refs')), naming: {} };
  let listed;
  await listFinished(repository, scope, (branches) => (listed = branches));
  const right = listed.filter((row) => isTicked(row) && isSquashed(row.name.slice('work-'.length))).length;
  if (right !== listed.length || right !== (BRANCHES * 3) / 4)
    throw new Error(`${right} of ${listed.length} are right.`);
  return performance.now() - started;
}

/** The median, in milliseconds, with nothing remembered between rounds. */
async function timeCleanUp() {
  const folder = cached('repository-clean-up-1', generate);
  const times = [];
  while (times.length < ROUNDS) times.push(await timeOnce(folder));
  return median(times);
}

module.exports = { timeCleanUp };
