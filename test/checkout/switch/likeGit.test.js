// Where plain git would have switched, nothing and nobody sees a difference.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { perform } = require('../../../src/checkout/perform');
const { pathToFileURL } = require('node:url');
const { listBackups } = require('../../../src/checkout/backup/store');
const { changesOf, checkout, contextFor, rowsFor, runTask, scopeOf, scriptedUser, undo } = require('../../support/box');
const {
  assertUndoes,
  gitBehind,
  itOnPosix,
  kinds,
  lines,
  shop,
  switchTask,
  switchTo,
} = require('../../support/examples');
const { hasGit, itWhere, skipWithout, usesReftable } = require('../../support/needs');
const { Repository } = require('../../support/repository');
const { readFiles, readState } = require('../../support/state');

describe('a switch with nothing in the way', () => {
  it('keeps no file', async () => {
    const repo = shop().write({ '.git/info/attributes': '*.txt filter=strip\n' });
    repo.git('config', 'filter.strip.clean', 'sed /^output/d');
    for (let count = 0; count < 2; count++) await switchTo(repo, count % 2 ? 'main' : 'topic');
    const backups = await listBackups((await contextFor(repo)).git);
    const names = backups.map(({ folder }) => Object.keys(readFiles(folder)).sort());
    assert.deepEqual(names, Array(2).fill(['backup.json']));
  });

  itOnPosix('leaves a tracked filter script in place, and keeps no copy of what the filter gives back', async () => {
    const repo = Repository.create({ 'rot.sh': 'tr a-z n-za-m\n' });
    for (const way of ['clean', 'smudge']) repo.git('config', `filter.rot.${way}`, 'sh rot.sh');
    repo.commit({ '.gitattributes': '*.cfg filter=rot\n', 'a.cfg': 'one\n' });
    repo.side('topic', { 'rot.sh': '# Newer\ntr a-z n-za-m\n', 'a.cfg': 'two\n' });
    const result = await switchTo(repo, 'topic');
    assert.deepEqual([repo.read('a.cfg'), repo.status(), changesOf(result, 'file')], ['two\n', [], []]);
  });

  it('asks about a staged file in a folder that becomes a file, on disk or not', async () => {
    for (const onDisk of [{}, { 'docs/new.md': null }]) {
      const repo = Repository.create({ 'docs/old.md': 'old\n' });
      repo.git('switch', '-q', '-c', 'topic');
      repo.stage({ docs: null }).commit({ docs: 'a file\n' });
      repo.git('switch', '-q', 'main');
      const before = readState(repo.stage({ 'docs/new.md': 'precious\n' }).write(onDisk));
      const result = await switchTo(repo, 'topic', ['discard']);
      assert.deepEqual(result.asked[0].files, ['docs/new.md']);
      await assertUndoes(repo, result, before);
    }
  });

  it('names the tag that it goes to, and so does the way back', async () => {
    const repo = shop();
    repo.git('tag', '-a', '-m', 'One', 'v1', 'topic');
    assert.equal((await checkout(repo, 'v1')).head.detachedAt, 'refs/tags/v1');
    await undo(repo, await switchTo(repo, 'main'));
    assert.equal((await scopeOf(repo)).detachedAt, 'refs/tags/v1');
    repo.commit({ 'c.txt': 'c\n' });
    assert.equal((await scopeOf(repo)).detachedAt, undefined);
  });

  it('leaves a commit alone that another program makes meanwhile', async () => {
    const repo = shop();
    repo.git('switch', '-q', '--detach');
    let tip;
    const log = ({ command }) => command.startsWith('git diff-tree') && (tip ??= repo.commit({ 'c.txt': 'c\n' }));
    const result = await switchTo(repo, 'topic', [], { launcher: { log } });
    assert.deepEqual([kinds(result), repo.oid('HEAD'), repo.status()], [['detachedCommits'], tip, []]);
  });
});

