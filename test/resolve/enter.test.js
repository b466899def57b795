// The table "What Enter takes" of docs/typing.md, line by line.
const assert = require('node:assert/strict');
const { rank } = require('../../src/resolve/rank');
const { resolve } = require('../../src/resolve/resolve');
const { rowsFor } = require('../support/box');
const { Repository } = require('../support/repository');
const { remote, sceneWith, spellRow } = require('./table');

const SCENE = {
  local: ['main', 'trunk', 'topic', 'fix-6808', 'cart', 'parser-v0.6.1', 'PROJ-81', 'añadir-búsqueda', 'login-page'],
  remote: ['origin/close-writer-after-pager', 'origin/wide-column'],
  tags: ['v2.60.0'],
  files: ['cmd/develop/a.go', 'main.go', 'pkg/api/client.go', 'client.go', 'parser/a.go', 'docs/a.md'],
  tips: {
    'v2.60.0': [1, 'Bring the colours back'],
    'parser-v0.6.1': [2, 'Rename the bundle type'],
    'PROJ-81': [3, ['Address review', 'Fix rounding on invoices', 'Tell developers why'], 'José Example'],
  },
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
    takes('-b wide-column', 'create wide-column at heads/main', { also: `spelling: ${track('wide-column')}` });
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
    takes('top', 'words: switch topic');
    takes('anadir busqueda', 'words: switch añadir-búsqueda');
    takes('tpoic', 'typo: switch topic');
    takes('fix-6809', 'offer: fetch fix-6809', { also: 'typo: switch fix-6808' });
    takes('v2.60.1', 'offer: fetch v2.60.1', { also: 'typo: detach at tags/v2.60.0' });
    takes('cart2', 'offer: fetch cart2', { also: 'typo: switch cart' });
    takes('cart-2', 'offer: fetch cart-2');
    takes('login-form', 'offer: fetch login-form');
    takes('lgnpg', 'offer: fetch lgnpg', { also: 'fuzzy: switch login-page' });
  });

  describe('on what a branch was for', () => {
    for (const text of ['invoice rounding', 'Round the invoices properly', 'jose', 'jose invoice', 'invoi'])
      takes(text, 'commit: switch PROJ-81');
    takes('Upgrade `parser` to v0.6.1', 'commit: switch parser-v0.6.1');
    takes('Upgrade `parser` to v0.6.2', create('upgrade-parser-to-v0.6.2'));
    takes('Remember the cart between two visits', 'mentioned: switch cart');
    takes('myalias main', 'mentioned: switch main');
    takes('fix main menu colours', create('fix-main-menu-colours'));
    takes('Email invoices as PDF', create('Email-invoices-as-PDF'), { also: 'partial: switch PROJ-81' });
    takes('back', 'offer: fetch back', { also: 'commit: detach at tags/v2.60.0' });
    takes('SHOP-9: Fix rounding on invoices', create('SHOP-9-fix-rounding-on-invoices'), {
      also: 'commit: switch PROJ-81',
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
    takes('-- develop', 'prefix: restore cmd/develop');
    takes('api/client.go', 'spelling: restore pkg/api/client.go');
    takes('-- cleint.go', 'typo: restore pkg/api/client.go', { folder: 'pkg/api', also: 'typo: restore client.go' });
    takes('cleint.go', undefined, { config: {}, also: ['typo: restore client.go', create('cleint.go')] });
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

it('counts Show all among the seven rows that Create must be in', () => {
  const row = (match, label, effect) => ({ match, group: 'branch', label, effect });
  const matches = [...'abcdef'].map((branch) => row('commit', branch, { kind: 'switch', branch }));
  const create = row('offer', 'new', { kind: 'create', branch: 'new' });
  const placeOfCreate = (more) => rank({ candidates: [...matches, create], more }, {}).candidates.indexOf(create);
  assert.deepEqual([false, true].map(placeOfCreate), [6, 5]);
});
