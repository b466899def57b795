// WORK_STATE_CASES is the number of random cases.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { Disk } = require('../../../src/checkout/workTree/disk');
const { readWorkState } = require('../../../src/checkout/workTree/workState');
const { readStoredIndex } = require('../../../src/git/commands/indexFile');
const { openGit } = require('../../../src/git/git');
const { Repository } = require('../../support/repository');
const { itOnPosix, withEnvironment } = require('../../support/examples');
const { PATHS, generateRepository, makeDirty } = require('../../generated/safety/generate');
const { Random } = require('../../generated/safety/random');
const { remove } = require('../../support/state');

const CASES = Number(process.env.WORK_STATE_CASES ?? 40);
const LONG_AGO = new Date(1e12);

/** Reads the state twice, the second time from git alone, and returns it with the first time's commands. */
async function readBothWays(repo, paths, withParents = false) {
  const commands = [];
  const git = await openGit({ binary: 'git', log: ({ command }) => commands.push(command) }, repo.root);
  const read = () => readWorkState(git, repo.oid('HEAD'), paths, new Disk(git.root), withParents);
  const state = await read();
  const compared = commands.some((command) => command.startsWith('git diff-index'));
  const asked = commands.filter((command) => /^git (ls-files|--no-optional-locks status)/.test(command));
  assert.deepEqual(state, await withEnvironment({ GIT_INDEX_FILE: repo.path('.git/index') }, read));
  return { state, asked, compared };
}

/** Committed files that are older than the index, as they are a moment after any checkout. */
function settled(files, initOptions) {
  const repo = Repository.create({}, initOptions).write(files);
  for (const file of Object.keys(files)) fs.utimesSync(repo.path(file), LONG_AGO, LONG_AGO);
  repo.git('add', '-A');
  repo.git('commit', '-q', '-m', 'Add files');
  return repo;
}

