const assert = require('node:assert/strict');
const fs = require('node:fs');
const { summariseHunk } = require('../../../src/git/commands/patch');
const { checkout } = require('../../support/box');
const { skipFor } = require('../../support/needs');
const { Repository } = require('../../support/repository');
const { checkThenUndo } = require('./restoreCheck');

const tick = (...indexes) => ({ answers: [({ hunks }) => indexes.map((index) => hunks[index])] });
const tickAll = { answers: [({ hunks }) => hunks] };
/** Parts far enough apart to be hunks of their own. */
const spaced = (...parts) => parts.join(`\n${'filler\n'.repeat(8)}`);
const BASE = spaced('a', 'b', 'c\n');
const EDITED = spaced('A', 'B', 'C\n');
const edited = (base, edit) => Repository.create({ f: base }).write({ f: edit });

describe('restoring hunks', () => {
  it('shows each with its line and text, and changes nothing when none is ticked', async () => {
    const repo = edited(BASE, spaced('a', 'größe', 'c\nd\n'));
    const { kind, asked } = await checkout(repo, '-p', tick());
    assert.deepEqual(asked[0].hunks.map(summariseHunk), [
      { line: 10, added: ['größe'], removed: ['b'] },
      { line: 20, added: ['d'], removed: [] },
    ]);
    assert.deepEqual([kind, repo.read('f')], ['cancelled', spaced('a', 'größe', 'c\nd\n')]);
  });

  it('says which files a restore has added and deleted', async () => {
    const repo = Repository.create({ old: 'old\n', kept: '1\n' });
    repo.git('tag', 'v1');
    repo.commit({ old: null, kept: '2\n', fresh: 'fresh\n' });
    const { files, added, deleted } = await checkout(repo, 'git restore -s v1 .');
    assert.deepEqual([files, added, deleted], [['fresh', 'kept', 'old'], ['old'], ['fresh']]);
  });

  it('restores only those that are ticked', async () => {
    await checkThenUndo(edited(BASE, EDITED), '-p f', tick(0, 2), {
      files: { f: spaced('a', 'B', 'c\n') },
      status: [' M f'],
    });
  });

  it('splits changes that one unchanged line parts, and restores any choice of them, staged too', async () => {
    const [base, edit] = [
      ['a\n', '', 'c\nc\n', 'd'],
      ['A\nA\n', 'B\n', '', 'D'],
    ];
    const textOf = (chosen) => ({
      f: edit
        .map((part, at) => (chosen.includes(at) ? base[at] : part))
        .map((part, at) => (at ? `same ${at}\n${part}` : part))
        .join(''),
    });
    for (const chosen of [[0], [1], [2], [3], [0, 1], [0, 2], [1, 3], [1, 2, 3], [0, 1, 2, 3]]) {
      const repo = Repository.create(textOf([0, 1, 2, 3])).write(textOf([]));
      repo.git('add', 'f');
      const { asked } = await checkout(repo, '-p HEAD f', tick(...chosen));
      assert.deepEqual([asked[0].hunks.length, repo.read('f'), repo.git('diff')], [4, textOf(chosen).f, '']);
    }
  });

  it('finds the right place in repetitive text, when an earlier hunk stays', async () => {
    const [on, off] = ['on', 'off'].map((word) => `${'same\n'.repeat(4)}${word}\n${'same\n'.repeat(4)}`);
    const added = 'new\n'.repeat(18);
    const repo = edited(on.repeat(4) + off + on.repeat(4), added + on.repeat(9));
    await checkThenUndo(repo, '-p f', tick(1), { files: { f: added + on.repeat(4) + off + on.repeat(4) } });
  });

  for (const autocrlf of ['false', 'true']) {
    it(`keeps CRLF with core.autocrlf ${autocrlf}`, async () => {
      const crlf = (text) => ({ f: text.replaceAll('\n', '\r\n') });
      const repo = Repository.create({});
      repo.git('config', 'core.autocrlf', autocrlf);
      repo.commit(crlf(BASE));
      await checkThenUndo(repo.write(crlf(EDITED)), '-p f', tick(1), { files: crlf(spaced('A', 'b', 'C\n')) });
    });
  }

  for (const [name, base, edit, index, f] of [
    ['puts back a missing final newline', spaced('a', 'c\n'), spaced('A', 'c'), 1, spaced('A', 'c\n')],
    ['takes away an added final newline', spaced('a', 'c'), spaced('A', 'c\n'), 1, spaced('A', 'c')],
    ['leaves a missing final newline', spaced('a', 'c'), spaced('A', 'C'), 0, spaced('a', 'C')],
    ['refills an emptied file', BASE, '', 0, BASE],
    ['empties a filled file', '', BASE, 0, ''],
    ['brings back a deleted file', BASE, null, 0, BASE],
    ['restores a binary file whole', 'a\0b', 'a\0c', 0, 'a\0b'],
    [
      'is not misled by text that looks like a diff',
      spaced('@@ -1 +1 @@', '-- a\n'),
      spaced('x', '++ b\n'),
      1,
      spaced('x', '-- a\n'),
    ],
  ]) {
    it(name, () => checkThenUndo(edited(base, edit), '-p f', tick(index), { files: { f } }));
  }

  it('keeps bytes that are not UTF-8, in a file with an odd name', async () => {
    const file = (...parts) => ({ 'my [größe].txt': Buffer.from(spaced(...parts), 'latin1') });
    const repo = Repository.create(file('é', 'ü\n')).write(file('è', 'ö\n'));
    await checkout(repo, '-p', tick(0));
    assert.deepEqual(fs.readFileSync(repo.path('my [größe].txt')), file('é', 'ö\n')['my [größe].txt']);
  });

  it("is not swayed by the user's diff and apply settings", async () => {
    const repo = edited(spaced('a \n', 'b\n'), spaced('A\n', 'B\n'));
    const settings = {
      'diff.noprefix': 'true',
      'diff.context': '0',
      'diff.suppressBlankEmpty': 'true',
      'color.ui': 'always',
      'apply.whitespace': 'fix',
    };
    for (const setting of Object.entries(settings)) repo.git('config', ...setting);
    await checkThenUndo(repo, '-p f', tick(0), { files: { f: spaced('a \n', 'B\n') } });
  });

  it('changes the index too when the source is a revision', async () => {
    const repo = Repository.create({ f: BASE });
    repo.commit({ f: EDITED, added: 'new\n' });
    await checkThenUndo(repo, '-p HEAD~', tick(0, 2), {
      files: { f: spaced('A', 'b', 'C\n') },
      status: ['D  added', 'M  f'],
    });
  });

  it('leaves the index alone only for the files whose hunks it does not hold', async () => {
    const repo = Repository.create({ f: BASE, g: BASE }).stage({ f: EDITED }).write({ g: EDITED });
    const { indexKept } = await checkThenUndo(repo, '-p HEAD', tickAll, { status: [] });
    assert.equal(indexKept, true);
  });

  it('unstages a hunk and leaves the file', async () => {
    const repo = Repository.create({ f: BASE }).stage({ f: EDITED });
    await checkThenUndo(repo, 'git restore -p --staged', tick(1), { files: { f: EDITED }, status: ['MM f'] });
  });

  it('offers no hunk that would overwrite an untracked file', async () => {
    const repo = Repository.create({ f: BASE, g: BASE });
    repo.commit({ f: EDITED, g: null });
    await checkThenUndo(repo.write({ g: 'mine' }), '-p HEAD~', tickAll, { files: { f: BASE, g: 'mine' } });
  });

  it("keeps a folder's hunks apart from a file of the same name", async () => {
    const repo = Repository.create({ f: BASE });
    repo.git('rm', '-q', 'f');
    repo.commit({ 'f/inner': 'new\n' });
    await checkThenUndo(repo, '-p HEAD~', tickAll, { status: ['D  f/inner'] });
    repo.git('switch', '-q', '--detach', 'HEAD~');
    const { asked } = await checkThenUndo(repo, '-p main', tickAll, { status: ['D  f'] });
    assert.deepEqual(
      asked[0].hunks.map(({ path }) => path),
      ['f'],
    );
  });

  for (const [indexes, mode, f] of [
    [[0], 0, EDITED],
    [[1], 0o100, spaced('a', 'B', 'C\n')],
    [[0, 1], 0, spaced('a', 'B', 'C\n')],
  ]) {
    it(`treats a change of mode as a hunk of its own, ticking ${indexes} (not on Windows)`, async function () {
      if (process.platform === 'win32') skipFor(this, 'a POSIX system');
      const repo = edited(BASE, EDITED);
      fs.chmodSync(repo.path('f'), 0o755);
      await checkout(repo, '-p f', tick(...indexes));
      assert.deepEqual([fs.statSync(repo.path('f')).mode & 0o100, repo.read('f')], [mode, f]);
    });
  }
});
