// Bring is git's own merge, with `merge-tree` and, on the oldest git, without it.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { setTimeout: pause } = require('node:timers/promises');
const { assertUndoes, itOnPosix, lines, shop, switchTo } = require('../../support/examples');
const { Repository } = require('../../support/repository');
const { readState } = require('../../support/state');

describe('Bring', () => {
  const bring = (repo, branch = 'topic') => switchTo(repo, branch, ['bring']);

  itOnPosix('runs a merge driver that is a script in the work tree', async () => {
    const repo = Repository.create({
      list: 'a\n',
      '.gitattributes': 'list merge=sorted\n',
      'sort.sh': 'sort -u -o "$1" "$1" "$2"\n',
    });
    repo.git('config', 'merge.sorted.driver', 'sh ./sort.sh %A %B');
    const { asked } = await bring(repo.side('topic', { list: 'a\nb\n' }).write({ list: 'a\nc\n' }));
    assert.deepEqual([asked[0].conflicts, repo.read('list')], [[], 'a\nb\nc\n']);
  });

  itOnPosix('marks conflicts in the size and style that are set', async () => {
    const repo = shop().write({
      '.git/info/attributes': '*.txt conflict-marker-size=10\n',
      'a.txt': lines({ 1: 'mine' }),
    });
    repo.git('config', 'merge.conflictStyle', 'diff3');
    assert.deepEqual((await bring(repo)).conflicts, ['a.txt']);
    assert.match(repo.read('a.txt'), /^<{10} topic\ntopic\n\|{10} .*\nline 1\n={10}\nmine\n>{10} local\n/);
    assert.deepEqual(repo.status(), ['UU a.txt']);
  });

  itOnPosix('renormalizes on request', async () => {
    const repo = shop().side('crlf', { 'a.txt': lines({ 1: 'crlf' }).replaceAll('\n', '\r\n') });
    repo.git('config', 'merge.renormalize', 'true');
    repo.write({ '.git/info/attributes': 'a.txt text\n', 'a.txt': lines({ 9: 'mine' }) });
    const { conflicts } = await bring(repo, 'crlf');
    assert.deepEqual([conflicts, repo.read('a.txt')], [[], lines({ 1: 'crlf', 9: 'mine' })]);
  });

  itOnPosix('follows a staged rename, and keeps it staged', async () => {
    const repo = shop();
    repo.git('mv', 'a.txt', 'moved.txt');
    await bring(repo.write({ 'moved.txt': lines({ 9: 'mine' }) }));
    assert.deepEqual(
      [repo.status(), repo.read('moved.txt')],
      [['D  a.txt', 'AM moved.txt'], lines({ 1: 'topic', 9: 'mine' })],
    );
  });

  itOnPosix('is undone exactly where a file took the place of a folder that the target adds to', async () => {
    const repo = Repository.create({ 'docs/old.md': 'old\n' }).side('topic', { 'docs/new.md': 'new\n' });
    fs.rmSync(repo.path('docs'), { recursive: true });
    const before = readState(repo.write({ docs: 'mine\n' }));
    const result = await bring(repo);
    assert.equal(repo.read('docs~local'), 'mine\n');
    await assertUndoes(repo, result, before);
  });

  for (const [gone, added] of [
    ['build/out.txt', 'build'],
    ['build', 'build/out.txt'],
  ]) {
    itOnPosix(`leaves ${added} alone, which is to be added in place of ${gone}`, async () => {
      const repo = Repository.create({ [gone]: 'built\n', 'a.txt': lines() });
      repo.side('topic', { 'a.txt': lines({ 1: 'topic' }) }).git('rm', '-q', gone, 'a.txt');
      repo.write({ [added]: 'mine\n' }).git('add', '-N', added);
      const before = readState(repo);
      const result = await bring(repo);
      assert.deepEqual([result.conflicts, repo.read(added)], [['a.txt'], 'mine\n']);
      await assertUndoes(repo, result, before);
    });
  }

  itOnPosix('keeps a folder where the target has a file', async () => {
    const repo = shop().write({ 'new.txt/inside.txt': 'mine\n' });
    await bring(repo);
    assert.deepEqual([repo.read('new.txt~topic'), repo.read('new.txt/inside.txt')], ['topic\n', 'mine\n']);
  });

  it('finds no more renames than the limit allows', async () => {
    const other = (replaced) => lines(replaced).replaceAll('line', 'other');
    const repo = Repository.create({ a: lines(), b: other() });
    repo.side('topic', { a: null, b: null, c: lines({ 1: 'c' }), d: other({ 1: 'd' }) });
    repo.git('config', 'merge.renameLimit', '1');
    const { conflicts } = await switchTo(repo.write({ a: lines({ 9: 'mine' }), b: other({ 9: 'mine' }) }), 'topic', [
      'bring',
    ]);
    assert.deepEqual(conflicts, ['a', 'b']);
  });

  for (const [mark, tag] of [
    ['--skip-worktree', 'S'],
    ['--assume-unchanged', 'h'],
  ]) {
    itOnPosix(`keeps ${mark} and the file's permissions`, async () => {
      const repo = shop();
      repo.git('update-index', mark, 'a.txt');
      fs.chmodSync(repo.write({ 'a.txt': lines({ 9: 'mine' }) }).path('a.txt'), 0o600);
      await switchTo(repo, 'topic', ['bring']);
      assert.deepEqual(
        [repo.git('ls-files', '-v', 'a.txt'), repo.files()['a.txt']],
        [`${tag} a.txt`, `600 ${lines({ 1: 'topic', 9: 'mine' })}`],
      );
    });
  }

  it('starts as many processes for forty files as for twenty', async () => {
    const countFor = async (length) => {
      const files = (replaced) =>
        Object.fromEntries(Array.from({ length }, (_, at) => [`f${at}`, lines({ 3: `${at}`, ...replaced })]));
      const repo = Repository.create(files())
        .side('topic', files({ 1: 'topic' }))
        .write(files({ 1: 'mine' }));
      // What was written within the last tick of the file clock is read twice, so the set-up is left to age.
      await pause(50);
      const commands = [];
      await switchTo(repo, 'topic', ['bring'], { launcher: { log: ({ command }) => commands.push(command) } });
      // The same goes for HEAD, config and stashes after the action's own writes.
      return commands.filter((command) => !/^git (rev-parse|config|log -g)/.test(command)).length;
    };
    assert.equal(await countFor(40), await countFor(20));
  });
});
