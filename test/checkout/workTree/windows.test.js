// What only Windows does to files: it holds them open, refuses names, ignores case and has a read-only attribute.
const assert = require('node:assert/strict');
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { resolveRestore } = require('../../../src/resolve/resolve');
const { checkout, runTask, scopeOf, scriptedUser, undo } = require('../../support/box');
const { lines, shop, switchTo } = require('../../support/examples');
const { skipFor } = require('../../support/needs');
const { Repository } = require('../../support/repository');

const MINE = lines({ 9: 'mine' });
/** libuv's flag for opening a file that nobody else may then open. */
const EXCLUSIVE = 0x10000000;

/** Has another program hold the file. Returns a function that ends it. */
async function hold(file) {
  const code = `require('fs').openSync(process.argv[1], ${EXCLUSIVE}); console.log('held'); process.stdin.resume()`;
  // HOLD_PROGRAM names one that takes the file and what others may do with it: 1 is reading.
  const { HOLD_PROGRAM: program } = process.env;
  const child = program ? spawn(program, [file, '1']) : spawn(process.execPath, ['-e', code, file]);
  await once(child.stdout, 'data');
  return () => once(child.stdin.end() && child, 'exit');
}

/** A commit on `other`, with names that this disk may be unable to hold. */
function commitTree(repo, files) {
  const quoted = Object.entries(files).map(([name, text]) => `M 644 inline ${name}\ndata ${text.length}\n${text}\n`);
  const input = `commit refs/heads/other\ncommitter T <t@example.invalid> 0 +0000\ndata 0\n${quoted.join('')}`;
  const options = { cwd: repo.root, input };
  execFileSync(
    'git',
    ['-c', 'core.protectNTFS=false', '-c', 'core.ignoreCase=false', 'fast-import', '--quiet'],
    options,
  );
}

(process.platform === 'win32' ? describe : describe.skip)('on Windows only', () => {
  for (const [name, edits, answers] of [
    ['a brought', { 'a.txt': MINE }, ['bring']],
    ['a left', { 'a.txt': MINE }, ['leave']],
    ['a discarded', { 'a.txt': MINE }, ['discard']],
    ['an unedited', {}, []],
  ])
    it(`names ${name} file that is held open, and works on the next try`, async () => {
      const repo = shop().write(edits);
      const before = repo.snapshot();
      const release = await hold(repo.path('a.txt'));
      const { refusal, detail } = await switchTo(repo, 'topic', answers).finally(release);
      assert.deepEqual([refusal ?? detail, repo.snapshot()], [{ kind: 'fileInUse', files: ['a.txt'] }, before]);
      assert.equal((await switchTo(repo, 'topic', answers)).kind, 'moved');
    });

  /** Has `a.txt` opened as soon as git has switched. */
  async function bringWhileOpened(repo) {
    let release;
    const user = { ...scriptedUser(['bring']), switched: async () => (release ??= await hold(repo.path('a.txt'))) };
    return switchTo(repo, 'topic', [], { user }).finally(() => release());
  }

  it('has brought a file that is opened in the middle of Bring', async () => {
    const repo = shop().write({ 'a.txt': MINE, 'new.txt': 'topic\n' });
    const { kind, setAside } = await bringWhileOpened(repo);
    assert.deepEqual([kind, setAside, repo.read('a.txt')], ['moved', [], lines({ 1: 'topic', 9: 'mine' })]);
  });

  it('names a file that is opened before its conflict is written, and puts it back afterwards', async () => {
    const repo = shop().write({ 'a.txt': lines({ 1: 'mine' }) });
    const before = repo.snapshot();
    const result = await bringWhileOpened(repo);
    assert.deepEqual([result.inUse, repo.git('show', 'stash:a.txt')], [['a.txt'], lines({ 1: 'mine' }).trim()]);
    await undo(repo, { backups: [result.unfinished] });
    assert.deepEqual(repo.snapshot(), before);
  });

  it('removes a worktree without emptying the folder that a junction in it leads to', async function () {
    const repo = shop().write({ '../shared/precious.txt': 'precious\n' });
    repo.git('worktree', 'add', '-q', '../tree', 'topic');
    try {
      fs.symlinkSync(repo.path('../shared'), repo.path('../tree/build'), 'junction');
    } catch {
      skipFor(this, 'junctions, which Wine lacks');
    }
    const task = { kind: 'deleteBranches', branches: [{ name: 'topic', oid: repo.oid('topic') }], isConfirmed: true };
    await runTask(repo, task, { answers: ['remove'] });
    assert.deepEqual([fs.existsSync(repo.path('../tree')), repo.read('../shared/precious.txt')], [false, 'precious\n']);
  });

  it('restores the rest of a tree with names that the disk cannot hold', async () => {
    const repo = Repository.create();
    commitTree(repo, { 'aux.c': '1', 'a<b': '2', 'A.txt': '3', 'a.txt': '4', 'fine.txt': '5' });
    const { skipped, files, detail } = await checkout(repo, 'other -- .');
    assert.deepEqual([detail, skipped, files], [undefined, ['a.txt', 'a<b', 'aux.c'], ['A.txt', 'fine.txt']]);
    assert.deepEqual([repo.read('A.txt'), repo.read('fine.txt')], ['3', '5']);
  });

  it('keeps the read-only attribute through Undo', async () => {
    const repo = shop().write({ 'a.txt': MINE });
    fs.chmodSync(repo.path('a.txt'), 0o444);
    const before = repo.snapshot();
    await undo(repo, await switchTo(repo, 'topic', ['discard']));
    assert.deepEqual(repo.snapshot(), before);
  });

  for (const command of ['other -- .', 'other -- README.txt', 'git restore -s other README.txt'])
    for (const edits of command.endsWith('.') ? [{}] : [{ 'readme.txt': 'mine\n' }])
      it(`brings the letter case back after ${command}, with ${Object.keys(edits).length} edits`, async () => {
        const repo = Repository.create().write(edits);
        commitTree(repo, { 'README.txt': 'other\n' });
        const before = repo.snapshot();
        const result = await checkout(repo, command, { answers: ['discard'] });
        assert.equal(repo.read('README.txt'), 'other\n');
        await undo(repo, result);
        assert.deepEqual(repo.snapshot(), before);
      });

  it('undoes from a backup whose paths are too long for git', async () => {
    const repo = shop();
    const long = `${'d'.repeat(235 - repo.root.length)}/staged.txt`;
    const before = repo
      .stage({ [long]: 'staged\n' })
      .write({ [long]: 'edited\n' })
      .snapshot();
    const result = await checkout(repo, '-f topic', { answers: ['discard'] });
    repo.git('prune', '--expire=now');
    assert.deepEqual([(await undo(repo, result)).detail, repo.snapshot()], [undefined, before]);
  });

  it("restores a file that the editor spells in another case than git's", async () => {
    const repo = Repository.create({ 'Src/App.ts': 'base\n' }).write({ 'Src/App.ts': 'mine\n' });
    const { certain } = await resolveRestore(undefined, [repo.path('src/app.ts')], await scopeOf(repo));
    await runTask(repo, certain.effect, { answers: ['discard'] });
    assert.deepEqual([repo.status(), Object.keys(repo.files())], [[], ['Src/App.ts']]);
  });
});
