const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { lookOnRemote } = require('../../../src/checkout/fetch/fetch');
const { readConfig } = require('../../../src/git/commands/config');
const { hideCredentials } = require('../../../src/git/credentials');
const { checkout, contextFor, rowsFor, scriptedUser, undo } = require('../../support/box');
const { serveRemote } = require('../../support/httpRemote');
const { Repository } = require('../../support/repository');

/** Takes the Fetch row for `text`, and returns each remote's answer. */
async function fetchFor(repo, text, { signal = new AbortController().signal, ...options } = {}) {
  const { effect } = (await rowsFor(repo, text)).candidates.find((row) => row.effect.kind === 'fetch');
  const { git, user } = await contextFor(repo, options);
  const { remotes } = await readConfig(git);
  return Promise.all(remotes.map((remote) => lookOnRemote({ git, user, signal }, remote, effect.names)));
}

function cloneOf(server, ...options) {
  const clone = new Repository(path.join(server.root, '..', 'clone'));
  server.git('clone', '-q', ...options, pathToFileURL(server.root).href, clone.root);
  return clone;
}

function serverWithHistory() {
  const server = Repository.create();
  server.commit({ a: '1' });
  server.git('switch', '-q', '-c', 'fresh');
  for (const text of ['1', '2', '3']) server.commit({ 'who.txt': text });
  server.git('switch', '-q', 'main');
  return server;
}

describe('a name that is not fetched yet', () => {
  it('gets Fetch above Create, and above a file of that name', async () => {
    const repo = Repository.create({});
    repo.commit({ notes: 'x' }, 'Start');
    repo.server('origin');
    const kinds = async (text) => (await rowsFor(repo, text)).candidates.map(({ effect }) => effect.kind);
    assert.deepEqual(await kinds('fresh'), ['fetch', 'create']);
    assert.deepEqual(await kinds('notes'), ['fetch', 'restore', 'create']);
    assert.equal((await rowsFor(repo, 'notes')).first.effect.kind, 'restore');
  });

  for (const text of ['fresh', 'origin/fresh', 'git checkout fresh', 'fres']) {
    it(`is found by fetching for "${text}"`, async () => {
      const repo = Repository.create();
      repo.server('origin', 'fresh');
      await fetchFor(repo, text);
      await checkout(repo, text);
      assert.deepEqual([repo.branch, repo.upstream('fresh')], ['fresh', 'origin refs/heads/fresh']);
    });
  }

  it('is found on one remote though another is unreachable', async () => {
    const repo = Repository.create();
    repo.git('remote', 'add', 'broken', '../nowhere');
    repo.server('origin', 'fresh');
    const [broken, origin] = await fetchFor(repo, 'fresh');
    assert.match(broken.failure, /nowhere/);
    assert.deepEqual([origin.found, origin.failure], [true, undefined]);
  });

  it('can be a tag, or a commit by its full hash, in a shallow clone', async () => {
    const server = serverWithHistory();
    const clone = cloneOf(server, '--depth=1');
    server.git('tag', 'v2', 'fresh~2');
    await fetchFor(clone, 'v2');
    await checkout(clone, 'v2');
    assert.equal(clone.oid('HEAD'), server.oid('v2'));
    await fetchFor(clone, server.oid('fresh'));
    await checkout(clone, server.oid('fresh'));
    assert.deepEqual([clone.read('who.txt'), clone.git('rev-list', '--count', 'HEAD')], ['3', '1']);
  });
});

