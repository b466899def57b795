const assert = require('node:assert/strict');
const path = require('node:path');
const vscode = require('vscode');
const { until } = require('../../../scripts/setup/until');
const { Repository } = require('../../support/repository');
const { builtInGit, openRepository, tidyUp } = require('./workspace');

const run = (name, argument) => vscode.commands.executeCommand(`guidedCheckout.${name}`, argument);
const checkOut = (input, { root }) => run('checkout', { input, repository: root });
const withTopic = (...options) =>
  Repository.create({ 'src/a.txt': 'main\n' }, ...options).side('topic', { 'src/a.txt': 'topic\n' });

/** Presses a picker's key until the command that opened it is over. An Enter on rows just drawn is ignored. */
async function answerUntilDone(running, command) {
  let isDone = false;
  const finished = running.then(() => (isDone = true));
  await until('the command to end', async () => isDone || void (await vscode.commands.executeCommand(command)));
  await finished;
}

const dismissed = (running) => answerUntilDone(running, 'workbench.action.closeQuickOpen');
const accepted = (running) => answerUntilDone(running, 'workbench.action.acceptSelectedQuickOpenItem');

describe('the commands', () => {
  afterEach(tidyUp);

  describe("in the workspace's repository", () => {
    const shop = new Repository(vscode.workspace.workspaceFolders[0].uri.fsPath);
    before(builtInGit);
    afterEach(() => run('checkout', { input: 'main', repository: 'shop' }));

    it('switch to a branch given as a string, and back to the previous one', async () => {
      await run('checkout', 'fix/empty-cart');
      assert.equal(shop.branch, 'fix/empty-cart');
      await run('previous');
      assert.equal(shop.branch, 'main');
    });

    it("track a remote's branch, and Undo removes it again", async () => {
      const before = shop.snapshot();
      await run('checkout', 'git switch payments');
      assert.equal(shop.upstream('payments'), 'origin1 refs/heads/payments');
      await run('undo');
      assert.deepEqual(shop.snapshot(), before);
    });

    for (const [input, what] of [
      ['xxx', 'has several meanings'],
      ['-- xxx', 'would overwrite a file'],
      ['-f fix/empty-cart', 'would discard edits'],
      ['paymnets', 'is only like a name'],
    ]) {
      it(`do nothing unasked for text that ${what}`, async () => {
        const before = shop.snapshot();
        await dismissed(run('checkout', input));
        assert.deepEqual(shop.snapshot(), before);
      });
    }

    it('do not fall back on it when the repository they are given does not exist', async () => {
      await run('checkout', { input: 'fix/empty-cart', repository: 'no-such-folder' });
      assert.equal(shop.branch, 'main');
    });
  });

  for (const [form, name] of Object.entries({
    'a path': (root) => root,
    'a URI': (root) => vscode.Uri.file(root),
    'a URI in a string': (root) => vscode.Uri.file(root).toString(),
    'a subfolder': (root) => path.join(root, 'src'),
    'a name': (root) => path.basename(root),
  })) {
    it(`take the repository as ${form}`, async () => {
      const repo = withTopic();
      await openRepository(repo.root);
      await run('checkout', { input: 'topic', repository: name(repo.root) });
      assert.equal(repo.branch, 'topic');
    });
  }

  it('act on a repository inside an open one, not on the one around it', async () => {
    const outer = withTopic();
    outer.git('clone', '--quiet', '.', 'deep/inner');
    await openRepository(outer.root);
    const inner = new Repository(outer.path('deep/inner'));
    await checkOut('topic', inner);
    assert.deepEqual([outer.branch, inner.branch], ['main', 'topic']);
  });

  it('undo in the repository that was last acted on, and undo the Undo', async () => {
    const repo = withTopic();
    await checkOut('topic', repo);
    await run('undo');
    assert.equal(repo.branch, 'main');
    await run('undo');
    assert.equal(repo.branch, 'topic');
  });

  it('let the default remote settle a tie', async () => {
    const repo = Repository.create();
    for (const remote of ['one', 'two']) repo.server(remote, 'xxx');
    repo.git('fetch', '--all');
    repo.git('config', 'checkout.defaultRemote', 'two');
    await checkOut('xxx', repo);
    assert.equal(repo.read('who.txt'), 'two:xxx\n');
  });

  it('refresh Source Control when it would not refresh itself', async () => {
    const settings = vscode.workspace.getConfiguration('git');
    await settings.update('autorefresh', false, vscode.ConfigurationTarget.Global);
    try {
      const repo = withTopic();
      const { state } = await openRepository(repo.root);
      await checkOut('topic', repo);
      await until('Source Control to show the branch', () => state.HEAD.name === 'topic');
    } finally {
      await settings.update('autorefresh', undefined, vscode.ConfigurationTarget.Global);
    }
  });

  it('leave an open editor showing the restored text, and then the text that Undo brought back', async () => {
    const repo = withTopic();
    await openRepository(repo.root);
    const { document } = await vscode.window.showTextDocument(vscode.Uri.file(repo.path('src/a.txt')));

    await accepted(checkOut('topic -- src/a.txt', repo));
    await until('the restored text', () => document.getText() === 'topic\n');
    assert.deepEqual([repo.branch, repo.status()], ['main', ['M  src/a.txt']]);

    await run('undo');
    await until('the earlier text', () => document.getText() === 'main\n');
  });

  it('switch a linked worktree and leave the main one alone', async () => {
    const repo = withTopic();
    const linked = new Repository(path.join(repo.root, '..', 'linked'));
    repo.git('worktree', 'add', '-b', 'side', linked.root);
    await checkOut('topic', linked);
    assert.deepEqual([repo.branch, linked.branch], ['main', 'topic']);
    await run('undo');
    assert.equal(linked.branch, 'side');
  });

  it('go to a SHA-256 commit by its id, and undo that', async () => {
    const repo = withTopic(['--object-format=sha256']);
    await checkOut(repo.oid('topic'), repo);
    assert.deepEqual([repo.branch, repo.oid('HEAD').length, repo.read('src/a.txt')], [undefined, 64, 'topic\n']);
    await run('undo');
    assert.equal(repo.branch, 'main');
  });

  it('leave an unborn branch for a fetched one, and undo that', async () => {
    const repo = Repository.create({});
    repo.git('remote', 'add', 'origin', withTopic().root);
    repo.git('fetch', 'origin');
    await checkOut('topic', repo);
    assert.equal(repo.read('src/a.txt'), 'topic\n');
    await run('undo');
    assert.deepEqual([repo.branch, repo.files()], ['main', {}]);
  });
});
