// States that real repositories get into.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { pathToFileURL } = require('node:url');
const { findDamage, findGitFolders, repair } = require('../../../src/git/commands/damage');
const { checkout, runTask, undo, waitingIn } = require('../../support/box');
const { assertUndoes, gitBehind, itOnPosix, kinds, lines, shop, switchTo } = require('../../support/examples');
const { skipFor } = require('../../support/needs');
const { Repository } = require('../../support/repository');
const { readState } = require('../../support/state');

describe('a file that git always calls modified', () => {
  function unnormalised(rule) {
    const repo = Repository.create({ 'w.txt': 'one\r\n', 'same.txt': 'same\r\n', 'a.txt': lines() });
    repo.side('topic', { 'w.txt': 'two\n', 'a.txt': lines({ 1: 'topic' }) });
    repo.git('config', 'filter.upper.clean', 'tr a-z A-Z');
    repo.write({ '.git/info/attributes': `w.txt ${rule}\nsame.txt ${rule}\n` });
    for (const file of ['w.txt', 'same.txt']) fs.utimesSync(repo.path(file), 1000, 1000);
    return repo;
  }

  for (const rule of ['text', 'filter=upper']) {
    it(`because of "${rule}" is named, not asked about, and comes back with Undo`, async () => {
      const repo = unnormalised(rule);
      const before = readState(repo);
      const result = await switchTo(repo, 'topic');
      assert.deepEqual([result.asked, result.alwaysModified, repo.read('w.txt')], [[], ['w.txt'], 'two\n']);
      await assertUndoes(repo, result, before);
    });
  }

  for (const [answer, flags] of [['bring'], ['leave'], ['discard'], ['discard', { force: true }]]) {
    it(`does not stop "${answer}"${flags ? ' with -f' : ''} of a real edit`, async () => {
      const repo = unnormalised('text').write({ 'a.txt': lines({ 9: 'mine' }) });
      const { edits } = await switchTo(repo, 'topic', [answer], { flags });
      assert.deepEqual([edits.files, repo.branch, repo.read('same.txt')], [['a.txt'], 'topic', 'same\r\n']);
    });
  }
});

describe('a branch in another worktree', () => {
  for (const operation of [
    ['rebase', 'main'],
    ['bisect', 'start', 'topic', 'topic~2'],
  ]) {
    it(`is held during its ${operation[0]}`, async () => {
      const repo = shop();
      const other = new Repository(repo.path('../elsewhere'));
      repo.commit({ 'a.txt': lines({ 1: 'main' }) });
      repo.git('worktree', 'add', '-q', other.root, 'topic');
      other.commit({ 'c.txt': 'c\n' });
      other.tryGit(...operation);
      const { asked } = await switchTo(repo, 'topic');
      assert.deepEqual(
        [other.branch, asked[0].kind, asked[0].worktree.path, repo.branch],
        [undefined, 'heldElsewhere', other.root, 'main'],
      );
    });
  }

  for (const setting of [false, true]) {
    it(`is not our own, with a separate git directory${setting ? ' and core.worktree' : ''}`, async () => {
      const repo = shop();
      repo.git('init', '-q', `--separate-git-dir=${repo.path('../store')}`);
      if (setting) repo.git('config', 'core.worktree', repo.root);
      repo.git('worktree', 'add', '-q', '--detach', repo.path('../elsewhere'));
      const { kind, asked } = await checkout(repo.write({ 'a.txt': 'mine\n' }), '-f main', { answers: ['discard'] });
      assert.deepEqual([kind, asked[0].kind], ['moved', 'discardAll']);
    });
  }
});

describe('a path that is a submodule on one branch and a folder on the other', () => {
  function vendored() {
    const repo = Repository.create();
    repo.git('submodule', '-q', 'add', Repository.create({ 'a.txt': 'module\n' }).root, 'lib');
    repo.git('commit', '-q', '-m', 'Add lib');
    repo.git('switch', '-q', '-c', 'vendored');
    repo.git('rm', '-qf', 'lib');
    repo.commit({ 'lib/a.txt': 'copy\n', 'readme.txt': 'vendored\n' });
    repo.git('switch', '-q', 'main');
    repo.git('submodule', '-q', 'update', '--init');
    return repo;
  }

  it('is switched both ways, and each way undone', async () => {
    const repo = vendored();
    const before = repo.snapshot();
    const there = await switchTo(repo, 'vendored');
    assert.deepEqual([there.asked, repo.read('lib/a.txt'), repo.status()], [[], 'copy\n', []]);
    const back = await switchTo(repo, 'main');
    await runTask(repo, { kind: 'submodules', submodules: back.submodules });
    assert.deepEqual(repo.snapshot(), before);
    await undo(repo, back, { answers: ['overwrite'] });
    assert.deepEqual([repo.read('lib/a.txt'), repo.status()], ['copy\n', []]);
    await undo(repo, there, { answers: ['overwrite'] });
    assert.deepEqual(repo.snapshot(), before);
  });

  it('asks about work inside, and keeps its gitlink through Leave and Restore Changes', async () => {
    const repo = vendored().write({ 'lib/notes.txt': 'mine\n', 'readme.txt': 'mine\n' });
    const { asked } = await switchTo(repo, 'vendored', ['leave', 'overwrite']);
    assert.deepEqual(
      asked.map(({ files }) => files),
      [['readme.txt'], ['lib/notes.txt']],
    );
    await runTask(repo, { kind: 'restoreChanges', stash: await switchTo(repo, 'main').then(() => waitingIn(repo)) });
    assert.deepEqual(repo.status(), [' M readme.txt']);
  });
});

