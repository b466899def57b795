const assert = require('node:assert/strict');
const { resolve } = require('../../../src/resolve/resolve');
const { scopeOf } = require('../../support/box');
const { Repository } = require('../../support/repository');
const { checker, remote, sceneWith, spellRow } = require('../table');

const files = ['a.txt', 'docs/guide.md', 'src/a.txt', 'src/[Id].ts', 'src/I.ts', 'src/my notes.txt'];

describe('paths', () => {
  describe('from the root', () => {
    const check = checker({ files: [...files, 'back\\slash'], roots: ['/home/me/shop', '/mnt/disk/shop/'] });
    for (const input of ['src/a.txt', './src//a.txt', 'docs/../src/a.txt', 'src\\a.txt', '.\\src\\a.txt'])
      check(input, 'restore src/a.txt');
    for (const input of ['docs', 'docs/', 'docs\\']) check(input, 'restore docs');
    check('.', 'restore .');
    check('back\\slash', 'restore back\\slash');
    check('src/[Id].ts', 'restore src/[Id].ts');
    check('-- src/\\[Id\\].ts', 'restore src/[Id].ts');
    check('/home/me/shop/src/my notes.txt', 'restore src/my notes.txt');
    check('/mnt/disk/shop/docs', 'restore docs');
    check('/home/me/shop', 'restore .');
    check('/home/me/shop2/a.txt', 'problem: outsideRepository /home/me/shop2/a.txt');
    check('/home/me/shop/../a.txt', 'problem: outsideRepository /home/me/shop/../a.txt');
    check('../a.txt', 'problem: outsideRepository ../a.txt');
    check('./nothing', 'problem: noSuchPath ./nothing');
    check('-- a.txt nothing', 'problem: noSuchPath nothing');
    check('-- DOCS', 'file: restore docs');
  });

  describe('on Windows', () => {
    const check = checker({ files, roots: ['c:\\Users\\Me\\My Shop', '\\\\server\\share\\shop'] });
    for (const input of [
      'C:\\Users\\Me\\My Shop\\src\\a.txt',
      '"C:\\Users\\Me\\My Shop\\src\\a.txt"',
      "git checkout -- 'c:/users/me/my shop/src/a.txt'",
      '/c/Users/Me/My Shop/src/a.txt',
      '\\\\SERVER\\share\\shop\\src\\a.txt',
    ])
      check(input, 'restore src/a.txt');
    check('D:\\shop\\a.txt', 'problem: outsideRepository D:\\shop\\a.txt');
  });

  describe('in a workspace opened on a subfolder', () => {
    const check = checker({ files, folder: 'src' });
    check('a.txt', ['restore src/a.txt', 'restore a.txt']);
    check('./a.txt', 'restore src/a.txt');
    check('../a.txt', 'restore a.txt');
    check('.', 'restore src');
    check('..', 'restore .');
    check('docs', 'restore docs');
    check('I.ts docs', 'restore src/I.ts docs');
  });

  describe('that are conflicted', () => {
    const check = checker({ files, conflicts: ['src/a.txt'] });
    const sides = (path) => ['ours', 'theirs', 'conflict'].map((side) => `restore ${path} +${side}`);
    check('src/a.txt', sides('src/a.txt'));
    check('src', ['restore src', ...sides('src')]);
    check('--theirs src', 'restore src +theirs');
    check('a.txt', 'restore a.txt');
  });
});

/** `main` has added `docs/new.md` since `old`. The branch `docs`, and `origin/a.txt`, are named like paths. */
function shop(overrides) {
  const repo = Repository.create(Object.fromEntries([...files, 'app/[id]/page.ts'].map((file) => [file, 'one\n'])));
  for (const ref of ['heads/old', 'heads/docs', 'remotes/origin/a.txt']) repo.git('update-ref', `refs/${ref}`, 'HEAD');
  repo.git('remote', 'add', 'origin', '../nowhere');
  repo.commit({ 'docs/new.md': 'new\n' });
  return scopeOf(repo, overrides);
}

