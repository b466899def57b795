// An action that meets a fault either happens in full or is put back.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { listBackups } = require('../../src/checkout/backup/store');
const { findInterrupted } = require('../../src/checkout/perform');
const { contextFor, runTask, waitingIn } = require('../support/box');
const { scratchFolder } = require('../support/environment');
const { Repository } = require('../support/repository');
const { gitBehind, itOnPosix, lines, shop, switchTask, switchTo } = require('../support/examples');
const { skipFor } = require('../support/needs');
const { faultyGit } = require('./safety/faultyGit');
const { assertRecovers } = require('./safety/recovery');
const { copyFolder, copyOf, readState, remove } = require('../support/state');

const NOBODY = 65534;
const TOPIC = { kind: 'branch', name: 'topic', rev: 'refs/heads/topic' };
const CREATE = {
  kind: 'create',
  branch: 'fresh',
  start: TOPIC,
  upstream: { remote: '.', merge: [TOPIC.rev], rebase: false },
  options: {},
};
const RESTORE = { kind: 'restore', source: TOPIC, pathspecs: ['.'], staged: true, worktree: true, overlay: true };

function busyShop() {
  const repo = shop().stage({ 'a.txt': lines({ 5: 'staged' }) });
  repo.write({ 'a.txt': lines({ 5: 'staged', 9: 'unstaged' }), 'new.txt': 'intended\n', 'notes.txt': 'untracked\n' });
  repo.git('add', '-N', 'new.txt');
  return repo;
}

const latestBackup = async (repo) => (await listBackups((await contextFor(repo)).git))[0];
/** A stash's id depends on the second it was made in. */
const comparable = (state) => ({ ...state, stashes: state.stashes.map((stash) => stash.replace(/^\w+/, '')) });

function runInChild(request, env) {
  const args = ['-r', require.resolve('tsx/cjs'), require.resolve('../support/child'), JSON.stringify(request)];
  return spawnSync(process.execPath, args, { encoding: 'utf8', env: { ...process.env, ...env } });
}

describe('when each writing git command in turn fails or is killed', function () {
  this.timeout(600_000);

  const actions = {
    'a plain switch': { prepare: (repo) => repo.git('reset', '-q', '--hard'), task: () => switchTask('topic') },
    Discard: { task: () => switchTask('topic'), answers: ['discard'] },
    Bring: { task: () => switchTask('topic'), answers: ['bring', 'bring'] },
    Leave: { task: () => switchTask('topic'), answers: ['leave', 'leave'] },
    'creating a tracking branch': { task: () => CREATE, answers: ['discard'] },
    'a restore': { task: () => RESTORE, answers: ['discard'] },
    Undo: {
      prepare: (repo) => runTask(repo, CREATE, { answers: ['leave'] }),
      task: async (repo) => ({ kind: 'undo', backup: await latestBackup(repo) }),
    },
    'Undo of a Discard': {
      prepare: (repo) => switchTo(repo, 'topic', ['discard']),
      task: async (repo) => ({ kind: 'undo', backup: await latestBackup(repo) }),
    },
    'taking changes back': {
      prepare: (repo) => switchTo(repo, 'topic', ['leave']).then(() => repo.git('switch', '-q', 'main')),
      task: async (repo) => ({ kind: 'restoreChanges', stash: await waitingIn(repo) }),
    },
  };

  for (const [name, { prepare, task, answers }] of Object.entries(actions)) {
    itOnPosix(`${name} either happens in full or is put back`, async () => {
      const template = busyShop();
      await prepare?.(template);
      const before = readState(template);
      const attempt = async ({ binary }) => {
        const repo = copyOf(template);
        return { repo, result: await runTask(repo, await task(repo), { answers, launcher: { binary } }) };
      };
      const counter = faultyGit();
      const sound = await attempt(counter);
      const after = comparable(readState(sound.repo));
      assert.equal(sound.result.backups.length, 1);

      // Every action with edits in the way works out the same forecast, so Bring alone stands for those steps.
      const steps = counter.steps().filter(({ harmless }) => !harmless || !/Discard|creating/.test(name));
      for (const { number, harmless, command } of steps) {
        for (const fault of harmless ? ['fails'] : ['fails', 'is killed', 'fails for good']) {
          const { repo, result } = await attempt(faultyGit(number, fault));
          try {
            if (result.kind === sound.result.kind) assert.deepEqual(comparable(readState(repo)), after);
            else await assertRecovers(repo, result, before);
            if (fault !== 'fails for good') assert.equal(result.unfinished, undefined);
          } catch (error) {
            throw new Error(`Step ${number}, git ${command}, ${fault}: ${error.message}`, { cause: error });
          }
          remove(repo);
        }
      }
    });
  }
});

