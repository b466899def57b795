const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { pruneBackups } = require('../../../src/checkout/backup/expiry');
const { listBackups, markFinished } = require('../../../src/checkout/backup/store');
const { findInterrupted } = require('../../../src/checkout/perform');
const { listRecoverable, readRecoverable } = require('../../../src/checkout/undo/recover');
const { checkout, contextFor, runTask, undo } = require('../../support/box');
const { Repository } = require('../../support/repository');
const { assertUndoes, gitBehind, itOnPosix, kinds, lines, shop, switchTo } = require('../../support/examples');
const { blobId, collectGarbage, readFiles, readState } = require('../../support/state');

const BACKUPS = '.git/guided-checkout/backups';
const gitOf = async (repo) => (await contextFor(repo)).git;
const backupsOf = async (repo) => listBackups(await gitOf(repo));

/** A shop on `topic`, after a staged edit, an unstaged edit and an untracked file were discarded. */
async function discarded() {
  const repo = shop().stage({ 'a.txt': 'staged\n' }).write({ 'a.txt': 'unstaged\n', 'new.txt': 'untracked\n' });
  const before = readState(repo);
  const result = await switchTo(repo, 'topic', ['discard']);
  return { repo, before, result, backup: result.backups[0] };
}

describe('Undo', () => {
  itOnPosix('restores line endings, binary content, modes, links and the staged split', async () => {
    const repo = shop().side('all', {
      crlf: 'x\n',
      binary: 'x',
      script: 'x',
      link: 'x',
      intended: 'x',
    });
    repo.git('config', 'core.autocrlf', 'true');
    repo.stage({ crlf: 'staged\r\n', script: '#!/bin/sh\n' });
    repo.write({ crlf: 'mixed\r\nendings\n', binary: Buffer.of(0, 255, 13, 10), intended: 'soon\n' });
    repo.git('add', '-N', 'intended');
    fs.chmodSync(repo.path('script'), 0o700);
    fs.symlinkSync('nowhere', repo.path('link'));
    const before = readState(repo);
    await assertUndoes(repo, await switchTo(repo, 'all', ['discard']), before);
  });

  it('restores the intent to add a committed file that was unstaged and then deleted', async () => {
    const repo = shop();
    repo.git('rm', '-q', '--cached', 'a.txt');
    repo.git('add', '-N', 'a.txt');
    const before = readState(repo.write({ 'a.txt': null }));
    await assertUndoes(repo, await switchTo(repo, 'topic', ['discard']), before);
  });

  it('of unstaging leaves the file alone', async () => {
    const repo = shop();
    repo.git('config', 'core.autocrlf', 'true');
    const before = readState(repo.stage({ 'a.txt': 'staged, with a bare line feed\n' }));
    await assertUndoes(repo, await checkout(repo, 'git restore --staged a.txt'), before);
  });

  it('can be undone', async () => {
    const { repo, before, result } = await discarded();
    const after = readState(repo);
    await assertUndoes(repo, await assertUndoes(repo, result, before), after);
  });

  it('changes nothing the second time', async () => {
    const { repo, result } = await discarded();
    await undo(repo, result);
    assert.equal((await undo(repo, result)).kind, 'unchanged');
  });

  it('removes the branch that was created, with its upstream', async () => {
    const repo = shop();
    const before = readState(repo);
    const result = await checkout(repo, '--track -b fresh topic');
    assert.equal(repo.upstream('fresh'), '. refs/heads/topic');
    await assertUndoes(repo, result, before);
  });

  it('keeps a created branch that has moved', async () => {
    const repo = shop();
    const result = await checkout(repo, '-b fresh');
    const tip = repo.commit({ 'c.txt': 'c\n' });
    const { kept } = await undo(repo, result);
    assert.deepEqual(
      [kept.map(({ name }) => name), repo.oid('fresh'), repo.branch, repo.status()],
      [['fresh'], tip, 'main', []],
    );
  });

  it('asks about work done since, and backs it up', async () => {
    const { repo, result } = await discarded();
    const worked = readState(repo.write({ 'a.txt': 'since\n', 'b.txt': 'unrelated\n' }));
    assert.equal((await undo(repo, result)).kind, 'cancelled');
    const undone = await undo(repo, result, { answers: ['discard'] });
    assert.deepEqual(
      [undone.asked[0].files, repo.read('a.txt'), repo.read('b.txt')],
      [['a.txt'], 'unstaged\n', 'unrelated\n'],
    );
    await assertUndoes(repo, undone, worked);
  });

  it('asks about an older file that was moved into place since', async () => {
    const { repo, result } = await discarded();
    fs.utimesSync(repo.write({ 'a.txt': 'from last year\n' }).path('a.txt'), 1000, 1000);
    assert.deepEqual(kinds(await undo(repo, result)), ['inTheWay']);
  });

  it('backs up a file staged since, when a staged folder comes back in its place', async () => {
    const repo = shop().stage({ 'later/inside.txt': 'only staged\n' }).write({ later: null });
    const result = await switchTo(repo, 'topic', ['discard'], { flags: { force: true } });
    const worked = readState(repo.stage({ later: 'staged since\n' }));
    const undone = await undo(repo, result, { answers: ['discard'] });
    assert.deepEqual([undone.asked[0].files, repo.status()], [['later'], ['AD later/inside.txt']]);
    await assertUndoes(repo, undone, worked);
  });

  it('lays the work over a branch that has moved on', async () => {
    const { repo, result } = await discarded();
    repo.git('switch', '-q', 'main');
    const tip = repo.commit({ 'b.txt': 'later\n' });
    repo.git('switch', '-q', 'topic');
    await undo(repo, result, { answers: ['overwrite'] });
    assert.deepEqual([repo.oid('HEAD'), repo.status()], [tip, ['MM a.txt', '?? new.txt']]);
  });

  for (const answer of ['leave', 'discard', 'bring']) {
    it(`of "${answer}" merges the work with what the old branch has changed since`, async () => {
      const repo = shop()
        .stage({ 'a.txt': lines({ 7: 'staged' }) })
        .write({ 'a.txt': lines({ 7: 'staged', 9: 'mine' }) });
      const result = await switchTo(repo, 'topic', [answer]);
      repo.git('worktree', 'add', '-q', '../other', 'main');
      new Repository(repo.path('../other')).commit({ 'a.txt': lines({ 4: 'later' }) });
      repo.git('worktree', 'remove', '../other');
      const { asked, conflicts } = await undo(repo, result);
      assert.deepEqual([asked, conflicts, repo.branch, repo.git('stash', 'list')], [[], [], 'main', '']);
      assert.equal(repo.read('a.txt'), lines({ 4: 'later', 7: 'staged', 9: 'mine' }));
      assert.equal(`${repo.git('show', ':a.txt')}\n`, lines({ 4: 'later', 7: 'staged' }));
    });
  }

  it('of a restore merges with what has been committed since, and names a conflict', async () => {
    const repo = shop().write({ 'a.txt': lines({ 9: 'mine' }), 'b.txt': 'mine\n' });
    const result = await checkout(repo, '-- .', { answers: ['discard'] });
    repo.commit({ 'a.txt': lines({ 4: 'later' }), 'b.txt': 'later\n' });
    assert.deepEqual((await undo(repo, result)).conflicts, ['b.txt']);
    assert.equal(repo.read('a.txt'), lines({ 4: 'later', 9: 'mine' }));
  });

  it('of a plain switch asks what a switch would', async () => {
    const repo = shop();
    const result = await switchTo(repo, 'topic');
    const undone = await undo(repo.write({ 'a.txt': lines({ 1: 'topic', 9: 'mine' }) }), result, {
      answers: ['bring'],
    });
    assert.deepEqual([kinds(undone), repo.branch, repo.read('a.txt')], [['inTheWay'], 'main', lines({ 9: 'mine' })]);
  });

  it('of an unfinished action asks before it replaces later edits', async () => {
    const { repo, backup } = await discarded();
    fs.writeFileSync(path.join(backup.folder, 'running'), '');
    const { asked } = await runTask(repo.write({ 'a.txt': 'later\n' }), { kind: 'undo', backup });
    assert.deepEqual([asked.map(({ files }) => files), repo.read('a.txt')], [[['a.txt']], 'later\n']);
  });

  itOnPosix('gives back what a clean filter strips, however many files the switch changes', async () => {
    const many = (content) => Object.fromEntries(Array.from({ length: 260 }, (_, n) => [`many/${n}`, content]));
    const repo = Repository.create(many('main\n')).side('topic', many('topic\n'));
    repo.git('config', 'filter.strip.clean', 'sed /^output/d');
    repo.write({ '.git/info/attributes': 'many/7 filter=strip\n' }).stage({ 'many/7': 'main\noutput 42\n' });
    const before = readState(repo);
    const result = await switchTo(repo, 'topic');
    assert.deepEqual([result.asked, listRecoverable(result.backups[0]).map(({ path }) => path)], [[], ['many/7']]);
    await assertUndoes(repo, result, before);
  });
});