describe('a single-branch clone', () => {
  async function reach(clone, answers) {
    const onServer = (await fetchFor(clone, 'fresh')).flatMap((answer) => answer.onServer);
    return checkout(clone, 'fresh', { scope: { onServer }, answers });
  }

  it('fetches only that branch, stays shallow, and can still fetch once the server deletes it', async () => {
    const server = serverWithHistory().side('other', { b: '1' });
    const clone = cloneOf(server, '--depth=1');
    await reach(clone, ['track']);
    assert.deepEqual([clone.branch, clone.git('rev-parse', '--abbrev-ref', '@{u}')], ['fresh', 'origin/fresh']);
    assert.equal(clone.git('rev-list', '--count', 'HEAD'), '1');
    assert.equal(clone.git('branch', '-r', '--list', '*other'), '');
    server.git('branch', '-D', 'fresh');
    assert.equal(clone.tryGit('fetch').status, 0);
  });

  it('keeps the history it has when the branch starts inside it', async () => {
    const server = serverWithHistory();
    server.commit({ a: '2' });
    server.git('branch', '-f', 'fresh', 'main');
    const clone = cloneOf(server, '--depth=2');
    await reach(clone, ['track']);
    assert.equal(clone.git('rev-list', '--count', 'main'), '2');
  });

  it('widens nothing unless Track Branch is chosen, and Undo narrows it again', async () => {
    const clone = cloneOf(serverWithHistory(), '--single-branch');
    const before = clone.snapshot();
    assert.equal((await reach(clone, [undefined])).kind, 'cancelled');
    assert.deepEqual(clone.snapshot(), before);
    const tracked = await reach(clone, ['track']);
    assert.notDeepEqual(clone.snapshot().config, before.config);
    await undo(clone, tracked);
    assert.deepEqual(clone.snapshot(), before);
  });

  it("finds a ticket's branch by its key", async () => {
    const server = serverWithHistory();
    for (const name of ['sam/shop-9-save', 'SHOP-91']) server.git('branch', name, 'fresh');
    const clone = cloneOf(server, '--single-branch');
    const [{ onServer }] = await fetchFor(clone, 'SHOP-9');
    for (const text of ['SHOP-9', 'https://example.invalid/browse/SHOP-9'])
      assert.equal((await rowsFor(clone, text, { onServer })).first.effect.branch, 'sam/shop-9-save');
    assert.equal(onServer.length, 1);
  });

  it('can fetch the branch once, without tracking', async () => {
    const clone = cloneOf(serverWithHistory(), '--single-branch');
    const { config } = clone.snapshot();
    await reach(clone, ['noTrack']);
    assert.deepEqual([clone.branch, clone.read('who.txt'), clone.snapshot().config], ['fresh', '3', config]);
  });
});

describe('a stale remote-tracking ref in the way', () => {
  function renamed(from, to, config = {}) {
    const repo = Repository.create();
    const server = repo.server('origin', 'gone', from);
    repo.git('fetch', '-q', 'origin');
    server.git('branch', '-m', from, to);
    server.git('branch', '-D', 'gone');
    for (const [key, value] of Object.entries(config)) repo.git('config', key, value);
    return repo;
  }
  const tracked = (repo) =>
    repo
      .git('for-each-ref', '--format=%(refname:lstrip=3)', 'refs/remotes/origin/[fg]*', 'refs/remotes/origin/fix')
      .split('\n');

  for (const [from, to, key] of [
    ['fix', 'fix/login', 'fetch.prune'],
    ['fix/login', 'fix', 'remote.origin.prune'],
  ]) {
    it(`is pruned unasked with ${key}, where ${from} blocks ${to}`, async () => {
      const repo = renamed(from, to, { [key]: 'true' });
      assert.equal((await fetchFor(repo, to))[0].found, true);
      assert.deepEqual(tracked(repo), [to, 'gone']);
    });
  }

  it('is asked about where the remote turns pruning off', async () => {
    const repo = renamed('fix', 'fix/login', { 'fetch.prune': 'true', 'remote.origin.prune': 'false' });
    assert.equal((await fetchFor(repo, 'fix/login'))[0].cancelled, true);
    assert.deepEqual(tracked(repo), ['fix', 'gone']);
    await fetchFor(repo, 'fix/login', { answers: ['prune'] });
    assert.deepEqual(tracked(repo), ['fix/login', 'gone']);
  });

  it('is asked about when it blocks a fetch of the whole remote', async () => {
    const repo = renamed('fix/login', 'fix');
    const { asked } = await checkout(repo, 'git fetch && git checkout fix', { answers: ['prune'] });
    assert.deepEqual([asked[0].refs.map(({ ref }) => ref), repo.branch], [['refs/remotes/origin/fix/login'], 'fix']);
  });
});

