// The table "What Enter takes" of docs/typing.md, line by line.
const assert = require('node:assert/strict');
const { resolve, resolveSource } = require('../../src/resolve/resolve');
const { rowToRun } = require('../../src/resolve/rows/heldRows');
const { rowsFor } = require('../support/box');
const { Repository } = require('../support/repository');
const { remote, sceneWith, spellRow } = require('./table');

const SCENE = {
  local: ['main', 'trunk', 'topic', 'fix-6808', 'cart', 'parser-v0.6.1', 'PROJ-81', 'añadir-búsqueda', 'login-page'],
  remote: ['origin/close-writer-after-pager', 'origin/wide-column'],
  tags: ['v2.60.0'],
  files: ['cmd/develop/a.go', 'main.go', 'pkg/api/client.go', 'client.go', 'parser/a.go', 'docs/a.md'],
  tips: {
    main: [1],
    cart: [1],
    'fix-6808': [1],
    'v2.60.0': [1, 'Bring the colours back'],
    'parser-v0.6.1': [2, 'Rename the bundle type'],
    'PROJ-81': [3, ['Address review', 'Fix rounding on invoices', 'Tell developers why'], 'José Example'],
  },
  edited: ['cmd/develop/a.go', 'client.go'],
  config: { remotes: [remote('origin')] },
};
const create = (name) => `offer: create ${name} at heads/main`;
const track = (name) => `create ${name} at remotes/origin/${name} tracking origin ${name}`;

/** `also` are rows that must be in sight. */
function takes(text, expected, { also = [], ...scene } = {}) {
  it(`takes ${expected ?? 'nothing'} for ${text}`, async () => {
    const { first, candidates } = await resolve(text, await sceneWith({ ...SCENE, ...scene }));
    assert.equal(first && spellRow(first), expected);
    const inSight = candidates.slice(0, 7).map(spellRow);
    for (const row of [expected ?? [], also].flat()) assert.ok(inSight.includes(row), `${row} in ${inSight}`);
  });
}

