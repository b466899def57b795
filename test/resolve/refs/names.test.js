const assert = require('node:assert/strict');
const { resolve } = require('../../../src/resolve/resolve');
const { secondActions } = require('../../../src/resolve/rows/secondActions');
const { checker, remote, sceneWith } = require('../table');

const TWO_REMOTES = {
  remote: ['one/xxx', 'two/xxx'],
  config: { remotes: [remote('one'), remote('two')] },
};
const ONE = 'create xxx at remotes/one/xxx tracking one xxx';
const TWO = 'create xxx at remotes/two/xxx tracking two xxx';
const withConfig = (config, parts) => ({ ...TWO_REMOTES, ...parts, config: { ...TWO_REMOTES.config, ...config } });

describe('what a name means', () => {
  describe('with two remotes and a file', () => {
    const check = checker({ ...TWO_REMOTES, files: ['xxx', 'docs/a.md'] });
    check('xxx', [ONE, TWO, 'restore xxx']);
    check('xxx --', [ONE, TWO]);
    check('-- xxx', 'restore xxx');
    check('./xxx', 'restore xxx');
    check('two/xxx', TWO);
    check('remotes/two/xxx', TWO);
    check('refs/remotes/two/xxx', TWO);
    check('--no-guess xxx --', [`name: ${ONE}`, `name: ${TWO}`]);
    check('docs', ['offer: fetch docs', 'restore docs']);
  });

  describe('with a branch, a tag, another ref and a file', () => {
    const check = checker({ ...TWO_REMOTES, local: ['main', 'xxx'], tags: ['xxx'], other: ['xxx'], files: ['xxx'] });
    check('xxx', ['switch xxx', 'detach at xxx', 'detach at tags/xxx', 'restore xxx']);
    check('tags/xxx', 'detach at tags/xxx');
    check('heads/xxx', 'detach at heads/xxx');
    check('refs/heads/xxx', 'switch xxx');
    check('HEAD', 'switch main');
    check('@', 'switch main');
  });

  describe('with a tag and remote branches', () => {
    checker({ ...TWO_REMOTES, tags: ['xxx'] })('xxx', ['detach at tags/xxx', ONE, TWO]);
  });

  describe('with a file, and a branch that only the server has', () => {
    const check = checker({ files: ['xxx'], onServer: [{ remote: 'one', branch: 'xxx' }] });
    check('xxx', ['fetchBranch xxx', 'restore xxx']);
  });

  describe('after some checkouts', () => {
    const check = checker({ ...TWO_REMOTES, local: ['a', 'b', 'main'], tags: ['v1'], visits: ['b', 'main', 'gone'] });
    check('-', 'switch b');
    check('@{-2}', 'switch main');
    check('@{-3}', 'problem: noSuchRevision gone');
    check('@{-4}', 'problem: noPrevious');
    check('', [
      'recent: switch b',
      'listed: switch a',
      'listed: switch main',
      `listed: ${ONE}`,
      `listed: ${TWO}`,
      'listed: detach at tags/v1',
      'offer: newBranch at heads/main',
    ]);
  });

  describe('on an unborn branch', () => {
    const check = checker({ head: { branch: 'main' }, local: [] });
    check('HEAD', 'problem: noCommits');
    check('git restore --staged a', 'problem: noCommits');
    check('-b first', 'create first');
  });
});