describe('paths in a revision', () => {
  const check = checker(shop);
  check('old -- a.txt', 'restore a.txt from heads/old +staged');
  check('old a.txt src', 'restore a.txt src from heads/old +staged');
  check('HEAD~ a.txt', 'restore a.txt from HEAD~ +staged');
  check('old^{tree} a.txt', 'restore a.txt from old^{tree} +staged');
  check('old:src -- I.ts', 'restore I.ts from old:src +staged');
  check('docs a.txt', ['restore a.txt from heads/docs +staged', 'restore docs a.txt']);
  check('a.txt src', ['restore a.txt src', 'restore src from remotes/origin/a.txt +staged']);
  check('old -- docs', ['restore docs from heads/old +staged', 'restore docs from heads/old +staged +exactly']);
  check('--no-overlay old docs', 'restore docs from heads/old +staged +exactly');
  check('old -- docs/new.md', [
    'problem: noSuchPath docs/new.md old',
    'offer: restore docs/new.md from heads/old +staged +exactly',
  ]);
  check('old -- nothing', 'problem: noSuchPath nothing old');
  check('odl -- a.txt', ['problem: noSuchRevision odl', 'typo: restore a.txt from heads/old +staged']);
  check('-p old', 'restore :(top) from heads/old +staged +exactly +patch');
  check('git restore -s old a.txt', 'restore a.txt from heads/old +exactly');
  check('git restore --source=old docs', ['restore docs from heads/old +exactly', 'restore docs from heads/old']);
  check('git restore --staged a.txt', 'restore a.txt from heads/main +staged +indexOnly +exactly');
  check('git restore -SW a.txt', 'restore a.txt from heads/main +staged +exactly');

  describe('that has the name only at its root', () => {
    const check = checker(() => shop({ folder: 'src' }));
    check('git restore -s old:src I.ts', [
      'restore src/I.ts from old:src +exactly',
      'restore I.ts from old:src +exactly',
    ]);
  });
});

describe('patterns', () => {
  const check = checker(shop);
  check('*.md', 'restore :(top)*.md');
  check('src\\*.ts', 'restore :(top)src/*.ts');
  check("-- . ':!docs'", 'restore . :(top,exclude)docs');
  check(':!docs .', 'restore :(top,exclude)docs .');
  check(':(exclude)docs # but not these', 'restore :(top,exclude)docs');
  check('-- :(icase)A.TXT', 'restore :(top,icase)A.TXT');
  check('old -- */I.ts', 'restore :(top)*/I.ts from heads/old +staged');

  describe('in a folder whose name looks like one', () => {
    const check = checker(() => shop({ folder: 'app/[id]' }));
    check('./*.ts', 'restore :(top)app/\\[id]/*.ts');
  });
});

describe('completion', () => {
  const completions = async (text, scope) =>
    (await resolve(text, scope)).candidates.flatMap((row) => row.completion ?? []);

  it('completes a start point', async () => {
    const scope = await sceneWith({ remote: ['o/feat'], tags: ['v1'], config: { remotes: [remote('o')] } });
    assert.deepEqual(await completions('-b new ', scope), ['-b new main ', '-b new o/feat ', '-b new v1 ']);
    assert.deepEqual(await completions('git switch -c new fe', scope), ['git switch -c new o/feat ']);
    assert.deepEqual(await completions('-b new', scope), []);
  });

  it('completes a path from the revision that was named', async () => {
    const scope = await shop();
    const ofDocs = async (text) => (await completions(text, scope)).filter((each) => each.includes('docs/'));
    assert.deepEqual(await ofDocs('old -- md'), ['old -- docs/guide.md ']);
    assert.deepEqual(await ofDocs('main -- md'), ['main -- docs/guide.md ', 'main -- docs/new.md ']);
    assert.deepEqual(await ofDocs('old -- a.txt gui'), ['old -- a.txt docs/guide.md ']);
  });

  for (const name of ['my notes', "it's", 'say "hi"', 'a;b', '$(id)', '-dash', '#1', 'a @{b', '{a}']) {
    it(`spells the file x/${name} so that it reads back`, async () => {
      const scope = await sceneWith({ files: ['a', `x/${name}`] });
      const completed = (await completions('-- a x/', scope)).at(-1);
      assert.equal(spellRow((await resolve(completed, scope)).meanings[0]), `restore a x/${name}`);
    });
  }
});