describe('a shallow blobless clone', () => {
  function blobless() {
    const server = serverWithHistory();
    server.git('config', 'uploadpack.allowFilter', 'true');
    server.git('config', 'uploadpack.allowAnySHA1InWant', 'true');
    const clone = cloneOf(server, '--depth=1', '--filter=blob:none');
    server.git('update-ref', 'refs/pull/7/head', 'fresh');
    server.git('branch', '-D', 'fresh');
    return { server, clone };
  }
  const commitsIn = (repo) =>
    repo.git('cat-file', '--batch-all-objects', '--batch-check=%(objecttype)').match(/commit/g).length;

  it('gets only the tip of a pull request', async () => {
    const { clone } = blobless();
    await checkout(clone, '#7');
    assert.deepEqual([clone.read('who.txt'), commitsIn(clone)], ['3', 2]);
  });

  it('gets only the commit that a hash names', async () => {
    const { server, clone } = blobless();
    assert.equal((await fetchFor(clone, server.oid('refs/pull/7/head')))[0].found, true);
    assert.equal(commitsIn(clone), 2);
  });

  it('is not changed offline, and the cause is given', async () => {
    const { clone } = blobless();
    clone.git('remote', 'set-url', 'origin', '../nowhere');
    const before = clone.snapshot();
    for (const text of ['#7', 'git fetch && git checkout -b new']) {
      const { refusal } = await checkout(clone, text);
      assert.deepEqual([refusal.kind, /nowhere/.test(refusal.detail)], ['fetchFailed', true]);
    }
    assert.deepEqual(clone.snapshot(), before);
  });
});

describe('a remote over HTTP', () => {
  let remote;
  afterEach(() => remote.close());

  function promptingLauncher(repo) {
    const askpass = path.join(repo.root, '..', 'askpass');
    // Some builds of git ask for the name even when the address has it.
    fs.writeFileSync(askpass, '#!/bin/sh\ncase "$1" in Username*) echo me ;; *) echo secret ;; esac\n', {
      mode: 0o755,
    });
    return { networkEnv: { GIT_ASKPASS: askpass } };
  }

  async function repoServedBy(options, userInfo = '') {
    const repo = Repository.create();
    remote = await serveRemote(repo.server('origin', 'fresh').root, options);
    repo.git('remote', 'set-url', 'origin', remote.url.replace('//', `//${userInfo}`));
    return repo;
  }

  it("asks for the password through the editor's prompt", async () => {
    const repo = await repoServedBy({ credentials: 'me:secret' }, 'me@');
    const [answer] = await fetchFor(repo, 'fresh', { launcher: promptingLauncher(repo) });
    assert.deepEqual([answer.found, answer.failure], [true, undefined]);
  });

  it('signs in through it for the files that a partial clone lacks', async () => {
    const server = serverWithHistory();
    server.git('config', 'uploadpack.allowFilter', 'true');
    const clone = cloneOf(server, '--filter=blob:none');
    remote = await serveRemote(server.root, { credentials: 'me:secret' });
    clone.git('remote', 'set-url', 'origin', remote.url.replace('//', '//me@'));
    await checkout(clone, 'fresh', { launcher: promptingLauncher(clone) });
    assert.equal(clone.read('who.txt'), '3');
  });

  it("uses the user's credential helper", async () => {
    const repo = await repoServedBy({ credentials: 'me:secret' });
    repo.git('config', 'credential.helper', '!f() { echo username=me; echo password=secret; }; f');
    assert.equal((await fetchFor(repo, 'fresh'))[0].found, true);
  });

  it('fails, and does not wait, when nobody can be asked', async () => {
    const repo = await repoServedBy({ credentials: 'me:secret' });
    const [answer] = await fetchFor(repo, 'fresh', { launcher: { networkEnv: { GIT_ASKPASS: '', SSH_ASKPASS: '' } } });
    assert.match(answer.failure, /127\.0\.0\.1/);
  });

  for (const [options, userInfo] of [
    [{ behaviour: 'refuse' }, 'me:t0ken@'],
    [{ credentials: 'me:other' }, 't0ken@'],
  ]) {
    it(`keeps ${userInfo} out of the log and the message`, async () => {
      const repo = await repoServedBy(options, userInfo);
      const log = [];
      const launcher = { log: (entry) => log.push(entry), networkEnv: { GIT_ASKPASS: '', SSH_ASKPASS: '' } };
      const [answer] = await fetchFor(repo, 'fresh', { launcher });
      assert.match(answer.failure, /127\.0\.0\.1/);
      assert.doesNotMatch(JSON.stringify([answer, log]), /t0ken/);
    });
  }

  it('can be cancelled while it stalls, and another remote still answers', async () => {
    const repo = await repoServedBy({ behaviour: 'stall' });
    repo.server('second', 'fresh');
    const { git } = await contextFor(repo);
    const cancel = new AbortController();
    const [stalled, second] = (await readConfig(git)).remotes.map((each) =>
      lookOnRemote({ git, signal: cancel.signal }, each, ['fresh']),
    );
    assert.equal((await second).found, true);
    await remote.contacted;
    cancel.abort();
    assert.deepEqual(await stalled, { remote: 'origin', found: false, onServer: [], cancelled: true });
  });

  it('changes nothing when a stalled pull request is cancelled', async () => {
    const repo = await repoServedBy({ behaviour: 'stall' });
    const before = repo.snapshot();
    const cancel = new AbortController();
    remote.contacted.then(() => cancel.abort());
    const user = { ...scriptedUser(), fetching: (_remote, work) => work(cancel.signal) };
    assert.equal((await checkout(repo, '#12', { user })).kind, 'cancelled');
    assert.deepEqual(repo.snapshot(), before);
  });
});

