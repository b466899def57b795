// A new worktree in which the project runs: its folder, its ignored files and its submodules.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { readFolder } = require('../../../src/checkout/worktrees/folder');
const { secondActions } = require('../../../src/resolve/rows/secondActions');
const { rowsFor, runTask, scopeOf, scriptedUser } = require('../../support/box');
const { itOnPosix, kinds, shop, withEnvironment } = require('../../support/examples');
const { Repository } = require('../../support/repository');

async function open(repo, text, answers = ['../new'], { signal = new AbortController().signal, ...options } = {}) {
  const { first } = await rowsFor(repo, text);
  const action = secondActions(first, await scopeOf(repo)).find(({ kind }) => kind === 'newWorktree');
  const user = { ...scriptedUser(answers), settingUp: (_folder, work) => work(signal, () => {}) };
  const result = await runTask(repo, action, { user, ...options });
  assert.deepEqual([result.kind, result.detail], ['worktree', undefined]);
  return { ...result, tree: new Repository(result.path) };
}

describe('the ignored files of a new worktree', () => {
  const ignored = { '.env': 'secret\n', 'build/cache/a': 'a\n', 'build/out': 'out\n', 'notes.txt': 'untracked\n' };

  it('are those that are both listed and ignored', async () => {
    const repo = shop().write({ ...ignored, '.worktreeinclude': '.env\nbuild/*\n!build/out\nnotes.txt\n' });
    assert.deepEqual((await open(repo, 'topic')).copied.toSorted(), ['.env', 'build/cache/a']);
  });

  const nested = { '.env': 'root\n', 'apps/web/.env': 'web\n', 'apps/web/build/x/.env': 'stray\n' };

  it('are the .env files at any depth, but none in an ignored folder', async () => {
    const { copied } = await open(shop().write(nested), 'topic', ['../new', 'copy']);
    assert.deepEqual(copied.toSorted(), ['.env', 'apps/web/.env']);
  });

  it('are not strays in an ignored folder that the list does not name', async () => {
    const { copied } = await open(
      shop().write({ ...nested, '.worktreeinclude': '.env\napps/web/local.json\n' }),
      'topic',
    );
    assert.deepEqual(copied.toSorted(), ['.env', 'apps/web/.env']);
  });

  it('may be named with braces in the setting', async () => {
    const settings = { worktreeIncludes: ['{.env,build/{out,none}}'] };
    assert.deepEqual((await open(shop().write(ignored), 'topic', undefined, { settings })).copied.toSorted(), [
      '.env',
      'build/out',
    ]);
  });

  it("are also those of the editor's setting", async () => {
    const settings = { worktreeIncludes: ['**/.env', 'build/cache', '*.txt'] };
    const { copied, tree } = await open(shop().write(ignored), 'topic', undefined, { settings });
    assert.deepEqual([copied.toSorted(), tree.read('build/cache/a')], [['.env', 'build/cache/a'], 'a\n']);
  });

  for (const [answer, content] of [
    ['copy', 'secret\n'],
    ['noCopy', undefined],
  ])
    it(`are offered where nothing is listed: ${answer}`, async () => {
      const result = await open(shop().write(ignored), 'topic', ['../new', answer]);
      assert.deepEqual([kinds(result), result.tree.read('.env')], [['worktreeFolder', 'copyEnv'], content]);
    });

  itOnPosix('keep their modes, overwrite nothing and follow no link', async () => {
    const repo = Repository.create({ '.gitignore': '*\n' }).write({ '../outside/key': 'key\n' });
    repo.git('switch', '-qc', 'topic');
    fs.symlinkSync('../outside', repo.path('into'));
    repo.git('add', '-f', 'into');
    repo.commit({ tracked: 'theirs\n' });
    repo.git('switch', '-q', 'main');
    repo.write({ '.worktreeinclude': '*\n', tracked: 'mine\n', 'into/leak': 'leak\n', run: 'run\n' });
    fs.chmodSync(repo.path('run'), 0o700);
    fs.symlinkSync('../outside', repo.path('out'));
    const { tree } = await open(repo, 'topic');
    const { tracked, run, out } = tree.files();
    assert.deepEqual([tracked.slice(4), run, out], ['theirs\n', '700 run\n', 'link ../outside']);
    assert.deepEqual(fs.readdirSync(repo.path('../outside')), ['key']);
  });

  it('can be cancelled, which leaves the worktree', async () => {
    const repo = shop().write({ ...ignored, '.worktreeinclude': '.env\n' });
    const { tree, shortfalls } = await open(repo, 'topic', undefined, { signal: AbortSignal.abort() });
    assert.deepEqual([tree.branch, tree.read('.env'), shortfalls[0].kind], ['topic', undefined, 'setUpStopped']);
  });
});