describe('after a crash', () => {
  before(function () {
    if (process.env.GIT_DEFAULT_REF_FORMAT === 'reftable') skipFor(this, 'refs in files, not reftable');
  });

  for (const [what, content] of [
    ['empty', ''],
    ['zeros', '\0'.repeat(41)],
  ]) {
    it(`a branch that is ${what} is repaired from its reflog`, async () => {
      const repo = shop();
      const tip = repo.oid('main');
      const result = await switchTo(repo.write({ '.git/refs/heads/main': content }), 'topic', ['repair']);
      assert.deepEqual(
        [result.asked[0].last, repo.oid('main'), repo.branch],
        [{ branch: 'main', oid: tip }, tip, 'topic'],
      );
    });

    it(`a HEAD that is ${what} is repaired from its reflog`, async () => {
      const repo = shop().write({ '.git/HEAD': content, 'sub/c.txt': '' });
      await repair(await findDamage(await findGitFolders(repo.path('sub'))));
      assert.equal(repo.branch, 'main');
    });
  }

  it('a branch without a reflog can be left', async () => {
    const repo = shop().write({ '.git/refs/heads/main': '', '.git/logs': null });
    const result = await switchTo(repo, 'topic', ['goOn', 'discard']);
    assert.deepEqual([kinds(result), repo.branch, repo.status()], [['damaged', 'inTheWay'], 'topic', []]);
  });
});

describe('as with git', () => {
  it('a branch that is a symbolic ref leads to its target', async () => {
    const repo = shop();
    repo.git('symbolic-ref', 'refs/heads/alias', 'refs/heads/topic');
    assert.deepEqual([(await switchTo(repo, 'alias')).kind, repo.branch], ['moved', 'topic']);
  });

  it('git status names the tag that HEAD is detached at', async () => {
    const repo = shop();
    repo.git('tag', 'v1', 'topic');
    await checkout(repo, 'v1');
    assert.match(repo.git('status').split('\n')[0], /\bv1$/);
  });

  it('-l --orphan starts a reflog', async () => {
    const repo = shop();
    repo.git('config', 'core.logAllRefUpdates', 'false');
    await checkout(repo, '-l --orphan fresh');
    assert.equal(repo.tryGit('reflog', 'exists', 'refs/heads/fresh').status, 0);
  });

  itOnPosix('Undo runs the hook, also where git has no command for that', async () => {
    const repo = shop();
    const result = await switchTo(repo, 'topic');
    repo.hook('post-checkout', 'echo "$3 went wrong"; exit 1');
    const launcher = gitBehind('case "$1" in hook) exit 1 ;; --list-cmds=*) echo switch; exit ;; esac');
    assert.equal((await undo(repo, result, { launcher })).hookFailure, '1 went wrong');
  });
});

describe('a force-pushed upstream', () => {
  it('can replace the branch, with Undo', async () => {
    const repo = shop();
    const server = repo.server('origin', 'feat');
    repo.git('fetch', '-q', 'origin');
    repo.git('branch', '-q', 'feat', 'origin/feat');
    server.git('commit', '-q', '--amend', '-m', 'Reworded');
    repo.git('fetch', '-q', 'origin');
    const before = readState(repo);
    const result = await checkout(repo, 'origin/feat', { answers: ['takeNew'] });
    assert.deepEqual([kinds(result), repo.oid('HEAD')], [['rewritten'], repo.oid('origin/feat')]);
    await assertUndoes(repo, result, before);
  });
});

