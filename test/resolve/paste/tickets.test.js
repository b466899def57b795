const assert = require('node:assert/strict');
const { resolve } = require('../../../src/resolve/resolve');
const { checker, remote, sceneWith } = require('../table');

const SCENE = {
  local: [
    'main',
    'feature/SHOP-123-login',
    'feature/SHOP-1234-cart',
    'workshop-123',
    'SHOP-77-x',
    'bug#12-crash',
    'v1.12',
  ],
  remote: ['origin/sam/eng-5-save'],
  tips: { 'feature/SHOP-1234-cart': [9], 'v1.12': [9] },
  config: { remotes: [remote('origin')] },
};
const LOGIN = 'switch feature/SHOP-123-login';
const SAVE = 'create sam/eng-5-save at remotes/origin/sam/eng-5-save tracking origin sam/eng-5-save';
const create = (name) => `offer: create ${name} at heads/main`;

describe('a ticket', () => {
  const check = checker(SCENE);
  check('https://shop.example.invalid/browse/SHOP-123?from=board', LOGIN);
  check('shop.example.invalid/jira/software/projects/SHOP/boards/1?selectedIssue=SHOP-123', LOGIN);
  check('https://linear.app/shop/issue/ENG-5/save-and-close', SAVE);
  check('https://linear.app/shop/issue/ENG-6/save-and-close', ['offer: fetch ENG-6', create('ENG-6-save-and-close')]);
  check('https://github.com/shop/web/issues/12#issuecomment-3', [
    'name: switch bug#12-crash',
    'offer: fetch 12',
    create('12'),
  ]);
  for (const text of ['SHOP-123', '[SHOP-123]', '<SHOP-123>', 'SHOP-123.', 'SHOP-123: Log in & out'])
    check(text, `name: ${LOGIN}`);
  check('#12', ['get refs/pull/12/head from origin', 'name: switch bug#12-crash']);

  for (const text of [
    'SHOP-9: [UI] Save & close',
    '[SHOP-9] UI: “Save” / close… - Jira',
    'SHOP-9 — UI save; close?',
    'UI save, close (SHOP-9)',
  ])
    check(text, create('SHOP-9-ui-save-close'));
  check("SHOP-9 Don't drop Größe in v1.2..", create('SHOP-9-dont-drop-größe-in-v1.2'));
  check(`SHOP-9: ${'long word '.repeat(40)}`, create(`SHOP-9${'-long-word'.repeat(6)}`));
  check('SHOP-9: Fix `main` now', create('SHOP-9-fix-main-now'));
  check('SHOP\u2011123', `name: ${LOGIN}`);
  check('SHOP-9: Add --force to it', create('SHOP-9-add-force-to-it'));
  check('SHOP-9 -- a.ts', 'problem: noSuchRevision SHOP-9');
  check('Save & close #31', create('31-save-close'));
  check('Fix: save & close', [`partial: ${SAVE}`, create('fix-save-close')]);
  checker({ ...SCENE, naming: { prefix: 'me/', whitespace: '_' } })(
    'SHOP-9: Save & close',
    create('me/SHOP-9_save_close'),
  );

  it('is never taken for one with a longer number', async () => {
    for (const text of ['SHOP-7', 'https://shop.example.invalid/browse/SHOP-7', 'SHOP-7: x'])
      assert.notEqual((await resolve(text, await sceneWith(SCENE))).first?.label, 'SHOP-77-x');
  });
});
