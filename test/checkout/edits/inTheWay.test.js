const assert = require('node:assert/strict');
const fs = require('node:fs');
const { checkout, runTask, waitingIn } = require('../../support/box');
const { Repository } = require('../../support/repository');
const {
  assertUndoes,
  itOnLinux,
  itOnPosix,
  kinds,
  lines,
  shop,
  switchTo,
  withEnvironment,
} = require('../../support/examples');
const { germanEnvironment } = require('../../../scripts/setup/german-git');
const { skipFor, skipWithout } = require('../../support/needs');
const { at, blobId, readState } = require('../../support/state');

const isStored = (repo, content) => repo.tryGit('cat-file', '-e', blobId(content)).status === 0;

/** A staged and an unstaged edit that are in the way, and an edit and an untracked file that are not. */
function busyShop() {
  return shop()
    .stage({ 'a.txt': lines({ 5: 'staged' }) })
    .write({ 'a.txt': lines({ 5: 'staged', 9: 'unstaged' }), 'b.txt': 'mine\n', 'notes.txt': 'notes\n' });
}

describe('edits in the way', () => {
  it('are not asked about when git can switch with them in place', async () => {
    const repo = shop().stage({ 'b.txt': 'staged\n' }).write({ 'notes.txt': 'notes\n' });
    const { asked } = await switchTo(repo, 'topic');
    assert.deepEqual([asked, repo.branch, repo.status()], [[], 'topic', ['M  b.txt', '?? notes.txt']]);
  });

  it('are listed in one question, and dismissing it changes nothing', async () => {
    const repo = busyShop().write({ 'new.txt/inside.txt': 'mine\n' });
    const before = readState(repo);
    const { kind, asked } = await switchTo(repo, 'topic');
    assert.deepEqual(
      [kind, asked.map(({ files, choices }) => [files, choices])],
      [
        'cancelled',
        [
          [
            ['a.txt', 'new.txt/inside.txt'],
            ['leave', 'bring', 'discard'],
          ],
        ],
      ],
    );
    assert.deepEqual(readState(repo), before);
  });

  for (const mark of ['--assume-unchanged', '--skip-worktree']) {
    it(`are found behind ${mark}`, async () => {
      const repo = shop();
      repo.git('update-index', mark, 'a.txt');
      const before = readState(repo.write({ 'a.txt': 'hidden\n' }));
      const result = await switchTo(repo, 'topic', ['discard']);
      assert.deepEqual([result.asked[0].files, repo.read('a.txt')], [['a.txt'], lines({ 1: 'topic' })]);
      await assertUndoes(repo, result, before);
    });

    it(`do not include a file marked ${mark} that was only touched`, async () => {
      const repo = shop();
      repo.git('update-index', mark, 'a.txt');
      fs.utimesSync(repo.path('a.txt'), 1000, 1000);
      const { kind, asked } = await switchTo(repo, 'topic');
      assert.deepEqual([kind, asked, repo.read('a.txt')], ['moved', [], lines({ 1: 'topic' })]);
    });
  }

  it('include a staged file that git would drop because its folder replaced a file', async () => {
    const repo = shop();
    repo.git('switch', '-q', 'topic');
    repo.stage({ 'new.txt': null }).stage({ 'new.txt/inside.txt': 'only staged\n' });
    const before = readState(repo.write({ 'new.txt/inside.txt': null }));
    const result = await switchTo(repo, 'main', ['bring']);
    assert.deepEqual([result.edits.files, repo.status()], [['new.txt/inside.txt'], ['AD new.txt/inside.txt']]);
    await assertUndoes(repo, result, before);
  });

  it('include a staged file that clearing another edit would displace', async () => {
    const repo = shop();
    repo.git('switch', '-q', 'topic');
    repo.stage({ 'new.txt': null }).stage({ 'new.txt/inside.txt': 'only staged\n' });
    const before = readState(repo.write({ 'new.txt': null }).write({ 'new.txt': 'a file again\n' }));
    const result = await switchTo(repo, 'main', ['discard']);
    assert.deepEqual(result.asked[0].files, ['new.txt', 'new.txt/inside.txt']);
    await assertUndoes(repo, result, before);
  });

  it('refuse the switch when one is a repository of its own', async () => {
    const repo = shop();
    repo.git('init', '-q', 'new.txt');
    assert.deepEqual((await switchTo(repo, 'topic')).refusal, { kind: 'nestedRepository', path: 'new.txt' });
  });

  for (const choice of ['bring', 'leave']) {
    it(`are not asked about when "${choice}" is the standing answer`, async () => {
      const result = await switchTo(busyShop(), 'topic', [], { settings: { changesInTheWay: choice } });
      assert.deepEqual([result.asked, result.edits.choice], [[], choice]);
    });
  }

  it('are not stashed by the standing answer when nothing is in the way', async () => {
    const repo = shop().write({ 'b.txt': 'mine\n' });
    await switchTo(repo, 'topic', [], { settings: { changesInTheWay: 'leave' } });
    assert.deepEqual([repo.read('b.txt'), repo.git('stash', 'list')], ['mine\n', '']);
  });

  for (const answer of ['bring', 'leave', 'discard']) {
    itOnLinux(`can have names that are not UTF-8, through "${answer}" and Undo`, async () => {
      const repo = shop();
      const name = 'caf\udce9.txt';
      for (const [branch, content] of [
        ['topic', lines({ 1: 'topic' })],
        ['main', lines()],
      ]) {
        repo.git('switch', '-q', branch);
        fs.writeFileSync(at(repo.root, name), content);
        repo.git('add', '-A');
        repo.git('commit', '-q', '-m', 'Latin-1');
      }
      fs.writeFileSync(at(repo.root, name), lines({ 9: 'mine' }));
      fs.mkdirSync(at(repo.root, 'new.txt/\udcff'), { recursive: true });
      const before = readState(repo);
      const result = await switchTo(repo, 'topic', [answer]);
      assert.deepEqual(result.asked[0].files, [name]);
      assert.equal(
        readState(repo).files[name].content,
        lines({ 1: 'topic', ...(answer === 'bring' && { 9: 'mine' }) }),
      );
      await assertUndoes(repo, result, before);
    });
  }

  for (const answer of ['bring', 'leave', 'discard']) {
    it(`leave a sparse checkout sparse, through "${answer}" and Undo`, async () => {
      const repo = Repository.create({ 'in/a.txt': lines(), 'out/a.txt': 'a\n', 'out/gone.txt': 'gone\n' });
      repo.side('topic', { 'in/a.txt': lines({ 1: 'topic' }), 'out/a.txt': 'b\n', 'out/gone.txt': null, 'out/c': 'c' });
      repo.git('sparse-checkout', 'init', '--cone');
      repo.git('sparse-checkout', 'set', 'in');
      const before = readState(repo.write({ 'in/a.txt': lines({ 9: 'mine' }) }));
      const result = await switchTo(repo, 'topic', [answer]);
      assert.deepEqual([result.edits.files, Object.keys(repo.files())], [['in/a.txt'], ['in/a.txt']]);
      await assertUndoes(repo, result, before);
    });
  }

  it('are found when git speaks German and gives no advice', async function () {
    const repo = busyShop().write({ 'new.txt': 'mine\n' });
    for (const key of ['commitBeforeMerge', 'statusHints', 'detachedHead', 'resolveConflict'])
      repo.git('config', `advice.${key}`, 'false');
    const before = readState(repo);
    const german = germanEnvironment();
    // Git for Windows and Apple's git come without translations.
    if (!german && process.platform !== 'linux') skipFor(this, "git's translations");
    skipWithout(this, 'german');
    await withEnvironment(german, async () => {
      assert.match(repo.tryGit('switch', 'topic').stderr, /lokalen Änderungen/);
      for (const answer of ['bring', 'leave', 'discard']) {
        const result = await switchTo(repo, 'topic', [answer]);
        assert.deepEqual([result.edits.choice, result.asked[0].files], [answer, ['a.txt', 'new.txt']]);
        await assertUndoes(repo, result, before);
      }
      repo.hook('post-checkout', 'echo kaputt; exit 1');
      assert.equal((await switchTo(repo, 'topic', ['discard'])).hookFailure, 'kaputt');
    });
  });
});