describe('hiding credentials', () => {
  for (const [text, shown] of [
    ["access 'https://me:p@ss/w@example.invalid/a.git/': 403", "access 'https://example.invalid/a.git/': 403"],
    ["'https://example.invalid/a.git?token=abc' not found", "'https://example.invalid/a.git' not found"],
    ["'https://example.invalid/a.git/': no", "'https://example.invalid/a.git/': no"],
  ]) {
    it(shown, () => assert.equal(hideCredentials(text), shown));
  }
});

describe('git.pullBeforeCheckout', () => {
  const settings = { pullBeforeCheckout: true };
  function trackedAndMovedOn() {
    const repo = Repository.create();
    const server = repo.server('origin', 'feat');
    repo.git('fetch', '-q', 'origin');
    repo.git('branch', '--track', 'feat', 'origin/feat');
    server.commit({ 'who.txt': 'newer' });
    return repo;
  }

  it('fetches and fast-forwards first, and only when it is set', async () => {
    const repo = trackedAndMovedOn();
    await checkout(repo, 'feat');
    assert.equal(repo.read('who.txt'), 'origin:feat\n');
    await checkout(repo, 'main');
    await checkout(repo, 'feat', { settings });
    assert.equal(repo.read('who.txt'), 'newer');
  });

  it('leaves local commits alone', async () => {
    const repo = trackedAndMovedOn();
    repo.git('switch', '-q', 'feat');
    const mine = repo.commit({ mine: '1' });
    repo.git('switch', '-q', 'main');
    const { upstream } = (await checkout(repo, 'feat', { settings, withNews: true })).news;
    assert.deepEqual([repo.oid('HEAD'), upstream.distance], [mine, { ahead: 1, behind: 1 }]);
  });

  it('still switches when the remote is unreachable', async () => {
    const repo = trackedAndMovedOn();
    repo.git('remote', 'set-url', 'origin', '../nowhere');
    assert.match((await checkout(repo, 'feat', { settings })).pullFailure, /nowhere/);
    assert.equal(repo.branch, 'feat');
  });
});
