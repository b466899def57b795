// The fixtures are whole repositories as a release left them: format 1 by commit c89baf8, format 2 by fb5480d, format 3
// by f0ca54a. Users have such folders on their disks, so never change one; fixtures/make.js makes one for a new format.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { listBackups } = require('../../../src/checkout/backup/store');
const { listRecoverable } = require('../../../src/checkout/undo/recover');
const { contextFor, runTask, undo, waitingIn } = require('../../support/box');
const { scratchFolder } = require('../../support/environment');
const { itOnPosix, switchTo } = require('../../support/examples');
const { Repository } = require('../../support/repository');

function unpack({ files }) {
  const repo = new Repository(path.join(scratchFolder(), 'repo'));
  for (const [file, packed] of Object.entries(files)) {
    const [, mode, encoding, content] = /^(\d+) (\w+) (.*)$/s.exec(packed);
    repo.write({ [file]: Buffer.from(content, encoding === 'text' ? 'latin1' : encoding) });
    fs.chmodSync(repo.path(file), mode);
  }
  fs.mkdirSync(repo.path('.git/refs'), { recursive: true });
  // The backups are to be as young as when they were made.
  const backups = repo.path('.git/guided-checkout/backups');
  const today = new Date().toISOString().slice(0, 10).replaceAll('-', '');
  for (const name of fs.readdirSync(backups)) {
    fs.renameSync(path.join(backups, name), path.join(backups, today + name.slice(today.length)));
  }
  return repo;
}

const backupsOf = async (repo) => listBackups((await contextFor(repo)).git);

for (const format of [1, 2, 3, 4]) {
  const { leave, abort, clean, ...others } = require(`./fixtures/format${format}.json`);

  describe(`what was stored in format ${format}`, () => {
    itOnPosix('undoes a Leave, with a large file that may be in the stash alone', async () => {
      const repo = unpack(leave);
      const backups = await backupsOf(repo);
      assert.equal(backups[0].format, format);
      await undo(repo, { backups });
      assert.deepEqual([repo.snapshot(), repo.status()], [leave.before, leave.status]);
    });

    itOnPosix('restores the changes that were left, byte for byte', async () => {
      const repo = unpack(leave);
      await runTask(repo, { kind: 'restoreChanges', stash: await switchTo(repo, 'main').then(() => waitingIn(repo)) });
      assert.deepEqual([repo.snapshot(), repo.status()], [leave.before, leave.status]);
    });

    itOnPosix('recovers a file that was left', async () => {
      const repo = unpack(leave);
      const [backup] = await backupsOf(repo);
      const only = listRecoverable(backup).find(({ path }) => path === 'key');
      await runTask(repo, { kind: 'recover', backup, only });
      assert.equal(repo.files().key, leave.before.files.key);
    });

    itOnPosix('undoes a switch that had nothing in the way', async () => {
      const { before, ...packed } = format >= 3 ? clean : require(`./fixtures/format${format}-clean.json`);
      const repo = unpack(packed);
      await undo(repo, { backups: await backupsOf(repo) });
      assert.deepEqual(repo.snapshot(), before);
    });

    itOnPosix('resumes an aborted cherry-pick on commits that git has collected', async () => {
      const repo = unpack(abort);
      await undo(repo, { backups: await backupsOf(repo) });
      assert.deepEqual([repo.snapshot(), repo.oid('CHERRY_PICK_HEAD')], [abort.before, repo.oid('topic')]);
    });

    // Before format 4 it was not recorded how a file was left, so one that holds changes is asked about.
    for (const [name, answer] of [
      ['bring', 'bring'],
      ['restore', 'overwrite'],
      ['deletion'],
      ['markResolved', 'overwrite'],
      ['quitRebase'],
    ])
      if (others[name])
        itOnPosix(`undoes the scene "${name}"`, async () => {
          const repo = unpack(others[name]);
          const { asked } = await undo(repo, { backups: await backupsOf(repo) }, { answers: [answer] });
          assert.equal(asked.length, format < 4 && answer ? 1 : 0);
          assert.deepEqual([repo.snapshot(), repo.status()], [others[name].before, others[name].status]);
          assert.equal(fs.existsSync(repo.path('.git/rebase-merge')), name === 'quitRebase');
        });
  });
}

describe("a linked worktree's backup of format 1", () => {
  it('moves to where it outlives the worktree', async () => {
    const repo = unpack(require('./fixtures/format1.json').leave);
    const linked = new Repository(repo.path('../linked'));
    repo.git('worktree', 'add', '-q', '--detach', linked.root);
    fs.renameSync(repo.path('.git/guided-checkout'), repo.path('.git/worktrees/linked/guided-checkout'));
    const [{ folder }] = await backupsOf(linked);
    repo.git('worktree', 'remove', linked.root);
    assert.equal(fs.readFileSync(path.join(folder, 'files', 'key'), 'utf8'), 'secret\n');
  });
});