describe('a sparse checkout', () => {
  for (const [kind, ...options] of [
    ['cone', '--cone'],
    ['pattern', '--no-cone'],
    ['sparse index', '--cone', '--sparse-index'],
  ]) {
    function sparse() {
      const repo = Repository.create({ 'in/a.txt': 'a\n', 'in/b.txt': 'b\n', 'out/notes.txt': 'code\n' });
      repo.side('topic', { 'in/a.txt': 'topic\n' }).git('sparse-checkout', 'set', ...options, 'in');
      repo.git('config', 'filter.strip.clean', 'sed /^output/d');
      repo.write({ '.git/info/attributes': 'notes.txt filter=strip\n', 'out/notes.txt': 'code\noutput\n' });
      repo.git('update-index', '--no-skip-worktree', 'out/notes.txt');
      repo.git('update-index', 'out/notes.txt');
      return repo;
    }

    it(`by ${kind} backs up a file that git removes for lying outside it`, async () => {
      const repo = sparse();
      const before = readState(repo);
      const result = await switchTo(repo, 'topic');
      assert.deepEqual([result.asked, repo.read('out/notes.txt'), repo.status()], [[], undefined, []]);
      await assertUndoes(repo, result, before);
    });

    it(`by ${kind} backs it up before a merge is aborted`, async () => {
      const repo = sparse();
      repo.write({ '.git/MERGE_HEAD': `${repo.oid('topic')}\n` });
      const before = readState(repo);
      await assertUndoes(repo, await switchTo(repo, 'topic', ['abort']), before);
    });

    it(`by ${kind} asks about an untracked file inside it that the target has, and leaves one outside`, async () => {
      const repo = Repository.create({ 'in/a.txt': 'a\n' }).side('topic', {
        'out/new.txt': 'topic\n',
        'in/new.txt': 'topic\n',
      });
      repo.git('sparse-checkout', 'set', ...options, 'in');
      const { asked } = await switchTo(repo.write({ 'out/new.txt': 'mine\n', 'in/new.txt': 'mine\n' }), 'topic', [
        'discard',
      ]);
      assert.deepEqual([asked.map(({ files }) => files), repo.read('out/new.txt')], [[['in/new.txt']], 'mine\n']);
    });

    it(`by ${kind} leaves an edited one, also through Undo`, async () => {
      const repo = sparse().write({ 'out/notes.txt': 'mine\n' });
      const before = readState(repo);
      const result = await switchTo(repo, 'topic');
      assert.deepEqual([result.asked, repo.read('out/notes.txt')], [[], 'mine\n']);
      await assertUndoes(repo, result, before);
    });
  }
});

describe('a sparse clone without blobs', () => {
  function blobless() {
    const server = Repository.create({ 'in/a.txt': lines(), 'out/b.txt': 'b\n' });
    server.side('topic', { 'in/a.txt': lines({ 1: 'topic' }), 'out/b.txt': 'topic\n' });
    server.git('config', 'uploadpack.allowFilter', 'true');
    const repo = new Repository(server.path('../clone'));
    server.git('clone', '-q', '--filter=blob:none', '--sparse', pathToFileURL(server.root).href, repo.root);
    repo.git('sparse-checkout', 'set', 'in');
    repo.git('branch', '-q', 'topic', 'origin/topic');
    return { server, repo: repo.write({ 'in/a.txt': lines({ 9: 'mine' }) }) };
  }

  for (const answer of ['leave', 'bring']) {
    it(`downloads nothing outside its folders for "${answer}" and Undo`, async () => {
      const { repo } = blobless();
      assert.equal((await undo(repo, await switchTo(repo, 'topic', [answer]))).kind, 'undone');
      assert.equal(repo.git('rev-list', '--objects', '--missing=print', '--branches').match(/^\?/gm).length, 2);
    });
  }

  it('changes nothing offline, and says why', async () => {
    const { server, repo } = blobless();
    fs.renameSync(server.root, server.path('../gone'));
    const before = readState(repo);
    const { refusal } = await switchTo(repo, 'topic', ['leave']);
    assert.deepEqual([refusal.kind, readState(repo)], ['downloadFailed', before]);
  });
});

describe('names', () => {
  it('too many for one command line on Windows are restored in commands that fit', async () => {
    const names = Array.from({ length: 400 }, (_, at) => `packages/${'long-name-'.repeat(8)}${at}.ts`);
    const repo = Repository.create({}).write(Object.fromEntries(names.map((name) => [name, 'one\n'])));
    repo.git('add', '.');
    repo.git('commit', '-q', '-m', 'Add many');
    repo.write(Object.fromEntries(names.map((name) => [name, 'two\n'])));
    let longest = 0;
    const log = ({ command }) => (longest = Math.max(longest, command.length));
    const task = {
      kind: 'restore',
      pathspecs: names.map((name) => `:(literal)${name}`),
      worktree: true,
      overlay: true,
    };
    const { files } = await runTask(repo, task, { answers: ['discard'], launcher: { log } });
    assert.deepEqual([files.length, repo.status(), longest < 32_000], [400, [], true]);
  });

  it('in NFD are found in the index', async () => {
    const name = 'cafe\u0301.txt';
    const repo = shop().write({ [name]: 'one\n' });
    execFileSync('git', ['-c', 'core.precomposeUnicode=false', 'add', '.'], { cwd: repo.root });
    const task = { kind: 'restore', pathspecs: [`:(literal)${name}`], worktree: true, overlay: true };
    await runTask(repo.write({ [name]: 'two\n' }), task, { answers: ['discard'] });
    assert.equal(repo.read(name), 'one\n');
  });
});