describe('when the editor is killed midway', () => {
  itOnPosix('a plain switch is finished by git, and the next start has nothing to say', async () => {
    const repo = shop();
    const options = { launcher: gitBehind('[ "$1" != switch ] || kill -9 $PPID') };
    runInChild({ root: repo.root, task: switchTask('topic'), options }, { TMPDIR: scratchFolder() });
    assert.deepEqual(
      [await findInterrupted(await contextFor(repo)), repo.branch, repo.status()],
      [undefined, 'topic', []],
    );
  });

  for (const [where, mine, finish] of [
    ['on disk', lines({ 9: 'mine' }), () => {}],
    ['in a stash, if they conflict', lines({ 1: 'mine' }), (repo) => repo.tryGit('stash', 'pop')],
  ])
    itOnPosix(`the changes that were being brought are ${where}`, async () => {
      const repo = shop().write({ 'a.txt': mine });
      repo.hook('post-checkout', 'kill -9 $EDITOR_PID');
      const options = { answers: ['bring'], launcher: gitBehind('export EDITOR_PID=$PPID') };
      runInChild({ root: repo.root, task: switchTask('topic'), options }, { TMPDIR: scratchFolder() });
      finish(repo);
      assert.match(repo.read('a.txt'), /topic\n.*mine\n/s);
    });

  const actions = {
    'a Leave': async () => [busyShop(), CREATE],
    'the Undo of a Discard': async () => {
      const repo = busyShop();
      return [repo, { kind: 'undo', backup: (await switchTo(repo, 'topic', ['discard'])).backups[0] }];
    },
  };
  for (const [name, prepare] of Object.entries(actions))
    itOnPosix(`the next start finds ${name} and puts it back, whichever step it had reached`, async function () {
      this.timeout(600_000);
      const counter = faultyGit();
      await runTask(...(await prepare()), { answers: ['leave'], launcher: counter });
      for (const { number } of counter.steps().filter(({ harmless }) => !harmless)) {
        const [repo, task] = await prepare();
        const before = readState(repo);
        const options = { answers: ['leave'], launcher: faultyGit(number, 'takes the editor down') };
        assert.equal(runInChild({ root: repo.root, task, options }, { TMPDIR: scratchFolder() }).signal, 'SIGKILL');
        const context = await contextFor(repo);
        const unfinished = await findInterrupted(context);
        assert.ok(unfinished, `step ${number}`);
        await assertRecovers(repo, { kind: 'failed', unfinished }, before);
        assert.equal(await findInterrupted(context), undefined);
      }
    });
});

describe('a smudge filter', () => {
  /** Git has written `a.txt` by the time the filter runs on `new.txt`. */
  function filtered(smudge) {
    const repo = shop().write({ '.git/info/attributes': 'new.txt filter=large\n', 'a.txt': lines({ 9: 'mine' }) });
    for (const [key, value] of Object.entries({ smudge, clean: 'cat', required: 'true' }))
      repo.git('config', `filter.large.${key}`, value);
    return repo;
  }

  for (const [name, task, answer] of [
    ['Bring', switchTask('topic'), 'bring'],
    ['a new branch', CREATE, 'leave'],
    ['a restore', RESTORE, 'discard'],
  ]) {
    it(`that fails ${name} is reported, and everything is as it was`, async () => {
      const repo = filtered('echo "no quota" >&2; false');
      const before = readState(repo);
      const result = await runTask(repo, task, { answers: [answer] });
      assert.deepEqual([result.kind, result.unfinished, result.setAside], ['failed', undefined, []]);
      assert.match(result.detail, /no quota/);
      assert.deepEqual(readState(repo), before);
    });
  }

  itOnPosix('that fails a plain switch has it put back around a file that was saved meanwhile', async () => {
    const repo = Repository.create({ 'a.txt': 'a\n', 'b.txt': 'b\n', 'c.txt': 'c\n' });
    repo.side('topic', { 'a.txt': 'topic\n', 'b.txt': 'topic\n', 'c.txt': null, 'added.txt': 'topic\n', 'z.bin': 'z' });
    repo.write({ '.git/info/attributes': 'z.bin filter=large\n' });
    repo.git('config', 'filter.large.smudge', 'echo saved > b.txt; false');
    repo.git('config', 'filter.large.required', 'true');
    const { kind, unfinished } = await switchTo(repo, 'topic');
    assert.deepEqual([kind, unfinished, repo.branch], ['failed', undefined, 'main']);
    assert.deepEqual([repo.status(), repo.read('b.txt')], [[' M b.txt'], 'saved\n']);
  });

  itOnPosix('that kills git leaves its lock alone, and the files can be put back once that is gone', async () => {
    const repo = filtered('kill -9 $PPID');
    const before = readState(repo);
    const result = await switchTo(repo, 'topic', ['discard']);
    assert.deepEqual([result.head.branch, repo.read('.git/index.lock')], ['main', '']);
    await assertRecovers(repo.write({ '.git/index.lock': null }), result, before);
  });
});