describe('remote branches', () => {
  const through = (refspecs, refs) => checker({ ...refs, config: { remotes: [remote('o', ...refspecs)] } });

  describe('through exact refspecs', () => {
    const check = through(['refs/heads/a:refs/remotes/o/b', '+refs/heads/c:refs/remotes/o/c'], {
      remote: ['o/b', 'o/c'],
    });
    check('a', 'create a at remotes/o/b tracking o a');
    check('o/b', 'create a at remotes/o/b tracking o a');
    check('c', 'create c at remotes/o/c tracking o c');
    check('b', 'name: create a at remotes/o/b tracking o a');
  });

  describe('through a negative refspec', () => {
    const check = through(['+refs/heads/*:refs/remotes/o/*', '^refs/heads/wip/*'], { remote: ['o/wip/a', 'o/x'] });
    check('wip/a', 'create wip/a at remotes/o/wip/a');
    check('x', 'create x at remotes/o/x tracking o x');
  });

  describe('through a star in mid-name', () => {
    const check = through(['+refs/heads/team-*-done:refs/remotes/o/*/tip'], { remote: ['o/a/b/tip'] });
    check('team-a/b-done', 'create team-a/b-done at remotes/o/a/b/tip tracking o team-a/b-done');
  });

  describe('stored outside refs/remotes', () => {
    const check = through(['+refs/heads/*:refs/mirror/o/*'], { other: ['mirror/o/x'] });
    check('x', 'create x at mirror/o/x tracking o x');
    check('mirror/o/x', 'create x at mirror/o/x tracking o x');
  });

  describe('of a remote with a slash in its name', () => {
    const check = checker({ remote: ['team/eu/feat/x'], config: { remotes: [remote('team/eu')] } });
    check('feat/x', 'create feat/x at remotes/team/eu/feat/x tracking team/eu feat/x');
    check('team/eu/feat/x', 'create feat/x at remotes/team/eu/feat/x tracking team/eu feat/x');
  });

  describe('where two remotes map onto one ref', () => {
    const check = checker({ remote: ['a/x'], config: { remotes: [remote('a'), { ...remote('a'), name: 'b' }] } });
    const both = (name) => ['a', 'b'].map((each) => `create ${name} at remotes/a/x tracking ${each} x`);
    check('x', both('x'));
    check('a/x', both('x'));
    check('-b new a/x', both('new'));
  });

  describe('that no refspec covers, or that are symbolic', () => {
    const check = checker({
      remote: ['gone/x', 'o/HEAD', 'o/trunk'],
      symbolic: new Map([['refs/remotes/o/HEAD', 'refs/remotes/o/trunk']]),
      config: { remotes: [remote('o')] },
    });
    check('gone/x', 'create x at remotes/gone/x');
    check('x', 'name: create x at remotes/gone/x');
    check('o', 'detach at remotes/o/trunk');
    check('o/HEAD', 'detach at remotes/o/trunk');
    check('HEAD', 'switch main');
    check('o/HE', 'offer: fetch o/HE HE');
  });

  describe('whose local name is in use', () => {
    const check = checker({
      local: ['feat/x', 'main', 'mine', 'taken'],
      remote: ['o/feat', 'o/main', 'o/taken', 'o/theirs'],
      config: {
        remotes: [remote('o')],
        tracking: new Map([
          ['main', { remote: 'o', merge: ['refs/heads/main'] }],
          ['mine', { remote: 'o', merge: ['theirs'] }],
        ]),
      },
    });
    check('o/main', 'reuse main at remotes/o/main');
    check('o/theirs', ['create theirs at remotes/o/theirs tracking o theirs', 'offer: reuse mine at remotes/o/theirs']);
    check('theirs', 'create theirs at remotes/o/theirs tracking o theirs');
    check('o/taken', 'nameTaken taken at remotes/o/taken tracking o taken by taken, try o-taken');
    check('feat', 'nameTaken feat at remotes/o/feat tracking o feat by feat/x, try o-feat');
  });

  describe('with checkout.guess off', () => {
    const check = checker(withConfig({ guess: false }));
    check('xxx', [`name: ${ONE}`, `name: ${TWO}`]);
    check('--guess xxx', [ONE, TWO]);
  });

  describe('with checkout.defaultRemote', () => {
    const certain = async (setting) => (await resolve('xxx', await sceneWith(setting))).certain?.label;
    checker(withConfig({ defaultRemote: 'two' }))('xxx', [TWO, ONE]);

    it('settles a tie between remotes, but not with a file', async () => {
      assert.equal(await certain(TWO_REMOTES), undefined);
      assert.equal(await certain(withConfig({ defaultRemote: 'two' })), 'two/xxx');
      assert.equal(await certain(withConfig({ defaultRemote: 'two' }, { files: ['xxx'] })), undefined);
    });

    it('is offered on the rows of the other remotes', async () => {
      const scope = await sceneWith(withConfig({ defaultRemote: 'two' }));
      const { meanings } = await resolve('xxx', scope);
      const offered = meanings.map((row) => secondActions(row, scope).find(({ kind }) => kind === 'preferRemote'));
      assert.deepEqual(offered, [undefined, { kind: 'preferRemote', remote: 'one' }]);
    });
  });
});

describe('names as they really are and are typed', () => {
  const odd = [
    '-x',
    '--force',
    "it's",
    'a;b',
    'a$(bug)b',
    '#12',
    'a"b',
    'a|b',
    'zero\u200bwidth',
    '–dash',
    'git',
    '🎉',
  ];
  const check = checker({
    local: ['main', 'Release', 'größe', 'café'.normalize('NFD'), 'feature/login', ...odd],
    files: ['README.md', 'my notes.txt', 'it’s.txt', ' lead.txt', 'src/app/main.ts'],
  });
  for (const name of odd.filter((each) => each !== '--force')) check(name, `switch ${name}`);
  check('--force', ['switch --force', 'switch main +force']);
  check('  main  ', 'switch main');
  check('release', 'name: switch Release');
  check('größe'.normalize('NFD'), 'name: switch größe');
  check('café', `name: switch ${'café'.normalize('NFD')}`);
  check('ｍａｉｎ', 'name: switch main');
  check('readme.md', 'file: restore README.md');
  check('my notes.txt', 'restore my notes.txt');
  check('it’s.txt', 'restore it’s.txt');
  check('-- it’s.txt', 'file: restore it’s.txt');
  check(' lead.txt', 'restore  lead.txt');
  check('login', 'name: switch feature/login');
  check('feat', 'name: switch feature/login');
  check('mai', ['name: switch main', 'offer: create mai at heads/main']);
  check('ftlgn', 'scattered: switch feature/login');
  check('feature login', 'name: switch feature/login');
  check('mian', ['typo: switch main', 'offer: create mian at heads/main']);
});

describe('a name that nothing has', () => {
  describe('with a remote', () => {
    const check = checker({ ...TWO_REMOTES, local: ['feat', 'main'] });
    check('brand-new', ['offer: fetch brand-new', 'offer: create brand-new at heads/main']);
    check('one/new', ['offer: fetch one/new new', 'problem: nameShadows one/new one/…']);
    check('feat/sub/part', ['offer: fetch feat/sub/part', 'problem: nameBlocked feat/sub/part feat']);
    check('what?!', 'problem: illegalName what?! ?');
    check('*.nothing', 'problem: noSuchPath *.nothing');
    check('fix the cart', 'offer: create fix-the-cart at heads/main');
  });

  describe("with the editor's naming settings", () => {
    const check = checker({ naming: { prefix: 'me/', whitespace: '_', pattern: '^me/[a-z_]+$' } });
    check('fix  the cart ', 'offer: create me/fix_the_cart at heads/main');
    check('me/cart', 'offer: create me/cart at heads/main');
    check('Cart9', 'problem: nameOffPattern me/Cart9 ^me/[a-z_]+$');
    check('-b cart', 'problem: nameOffPattern cart ^me/[a-z_]+$');
    check('-b me/cart', 'create me/cart at heads/main');
  });

  describe('with a broken pattern', () => {
    checker({ naming: { pattern: '(' } })('new', 'problem: nameOffPattern new (');
  });
});