describe('Bring Changes Along', () => {
  it('merges the edits, keeps the staged one staged, and foretells no conflict', async () => {
    const repo = busyShop();
    const before = readState(repo);
    const result = await switchTo(repo, 'topic', ['bring']);
    assert.deepEqual([result.asked[0].conflicts, result.conflicts], [[], []]);
    assert.equal(repo.read('a.txt'), lines({ 1: 'topic', 5: 'staged', 9: 'unstaged' }));
    assert.equal(`${repo.git('show', ':a.txt')}\n`, lines({ 1: 'topic', 5: 'staged' }));
    assert.deepEqual(repo.status(), ['MM a.txt', ' M b.txt', '?? notes.txt']);
    await assertUndoes(repo, result, before);
  });

  it('foretells conflicts and leaves them as git would, and Undo still works', async () => {
    const repo = shop().write({ 'a.txt': lines({ 1: 'mine' }), 'new.txt': 'mine\n' });
    const before = readState(repo);
    const result = await switchTo(repo, 'topic', ['bring']);
    assert.deepEqual(result.asked[0].conflicts, ['a.txt', 'new.txt']);
    assert.deepEqual(
      [result.conflicts, repo.status()],
      [
        ['a.txt', 'new.txt'],
        ['UU a.txt', 'AA new.txt'],
      ],
    );
    assert.match(repo.read('a.txt'), /^<{7} topic\ntopic\n={7}\nmine\n>{7} local\n/);
    await assertUndoes(repo, result, before);
  });

  it('follows a file that the target renamed', async () => {
    const repo = shop().side('renamed', { 'a.txt': null, 'moved.txt': lines({ 1: 'renamed' }) });
    const before = readState(repo.write({ 'a.txt': lines({ 9: 'mine' }) }));
    const result = await switchTo(repo, 'renamed', ['bring']);
    assert.deepEqual([repo.status(), repo.read('moved.txt')], [[' M moved.txt'], lines({ 1: 'renamed', 9: 'mine' })]);
    await assertUndoes(repo, result, before);
  });

  it('keeps both sides of a binary file in the index', async () => {
    const repo = shop().side('binary', { 'b.txt': '\0theirs' }).write({ 'b.txt': '\0mine' });
    await switchTo(repo, 'binary', ['bring']);
    assert.deepEqual([repo.git('show', ':2:b.txt'), repo.git('show', ':3:b.txt')], ['\0theirs', '\0mine']);
  });

  it('sets the file aside where it meets a folder, as git does', async () => {
    const repo = shop().write({ 'new.txt/inside.txt': 'mine\n' });
    const { conflicts } = await switchTo(repo, 'topic', ['bring']);
    assert.deepEqual(
      [conflicts, repo.read('new.txt~topic'), repo.read('new.txt/inside.txt')],
      [['new.txt~topic'], 'topic\n', 'mine\n'],
    );
  });

  it('is what -m does, without a question', async () => {
    const { asked, edits } = await switchTo(busyShop(), 'topic', [], { flags: { merge: true } });
    assert.deepEqual([asked, edits.choice], [[], 'bring']);
  });
});

