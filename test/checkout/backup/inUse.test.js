// A work tree that is in use: an editor saves, another window acts, and the backups lie on another disk.
const assert = require('node:assert/strict');
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const { readHistory } = require('../../../src/checkout/undo/history');
const { listRecoverable, readRecoverable } = require('../../../src/checkout/undo/recover');
const { checkout, contextFor, runTask, undo } = require('../../support/box');
const {
  assertUndoes,
  gitBehind,
  itOnLinux,
  itOnPosix,
  kinds,
  lines,
  shop,
  switchTask,
  switchTo,
} = require('../../support/examples');
const { skipFor } = require('../../support/needs');
const { Repository } = require('../../support/repository');
const { readState } = require('../../support/state');

const MINE = lines({ 9: 'mine' });
const SAVED = lines({ 5: 'saved', 9: 'mine' });

/** Git, with an editor that saves `a.txt` just before or after a `git switch` that edits are no longer in the way of. */
function savingAt(repo, moment, always = false) {
  repo.write({ '../buffer': SAVED });
  const isClear = '[ "$1" = switch ] && [ -f a.txt ] && ! grep -q mine a.txt';
  const save = `${isClear} && [ -e ../buffer ] && cat ../buffer > a.txt && ${always ? 'true' : 'rm ../buffer'}`;
  return { launcher: gitBehind(moment === 'before' ? save : `git "$@"; code=$?; ${save}; exit $code`) };
}

async function recoverable(repo) {
  const backups = (await readHistory((await contextFor(repo)).git)).flat();
  return (
    await Promise.all(backups.flatMap((backup) => listRecoverable(backup).map((each) => readRecoverable(backup, each))))
  ).map(String);
}

describe('a file that is saved while it is switched', () => {
  for (const [moment, script] of [
    ['before', (save) => save],
    ['after', (save) => `git "$@"; code=$?; ${save}; exit $code`],
  ]) {
    itOnPosix(`has that change too once it is brought along, if that is ${moment} git's turn`, async () => {
      const repo = shop().write({ 'a.txt': MINE });
      const launcher = gitBehind(script('[ "$1" = switch ] && grep -q topic a.txt && echo saved >> a.txt'));
      const result = await switchTo(repo, 'topic', ['bring'], { launcher });
      assert.deepEqual(
        [kinds(result), result.conflicts, repo.read('a.txt')],
        [['inTheWay'], [], `${lines({ 1: 'topic', 9: 'mine' })}saved\n`],
      );
    });
  }

  itOnPosix('stays, and the changes that need a folder in its place wait in their stash', async () => {
    const repo = shop().write({ 'a.txt': null }).stage({ 'a.txt/mine.txt': MINE });
    const result = await switchTo(repo, 'topic', ['bring'], savingAt(repo, 'after'));
    assert.deepEqual([result.kind, result.setAside, repo.read('a.txt')], ['moved', ['a.txt', 'a.txt/mine.txt'], SAVED]);
    assert.deepEqual([`${repo.git('show', 'stash:a.txt/mine.txt')}\n`, await recoverable(repo)], [MINE, [MINE]]);
  });

  itOnPosix('is left as it was last saved, and the earlier text can be recovered', async () => {
    const repo = shop().write({ 'a.txt': MINE });
    const result = await switchTo(repo, 'topic', ['leave'], savingAt(repo, 'before'));
    assert.deepEqual([kinds(result), result.setAside, repo.status()], [['inTheWay'], ['a.txt'], []]);
    assert.deepEqual([`${repo.git('show', 'stash:a.txt')}\n`, await recoverable(repo)], [SAVED, [SAVED, MINE]]);
  });

  itOnPosix('is asked about, if it had no edits before', async () => {
    const repo = shop();
    const result = await switchTo(repo, 'topic', [], savingAt(repo, 'before'));
    assert.deepEqual(
      [kinds(result), repo.branch, repo.status(), repo.read('a.txt')],
      [['inTheWay'], 'main', [' M a.txt'], SAVED],
    );
  });

  itOnPosix('again and again stops the switch, and is named', async () => {
    const repo = shop().write({ 'a.txt': MINE });
    const { refusal } = await switchTo(repo, 'topic', ['discard'], savingAt(repo, 'before', true));
    assert.deepEqual(
      [refusal, repo.branch, repo.read('a.txt')],
      [{ kind: 'keepsChanging', files: ['a.txt'] }, 'main', SAVED],
    );
  });

  itOnPosix('by a hook keeps both that change and the edits', async () => {
    const repo = shop().write({ 'a.txt': lines({ 5: 'mine' }) });
    repo.hook('post-checkout', 'echo generated >> a.txt');
    await switchTo(repo, 'topic', ['bring']);
    assert.equal(repo.read('a.txt'), `${lines({ 1: 'topic', 5: 'mine' })}generated\n`);
  });
});

