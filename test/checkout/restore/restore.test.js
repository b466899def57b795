const assert = require('node:assert/strict');
const { checkout, rowsFor } = require('../../support/box');
const { Repository } = require('../../support/repository');
const { checkThenUndo } = require('./restoreCheck');

const DISCARD = { answers: ['discard'] };

/** `old` has `one` in every file. `main` has `two` in `a.txt` and `docs/a.md`, has added `docs/new.md` and dropped `gone.txt`. */
function shop() {
  const names = ['a.txt', 'b.txt', 'gone.txt', 'docs/a.md', 'docs/deep/b.md', '[Id].ts', 'I.ts', '-f'];
  const repo = Repository.create(Object.fromEntries(names.map((name) => [name, 'one'])));
  repo.git('branch', 'old');
  repo.commit({ 'a.txt': 'two', 'docs/a.md': 'two', 'docs/new.md': 'two', 'gone.txt': null });
  return repo;
}

describe('restoring from the index', () => {
  for (const paths of ['docs/deep/b.md', 'docs/deep', 'docs/deep/*']) {
    it(`finds ${paths} beside an exclusion that is shorter than its folder`, async () => {
      const repo = shop().write({ 'docs/deep/b.md': 'edit' });
      await checkThenUndo(repo, `-- ${paths} :!*.ts`, DISCARD, { losing: ['docs/deep/b.md'], status: [] });
    });
  }

  it('keeps what is staged, after asking about the edit', async () => {
    const repo = shop().stage({ 'a.txt': 'staged' }).write({ 'a.txt': 'edit', 'b.txt': 'edit' });
    await checkThenUndo(repo, 'a.txt', DISCARD, {
      losing: ['a.txt'],
      files: { 'a.txt': 'staged' },
      status: ['M  a.txt', ' M b.txt'],
    });
  });

  it('changes nothing when the question is dismissed', async () => {
    const repo = shop().write({ 'a.txt': 'edit' });
    assert.deepEqual([(await checkout(repo, 'a.txt')).kind, repo.read('a.txt')], ['cancelled', 'edit']);
  });

  it('says that a clean file is unchanged', async () => {
    const { kind, asked, backups } = await checkout(shop(), 'a.txt');
    assert.deepEqual([kind, asked, backups], ['unchanged', [], []]);
  });

  it('lists only the edited files of a folder, and leaves untracked ones', async () => {
    const repo = shop().write({ 'docs/a.md': null, 'docs/deep/b.md': 'edit', 'docs/mine.md': 'mine', 'a.txt': 'edit' });
    await checkThenUndo(repo, 'docs', DISCARD, { losing: ['docs/deep/b.md'], status: [' M a.txt', '?? docs/mine.md'] });
  });

  it('brings back a deleted folder without a question', async () => {
    await checkThenUndo(shop().write({ docs: null }), 'docs', {}, { status: [] });
  });

  for (const [text, losing] of [
    ['*.md', ['docs/a.md', 'docs/deep/b.md']],
    [':(glob)docs/*.md', ['docs/a.md']],
    ['I.ts docs/deep', ['I.ts', 'docs/deep/b.md']],
    ["-- . ':!docs'", ['-f', 'I.ts', '[Id].ts']],
    ['[Id].ts', ['[Id].ts']],
    ['[IJ].ts', ['I.ts']],
    ['-- -f', ['-f']],
  ]) {
    it(`restores exactly ${losing.join(', ')} for ${text}`, async () => {
      const edited = ['-f', 'I.ts', '[Id].ts', 'docs/a.md', 'docs/deep/b.md'];
      const repo = shop().write(Object.fromEntries(edited.map((file) => [file, 'edit'])));
      const status = edited.filter((file) => !losing.includes(file)).map((file) => ` M ${file}`);
      await checkThenUndo(repo, text, DISCARD, { losing, status });
    });
  }

  it('asks about an untracked file that stands where a folder must go', async () => {
    const repo = shop().write({ 'docs/deep': null }).write({ 'docs/deep': 'mine' });
    await checkThenUndo(repo, 'docs', DISCARD, { losing: ['docs/deep'], status: [] });
  });

  it('asks before it empties a file that was only marked to be added', async () => {
    const repo = shop().write({ 'docs/mine.md': 'mine', 'docs/a.md': 'edit' });
    repo.git('add', '-N', 'docs/mine.md');
    await checkThenUndo(repo, 'docs', DISCARD, {
      losing: ['docs/a.md', 'docs/mine.md'],
      files: { 'docs/mine.md': '' },
      status: [' A docs/mine.md'],
    });
  });

  it('takes more files than can be named one by one', async () => {
    const many = (text) => Object.fromEntries(Array.from({ length: 1001 }, (_, index) => [`many/${index}`, text]));
    const repo = shop().write(many('one'));
    repo.git('add', 'many');
    repo.git('commit', '-qm', 'Many');
    await checkThenUndo(repo.write({ many: null, 'a.txt': 'edit' }), 'many', {}, { status: [' M a.txt'] });
  });
});

