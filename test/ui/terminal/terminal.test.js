const assert = require('node:assert/strict');
const { CatalogReader } = require('../../../src/git/catalog/catalog');
const { openGit } = require('../../../src/git/git');
const { resolve } = require('../../../src/resolve/resolve');
const { findFailedCheckout } = require('../../../src/ui/terminal/failedCheckout');
const { remote, sceneWith } = require('../../resolve/table');
const { Repository } = require('../../support/repository');

describe('a command line that failed in the terminal', () => {
  let repo, opened;

  before(async () => {
    repo = Repository.create({ 'a.txt': 'a\n', 'my app/index.js': 'app\n', 'readme.txt': 'read\n' });
    repo.side('blocked', { 'a.txt': 'theirs\n' }).side('feature/login', { 'b.txt': 'b\n' }).side('spike', { c: 'c' });
    repo.git('branch', '-D', 'spike');
    repo.git('tag', 'v1');
    repo.git('branch', 'feature-12');
    repo.git('worktree', 'add', '-q', '-b', 'held', '../held');
    repo.server('origin1', 'xxx', 'solo');
    repo.server('origin2', 'xxx');
    repo.git('fetch', '--all');
    const aliases = {
      sw: 'switch',
      go: 'sw -q',
      top: '!git checkout',
      loop: 'loop',
      co: 'commit',
      odd: '!git switch && ls',
    };
    for (const [name, value] of Object.entries(aliases)) repo.git('config', `alias.${name}`, value);
    repo.write({ 'a.txt': 'mine\n' });
    const git = await openGit({ binary: 'git' }, repo.root);
    opened = { git, catalog: new CatalogReader(git) };
  });

  const read = (line, folder = '') => findFailedCheckout(line, repo.path(folder), async () => opened);

  for (const [line, kind, name, text, folder = ''] of [
    ['git checkout xxx', 'meanings', 'xxx', 'git checkout xxx'],
    ['git switch "xx"\'x\'', 'meanings', 'xxx', 'git switch xxx'],
    ['git go xxx', 'meanings', 'xxx', 'git switch -q xxx'],
    ['git -C "my app" top xxx', 'meanings', 'xxx', 'git checkout xxx'],
    ['LANG=C /usr/bin/git -c a.b=c --no-pager checkout xxx', 'meanings', 'xxx', 'git checkout xxx'],
    ['git fetch && git checkout xxx && npm ci', 'meanings', 'xxx', 'git checkout xxx'],
    ['git checkout feature/lgoin', 'near', 'feature/login', 'git checkout feature/lgoin'],
    ['git checkout spike', 'deleted', 'spike', 'git checkout spike'],
    ['git checkout brand-new', 'notFetched', 'brand-new', 'git checkout brand-new'],
    ['git checkout feature-1', 'notFetched', 'feature-1', 'git checkout feature-1'],
    ['git checkout -b fix mian', 'near', 'main', 'git checkout -b fix mian'],
    ['git checkout blocked', 'edits', 'blocked', 'git checkout blocked'],
    ['git switch held', 'worktree', 'held', 'git switch held'],
    ['git checkout -b blocked', 'exists', 'blocked', 'git checkout -b blocked'],
    ['git switch v1', 'noBranch', 'v1', 'git switch v1'],
    ['git switch origin1/solo', 'noBranch', 'origin1/solo', 'git switch origin1/solo'],
    ['git checkout solo -- a.txt', 'files', 'a.txt', 'git checkout solo -- a.txt'],
    ['git -C my\\ app restore idnex.js', 'near', 'my app/index.js', 'git restore idnex.js', 'my app'],
    ["cd 'my app' && git restore readme.txt", 'files', 'readme.txt', 'git restore readme.txt', 'my app'],
  ]) {
    it(`is helped: ${line}`, async () => {
      const found = await read(line);
      assert.deepEqual(
        [found?.diagnosis.kind, found?.diagnosis.name, found?.text, found?.folder],
        [kind, name, text, folder],
      );
    });
  }

  for (const line of [
    ...['git merge xxx', 'git co xxx', 'git loop xxx', 'git odd xxx', 'echo git checkout xxx', 'legit checkout xxx'],
    ...['make && git checkout xxx', 'git checkout xxx; false', 'git checkout xxx | grep a', 'git checkout "$NAME"'],
    ...['git --git-dir=other checkout xxx', 'GIT_DIR=other git checkout xxx', 'git switch', 'git checkout --bad xxx'],
    // Whatever stopped these, the box would do the same.
    ...['git checkout main', 'git checkout feature/login', 'git switch solo', 'git switch -d v1', 'git checkout v1'],
    ...[
      'git checkout -b main && false',
      'git restore a.txt',
      'git checkout origin1/solo -- a.txt',
      'git restore zzzzzz',
    ],
  ]) {
    it(`is left alone: ${line}`, async () => assert.equal(await read(line), undefined));
  }

  it('opens the box on the row that it spoke of, not on a branch whose commits have the words', async () => {
    const { diagnosis, text } = await read('git checkout retry-payments');
    const scope = await sceneWith({
      local: ['main', 'payments-v2'],
      tips: { 'payments-v2': [1, 'Retry declined payments'] },
      config: { remotes: [remote('origin')] },
    });
    assert.deepEqual([diagnosis.kind, (await resolve(text, scope)).first.effect.kind], ['notFetched', 'fetch']);
  });

  it("has its paths read from the terminal's folder", async () => {
    assert.equal(await read('git restore index.js ../a.txt', 'my app'), undefined);
    assert.equal((await read('git restore index.js')).diagnosis.name, 'my app/index.js');
  });
});