describe('a file that is saved just before it is written', () => {
  /** Saves once, when the index has been written and the file is next. */
  function savingLate(repo) {
    repo.hook('post-index-change', 'rm "$0"; echo saved >> a.txt');
    return repo;
  }

  itOnPosix('by a restore is in the backup', async () => {
    const repo = shop().write({ 'a.txt': MINE });
    await undo(repo, await checkout(savingLate(repo), '-- a.txt', { answers: ['discard'] }));
    assert.equal(repo.read('a.txt'), `${MINE}saved\n`);
  });

  itOnPosix('by Undo is asked about', async () => {
    const repo = shop().stage({ 'a.txt': MINE });
    const result = await checkout(repo, 'topic -- a.txt', { answers: ['discard'] });
    assert.deepEqual(kinds(await undo(savingLate(repo), result)), ['newerChanges']);
    assert.equal(repo.read('a.txt'), `${lines({ 1: 'topic' })}saved\n`);
  });
});

describe('two windows', () => {
  itOnPosix('act one after the other', async () => {
    const repo = shop()
      .side('other', { 'a.txt': lines({ 5: 'other' }) })
      .write({ 'a.txt': MINE });
    const launcher = gitBehind(
      '[ "$1" = switch ] && { echo start >> ../log; sleep 1; git "$@"; code=$?; echo end >> ../log; exit $code; }',
    );
    const inWindow = (branch) => {
      const request = { root: repo.root, task: switchTask(branch, { merge: true }), options: { launcher } };
      const args = ['-r', require.resolve('tsx/cjs'), require.resolve('../../support/child'), JSON.stringify(request)];
      return promisify(execFile)(process.execPath, args).then(({ stdout }) => JSON.parse(stdout).kind);
    };
    assert.deepEqual(await Promise.all(['topic', 'other'].map(inWindow)), ['moved', 'moved']);
    assert.match(repo.read('../log'), /^(start\nend\n){2,}$/);
    assert.equal(
      repo.read('a.txt'),
      lines(repo.branch === 'topic' ? { 1: 'topic', 9: 'mine' } : { 5: 'other', 9: 'mine' }),
    );
  });
});

describe('a linked worktree', () => {
  itOnLinux('on another disk is backed up and put back', async function () {
    const repo = shop();
    if (!fs.existsSync('/dev/shm') || fs.statSync('/dev/shm').dev === fs.statSync(repo.root).dev)
      skipFor(this, '/dev/shm on another disk');
    const linked = new Repository(fs.mkdtempSync('/dev/shm/guided-checkout-test-'));
    try {
      repo.git('worktree', 'add', '-q', '-b', 'linked', linked.root);
      fs.chmodSync(linked.write({ 'a.txt': MINE }).path('a.txt'), 0o600);
      fs.symlinkSync('b.txt', linked.path('new.txt'));
      const before = linked.snapshot();
      const result = await switchTo(linked, 'topic', ['discard']);
      assert.deepEqual([linked.branch, linked.status()], ['topic', []]);
      await undo(linked, result);
      assert.deepEqual(linked.snapshot(), before);
    } finally {
      fs.rmSync(linked.root, { recursive: true });
    }
  });

  it('leaves its backups to Recover when it is removed, and not to the next of its name', async () => {
    const repo = shop();
    const linked = new Repository(repo.path('../linked'));
    repo.git('worktree', 'add', '-q', '--detach', linked.root);
    await checkout(linked.write({ 'a.txt': MINE }), '-- a.txt', { answers: ['discard'] });
    assert.deepEqual(await recoverable(repo), []);
    repo.git('worktree', 'remove', linked.root);
    repo.git('worktree', 'add', '-q', '--detach', linked.root);
    assert.deepEqual(await recoverable(repo), [MINE]);
  });
});

describe('what git keeps beside the files', () => {
  it('such as the message of a squashed merge comes back with Undo', async () => {
    const repo = shop().side('other', { 'c.txt': 'c\n' });
    repo.git('merge', '--squash', 'topic');
    const [before, message] = [readState(repo), repo.read('.git/SQUASH_MSG')];
    await assertUndoes(repo, await switchTo(repo, 'other'), before);
    assert.equal(repo.read('.git/SQUASH_MSG'), message);
    assert.match(message, /Squashed/);
  });

  it('such as an assume-unchanged mark hides no edit from the abort of a rebase', async () => {
    const repo = shop().side('other', { 'c.txt': 'c\n' });
    repo.commit({ 'a.txt': lines({ 1: 'main' }) });
    repo.tryGit('rebase', 'topic');
    repo.git('update-index', '--assume-unchanged', 'b.txt');
    await runTask(repo.write({ 'b.txt': 'hidden edit\n' }), switchTask('other'), { answers: ['abort'] });
    assert.deepEqual(
      [repo.branch, repo.read('b.txt'), repo.git('ls-files', '-v', 'b.txt')],
      ['other', 'hidden edit\n', 'h b.txt'],
    );
    assert.deepEqual(
      fs.readdirSync(path.join(repo.root, '.git')).filter((name) => /rebase|MERGE_/i.test(name)),
      [],
    );
  });
});