describe('restoring from a revision', () => {
  it('drops staged and unstaged edits for HEAD', async () => {
    const repo = shop().stage({ 'a.txt': 'staged', 'b.txt': null }).write({ 'a.txt': 'edit' });
    await checkThenUndo(repo, 'HEAD -- a.txt b.txt', DISCARD, { losing: ['a.txt'], status: [] });
  });

  for (const [text, status] of [
    ['old -- a.txt', 'M  a.txt'],
    ['main~ a.txt', 'M  a.txt'],
    ['old^{tree} a.txt', 'M  a.txt'],
    ['git restore -s old a.txt', ' M a.txt'],
    ['git restore -SWs old a.txt', 'M  a.txt'],
  ]) {
    it(`leaves "${status}" for ${text}, without a question`, async () => {
      await checkThenUndo(shop(), text, {}, { files: { 'a.txt': 'one' }, status: [status] });
    });
  }

  it('takes a file from a subtree', async () => {
    await checkThenUndo(shop(), 'old:docs -- a.md', {}, { files: { 'a.md': 'one' }, status: ['A  a.md'] });
  });

  it('brings back a file that a commit deleted', async () => {
    await checkThenUndo(shop(), 'old gone.txt', {}, { files: { 'gone.txt': 'one' }, status: ['A  gone.txt'] });
  });

  it('asks before it overwrites an ignored file', async () => {
    const repo = shop().write({ '.git/info/exclude': 'gone.txt', 'gone.txt': 'mine' });
    await checkThenUndo(repo, 'old gone.txt', DISCARD, { losing: ['gone.txt'], status: ['A  gone.txt'] });
  });

  it('unstages without a question while the file holds the same text', async () => {
    const repo = shop().stage({ 'a.txt': 'staged', 'c.txt': 'added' });
    await checkThenUndo(
      repo,
      'git restore --staged .',
      {},
      { files: { 'a.txt': 'staged' }, status: [' M a.txt', '?? c.txt'] },
    );
  });

  it('asks before it unstages text that is nowhere else', async () => {
    const repo = shop().stage({ 'a.txt': 'staged' }).write({ 'a.txt': 'edit' });
    await checkThenUndo(repo, 'git restore --staged a.txt', DISCARD, {
      losing: ['a.txt'],
      files: { 'a.txt': 'edit' },
      status: [' M a.txt'],
    });
  });

  describe('for a folder that has gained files', () => {
    it('offers both ways, with the count', async () => {
      const { meanings } = await rowsFor(shop(), 'old -- docs');
      assert.deepEqual(
        meanings.map((row) => [row.effect.overlay, row.addedSince]),
        [
          [true, 1],
          [false, 1],
        ],
      );
    });

    it('keeps newer files', async () => {
      await checkThenUndo(
        shop().write({ 'docs/new.md': 'edit' }),
        'old -- docs',
        {},
        { status: ['M  docs/a.md', ' M docs/new.md'] },
      );
    });

    it('matches exactly, but for untracked files', async () => {
      const repo = shop().write({ 'docs/new.md': 'edit', 'docs/mine.md': 'mine' });
      await checkThenUndo(
        repo,
        'old -- docs',
        { ...DISCARD, pick: (row) => !row.effect.overlay },
        {
          losing: ['docs/new.md'],
          status: ['M  docs/a.md', 'D  docs/new.md', '?? docs/mine.md'],
        },
      );
    });
  });

  describe('where a file and a folder have swapped', () => {
    const swapped = () => {
      const repo = shop();
      repo.git('rm', '-qr', 'b.txt', 'docs/deep');
      repo.commit({ 'b.txt/inner': 'two', 'docs/deep': 'two' });
      return repo.write({ 'b.txt/inner': 'edit', 'docs/deep': 'edit' });
    };

    for (const [text, losing, files] of [
      ['old -- b.txt', 'b.txt/inner', { 'b.txt': 'one' }],
      ['--no-overlay old -- b.txt', 'b.txt/inner', { 'b.txt': 'one' }],
      ['git restore -s old b.txt', 'b.txt/inner', { 'b.txt': 'one' }],
      ['old -- docs/deep/b.md', 'docs/deep', { 'docs/deep/b.md': 'one' }],
      ['git restore -s old docs/deep', 'docs/deep', { 'docs/deep/b.md': 'one' }],
      ['git restore -SWs old docs/deep', 'docs/deep', { 'docs/deep/b.md': 'one' }],
    ]) {
      it(`asks about ${losing} for ${text}`, () =>
        checkThenUndo(swapped(), text, DISCARD, { losing: [losing], files }));
    }
  });
});