describe('a backup that cannot be written', () => {
  it('stops the action before anything has changed', async () => {
    const repo = busyShop().write({ '.git/guided-checkout/backups': 'not a folder' });
    const before = readState(repo);
    for (const [task, answer] of [
      [CREATE, 'leave'],
      [switchTask('topic'), 'discard'],
      [RESTORE, 'discard'],
    ]) {
      assert.equal((await runTask(repo, task, { answers: [answer] })).refusal.kind, 'backupFailed');
      assert.deepEqual(readState(repo), before);
    }
  });
});

describe('a read-only folder', () => {
  /** Nothing is read-only to root, so then the task runs as nobody, on a copy that nobody can reach. */
  function switchWithReadOnly(source, answers) {
    const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'guided-checkout-test-')));
    const repo = new Repository(path.join(home, 'repo'));
    const uid = process.getuid() === 0 ? NOBODY : undefined;
    const giveTo = (owner) => uid && spawnSync('chown', ['-R', `${owner}:${owner}`, home]);
    try {
      copyFolder(source.root, repo.root);
      const before = readState(repo);
      giveTo(NOBODY);
      fs.chmodSync(repo.path('locked'), 0o555);
      const request = { root: repo.root, task: switchTask('other'), options: { answers }, uid };
      const { stdout } = runInChild(request, {
        HOME: home,
        XDG_CONFIG_HOME: home,
        TMPDIR: home,
        ...(uid && { GIT_CONFIG_GLOBAL: os.devNull }),
      });
      fs.chmodSync(repo.path('locked'), 0o755);
      giveTo(0);
      const result = JSON.parse(stdout);
      assert.deepEqual([result.kind, result.unfinished, result.setAside], ['failed', undefined, []]);
      assert.match(result.detail, /locked\//);
      assert.deepEqual(readState(repo), before);
    } finally {
      fs.rmSync(home, { recursive: true, force: true });
    }
  }

  for (const [what, theirs, mine] of [
    ['changed', { 'locked/a.txt': 'other\n' }],
    ['removed', { 'locked/a.txt': null }],
    ['added', { 'locked/b.txt': 'other\n' }],
    ['discarded', { 'locked/a.txt': 'other\n' }, { 'locked/a.txt': 'mine\n' }],
  ]) {
    itOnPosix(`in which a file must be ${what} fails the switch, and everything is as it was`, () => {
      const repo = Repository.create({ 'a.txt': 'a\n', 'locked/a.txt': 'a\n' }).side('other', {
        'a.txt': 'other\n',
        ...theirs,
      });
      repo.hook('post-checkout', 'echo Done');
      if (!mine) switchWithReadOnly(repo, []);
      switchWithReadOnly(repo.write({ 'a.txt': 'mine\n', ...mine }), ['discard']);
    });
  }
});

describe('a repository that a group shares', () => {
  itOnPosix('can be switched by a second user, who cannot read the backups of the first', async function () {
    if (process.getuid() !== 0) skipFor(this, 'root');
    const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'guided-checkout-test-')));
    try {
      const repo = new Repository(path.join(home, 'repo'));
      copyFolder(shop().root, repo.root);
      repo.git('init', '-q', '--shared=group');
      spawnSync('sh', ['-c', `chgrp -R ${NOBODY} . && chmod -R g+rwX . && chmod g+s $(find . -type d)`], { cwd: home });
      await switchTo(repo.write({ 'a.txt': 'mine\n' }), 'topic', ['discard']);
      repo.write({ '../.gitconfig': '[safe]\ndirectory = *\n' });
      const env = { HOME: home, XDG_CONFIG_HOME: home, TMPDIR: home };
      const request = { root: repo.root, task: switchTask('main'), uid: NOBODY, config: path.join(home, '.gitconfig') };
      assert.deepEqual([JSON.parse(runInChild(request, env).stdout).kind, repo.branch], ['moved', 'main']);
      assert.equal(fs.statSync(repo.path('.git/guided-checkout')).mode & 0o077, 0);
    } finally {
      fs.rmSync(home, { recursive: true, force: true });
    }
  });
});