describe('Recover', () => {
  it('lists the action and each version that only the backup has', async () => {
    const { repo } = await discarded();
    const [backup] = await backupsOf(repo);
    const versions = listRecoverable(backup).map(async (each) => [
      each.path,
      each.version,
      String(await readRecoverable(backup, each)),
    ]);
    assert.deepEqual(backup.label, { kind: 'switch', from: 'main', target: 'topic', edits: 'discard', count: 2 });
    assert.deepEqual(await Promise.all(versions), [
      ['a.txt', 'file', 'unstaged\n'],
      ['a.txt', 'staged', 'staged\n'],
      ['new.txt', 'file', 'untracked\n'],
    ]);
  });

  it('merges all files into the present branch, and can be undone', async () => {
    const repo = shop().write({ 'a.txt': lines({ 9: 'mine' }), 'b.txt': 'mixed\r\nendings\n' });
    const { backups } = await switchTo(repo, 'topic', ['discard'], { flags: { force: true } });
    const before = readState(repo);
    const result = await runTask(repo, { kind: 'recover', backup: backups[0] });
    assert.deepEqual(
      [repo.branch, repo.read('a.txt'), repo.read('b.txt')],
      ['topic', lines({ 1: 'topic', 9: 'mine' }), 'mixed\r\nendings\n'],
    );
    await assertUndoes(repo, result, before);
  });

  it('leaves conflicts with the present branch as git would', async () => {
    const { repo, backup } = await discarded();
    const { conflicts } = await runTask(repo, { kind: 'recover', backup });
    assert.deepEqual(
      [conflicts, repo.status()],
      [
        ['a.txt', 'new.txt'],
        ['UU a.txt', 'AA new.txt'],
      ],
    );
  });

  it('brings back what was staged too, on the same commit', async () => {
    const { repo, before, backup } = await discarded();
    repo.git('switch', '-q', 'main');
    await runTask(repo, { kind: 'recover', backup });
    assert.deepEqual(readState(repo), before);
  });

  for (const [position, content] of ['unstaged\n', 'staged\n'].entries()) {
    it(`brings back the ${content.trim()} version of one file, after asking about newer edits`, async () => {
      const { repo, backup } = await discarded();
      collectGarbage(repo.write({ 'a.txt': 'newer\n' }));
      const task = { kind: 'recover', backup, only: listRecoverable(backup)[position] };
      const result = await runTask(repo, task, { answers: ['overwrite'] });
      assert.deepEqual([kinds(result), repo.status(), repo.read('a.txt')], [['newerChanges'], [' M a.txt'], content]);
    });
  }
});

