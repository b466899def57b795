const assert = require('node:assert/strict');
const { performTogether, undoAll } = require('../../src/checkout/perform');
const { contextFor } = require('../support/box');
const { usesReftable } = require('../support/needs');
const { Repository } = require('../support/repository');

const withTopic = () => Repository.create().side('topic', { 'readme.txt': 'topic\n' });

async function switchAll(repos, answers) {
  const contexts = await Promise.all(repos.map((repo) => contextFor(repo, { answers })));
  const results = await performTogether(
    contexts.map((context) => ({ context, task: { kind: 'switch', branch: 'topic', options: {} } })),
  );
  const undo = () =>
    undoAll(results.flatMap(({ backups }, index) => backups.map((backup) => ({ context: contexts[index], backup }))));
  return { results, undo, asked: contexts.flatMap(({ user }) => user.asked) };
}

describe('several repositories', () => {
  it('are all switched, each question is asked once, and one Undo covers them', async () => {
    const repos = [withTopic(), withTopic().write({ 'readme.txt': 'mine\n' })];
    const before = repos.map((repo) => repo.snapshot());
    const { results, undo, asked } = await switchAll(repos, ['discard']);
    assert.deepEqual([repos.map((repo) => repo.branch), asked.length], [['topic', 'topic'], 1]);
    assert.equal(results[0].backups[0].group, results[1].backups[0].group);
    await undo();
    assert.deepEqual(
      repos.map((repo) => repo.snapshot()),
      before,
    );
  });

  it('are all checked before any is switched', async () => {
    const repos = [withTopic(), withTopic().write({ 'readme.txt': 'mine\n' })];
    await switchAll(repos, [undefined]);
    assert.deepEqual(
      repos.map((repo) => repo.branch),
      ['main', 'main'],
    );
  });

  it('report each result after a partial failure, and can be rolled back', async () => {
    const repos = [withTopic(), withTopic(), withTopic()];
    repos[1].write({ [usesReftable ? '.git/reftable/tables.list.lock' : '.git/HEAD.lock']: '' });
    const { results, undo } = await switchAll(repos);
    assert.deepEqual(
      results.map(({ kind }) => kind),
      ['moved', 'failed', 'moved'],
    );
    await undo();
    assert.deepEqual(
      repos.map((repo) => [repo.branch, repo.status()]),
      Array(3).fill(['main', []]),
    );
  });
});
