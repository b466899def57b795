const assert = require('node:assert/strict');
const { checkout, undo } = require('../../support/box');
const { Repository } = require('../../support/repository');

/** `push` adds a commit to the request, or with `--amend` rewrites its last. */
function withRequest(ref = 'refs/pull/12/head') {
  const repo = Repository.create();
  const server = repo.server('origin');
  server.git('switch', '-q', '--detach');
  const push = (text, ...options) => {
    server.stage({ 'who.txt': text }).git('commit', '-q', '-m', text, ...options);
    server.git('update-ref', ref, 'HEAD');
  };
  push('first');
  return { repo, push };
}

describe('a pull request', () => {
  for (const [text, ref] of [
    ['#12', 'refs/pull/12/head'],
    ['gh pr checkout 12', 'refs/pull/12/head'],
    ['!12', 'refs/merge-requests/12/head'],
    ['#12', 'refs/merge-requests/12/head'],
  ]) {
    it(`${text} reaches ${ref} as pr/12, and Undo removes it`, async () => {
      const { repo } = withRequest(ref);
      const before = repo.snapshot();
      const result = await checkout(repo, text);
      assert.deepEqual(
        [repo.branch, repo.read('who.txt'), repo.upstream('pr/12')],
        ['pr/12', 'first', `origin ${ref}`],
      );
      await undo(repo, result);
      assert.deepEqual(repo.snapshot(), before);
    });
  }

  it('is updated when checked out again, also after a force push', async () => {
    const { repo, push } = withRequest();
    await checkout(repo, '#12');
    push('second');
    assert.equal((await checkout(repo, '#12')).rewrote, 'fastForward');
    push('rewritten', '--amend');
    const result = await checkout(repo, '#12');
    assert.deepEqual([result.rewrote, result.asked, repo.read('who.txt')], ['reset', [], 'rewritten']);
    await undo(repo, result);
    assert.equal(repo.read('who.txt'), 'second');
  });

  it('takes a force push after the user pulled it by hand only by asking', async () => {
    const { repo, push } = withRequest();
    await checkout(repo, '#12');
    push('second');
    repo.git('pull', '-q', '--ff-only');
    push('rewritten', '--amend');
    assert.equal((await checkout(repo, '#12')).asked[0].kind, 'diverged');
  });

  it('keeps local commits', async () => {
    const { repo, push } = withRequest();
    await checkout(repo, '#12');
    const mine = repo.commit({ mine: '1' });
    await checkout(repo, 'main');
    assert.deepEqual((await checkout(repo, '#12')).asked, []);
    push('second');
    const { asked } = await checkout(repo, '#12', { answers: ['asIs'] });
    assert.deepEqual([asked[0].kind, repo.oid('pr/12')], ['diverged', mine]);
  });

  it('never takes over an unrelated pr/12, and finds its own branch again', async () => {
    const { repo, push } = withRequest();
    repo.git('branch', 'pr/12');
    await checkout(repo, '#12', { answers: ['suggestion'] });
    push('second');
    await checkout(repo, '#12');
    assert.deepEqual(
      [repo.branch, repo.read('who.txt'), repo.oid('pr/12')],
      ['origin-pr/12', 'second', repo.oid('main')],
    );
  });

  it('meets the usual guards', async () => {
    const { repo } = withRequest();
    const { asked } = await checkout(repo.write({ 'who.txt': 'mine' }), '#12');
    assert.deepEqual([asked[0].files, repo.branch, repo.git('branch', '--list', 'pr/*')], [['who.txt'], 'main', '']);
  });

  it('that the remote lacks is named', async () => {
    const { refusal } = await checkout(withRequest().repo, '#13');
    assert.deepEqual(refusal, { kind: 'notOnRemote', remote: 'origin', name: '#13' });
  });
});
