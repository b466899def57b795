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
  return { repo, server, push };
}

describe('a pull request', () => {
  for (const [text, ref] of [
    ['#12', 'refs/pull/12/head'],
    ['!12', 'refs/merge-requests/12/head'],
    ['PR 12', 'refs/pull-requests/12/from'],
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

  it('from the same repository lands on its branch, which can be pushed and is kept up to date', async () => {
    const { repo, server, push } = withRequest();
    server.git('branch', 'login');
    await checkout(repo, '#12');
    assert.deepEqual([repo.branch, repo.upstream('login')], ['login', 'origin refs/heads/login']);
    push('second');
    server.git('branch', '-f', 'login');
    assert.deepEqual([(await checkout(repo, '#12')).asked, repo.read('who.txt')], [[], 'second']);
    const mine = repo.commit({ mine: '1' });
    repo.git('push', '-q');
    assert.equal(server.oid('login'), mine);
  });

  it('asks where several branches have its tip, and keeps to a pr/12 that exists', async () => {
    const { repo, server } = withRequest();
    for (const name of ['one', 'two']) server.git('branch', name);
    await checkout(repo, '#12', { answers: ['branch:two'] });
    assert.equal(repo.branch, 'two');
    await checkout(repo, '#12', { answers: ['asPullRequest'] });
    assert.deepEqual([(await checkout(repo, '#12')).asked, repo.branch], [[], 'pr/12']);
  });

  it('that is published only as a trial merge lands on the branch that was merged', async () => {
    const repo = Repository.create();
    const server = repo.server('origin', 'login');
    server.git(
      'update-ref',
      'refs/pull/12/merge',
      server.git('commit-tree', '-p', 'main', '-p', 'login', '-m', 'Merge', 'login^{tree}'),
    );
    await checkout(repo, '#12');
    assert.deepEqual([repo.branch, repo.oid('HEAD')], ['login', server.oid('login')]);
  });

  it('on Gerrit is the latest patch set, and moves on to the next', async () => {
    const { repo, server } = withRequest('refs/changes/12/12/9');
    server.git('update-ref', 'refs/changes/12/12/meta', 'main');
    await checkout(repo, '#12');
    server.git('commit', '-q', '--amend', '-m', 'again');
    server.git('update-ref', 'refs/changes/12/12/10', 'HEAD');
    assert.deepEqual((await checkout(repo, '#12')).asked, []);
    assert.deepEqual([repo.oid('pr/12'), repo.upstream('pr/12')], [server.oid('HEAD'), 'origin refs/changes/12/12/10']);
  });

  it('with --force resets its branch after a question, and keeps edits', async () => {
    const { repo } = withRequest();
    await checkout(repo, '#12');
    repo.commit({ mine: '1' });
    const { asked } = await checkout(repo.write({ 'readme.txt': 'edit' }), 'gh pr checkout 12 --force', {
      answers: ['reset'],
    });
    assert.deepEqual([asked[0].kind, repo.read('mine'), repo.read('readme.txt')], ['resetBranch', undefined, 'edit']);
  });

  it('meets the usual guards', async () => {
    const { repo } = withRequest();
    const { asked } = await checkout(repo.write({ 'who.txt': 'mine' }), '#12');
    assert.deepEqual([asked[0].files, repo.branch, repo.git('branch', '--list', 'pr/*')], [['who.txt'], 'main', '']);
  });

  it('that the remote lacks is named', async () => {
    const { refusal } = await checkout(withRequest().repo, '#13');
    assert.deepEqual(refusal, { kind: 'noSuchPullRequest', remote: 'origin', number: 13 });
  });
});
