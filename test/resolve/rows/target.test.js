// Text that once led to the wrong branch or file.
const assert = require('node:assert/strict');
const { rowsFor } = require('../../support/box');
const { Repository } = require('../../support/repository');
const { checker, spellRow } = require('../table');

const meaningsOf = async (repo, text, overrides) => (await rowsFor(repo, text, overrides)).meanings.map(spellRow);

describe('a path with .. in a command', () => {
  let repo;
  before(() => {
    repo = Repository.create({ README: 'root', 'p/app/README': 'app', 'p/my notes': '' });
    repo.git('tag', 'v1');
  });
  for (const [text, folder, expected] of [
    ['git checkout v1 -- ../../README', 'p/app', ['restore README from tags/v1 +staged']],
    ['v1 -- p/../README', '', ['restore README from tags/v1 +staged']],
    ['v1 p\\..\\README', '', ['restore README from tags/v1 +staged']],
    ['nothing p/../README', '', []],
    ['../my notes', 'p/app', ['restore p/my notes']],
  ]) {
    it(`cancels no other word of ${text}`, async () =>
      assert.deepEqual(await meaningsOf(repo, text, { folder }), expected));
  }
});

describe('a name for a new branch', () => {
  const check = checker({ local: ['main', 'topic'], visits: ['topic'] });
  check('-B @{-1}', 'reset topic at heads/main');
  check('-b @{-1}-2', 'create topic-2 at heads/main');
  check('-b @{-1}', 'problem: nameExists topic');
  check('-B @{-2}', 'problem: illegalName @{-2} @{');
});

describe('a file name in another Unicode form', () => {
  const files = ['cafe\u0301/é.txt'];
  const onMac = checker({ files, precomposes: true });
  onMac('café/é.txt', `restore ${files[0]}`);
  onMac('-- café', 'restore cafe\u0301');
  checker({ files })('café/é.txt', `file: restore ${files[0]}`);
});

describe('in a real repository', () => {
  it('a branch that is a symbolic ref leads to the branch it points to', async () => {
    const repo = Repository.create().side('topic', { a: '' });
    repo.git('symbolic-ref', 'refs/heads/alias', 'refs/heads/topic');
    assert.deepEqual(await meaningsOf(repo, 'alias'), ['switch topic']);
  });

  it('-m finds a conflict that git rm settled', async () => {
    const repo = Repository.create({ a: 'base' }).side('topic', { a: 'theirs' });
    repo.commit({ a: 'ours' });
    repo.tryGit('merge', 'topic');
    repo.git('rm', '-q', 'a');
    assert.deepEqual(await meaningsOf(repo, '-m -- a'), ['restore a +conflict']);
    assert.deepEqual(await meaningsOf(repo, '-- a'), []);
  });

  it('core.precomposeUnicode makes the forms of a name one', async () => {
    const repo = Repository.create({});
    const blob = repo.git('hash-object', '-w', '--stdin');
    repo.git('-c', 'core.precomposeUnicode=false', 'update-index', '--add', '--cacheinfo', `100644,${blob},e\u0301`);
    repo.git('config', 'core.precomposeUnicode', 'true');
    assert.deepEqual(await meaningsOf(repo, 'é'), ['restore e\u0301']);
  });
});