describe('a file that is saved during a download', () => {
  function cloneOf(server, ...options) {
    const repo = new Repository(server.path('../clone'));
    server.git('config', 'uploadpack.allowFilter', 'true');
    server.git('clone', '-q', ...options, pathToFileURL(server.root).href, repo.root);
    repo.git('branch', '-q', 'topic', 'origin/topic');
    return repo;
  }

  function withLfs(test) {
    skipWithout(test, 'lfs');
    const filter = { 'filter.lfs.process': 'git-lfs filter-process', 'filter.lfs.required': 'true' };
    const server = shop();
    for (const [key, value] of Object.entries(filter)) server.git('config', key, value);
    server.git('switch', '-q', 'topic');
    server.commit({ '.gitattributes': '*.bin filter=lfs -text\n', 'large.bin': 'large\n' });
    server.git('switch', '-q', 'main');
    server.commit({ '.gitattributes': '*.bin filter=lfs -text\n', 'large.bin': 'older\n' });
    return cloneOf(server, ...Object.entries(filter).map(([key, value]) => `--config=${key}=${value}`));
  }

  for (const [where, create, offline] of [
    ['in a partial clone', () => cloneOf(shop(), '--filter=blob:none'), ['downloadFailed', []]],
    ['from Git LFS', withLfs, ['cancelled', ['lfsMissing']]],
  ]) {
    it(`${where} is asked about`, async function () {
      const repo = create(this);
      const user = scriptedUser(['bring']);
      const fetching = (...args) =>
        user.fetching(...args).finally(() => repo.write({ 'a.txt': lines({ 9: 'saved' }) }));
      const result = await switchTo(repo, 'topic', [], { user: { ...user, fetching } });
      assert.deepEqual([kinds(result), repo.read('a.txt')], [['inTheWay'], lines({ 1: 'topic', 9: 'saved' })]);
    });

    it(`${where} cannot be, when the server is gone, and nothing changes`, async function () {
      const repo = create(this);
      fs.rmSync(repo.path('../repo'), { recursive: true });
      const before = readState(repo);
      const result = await switchTo(repo, 'topic');
      assert.deepEqual([result.refusal?.kind ?? result.kind, kinds(result)], offline);
      assert.deepEqual(readState(repo), before);
    });
  }
});

itOnPosix('a commit that is made on a detached HEAD just as git switches gets a branch', async () => {
  const repo = shop();
  repo.git('switch', '-q', '--detach');
  const launcher = gitBehind('case "$1" in switch) git commit -q --allow-empty -m Late;; esac');
  const { lateCommitsIn } = await switchTo(repo, 'topic', [], { launcher });
  assert.equal(repo.git('log', '-1', '--format=%s', lateCommitsIn), 'Late');
});

itOnPosix('a restore stays staged if another program stages everything before its files are in place', async () => {
  const repo = shop();
  const launcher = gitBehind('case "$*" in *checkout-index*) [ -n "$GIT_INDEX_FILE" ] || git add -A;; esac');
  await checkout(repo, 'topic -- a.txt', { launcher });
  assert.deepEqual(repo.status(), ['M  a.txt']);
});

itOnPosix('a branch that gets a commit just as it is deleted stays, and that is said in plain words', async () => {
  const repo = shop();
  repo.git('branch', 'done');
  const task = { kind: 'deleteBranches', branches: [{ name: 'done', oid: repo.oid('done') }], isConfirmed: true };
  const launcher = gitBehind('case "$1" in update-ref) git branch -f done topic;; esac');
  const { detail, kept } = await runTask(repo, task, { launcher });
  assert.deepEqual([detail, kept, repo.oid('done')], [undefined, ['done'], repo.oid('topic')]);
});

