// What only the oldest or the newest git gets wrong, or can do. Each test also holds for every git that has the feature.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { CatalogReader } = require('../../src/git/catalog/catalog');
const { inScratchTree, withScratchFolder } = require('../../src/git/commands/scratch');
const { checkout, contextFor } = require('../support/box');
const { itOnPosix, lines, shop, switchTo } = require('../support/examples');
const { hasGit, itWhere } = require('../support/needs');
const { Repository } = require('../support/repository');

const itFrom = (minor) =>
  itWhere(hasGit(`2.${minor}`) && process.platform !== 'win32', `git 2.${minor} on a POSIX system`);

describe('on any git', () => {
  for (const [mine, theirs] of [
    ['x', 'x/in.txt'],
    ['x/in.txt', 'x'],
  ])
    it(`Bring of an untracked ${mine} keeps the target's ${theirs}`, async () => {
      const repo = Repository.create()
        .side('topic', { [theirs]: 'theirs\n' })
        .write({ [mine]: 'mine\n' });
      const result = await switchTo(repo, 'topic', ['bring']);
      const contents = Object.values(repo.files()).map((file) => file.slice(4));
      assert.deepEqual([result.conflicts.length > 0, contents.sort()], [true, ['base\n', 'mine\n', 'theirs\n']]);
      if (theirs !== 'x') assert.ok(!repo.status().includes(`D  ${theirs}`));
    });

  it('git pull updates the copy of a pull request, and git fetch outlives the request', async () => {
    const repo = Repository.create();
    const server = repo.server('origin');
    server.git('switch', '-q', '--detach');
    const publish = (text) => server.git('update-ref', 'refs/pull/7/head', server.commit({ 'fork.txt': text }));
    publish('one\n');
    assert.equal((await checkout(repo, '#7')).isPullRequestCopy, true);
    publish('two\n');
    repo.git('pull', '-q', '--ff-only');
    assert.deepEqual([repo.branch, repo.read('fork.txt')], ['pr/7', 'two\n']);
    repo.git('switch', '-q', 'main');
    assert.equal((await checkout(repo, '#7')).isPullRequestCopy, false);
    repo.git('switch', '-q', 'main');
    server.git('update-ref', '-d', 'refs/pull/7/head');
    repo.git('fetch', '-q', '--prune', 'origin');
  });

  itOnPosix('Leave works offline in a sparse clone without blobs', async () => {
    const server = Repository.create({ 'in/a.txt': lines(), 'out/b.txt': 'b\n' });
    server.side('topic', { 'in/a.txt': lines({ 1: 'topic' }), 'out/b.txt': 'topic\n' });
    server.git('config', 'uploadpack.allowFilter', 'true');
    server.git('clone', '-q', '--filter=blob:none', '--no-checkout', `file://${server.root}`, '../clone');
    const repo = new Repository(server.path('../clone'));
    repo.git('sparse-checkout', 'init', '--cone');
    repo.git('sparse-checkout', 'set', 'in');
    for (const branch of ['topic', 'main']) repo.git('checkout', '-q', branch);
    fs.renameSync(server.root, `${server.root}-offline`);
    const result = await switchTo(repo.write({ 'in/a.txt': lines({ 9: 'mine' }) }), 'topic', ['leave']);
    assert.deepEqual([result.detail ?? result.refusal, repo.branch], [undefined, 'topic']);
    assert.equal(repo.git('show', 'stash:in/a.txt'), lines({ 9: 'mine' }).trim());
  });

  it('a new branch is noticed on a disk that does not update the times of folders', async () => {
    const repo = shop();
    const catalog = new CatalogReader((await contextFor(repo)).git);
    const age = () => {
      for (const name of fs.readdirSync(repo.path('.git/refs'), { recursive: true }))
        fs.utimesSync(repo.path(`.git/refs/${name}`), 1e9, 1e9);
    };
    age();
    await catalog.read('local');
    repo.git('branch', 'later');
    age();
    assert.ok((await catalog.read('local')).local.has('later'));
  });
});

describe('on a new git', () => {
  itFrom(54)('hooks in config do not hear of scratch work', async () => {
    const repo = shop().write({ 'a.txt': lines({ 1: 'mine' }) });
    repo.git('checkout', '-qm', 'topic');
    repo.git('config', 'hook.log.command', `pwd >> "${repo.path('../heard')}"; test -f b.txt || exit 1; true`);
    for (const event of ['post-checkout', 'post-index-change']) repo.git('config', '--add', 'hook.log.event', event);
    const result = await checkout(repo.write({ 'a.txt': 'wrong\n' }), '-m -- a.txt', { answers: ['discard'] });
    assert.deepEqual([result.kind, [...new Set(repo.read('../heard').trim().split('\n'))]], ['restored', [repo.root]]);
  });

  itFrom(56)('settings that are included for this work tree hold in a scratch tree', async () => {
    const repo = shop().write({ '../included': '[core]\nautocrlf = true\neol = crlf\n' });
    repo.git('config', `includeIf.worktree:${repo.root}.path`, repo.path('../included'));
    fs.appendFileSync(repo.path('.git/config'), '[core]\neol = lf\n');
    const { git } = await contextFor(repo);
    const values = await withScratchFolder(git, async (folder) => {
      const scratch = await inScratchTree(git, folder);
      return Promise.all(['core.autocrlf', 'core.eol'].map(async (key) => (await scratch.run(['config', key])).text));
    });
    assert.deepEqual(values, ['true', 'lf']);
  });

  for (const [format, place] of [['reftable'], ['reftable', '../refs'], ['files', '../refs']])
    itFrom(place ? 54 : 45)(`changes are noticed with ${format} in ${place ?? 'the git directory'}`, async () => {
      const repo = Repository.create(undefined, [`--ref-format=${format}`]);
      if (place) {
        fs.mkdirSync(repo.path(place));
        for (const name of format === 'files' ? ['refs', 'logs', 'HEAD'] : ['reftable'])
          fs.cpSync(repo.path(`.git/${name}`), repo.path(`${place}/${name}`), { recursive: true });
        repo.git('config', 'core.repositoryFormatVersion', '1');
        repo.git('config', 'extensions.refStorage', `${format}://${repo.path(place)}`);
      }
      repo.git('branch', 'two');
      repo.git('worktree', 'add', '-q', '-b', 'one', '../linked');
      const catalog = new CatalogReader((await contextFor(repo)).git);
      // Files that have only just changed are read again anyway.
      const settle = async () => {
        do await catalog.read('local');
        while (!(await catalog.localState.ifUnchanged()));
      };
      await settle();
      repo.git('-C', '../linked', 'switch', '-q', 'two');
      assert.deepEqual([...(await catalog.read('local')).worktrees.keys()], ['two']);
      await settle();
      repo.git('switch', '-q', '-c', 'three');
      const { head, local } = await catalog.read('local');
      assert.deepEqual([head.branch, local.has('three')], ['three', true]);
    });
});