describe('a backup', () => {
  it('survives git gc and a restart', async () => {
    const { repo, before } = await discarded();
    collectGarbage(repo);
    assert.notEqual(repo.tryGit('cat-file', '-e', blobId('staged\n')).status, 0);
    await assertUndoes(repo, { backups: await backupsOf(repo) }, before);
  });

  it('is neither pushed by --mirror nor shown by log --all', async () => {
    const { repo } = await discarded();
    const mirror = Repository.create({}, ['--bare']);
    repo.git('push', '-q', '--mirror', mirror.root);
    assert.equal(mirror.git('for-each-ref', '--format=%(refname)'), 'refs/heads/main\nrefs/heads/topic');
    assert.notEqual(mirror.tryGit('cat-file', '-e', blobId('staged\n')).status, 0);
    assert.equal(repo.git('log', '--all', '--oneline'), repo.git('log', '--branches', '--oneline'));
  });

  itOnPosix('is in a folder that only its owner can enter', async () => {
    const { repo, backup } = await discarded();
    const modes = [repo.path('.git/guided-checkout'), backup.folder].map((folder) => fs.statSync(folder).mode & 0o777);
    assert.deepEqual(modes, [0o700, 0o700]);
  });

  it('belongs to one worktree', async () => {
    const { repo } = await discarded();
    const linked = new Repository(repo.path('../linked'));
    repo.git('worktree', 'add', '-q', linked.root, 'main');
    assert.deepEqual(await backupsOf(linked), []);
    await checkout(linked.write({ 'a.txt': 'linked\n' }), '-- a.txt', { answers: ['discard'] });
    const labels = async (each) => (await backupsOf(each)).map(({ label }) => label.kind);
    assert.deepEqual([await labels(repo), await labels(linked)], [['switch'], ['restore']]);
  });

  it('is removed after 30 days', async () => {
    const { repo, backup } = await discarded();
    const [young] = [29, 31].map((days) => {
      const name = `${new Date(Date.now() - days * 86_400_000).toISOString().replace(/[-:.]/g, '')}-0000`;
      fs.cpSync(backup.folder, repo.path(`${BACKUPS}/${name}`), { recursive: true });
      return name;
    });
    const { backups } = await switchTo(repo, 'main');
    await pruneBackups(await gitOf(repo));
    const names = [backup, ...backups].map(({ folder }) => path.basename(folder));
    assert.deepEqual(fs.readdirSync(repo.path(BACKUPS)).sort(), [young, ...names]);
  });

  it('of a plain switch is one of at most a hundred, and any other stays', async () => {
    const { repo, backup } = await discarded();
    repo.git('tag', 'held', 'main');
    const deletion = await runTask(repo, {
      kind: 'deleteBranches',
      branches: [{ name: 'main', oid: repo.oid('main') }],
    });
    const [{ folder }] = (await checkout(repo, 'held')).backups;
    for (let count = 0; count < 110; count++) fs.cpSync(folder, `${folder}${count}`, { recursive: true });
    await pruneBackups(await gitOf(repo));
    const folders = (await backupsOf(repo)).map((each) => each.folder);
    assert.deepEqual([folders.length, folders.slice(-2)], [102, [deletion.backups[0].folder, backup.folder]]);
  });

  describe('past the size limit', () => {
    const large = () => shop().write({ 'a.txt': 'small\n', 'new.txt': 'x'.repeat(2000) });
    const options = { settings: { backupBytes: 1000 } };

    it('is asked about, and made in full on request', async () => {
      const repo = large();
      const before = readState(repo);
      assert.equal((await switchTo(repo, 'topic', ['discard'], options)).kind, 'cancelled');
      const result = await switchTo(repo, 'topic', ['discard', 'backUp'], options);
      assert.deepEqual([result.asked[1].bytes, result.asked[1].files], [2006, ['new.txt']]);
      await assertUndoes(repo, result, before);
    });

    it('leaves out only the files that were named', async () => {
      const { backups } = await switchTo(large(), 'topic', ['discard', 'skipBackup'], options);
      assert.deepEqual(Object.keys(readFiles(path.join(backups[0].folder, 'files'))), ['a.txt']);
    });
  });

  it('that is unfinished is found whatever process has its id now, and never expires', async () => {
    const { repo, backup } = await discarded();
    const context = await contextFor(repo);
    const folder = repo.path(`${BACKUPS}/20200101T000000000Z-0000`);
    fs.renameSync(backup.folder, folder);
    // Formats 1 and 2 name the process.
    fs.writeFileSync(path.join(folder, 'running'), String(process.pid));
    await pruneBackups(context.git);
    assert.equal((await findInterrupted(context)).folder, folder);
    await markFinished({ folder });
    assert.equal(await findInterrupted(context), undefined);
    await pruneBackups(context.git);
    assert.deepEqual(await backupsOf(repo), []);
  });

  itOnPosix('leaves a file deleted that the user had deleted, when git fails', async () => {
    const repo = Repository.create({ 'lib/a.txt': 'a\n', 'lib/b.txt': 'b\n' }).side('topic', {
      'lib/a.txt': 'topic\n',
    });
    fs.utimesSync(repo.write({ 'lib/a.txt': null }).path('lib'), 1e9 + 0.1234, 1e9 + 0.1234);
    const result = await switchTo(repo, 'topic', [], { launcher: gitBehind('[ "$1" = switch ] && exit 128') });
    assert.deepEqual([result.kind, repo.status()], ['failed', [' D lib/a.txt']]);
  });

  itOnPosix('holds its own bytes, and not those of a hard link', async () => {
    const repo = shop().write({ 'a.txt': 'mine\n' });
    fs.linkSync(repo.path('a.txt'), repo.path('../twin'));
    const before = readState(repo);
    const result = await switchTo(repo, 'topic', ['discard']);
    fs.appendFileSync(repo.path('../twin'), 'later\n');
    await assertUndoes(repo, result, before);
  });
});