describe("what git's own tests do", () => {
  it('restores a deleted file that is marked assume-unchanged', async () => {
    const repo = shop();
    repo.git('update-index', '--assume-unchanged', 'b.txt');
    await checkout(repo.write({ 'b.txt': null }), '-- .');
    assert.equal(repo.read('b.txt'), 'b\n');
  });

  it('unstages an empty file that is only to be added', async () => {
    const repo = shop().write({ empty: '' });
    repo.git('add', '-N', 'empty');
    await checkout(repo, 'git restore --staged empty');
    assert.deepEqual(repo.status(), ['?? empty']);
    repo.commit({ empty: '' });
    repo.git('rm', '-q', '--cached', 'empty');
    repo.git('add', '-N', 'empty');
    await checkout(repo, 'git restore --staged empty');
    assert.deepEqual(repo.status(), []);
  });

  for (const [answer, text] of [
    ['leave', lines({ 1: 'topic' })],
    ['bring', lines({ 1: 'topic', 9: 'mine' })],
  ])
    it(`does "${answer}" under core.ignoreStat`, async () => {
      const repo = shop();
      repo.git('config', 'core.ignoreStat', 'true');
      const before = readState(repo.write({ 'a.txt': lines({ 9: 'mine' }) }));
      const result = await switchTo(repo, 'topic', [answer]);
      assert.deepEqual([repo.read('a.txt'), repo.git('diff', '--cached')], [text, '']);
      if (answer === 'bring') assert.deepEqual(repo.status(), [' M a.txt']);
      await undo(repo, result);
      assert.deepEqual([repo.branch, readState(repo).files], ['main', before.files]);
    });

  itOnPosix('asks about a link that has replaced a folder before -f takes it, and gives it back', async () => {
    const repo = Repository.create({ 'folder/file': 'file\n', 'other/file': 'other\n' });
    repo.side('without', { folder: null });
    fs.symlinkSync('other', repo.write({ folder: null }).path('folder'));
    const before = readState(repo);
    const result = await checkout(repo, '-f without', { answers: ['discard'] });
    assert.deepEqual([result.asked[0].files, repo.read('other/file')], [['folder', 'folder/file'], 'other\n']);
    await assertUndoes(repo, result, before);
  });
});

describe('the number of git processes', () => {
  async function count(repo, task, answers) {
    const commands = [];
    const context = await contextFor(repo, { answers, launcher: { log: ({ command }) => commands.push(command) } });
    commands.length = 0;
    return { ...(await perform(context, task)), commands };
  }
  const assertAtMost = (most, { commands }) => assert.ok(commands.length <= most, commands.join('\n'));
  const edited = () =>
    Repository.create({ 'a.txt': lines() })
      .side('topic', { 'a.txt': lines({ 1: 'topic' }) })
      .write({ 'a.txt': lines({ 9: 'mine' }) });

  it('is at most 6 for a switch and for its Undo, also with an upstream, a stash, a hook and a worktree', async () => {
    const repo = shop().write({ 'b.txt': 'stashed\n' });
    repo.git('stash', '-q');
    repo.git('branch', '-q', '--set-upstream-to=main', 'topic');
    repo.git('worktree', 'add', '-q', '--detach', '../other');
    repo.hook('post-checkout', 'echo Done');
    const moved = await count(repo, switchTask('topic'));
    assertAtMost(6, moved);
    assertAtMost(6, await count(repo, { kind: 'undo', backup: moved.backups[0] }));
  });

  // Reftable keeps HEAD in one file with the stash, so how often HEAD is read again is a matter of timing there.
  const itWithStash = itWhere(hasGit('2.38') && !usesReftable, 'git 2.38 for merge-tree, and refs in files');
  for (const [text, answer, most, test = it] of [
    ['topic', 'bring', 12, itWithStash],
    ['topic', 'leave', 12, itWithStash],
    ['-- a.txt', 'discard', 8],
  ]) {
    test(`is at most ${most} for "${text}" and "${answer}", and 12 for its Undo`, async () => {
      const repo = edited();
      const result = await count(repo, (await rowsFor(repo, text)).first.effect, [answer]);
      assertAtMost(most, result);
      assertAtMost(12, await count(repo, { kind: 'undo', backup: result.backups[0] }));
    });
  }

  it('is at most 9 for a remote branch', async () => {
    const repo = shop();
    repo.server('origin', 'feat');
    repo.git('fetch', '-q', 'origin');
    assertAtMost(9, await count(repo, (await rowsFor(repo, 'feat')).first.effect));
  });
});