describe('Leave Changes Here', () => {
  it('makes an ordinary stash, which plain git restores', async () => {
    const repo = busyShop();
    const before = repo.snapshot();
    await switchTo(repo, 'topic', ['leave']);
    assert.deepEqual(repo.status(), []);
    assert.equal(repo.git('stash', 'list'), 'stash@{0}: On main: Guided Checkout: changes left on main');
    repo.git('switch', '-q', 'main');
    repo.git('stash', 'pop', '--index');
    assert.deepEqual(repo.snapshot(), before);
  });

  it('offers the changes back on return, and never touches other stashes', async () => {
    const repo = shop();
    const stash = (name) => repo.write({ 'b.txt': name }).git('stash', '-q', '-m', name);
    stash('older');
    const { index, files } = readState(repo.stage({ 'a.txt': 'staged\n' }).write({ 'notes.txt': 'notes\n' }));
    await switchTo(repo, 'topic', ['leave']);
    assert.equal(await waitingIn(repo), undefined);
    stash('newer');
    await switchTo(repo, 'main');
    const waiting = await waitingIn(repo);
    const returned = readState(repo);
    const result = await runTask(repo, { kind: 'restoreChanges', stash: waiting });
    const after = readState(repo);
    assert.deepEqual([after.index, after.files], [index, files]);
    assert.equal(repo.git('stash', 'list', '--format=%gs'), 'On topic: newer\nOn main: older');
    const { stashes } = returned;
    await assertUndoes(repo, result, { ...returned, stashes: [stashes[0], stashes[2], stashes[1]] });
  });

  it('works on a detached HEAD', async () => {
    const repo = busyShop();
    repo.git('switch', '-q', '--detach');
    const before = readState(repo);
    await switchTo(repo, 'topic', ['leave']);
    const start = { kind: 'commit', name: 'main', rev: repo.oid('main') };
    await runTask(repo, { kind: 'detach', start, options: {} });
    const waiting = await waitingIn(repo);
    await runTask(repo, { kind: 'restoreChanges', stash: waiting });
    assert.deepEqual(readState(repo), before);
  });

  it('merges the changes into a branch that has moved since', async () => {
    const repo = shop().write({ 'a.txt': lines({ 9: 'mine' }) });
    await switchTo(repo, 'topic', ['leave']);
    await switchTo(repo, 'main');
    const waiting = await waitingIn(repo);
    repo.commit({ 'a.txt': lines({ 5: 'later' }) });
    await runTask(repo, { kind: 'restoreChanges', stash: waiting });
    assert.equal(repo.read('a.txt'), lines({ 5: 'later', 9: 'mine' }));
  });

  it('asks before the changes replace newer ones, and says so when their stash is gone', async () => {
    const repo = busyShop();
    await switchTo(repo, 'topic', ['leave']);
    const task = { kind: 'restoreChanges', stash: await switchTo(repo, 'main').then(() => waitingIn(repo)) };
    const { asked } = await runTask(repo.write({ 'notes.txt': 'newer\n' }), task);
    assert.deepEqual([asked[0].files, repo.read('notes.txt')], [['notes.txt'], 'newer\n']);
    repo.git('stash', 'drop', '-q');
    assert.equal((await runTask(repo, task)).refusal.kind, 'gone');
  });

  it('is undone together with its stash', async () => {
    const repo = busyShop();
    const before = readState(repo);
    await assertUndoes(repo, await switchTo(repo, 'topic', ['leave']), before);
  });
});

