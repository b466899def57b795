const assert = require('node:assert/strict');
const { readConfig } = require('../../../src/git/commands/config');
const { findCheckoutHook } = require('../../../src/git/commands/hooks');
const { readOperation } = require('../../../src/git/commands/operation');
const { openGit } = require('../../../src/git/git');
const { Repository } = require('../../support/repository');

describe('what git is asked, since it need not be a file', () => {
  it('is a single cherry-pick or revert, which a branch of that name is not', async () => {
    const repo = Repository.create();
    const git = await openGit({ binary: 'git' }, repo.root);
    repo.git('branch', 'REVERT_HEAD');
    assert.equal(await readOperation(git), undefined);
    repo.git('update-ref', 'CHERRY_PICK_HEAD', 'HEAD');
    assert.deepEqual(await readOperation(git), {
      kind: 'cherry-pick',
      origin: undefined,
      leftAt: undefined,
      incoming: repo.oid('HEAD'),
    });
  });

  it('is a hook, which can be defined in config', async () => {
    const repo = Repository.create();
    const git = await openGit({ binary: 'git' }, repo.root);
    repo.git('config', 'hook.install.event', 'pre-commit');
    assert.equal(await findCheckoutHook(git, await readConfig(git)), undefined);
    repo.git('config', '--add', 'hook.install.event', 'post-checkout');
    assert.ok(await findCheckoutHook(git, await readConfig(git)));
  });
});