describe('Enter', () => {
  describe('on a meaning', () => {
    takes('-b wide-column', 'create wide-column at heads/main', { also: `name: ${track('wide-column')}` });
    for (const verb of ['checkout', 'co', 'switch', 'switch to', 'go to branch'])
      takes(`${verb} trunk`, 'switch trunk');
    for (const verb of ['create branch', 'new branch', 'checkout -b'])
      takes(`${verb} fix-pager`, 'create fix-pager at heads/main');
    takes('tea pr checkout 2', 'get refs/pull/2/head from origin');
    takes('-- .\\docs\\ .\\parser\\', 'restore docs parser');

    it('takes the branch that carries a number before the commit whose hash starts with it', async () => {
      const repo = Repository.create();
      repo.git('remote', 'add', 'origin', '../nowhere');
      const text = (n) =>
        `tree ${repo.oid('HEAD^{tree}')}\nauthor T <t@t> 1 +0000\ncommitter T <t@t> 1 +0000\n\n${n}\n`;
      let oid = '';
      for (let n = 0; !/^[1-9]\d{3}/.test(oid); n++)
        oid = repo.write({ commit: text(n) }).git('hash-object', '-w', '-t', 'commit', 'commit');
      const [number, detach] = [oid.slice(0, 4), `detach at ${oid.slice(0, 7)}`];
      assert.equal(spellRow((await rowsFor(repo, number)).certain), detach);

      repo.git('branch', `${number}-improve-help`);
      const { candidates, first, certain } = await rowsFor(repo, number);
      const rows = [`number: switch ${number}-improve-help`, detach, `offer: get refs/pull/${number}/head from origin`];
      assert.deepEqual([candidates.map(spellRow), first, certain], [rows, candidates[0], undefined]);
      for (const other of [oid.slice(0, 7), `--detach ${number}`])
        assert.equal(spellRow((await rowsFor(repo, other)).first), detach);
    });
  });

  describe('on a name', () => {
    takes('top', 'name: switch topic');
    takes('anadir busqueda', 'name: switch añadir-búsqueda');
    takes('tpoic', 'typo: switch topic');
    takes('fix-6809', 'offer: fetch fix-6809', { also: 'typo: switch fix-6808' });
    takes('v2.60.1', 'offer: fetch v2.60.1', { also: 'typo: detach at tags/v2.60.0' });
    takes('cart2', 'offer: fetch cart2', { also: 'typo: switch cart' });
    takes('cart-2', 'offer: fetch cart-2');
    takes('login-form', 'offer: fetch login-form');
    takes('lgnpg', 'offer: fetch lgnpg', { also: 'scattered: switch login-page' });
  });

  describe('on a number', () => {
    const names = { local: ['main', 'SHOP-1234-export', 'fix-6809', 'ui/v2-menu'], tags: ['v1.20.0'] };
    for (const text of ['68', 'fix 68', 'fix-6809-', '6809 fix']) takes(text, 'name: switch fix-6809', names);
    for (const text of ['v1.', 'v1.2', 'git checkout v1.']) takes(text, 'name: detach at tags/v1.20.0', names);
    for (const name of ['shop-123', 'Shop-123', 'SHOP-123', 'fix-680', '8', '809', 'v1.2-rc', '123-export'])
      takes(name, `offer: fetch ${name}`, names);
    for (const name of ['fix-680', '680', 'v1.2']) takes(`git checkout ${name}`, `offer: fetch ${name}`, names);
    takes('git switch -d 680', 'offer: fetch 680', names);
    takes('680 ', 'offer: fetch 680', { ...names, also: 'name: switch fix-6809' });
    takes('123 export', create('123-export'), names);
  });

  describe("on a ticket's title", () => {
    const names = (name) => ({ local: ['main', 'docs', name] });
    takes('SHOP-73: Fix regression from PR #7', create('SHOP-73-fix-regression-from-pr-7'));
    takes('shop-73 Fix regression from PR #7', create('shop-73-fix-regression-from-pr-7'));
    takes('Fix regression from PR #7 (SHOP-73)', create('SHOP-73-fix-regression-from-pr-7'));
    takes('SHOP-74: Support git checkout -b in topic', create('SHOP-74-support-git-checkout-b-in-topic'));
    takes('#74 Run git fetch && git checkout topic', create('74-run-git-fetch-git-checkout-topic'));
    takes('SHOP-75: Rename v1 -> topic', create('SHOP-75-rename-v1-topic'));
    takes('SHOP-76: Break in main.go:12', create('SHOP-76-break-in-main-go-12'));
    takes('[SHOP-77] Fix it by sam · Pull Request #7 · shop/web', 'get refs/pull/7/head from origin');
    takes('#12 Totals are wrong', create('12-totals-are-wrong'), {
      ...names('node-12-upgrade'),
      also: 'name: switch node-12-upgrade',
    });
    takes('https://example.invalid/shop/web/issues/12', 'offer: fetch 12', names('node-12-upgrade'));
    for (const name of ['12-cart', 'fix/12-cart', 'issue-12-cart', 'fix-12', 'fix-12-totals'])
      takes('#12 Totals are wrong', `name: switch ${name}`, names(name));
  });

  describe('on a command in a sentence', () => {
    takes('Support git checkout -b in topic', create('Support-git-checkout-b-in-topic'));
    takes('Speed up `git checkout -f topic` a bit', create('speed-up-git-checkout-f-topic-a-bit'));
    takes('Please review PR #7', 'subject: get refs/pull/7/head from origin');
  });

  describe('on a verb and a branch', () => {
    for (const verb of ['delete', 'Delete', 'delete branch', 'remove', 'rm', 'git branch -d', 'git branch -D'])
      takes(`${verb} cart`, 'delete cart');
    takes('delete car', undefined, { also: 'name: delete cart' });
    takes('delete main', 'problem: branchStays main');
    takes('delete nothing', 'problem: noSuchBranch nothing');
    takes('delete button', 'name: switch delete-button', { local: ['main', 'delete-button'] });
    takes('remove rounding invoices', 'subject: switch PROJ-81');
    for (const text of ['rename cart', 'rename cart basket']) takes(text, 'renameBranch cart');
  });

  describe('without guessing', () => {
    const also = `name: ${track('wide-column')}`;
    for (const text of ['git checkout --no-guess wide-column', 'git switch --no-guess wide'])
      takes(text, undefined, { also });
    takes('wide-column', undefined, { config: { ...SCENE.config, guess: false }, also });
    takes('--no-guess origin/wide-column', track('wide-column'));
    takes('--no-guess top', 'name: switch topic');
  });

  describe('on what a branch was for', () => {
    for (const text of ['invoice rounding', 'Round the invoices properly', 'jose', 'jose invoice', 'invoi'])
      takes(text, 'subject: switch PROJ-81');
    takes('Upgrade `parser` to v0.6.1', 'subject: switch parser-v0.6.1');
    takes('Upgrade `parser` to v0.6.2', create('upgrade-parser-to-v0.6.2'));
    takes('Remember the cart between two visits', 'subject: switch cart');
    takes('myalias main', 'subject: switch main');
    takes('fix main menu colours', create('fix-main-menu-colours'));
    takes('git checkout invoice-rounding', 'offer: fetch invoice-rounding', { also: 'subject: switch PROJ-81' });
    takes('Email invoices as PDF', create('Email-invoices-as-PDF'), { also: 'partial: switch PROJ-81' });
    takes('back', 'offer: fetch back', { also: 'subject: detach at tags/v2.60.0' });
    takes('SHOP-9: Fix rounding on invoices', create('SHOP-9-fix-rounding-on-invoices'), {
      also: 'subject: switch PROJ-81',
    });

    it('shows the subject that matched', async () =>
      assert.equal((await resolve('invoices', await sceneWith(SCENE))).first.subject, 'Fix rounding on invoices'));
    it('gives the options in a sentence to no row', async () =>
      assert.doesNotMatch(
        JSON.stringify(await resolve('Add --force to invoices', await sceneWith(SCENE))),
        /"force":true/,
      ));
  });

  describe('on a file that is no meaning', () => {
    takes('git checkout develop', 'offer: fetch develop');
    takes('-- develop', 'file: restore cmd/develop');
    takes('api/client.go', 'file: restore pkg/api/client.go');
    takes('-- cleint.go', 'file: restore pkg/api/client.go', { folder: 'pkg/api', also: 'file: restore client.go' });
    takes('cleint.go', undefined, { config: {}, also: ['file: restore client.go', create('cleint.go')] });
  });

  describe('on a start point that is only a near match', () => {
    takes('-b fix pager', undefined);
    takes('-b fix nothing', 'offer: fetch nothing');
  });

  describe('on Fetch and Create', () => {
    takes('fresh', 'offer: fetch fresh');
    takes('fresh', create('fresh'), { asked: ['fresh'] });
    takes('git checkout fresh', undefined, { asked: ['fresh'], also: create('fresh') });
    takes('upgrade-next.js', create('upgrade-next.js'), { config: {} });
    takes('~', 'problem: noSuchRevision ~', { tips: { topic: [1, 'About ~3 s'] } });
    takes('brand new', create('brand-new'));
    takes("feat(ui): Don't wrap `<b>` & co.", create('feat-ui-dont-wrap-b-co'));
    takes('Get rid of it', create('Get-rid-of-it'));
    takes('gxo elsewhere', 'problem: likeCommand gxo elsewhere', { also: create('gxo-elsewhere') });
    takes('review 19442', 'problem: likeCommand review 19442');
    for (const name of ['head', 'Head', 'fetch_head'])
      takes(`-b ${name}`, `problem: nameShadows ${name} ${name.toUpperCase()}`);
    takes('-b origin/x', 'problem: nameShadows origin/x origin/…');
    takes('head', 'problem: nameShadows head HEAD', { config: {} });
  });

  describe('on a name that the disk cannot hold', () => {
    const on = (disk) => ({ local: ['main', 'feature/a', 'Fix'], config: { disk } });
    takes('-b Feature/b', 'problem: nameBlocked Feature/b feature/a feature/b', on({ ignoresCase: true }));
    takes('-b fix/b', 'problem: nameBlocked fix/b Fix', on({ ignoresCase: true }));
    takes('-b Feature/b', 'create Feature/b at heads/main', on({}));
    for (const [name, part] of [
      ['aux', 'aux'],
      ['x/con.d/y', 'con'],
      ['"a<b"', '<'],
      ['a./b', '.'],
    ])
      takes(`-b ${name}`, `problem: nameNotOnWindows ${name.replaceAll('"', '')} ${part}`, on({ isWindows: true }));
    takes('-b auxiliary', 'create auxiliary at heads/main', on({ isWindows: true }));
  });
});