describe('Discard Changes', () => {
  it('takes only the files in the way', async () => {
    const repo = busyShop();
    await switchTo(repo, 'topic', ['discard']);
    assert.deepEqual(repo.status(), [' M b.txt', '?? notes.txt']);
  });

  it('takes every tracked edit with -f, after listing them', async () => {
    const repo = busyShop();
    const before = readState(repo);
    const result = await switchTo(repo, 'topic', ['discard'], { flags: { force: true } });
    assert.deepEqual([kinds(result), result.asked[0].files], [['discardAll'], ['a.txt', 'b.txt']]);
    assert.deepEqual(repo.status(), ['?? notes.txt']);
    await assertUndoes(repo, result, before);
  });
});

describe('restoring all files', () => {
  itOnPosix('leaves a link that is only to be added, on which git would fail', async () => {
    const repo = shop().write({ 'a.txt': 'mine\n' });
    fs.symlinkSync('a.txt', repo.path('link'));
    repo.git('add', '-N', 'link');
    const { kind } = await checkout(repo, '-- .', { answers: ['discard'] });
    assert.deepEqual([kind, repo.status()], ['restored', [' A link']]);
  });
});

describe('ignored files that the target has', () => {
  const withSecret = () => shop().side('env', { '.env': 'shared\n', 'a.txt': 'env\n' }).write({ '.env': 'secret\n' });

  it('are named and left alone unless the user agrees, even with -f', async () => {
    const repo = withSecret();
    const { asked } = await switchTo(repo, 'env', [], { flags: { force: true } });
    assert.deepEqual([asked[0].kind, asked[0].files, repo.read('.env')], ['ignored', ['.env'], 'secret\n']);
  });

  for (const answer of ['bring', 'leave', 'discard']) {
    it(`never enter git through "${answer}", and Undo brings them back`, async () => {
      const repo = withSecret().write({ 'a.txt': 'mine\n', 'build/out.js': 'built\n' });
      const before = readState(repo);
      const result = await switchTo(repo, 'env', [answer, 'overwrite']);
      assert.deepEqual(
        [result.overwritten, repo.read('.env'), repo.read('build/out.js')],
        [['.env'], 'shared\n', 'built\n'],
      );
      await assertUndoes(repo, result, before);
      assert.deepEqual([isStored(repo, 'secret\n'), isStored(repo, 'built\n')], [false, false]);
    });
  }
});
