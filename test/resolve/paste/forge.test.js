const assert = require('node:assert/strict');
const { resolve } = require('../../../src/resolve/resolve');
const { scopeOf } = require('../../support/box');
const { Repository } = require('../../support/repository');

const REMOTES = {
  origin: 'git@github.com:Acme/shop.git',
  fork: 'hub:contributor/shop',
  lab: 'ssh://git@gitlab.example.invalid:2222/group/team/shop.git',
  tea: 'https://me:secret@tea.example.invalid/code/owner/shop',
};

function describeRow({ label, effect }) {
  if (effect.kind === 'pullRequest') return `${effect.remote} ${effect.refs[0]}`;
  if (effect.kind === 'fetch') return `fetch ${effect.names} from ${effect.remote}`;
  return effect.kind === 'explain' ? effect.problem.kind : `${effect.kind} ${label}`;
}

describe('text from a forge', () => {
  let scope, hash;
  before(async () => {
    const repo = Repository.create();
    repo.git('config', 'url.https://github.com/.insteadOf', 'hub:');
    for (const [name, url] of Object.entries(REMOTES)) {
      repo.git('remote', 'add', name, url);
      for (const branch of ['fix/cart', 'größe']) repo.git('update-ref', `refs/remotes/${name}/${branch}`, 'HEAD');
    }
    repo.git('tag', 'v1.0');
    hash = repo.oid('HEAD');
    scope = await scopeOf(repo);
  });

  function check(input, expected) {
    it(input, async () => {
      const { meanings, first } = await resolve(input.replace('HASH', hash), scope);
      assert.deepEqual(
        (meanings.length ? meanings : [first]).map(describeRow),
        [expected].flat().map((row) => row.replace('HASH', hash.slice(0, 7))),
      );
    });
  }

  const [HUB, LAB, TEA] = [
    'https://github.com/acme/shop',
    'https://gitlab.example.invalid/group/team/shop/-',
    'https://tea.example.invalid/code/owner/shop',
  ];
  check('contributor:fix/cart', 'create fork/fix/cart');
  check('ACME:fix/cart', 'create origin/fix/cart');
  check('group/team/shop:fix/cart', 'create lab/fix/cart');
  check('contributor:fresh', 'fetch fresh from fork');
  check('stranger:fix/cart', 'noSuchRemote');
  check('git checkout contributor:fix/cart', 'create fork/fix/cart');

  check(`${HUB}/tree/fix/cart`, 'create origin/fix/cart');
  check(`${HUB}/blob/fix/cart/src/a.ts#L3`, 'create origin/fix/cart');
  check(`${HUB}/tree/gr%C3%B6%C3%9Fe`, 'create origin/größe');
  check(`${HUB}/tree/new/one`, 'fetch new/one,new from origin');
  check(`${HUB}/releases/tag/v1.0`, 'detach v1.0');
  check(`${HUB}/tree/v1.0`, 'detach v1.0');
  check(`${HUB}/commit/HASH`, 'detach HASH');
  check(`${HUB}/pull/12/commits/HASH`, 'origin refs/pull/12/head');
  check(`${HUB}/compare/main...contributor:shop:fix/cart?expand=1`, 'create fork/fix/cart');
  check('* HASH (HEAD -> main, tag: v1.0) Write readme.txt', 'detach HASH');
  check('| * HASH Merge pull request #7 from a/b', 'detach HASH');
  check('commit HASH', 'detach HASH');
  check(`${LAB}/tree/fix/cart?ref_type=heads&page=2`, 'create lab/fix/cart');
  check(`${LAB}/tags/v1.0`, 'detach v1.0');
  check(`${LAB}/commit/HASH`, 'detach HASH');
  check(`${TEA}/src/branch/fix/cart`, 'create tea/fix/cart');
  check(`${TEA}/src/tag/v1.0`, 'detach v1.0');
  check(`${TEA}/src/commit/HASH/readme.txt`, 'detach HASH');

  check(`${HUB}/pull/12/files?w=1`, 'origin refs/pull/12/head');
  check(`<${HUB}/pull/12>`, 'origin refs/pull/12/head');
  check(`gh pr checkout ${HUB}/pull/12`, 'origin refs/pull/12/head');
  check('https://www.github.com/contributor/shop/pull/3', 'fork refs/pull/3/head');
  check(`${LAB}/merge_requests/7/diffs`, 'lab refs/merge-requests/7/head');
  check(`${TEA}/pulls/5`, 'tea refs/pull/5/head');
  check(
    '#12',
    Object.keys(REMOTES).map((remote) => `${remote} refs/pull/12/head`),
  );
  check(
    '$ glab mr checkout 7',
    Object.keys(REMOTES).map((remote) => `${remote} refs/merge-requests/7/head`),
  );

  check('https://github.com/acme/shopping/pull/12', 'noSuchRemote');
  check('https://github.com.example.invalid/acme/shop/pull/12', 'noSuchRemote');
  check(`${HUB}/actions`, 'unreadableLink');
  check(`${HUB}/tree/%E0%A4`, 'unreadableLink');
});