describe('reading the state of files', () => {
  const many = Object.fromEntries(Array.from({ length: 40 }, (_, at) => [`p${at}/src/é.txt`, 'text\n']));
  const around = { 'a-b': '', 'a.txt': 'a\n', 'a/b': 'b\n', 'a/c/d': 'd\n', a0: '0\n' };

  for (const [kind, setUp, initOptions] of [
    ['version 2', () => {}],
    ['version 3', (repo) => repo.git('update-index', '--skip-worktree', 'a.txt')],
    ['version 4', (repo) => repo.git('update-index', '--index-version=4')],
    ['SHA-256', () => {}, ['--object-format=sha256']],
  ]) {
    it(`asks git nothing about untouched files, in an index of ${kind}`, async () => {
      const repo = settled({ ...many, ...around }, initOptions);
      // Longer than the index's field for the length, and so than any shared start.
      repo.git('update-index', '--add', '--cacheinfo', `100644,${repo.oid('HEAD:a0')},a-${'long/'.repeat(900)}name`);
      repo.git('commit', '-q', '-m', 'Add a long name');
      setUp(repo);
      const { state, asked, compared } = await readBothWays(repo, ['a', 'a-b', 'missing', ...Object.keys(many)]);
      assert.deepEqual([...state.keys()].sort(), ['a-b', 'a/b', 'a/c/d', ...Object.keys(many)].sort());
      assert.deepEqual(asked, []);
      // Marking a file makes git forget the index's tree.
      assert.equal(compared, kind === 'version 3');
    });
  }

  for (const version of [2, 4]) {
    it(`reads an index of version ${version} that is larger than its buffer`, async () => {
      const repo = settled(around);
      const names = Array.from({ length: 6000 }, (_, at) => `many/${at}-${'x'.repeat(200 + (at % 150))}`);
      const oid = repo.oid('HEAD:a0');
      const input = names.map((name) => `100644 ${oid}\t${name}\n`).join('');
      execFileSync('git', ['update-index', `--index-version=${version}`, '--index-info'], { cwd: repo.root, input });
      repo.git('commit', '-q', '-m', 'Add many');
      assert.ok(fs.statSync(repo.path('.git/index')).size > 1.5 * 2 ** 20);
      const git = await openGit({ binary: 'git' }, repo.root);
      const selection = { paths: new Set(), folders: new Set(['many']) };
      const { entries, tree } = await readStoredIndex(git, selection, Infinity);
      assert.deepEqual([entries.map(({ path }) => path), tree], [names.sort(), repo.oid('HEAD^{tree}')]);
    });
  }

  it('leaves an index that is cut short to git', async () => {
    const repo = settled(around);
    const git = await openGit({ binary: 'git' }, repo.root);
    const read = () => readStoredIndex(git, { paths: new Set(['a0']), folders: new Set() }, Infinity);
    assert.equal((await read()).entries.length, 1);
    for (const size of [300, 100, 30, 5, 0]) {
      fs.truncateSync(repo.path('.git/index'), size);
      assert.equal(await read(), undefined);
    }
  });

  it('asks git about the one edited file among many', async () => {
    const repo = settled(many).write({ 'p7/src/é.txt': 'mine\n' });
    const { state, asked } = await readBothWays(repo, Object.keys(many));
    assert.equal(state.get('p7/src/é.txt').work, 'modified');
    assert.deepEqual(
      asked.map((command) => command.split(' -- ')[1]),
      Array(2).fill(':(literal)p7/src/é.txt'),
    );
  });

  for (const [change, ...commands] of [
    ['an added file', ['add', 'new']],
    ['an added file whose tree git has worked out', ['add', 'new'], ['write-tree']],
    ['the intent to add a file', ['add', '--intent-to-add', 'new'], ['write-tree']],
    ['a commit that was taken back', ['add', 'new'], ['commit', '-m', 'Add one'], ['reset', '--soft', 'HEAD~']],
  ]) {
    it(`sees ${change} as staged, though it was not asked about`, async () => {
      const repo = settled(around).write({ new: 'new\n' });
      for (const command of commands) repo.git(...command);
      assert.equal((await readBothWays(repo, ['a/b'])).state.get('new').staged, true);
    });
  }

  it('knows a file that a sparse checkout leaves out', async () => {
    const repo = settled(around);
    repo.git('sparse-checkout', 'set', 'elsewhere');
    const { state, asked } = await readBothWays(repo, ['a/b']);
    assert.deepEqual([state.get('a/b').index[0].skipWorktree, state.get('a/b').work, asked], [true, 'clean', []]);
  });

  for (const [kind, ...command] of [
    ['split', 'update-index', '--split-index'],
    ['sparse', 'sparse-checkout', 'set', '--cone', '--sparse-index', 'elsewhere'],
  ]) {
    it(`leaves a ${kind} index to git`, async () => {
      const repo = settled(around);
      repo.git(...command);
      const { state, asked } = await readBothWays(repo, ['a/b', 'a0']);
      assert.deepEqual([[...state.keys()], asked.length], [['a/b', 'a0'], 2]);
    });
  }

  describe('whose times prove nothing', () => {
    const workOf = async (repo) => (await readBothWays(repo, ['a/b'])).state.get('a/b').work;

    it('goes by the content of a file as new as the index', async () => {
      const repo = settled({ 'a/b': 'b\r\n' });
      fs.utimesSync(repo.path('.git/index'), LONG_AGO, new Date(LONG_AGO.getTime() + 500));
      assert.deepEqual((await readBothWays(repo, ['a/b'])).asked, []);
      repo.write({ '.gitattributes': '* text\n' });
      assert.equal(await workOf(repo), 'modified');
    });

    itOnPosix('sees a mode that was changed in the index alone', async () => {
      const repo = settled(around);
      repo.git('update-index', '--chmod=+x', 'a/b');
      assert.equal(await workOf(repo), 'modified');
    });

    itOnPosix('sees another file of the same size and time', async () => {
      const repo = settled(around).write({ other: 'x\n' });
      fs.utimesSync(repo.path('other'), LONG_AGO, LONG_AGO);
      fs.renameSync(repo.path('other'), repo.path('a/b'));
      assert.equal(await workOf(repo), 'modified');
    });

    itOnPosix('sees a folder that was moved and linked back', async () => {
      const repo = settled(around);
      fs.renameSync(repo.path('a'), repo.path('moved'));
      fs.symlinkSync('moved', repo.path('a'));
      assert.equal(await workOf(repo), 'deleted');
    });
  });

  it(`agrees with git on ${CASES} random states`, async function () {
    this.timeout(CASES * 5000);
    for (let seed = 0; seed < CASES; seed++) {
      const random = new Random(`work state ${seed}`);
      const { repo } = generateRepository(random);
      repo.git('update-index', `--index-version=${random.pick([2, 4])}`);
      makeDirty(random, repo);
      const paths = random.several(1, 24, () => random.pick(PATHS));
      await readBothWays(repo, paths, random.oneIn(2)).catch((error) => assert.fail(`Seed ${seed}: ${error.message}`));
      remove(repo);
    }
  });
});
