const assert = require('node:assert/strict');
const { readHead } = require('../../../src/git/commands/head');
const { openGit } = require('../../../src/git/git');
const { Repository } = require('../../support/repository');

describe('reading HEAD', () => {
  for (const [where, arrange, branch, isBorn] of [
    ['on a branch', () => {}, 'main', true],
    ['on a branch that shares its name with a tag', (repo) => repo.git('tag', 'main'), 'main', true],
    ['when detached', (repo) => repo.git('switch', '-q', '--detach'), undefined, true],
    ['on an unborn branch', (repo) => repo.git('switch', '-q', '--orphan', 'new'), 'new', false],
    ['beside a file called HEAD', (repo) => repo.write('HEAD', 'text\n'), 'main', true],
    ['beside a tag called HEAD', (repo) => repo.git('update-ref', 'refs/tags/HEAD', 'main'), 'main', true],
    [
      'on an unborn branch beside a tag called HEAD',
      (repo) => {
        repo.git('switch', '-q', '--orphan', 'new');
        repo.git('update-ref', 'refs/tags/HEAD', 'main');
      },
      'new',
      false,
    ],
  ]) {
    it(`is right ${where}`, async () => {
      const repo = Repository.create();
      const oid = isBorn ? repo.git('rev-parse', 'refs/heads/main') : undefined;
      arrange(repo);
      assert.deepEqual(await readHead(await openGit({ binary: 'git' }, repo.root)), { branch, oid });
    });
  }
});
