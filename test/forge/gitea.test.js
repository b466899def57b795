// Links, instructions and requests as a real forge makes them. Ann owns each project, and Bob contributes.
const assert = require('node:assert/strict');
const { until } = require('../../scripts/setup/until');
const { checkout, finishedIn, rowsFor, runTask, undo } = require('../support/box');
const { switchTask } = require('../support/examples');
const { itOnLinux } = require('../support/needs');
const { peopleOnGitea } = require('./people');
const { runOnTerminal } = require('./terminal');

describe('on Gitea', () => {
  const [ann, bob] = peopleOnGitea('ann', 'bob');
  const branchesOf = (repo) => repo.git('branch', '--format=%(refname:short)').split('\n');

  /** The branches that Clean Up Branches… ticks. */
  async function mergedIn(repo) {
    return (await finishedIn(repo)).filter(({ ticked }) => ticked).map(({ name }) => name);
  }

  /** Commits, runs a plain `git push`, and waits for the request to have that commit. */
  async function assertPushUpdates(repo, { base, number }) {
    const mine = repo.commit({ 'review.txt': 'mended\n' });
    repo.git('push', '-q');
    await until(
      `request ${number} to be at ${mine}`,
      () => repo.git('ls-remote', base.repo.clone_url, `refs/pull/${number}/head`),
      (line) => line.startsWith(mine),
    );
  }

  describe('a link', () => {
    let project, author, release;
    before(async () => {
      project = await ann.publish();
      author = await ann.pushBranch(project, 'fix/login');
      const tag = { tag_name: 'v1.0', target_commitish: author.oid('fix/login') };
      release = await ann.api('POST', `repos/${project.full_name}/releases`, tag);
    });

    const ask = (route) => ann.api('GET', `repos/${project.full_name}/${route}`);
    for (const [page, linkTo, branch] of [
      ['a branch', () => `${project.html_url}/src/branch/fix/login`, 'fix/login'],
      ["a branch's commits", () => `${project.html_url}/commits/branch/fix/login`, 'fix/login'],
      ['a file', async () => `${(await ask('contents/who.txt?ref=fix/login')).html_url}#L1`, 'fix/login'],
      ['a comparison', () => `${project.html_url}/compare/main...fix/login`, 'fix/login'],
      ['a commit', async () => (await ask(`git/commits/${author.oid('fix/login')}`)).html_url],
      ['a release', () => release.html_url],
    ]) {
      it(`to ${page} goes there`, async () => {
        const link = await linkTo();
        assert.equal((await ann.send('GET', link)).status, 200, link);
        const repo = bob.clone(project);
        await checkout(repo, link);
        assert.deepEqual([repo.branch, repo.oid('HEAD')], [branch, author.oid('fix/login')]);
      });
    }
  });

  describe('a request from the same repository', () => {
    async function openRequest() {
      const project = await ann.publish();
      const repo = ann.clone(project);
      const author = await ann.pushBranch(project, 'fix/login');
      return { repo, author, request: await ann.openRequest(project, 'fix/login') };
    }

    it('lands on its branch by its link, and git push updates it', async () => {
      const { repo, request } = await openRequest();
      await checkout(repo, `${request.html_url}/files`);
      assert.deepEqual([repo.branch, repo.oid('HEAD')], ['fix/login', request.head.sha]);
      await assertPushUpdates(repo, request);
    });

    it("lands there by its page's instructions, and git push updates it", async () => {
      const { repo, request } = await openRequest();
      await checkout(repo, await ann.checkoutInstructions(request));
      assert.deepEqual([repo.branch, repo.oid('HEAD')], ['fix/login', request.head.sha]);
      await assertPushUpdates(repo, request);
    });
  });

  describe('a request from a fork', () => {
    async function openRequest() {
      const project = await ann.publish();
      const fork = await bob.fork(project);
      const author = await bob.pushBranch(fork, 'idea');
      return { project, fork, author, request: await bob.openRequest(project, 'bob:idea') };
    }

    it('lands on pr/1, follows the author, and Undo takes that back', async () => {
      const { project, author, request } = await openRequest();
      const repo = ann.clone(project);
      await checkout(repo, request.html_url);
      assert.deepEqual([repo.branch, repo.oid('HEAD')], ['pr/1', request.head.sha]);

      author.git('switch', '-q', 'idea');
      await assertPushUpdates(author, request);
      const result = await checkout(repo, 'tea pr checkout 1');
      assert.deepEqual([repo.branch, repo.oid('HEAD')], ['pr/1', author.oid('idea')]);
      await undo(repo, result);
      assert.equal(repo.oid('HEAD'), request.head.sha);
    });

    it("is fetched by its page's instructions, after a question that shows the fork's address", async () => {
      const { project, fork, request } = await openRequest();
      const repo = ann.clone(project);
      const { asked } = await checkout(repo, await ann.checkoutInstructions(request), { answers: ['fetch'] });
      assert.deepEqual(
        [asked[0].address, repo.branch, repo.oid('HEAD')],
        [fork.html_url, 'bob-idea', request.head.sha],
      );
    });

    it('that is a remote lands on its branch there, and git push updates it', async () => {
      const { project, fork, request } = await openRequest();
      await bob.api('PUT', `repos/${fork.full_name}/collaborators/ann`, { permission: 'write' });
      const repo = ann.clone(project);
      repo.git('remote', 'add', '--fetch', 'bob', fork.clone_url);
      await checkout(repo, request.html_url);
      assert.deepEqual([repo.branch, repo.upstream('idea')], ['idea', 'bob refs/heads/idea']);
      await assertPushUpdates(repo, request);
    });

    it("lands on its author's own branch, makes no pr/1, and git push updates it", async () => {
      const { project, author, request } = await openRequest();
      author.git('remote', 'add', 'upstream', project.clone_url);
      await checkout(author, request.html_url);
      assert.deepEqual([author.branch, branchesOf(author)], ['idea', ['idea', 'main']]);
      await assertPushUpdates(author, request);
    });
  });

  it('a branch that Gitea squashed is merged after a pull, and its open neighbour is not', async () => {
    const project = await ann.publish();
    const repo = await ann.pushBranch(project, 'done', [{ 'a.txt': 'one\n' }, { 'a.txt': 'two\n', 'b.txt': 'b\n' }]);
    repo.side('open', { 'c.txt': 'c\n' });
    await ann.squash(await ann.openRequest(project, 'done'));
    assert.deepEqual(await mergedIn(repo), []);

    repo.git('pull', '-q', '--prune');
    assert.equal(repo.git('branch', '--merged', 'main', '--list', 'done'), '', 'git itself does not see the merge');
    assert.deepEqual(await mergedIn(repo), ['done']);
  });

  it("starts from the parent's newest commit in a fork, takes a force-push, and finishes a squashed branch", async () => {
    const project = await ann.publish();
    const repo = bob.clone(await bob.fork(project));
    repo.git('remote', 'add', '-f', 'upstream', project.clone_url);
    repo.git('branch', '-qu', 'upstream/main');
    const author = await ann.pushBranch(project, 'feat');
    const newest = author.commit({ 'newest.txt': 'newest\n' });
    author.git('push', '-q');
    await checkout(repo, '-b idea', { pick: ({ effect }) => effect.fetchesStart });
    assert.deepEqual([repo.oid('idea'), repo.upstream('idea')], [newest, '']);

    await checkout(repo, 'git fetch --all && git checkout feat');
    author.git('switch', '-q', 'feat');
    author.git('rebase', '-q', 'main');
    author.git('push', '-qf');
    await runTask(repo, { kind: 'updateBranch', branch: 'feat' }, { answers: ['takeNew'] });
    assert.equal(repo.oid('HEAD'), author.oid('feat'));

    await ann.squash(await ann.openRequest(project, 'feat'));
    repo.git('update-ref', '-d', 'refs/remotes/upstream/feat');
    const { asked } = await checkout(repo, 'delete feat');
    assert.deepEqual(
      [asked, repo.branch, repo.read('who.txt'), branchesOf(repo)],
      [[], 'main', 'ann:feat\n', ['idea', 'main']],
    );
  });

  describe('a private repository', () => {
    let project, request;
    before(async () => {
      project = await ann.publish({ private: true });
      await ann.pushBranch(project, 'secret');
      request = await ann.openRequest(project, 'secret');
    });

    it("is reached through the user's credential helper", async () => {
      const repo = ann.clone(project, '--single-branch');
      await checkout(repo, request.html_url, { answers: ['track'] });
      assert.deepEqual([repo.branch, repo.read('who.txt')], ['secret', 'ann:secret\n']);
    });

    for (const [what, options, taskIn] of [
      ['a fetch', [], async (repo) => (await rowsFor(repo, request.html_url)).first.effect],
      ['a switch that must download', ['--filter=blob:none'], () => switchTask('secret')],
    ]) {
      itOnLinux(`fails ${what} when nobody is signed in, and never waits at a terminal`, async () => {
        const repo = ann.clone(project, ...options);
        repo.git('branch', 'secret', 'origin/secret');
        repo.git('config', '--unset', 'credential.helper');
        assert.ok((await runOnTerminal(['git', 'fetch'], repo.root)).prompted, 'git itself asks there');

        const job = JSON.stringify({ root: repo.root, task: await taskIn(repo) });
        const child = ['-r', require.resolve('tsx/cjs'), require.resolve('../support/child'), job];
        const { prompted, output } = await runOnTerminal([process.execPath, ...child]);
        assert.equal(prompted, false, output);
        assert.match(JSON.parse(output).kind, /^(failed|refused)$/);
        assert.deepEqual([repo.branch, repo.status(), repo.read('.git/index.lock')], ['main', [], undefined]);
      });
    }
  });
});
