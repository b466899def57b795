const assert = require('node:assert/strict');
const { resolve } = require('../../../src/resolve/resolve');
const { checker, remote, sceneWith } = require('../table');

const tracks = (branch) => [branch, { remote: 'origin', merge: [`refs/heads/${branch}`] }];
const SCENE = {
  local: ['main', 'topic', 'mine'],
  remote: ['origin/main', 'origin/topic', 'origin/feat'],
  files: ['a.txt'],
  config: {
    remotes: [{ ...remote('origin'), urls: ['git@github.com:shop/web.git'] }],
    tracking: new Map([tracks('main'), tracks('topic')]),
  },
};
const FORK = 'https://github.com/sam/web.git';

describe('pasted instructions', () => {
  const check = checker(SCENE);
  for (const text of [
    ...[' && ', '; ', ';', ' ', '\n', '\r\n', ' # first ', ' && \\\n  '].map(
      (gap) => `git fetch${gap}git checkout topic`,
    ),
    ...['$ ', '> ', '# ', 'me@box:~/shop$ ', 'PS C:\\My Shop> ', 'C:\\shop>', '➜  shop git:(main) ✗ '].map(
      (prompt) => `${prompt}git fetch origin ${prompt}git switch topic`,
    ),
    '```sh git fetch -p git checkout topic ```',
    'gf && gco topic',
    'git fetch && git checkout <topic>.',
    'git remote update && git co topic',
  ])
    check(text, 'fetch origin, switch topic');

  check('Please run `git fetch && git checkout topic` and look', 'subject: fetch origin, switch topic');
  check('git fetch && git checkout feat', 'fetch origin, create feat at remotes/origin/feat tracking origin feat');
  check('git fetch && git checkout fresh', 'fetch origin, get fresh from origin');
  check('git fetch && git checkout -t origin/fresh', 'fetch origin, get fresh from origin');
  check("git fetch origin git checkout -b 'fresh' 'origin/fresh'", 'fetch origin, get fresh from origin as fresh');
  check('git fetch origin git checkout -b topic origin/topic', 'fetch origin, get topic from origin as topic');
  check('git fetch origin fresh && git checkout fresh', 'get fresh from origin');
  check('git fetch origin topic && git checkout topic', 'fetch origin topic, switch topic');
  check('git fetch -u origin fresh:fresh git checkout fresh', 'get fresh from origin as fresh');
  check('git fetch origin pull/7/head:name && git switch name', 'get pull/7/head from origin as name');
  check('git fetch origin +pull/7/head:name', 'get pull/7/head from origin as name +reset');
  check('git fetch origin pull/7/head && git checkout -b name FETCH_HEAD', 'get pull/7/head from origin as name');
  check(
    'git fetch https://github.com/shop/web refs/changes/07/7/2 && git checkout FETCH_HEAD',
    'get refs/changes/07/7/2 from origin +detach',
  );
  check(`git fetch "${FORK}" 'fix' git checkout -b 'sam-fix' FETCH_HEAD`, `get fix from ${FORK} as sam-fix`);
  check(`git checkout -b sam-fix main git pull ${FORK} fix`, `get fix from ${FORK} as sam-fix`);
  check(
    `git remote add sam ${FORK}; git fetch sam; git checkout sam/fix`,
    `get fix from ${FORK} as fix [git remote add sam ${FORK}]`,
  );
  check('git fetch upstream pull/7/head && git checkout FETCH_HEAD', 'problem: noSuchRemote upstream');
  check('git fetch ext::sh x && git checkout FETCH_HEAD', 'problem: noSuchRemote ext::sh');
  check('git fetch --upload-pack=x origin a && git checkout FETCH_HEAD', 'problem: noSuchRevision FETCH_HEAD');

  for (const pull of ['&& git pull', 'git pull origin topic', '; git pull --ff-only', '&& gl'])
    check(`git checkout topic ${pull}`, 'switch topic +pull origin');
  check('git checkout main && git pull && git checkout -b fix', 'create fix at heads/main +pull origin');
  check('git checkout topic && git pull origin main', 'switch topic [git pull origin main]');
  check('git checkout mine && git pull', 'switch mine [git pull]');
  check(
    'git pull origin main git checkout topic git merge main',
    'fetch origin, switch topic [git pull origin main] [git merge main]',
  );
  check('git checkout topic; git checkout main; git pull', 'switch topic [git checkout main] [git pull]');
  check('cd shop && git checkout topic && rm -rf build', 'switch topic [cd shop] [rm -rf build]');
  check('git fetch git checkout topic npm install', 'fetch origin, switch topic [npm install]');
  for (const rest of ['| cat', '|| git checkout -b topic', '> log', '2> log'])
    check(`git checkout topic ${rest}`, `switch topic [${rest}]`);
  check('git fetch && git checkout -- a.txt', 'restore a.txt [git fetch]');

  for (const text of ['gco topic', '$ gsw topic', '➜  shop git:(main) gco topic', 'g co topic', 'git sw topic'])
    check(text, 'switch topic');
  check('gco', 'offer: fetch gco');
  check('hub checkout https://github.com/shop/web/pull/7', 'get refs/pull/7/head from origin');
  check('gcb fix', 'create fix at heads/main');
  check('gh pr checkout 7 --force', 'get refs/pull/7/head from origin +reset');
  check('gh pr checkout -b mine2 -R shop/web 7', 'get refs/pull/7/head from origin as mine2');
  check('gh pr checkout https://github.com/shop/web/pull/7 --detach', 'get refs/pull/7/head from origin +detach');
  check('gh pr checkout 7 && npm test', 'get refs/pull/7/head from origin [npm test]');
  check('gh pr checkout 7 --repo=other/web', 'problem: noSuchRemote other/web');
  check('gh pr checkout feat', 'get feat from origin');
  check('glab mr checkout 7', 'get refs/merge-requests/7/head from origin');

  it('do not run unseen if a command is left out', async () => {
    const { certain, first } = await resolve('cd other && git checkout topic', await sceneWith(SCENE));
    assert.deepEqual([certain, first.label], [undefined, 'topic']);
  });

  for (const text of [
    'git fetch https://me:s3cret@example.invalid/a.git?token=s3cret fix && git checkout FETCH_HEAD',
    'git fetch ssh://me:s3cret@example.invalid/a.git fix',
    'git clone https://s3cret@example.invalid/a.git && git checkout topic',
    'git clone https://me:s3/cr@et@example.invalid/s.git',
    'https://me:s3cret@github.com/shop/web/tree/new?private_token=s3cret#access_token=s3cret',
    'me:s3cret@example.invalid/shop/web/pull/7',
    'SHOP-9: see https://me:s3cret@example.invalid/a?key=s3cret',
  ]) {
    it(`keep the password of ${text} out of every row`, async () =>
      assert.doesNotMatch(JSON.stringify(await resolve(text, await sceneWith(SCENE))), /s3/));
  }
});