// Users have such folders on their disks. Never change this one: add another for a new format.
describe('a backup of format 1', () => {
  function withBackup() {
    const repo = shop();
    repo.git('switch', '-q', '-c', 'fresh', '--track', 'topic');
    const folder = `${BACKUPS}/20260102T030405006Z-1a2b`;
    return repo.write({
      [`${folder}/finished`]: '',
      [`${folder}/files/a.txt`]: 'unstaged\r\n',
      [`${folder}/files/notes/today.txt`]: 'untracked\n',
      [`${folder}/staged/a.txt`]: 'staged\n',
      [`${folder}/backup.json`]: `{
        "format": 1,
        "time": "2026-01-02T03:04:05.006Z",
        "group": "5f0c3a52-7f5e-4d0b-9a55-0c1d6e1f2a3b",
        "label": { "kind": "switch", "target": "fresh" },
        "head": { "branch": "main", "oid": "${repo.oid('main')}" },
        "movedTo": { "branch": "fresh", "oid": "${repo.oid('topic')}" },
        "branches": [{ "name": "fresh", "after": "${repo.oid('topic')}" }],
        "config": [
          { "key": "branch.fresh.remote", "before": [], "after": ["."] },
          { "key": "branch.fresh.merge", "before": [], "after": ["refs/heads/topic"] }
        ],
        "stashes": [],
        "operation": false,
        "hasCommits": false,
        "paths": [
          {
            "path": "a.txt",
            "index": [{ "mode": "100644", "oid": "${blobId('staged\n')}", "stage": 0 }],
            "staged": true,
            "edited": true,
            "file": { "kind": "copy", "mode": 420 }
          },
          {
            "path": "b.txt",
            "index": [{ "mode": "100644", "oid": "${blobId('b\n')}", "stage": 0 }],
            "file": { "kind": "index" }
          },
          { "path": "new.txt", "index": [], "file": { "kind": "absent" } },
          { "path": "notes/today.txt", "index": [], "edited": true, "file": { "kind": "copy", "mode": 420 } }
        ]
      }`,
    });
  }

  it('can be undone', async () => {
    const repo = withBackup();
    await undo(repo, { backups: await backupsOf(repo) });
    assert.deepEqual([repo.git('branch', '--format=%(refname:short)'), repo.upstream('fresh')], ['main\ntopic', '']);
    assert.deepEqual([repo.branch, repo.status()], ['main', ['MM a.txt', '?? notes/today.txt']]);
    assert.deepEqual([repo.read('a.txt'), repo.git('show', ':a.txt')], ['unstaged\r\n', 'staged']);
  });

  it('is listed beside ones that cannot be read', async () => {
    const repo = withBackup().write({
      [`${BACKUPS}/20260103T000000000Z-0000/backup.json`]: '{ "format": 2 }',
      [`${BACKUPS}/20260104T000000000Z-0000/backup.json`]: '{ "form',
    });
    const listed = (await backupsOf(repo)).flatMap(listRecoverable).map(({ path }) => path);
    assert.deepEqual(listed, ['a.txt', 'a.txt', 'notes/today.txt']);
  });
});