describe('a new worktree', () => {
  itOnPosix('gets the submodules that are initialised here, and no others', async () => {
    const repo = Repository.create();
    for (const name of ['lib', 'unused']) repo.git('submodule', '-q', 'add', Repository.create().root, name);
    repo.git('commit', '-qm', 'Add submodules');
    repo.git('submodule', '-q', 'deinit', 'unused');
    const { tree } = await open(repo, '-b fix');
    assert.deepEqual([tree.branch, repo.branch], ['fix', 'main']);
    assert.deepEqual([tree.read('lib/readme.txt'), tree.read('unused/readme.txt')], ['base\n', undefined]);
  });

  it('is there for a pull request, a branch that is not fetched, and the current branch', async () => {
    const repo = Repository.create();
    const server = repo.server('origin', 'feat', 'other');
    server.git('update-ref', 'refs/pull/3/head', 'feat');
    assert.equal((await open(repo, '#3', ['../a'])).tree.branch, 'feat');
    assert.equal((await open(repo, 'git fetch origin && git switch other', ['../b'])).tree.branch, 'other');
    assert.equal((await open(repo, 'main', ['detach', '../c'])).tree.branch, undefined);
    assert.equal((await open(repo, 'main', ['newBranch', 'spike', '../d'])).tree.branch, 'spike');
  });

  it('asks about a branch that another worktree holds, or held before its folder was deleted', async () => {
    const repo = shop();
    repo.git('worktree', 'add', '-q', '../first', 'topic');
    const detached = await open(repo, 'topic', ['detach', '../second']);
    assert.deepEqual([kinds(detached)[0], detached.tree.branch], ['heldElsewhere', undefined]);
    fs.rmSync(repo.path('../first'), { recursive: true });
    assert.equal((await open(repo, 'topic', ['prune', '../third'])).tree.branch, 'topic');
  });

  it('is suggested without a prefix that grows, in a bare layout', async () => {
    const repo = shop().side('other', { 'other.txt': 'other\n' });
    repo.git('clone', '-q', '--bare', '.', '../project/.bare');
    repo.git('-C', '../project/.bare', 'worktree', 'add', '-q', '../main', 'main');
    const suggested = [({ suggestion }) => suggestion];
    const { tree } = await open(new Repository(repo.path('../project/main')), 'topic', suggested);
    const { path: second } = await open(tree, 'other', suggested);
    assert.deepEqual([tree.root, second], [repo.path('../project/topic'), repo.path('../project/other')]);
  });

  it('brings an older local copy up to date', async () => {
    const repo = Repository.create();
    const server = repo.server('origin', 'feat');
    repo.git('fetch', '-q', 'origin');
    repo.git('branch', '-q', 'feat', 'origin/feat');
    server.git('update-ref', 'refs/pull/3/head', server.commit({ 'more.txt': 'more\n' }));
    assert.equal((await open(repo, '#3')).tree.read('more.txt'), 'more\n');
  });

  it('is suggested where the others are', async () => {
    const repo = shop();
    repo.git('worktree', 'add', '-q', '../trees/one');
    const { path: folder } = await open(repo, 'topic', [({ suggestion }) => suggestion]);
    assert.equal(folder, repo.path('../trees/topic'));
  });

  it('is where a shell in the root would put it', async () => {
    const root = path.resolve('/code/shop');
    await withEnvironment({ TREES: path.resolve('/trees') }, () => {
      for (const [typed, expected] of [
        ['../x', '/code/x'],
        ['.trees/x', '/code/shop/.trees/x'],
        ['~/trees/x', path.join(os.homedir(), 'trees/x')],
        ['~x', '/code/shop/~x'],
        ['"../my x"', '/code/my x'],
        ['$TREES/x', '/trees/x'],
        ['%TREES%/x', '/trees/x'],
      ])
        assert.equal(readFolder(typed, root), path.resolve(expected), typed);
    });
  });
});