describe('Enter in Restore from…', () => {
  const scene = { ...SCENE, local: ['main', 'SHOP-1234-export', 'PROJ-81', 'login-page'] };
  for (const [text, source] of [
    ['SHOP-123', undefined],
    ['shop-123', undefined],
    ['123', undefined],
    ['invoice rounding', undefined],
    ['lgnpg', undefined],
    ['SHOP-1234', 'SHOP-1234-export'],
    ['login', 'login-page'],
    ['wide-column', 'origin/wide-column'],
  ]) {
    it(`takes ${source ?? 'nothing'} for ${text}`, async () => {
      const { first, candidates } = await resolveSource(text, [], await sceneWith(scene));
      assert.equal(first.effect.start?.name, source);
      assert.ok(candidates.some(({ effect }) => effect.start));
    });
  }
});

describe('Enter before the rows were shown', () => {
  for (const [text, expected] of [
    ['-b hotfix', 'create hotfix at heads/main'],
    ['git fetch && git checkout topic', 'fetch origin, switch topic'],
    ['cd ../api && git checkout -b hotfix'],
    ['git checkout topic && rm -rf build'],
    ['delete cart'],
    ['top'],
    ['brand-new'],
  ]) {
    it(`runs ${expected ?? 'nothing'} for ${text}`, async () => {
      const scope = await sceneWith(SCENE);
      const row = rowToRun(undefined, await resolve(text, scope), scope);
      assert.equal(row && spellRow(row), expected);
    });
  }
});
