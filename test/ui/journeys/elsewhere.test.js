const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { scratchFolder } = require('../../support/environment');
const { serveRemote } = require('../../support/httpRemote');
const { Repository } = require('../../support/repository');
const { openWindow, sharedWindow, version } = require('./editor');
const { waitForBranch, waitForFile } = require('./repositories');

describe('a branch that is somewhere else', () => {
  let server, http;
  const shared = sharedWindow(() => {
    const repo = Repository.create().side('topic', { 'topic.txt': 'topic\n' });
    server = repo.server('origin', 'fresh');
    return { repos: [repo] };
  });
  afterEach(async () => {
    await http?.close();
    http = undefined;
    // The next test must not be offered this one's branch as a deleted one.
    shared.repo.git('reflog', 'expire', '--expire=all', '--all');
  });

  async function serveByHttp(options) {
    http = await serveRemote(server.root, options);
    shared.repo.git('remote', 'set-url', 'origin', http.url);
  }

  async function fetchAgain(name) {
    await shared.window.openCheckout(name);
    await shared.window.pick('Fetch and look again');
  }

  it('is fetched from a remote on disk, and then offered', async () => {
    const { window, repo } = shared;
    await fetchAgain('fresh');
    await window.pick(/^origin\/fresh Create fresh/);
    await window.waitForStatusBarItem('fresh');
    assert.equal(repo.read('who.txt'), 'origin:fresh\n');
  });

  it('is reached by pasted instructions, whose row lists the steps and what is left out', async () => {
    const { window, repo } = shared;
    await window.openCheckout('$ git fetch origin && git checkout fresh && touch ran');
    await window.pick(/^fresh Fetch origin → Checkout fresh from origin Left out, and not run: touch ran/);
    await waitForBranch(repo, 'fresh');
    assert.equal(repo.read('ran'), undefined);
  });

  it('is said to be nowhere when no remote has it', async () => {
    await fetchAgain('nowhere');
    await shared.window.waitForPicker(({ title, value }) => title.includes('no remote has') && value === 'nowhere');
  });

  it("is fetched with a password typed into the editor's own prompt", async () => {
    const { window, repo } = shared;
    await serveByHttp({ credentials: 'sam:secret' });
    await fetchAgain('fresh');
    // With no credential helper, each git command asks again.
    const answers = { Username: 'sam', Password: 'secret' };
    const asked = new Set();
    for (let last; ;) {
      const { placeholder } = await window.waitForPicker((picker) => picker.placeholder !== last);
      if (!(placeholder in answers)) break;
      asked.add((last = placeholder));
      await window.paste(answers[placeholder]);
      await window.press('Enter');
    }
    assert.deepEqual([...asked], ['Username', 'Password']);
    await window.pick(/^origin\/fresh Create fresh/);
    await waitForBranch(repo, 'fresh');
  });

  it('can be given up on when the server does not answer', async () => {
    const { window } = shared;
    await serveByHttp({ behaviour: 'stall' });
    await fetchAgain('fresh');
    await http.contacted;
    await window.waitForToast('Fetching from origin');
    await window.answerToast('Cancel');
    await window.waitForPicker(({ title, value }) => value === 'fresh' && title.includes('Nothing is called'));
  });

  it('gets an explanation when the server refuses', async () => {
    const { window } = shared;
    await serveByHttp({ behaviour: 'refuse' });
    await fetchAgain('fresh');
    await window.waitForToast(/Could not fetch from origin.*403/);
    await window.waitForPicker(({ value }) => value === 'fresh');
  });

  it('is marked when another worktree has it, and offers to open that', async () => {
    const { window, repo } = shared;
    const elsewhere = path.join(scratchFolder(), 'elsewhere');
    repo.git('worktree', 'add', elsewhere, 'topic');
    await window.openCheckout('topic');
    await window.pick('topic Checked out in worktree elsewhere');
    await window.waitForDialog(elsewhere);
    const opened = window.page.context().waitForEvent('page');
    await window.answerDialog('Open Worktree');
    const page = await opened;
    await page.waitForURL((url) => url.searchParams.get('folder') === elsewhere, { waitUntil: 'commit' });
    await page.close();
    assert.equal(repo.branch, 'main');
  });

  it('is checked out in a new worktree', async () => {
    const { window, repo } = shared;
    await window.openCheckout('topic');
    await window.waitForPicker(({ rows }) => rows.length === 1);
    await window.press('ControlOrMeta+.');
    await window.pick('New Worktree');
    const { value: folder } = await window.waitForPicker(({ title }) => title === 'New Worktree');
    await window.press('Enter');
    assert.deepEqual((await window.waitForToast('Created a worktree')).buttons, ['Open Worktree', 'Undo']);
    assert.equal(new Repository(folder).branch, 'topic');
    assert.equal(repo.branch, 'main');
  });
});

describe('a window on a subfolder', () => {
  it('opens the repository above it when asked, and reads paths from the subfolder too', async () => {
    const repo = Repository.create({ 'app/a.txt': 'base\n' }).write({ 'app/a.txt': 'edited\n' });
    const settings = { 'git.openRepositoryInParentFolders': 'prompt' };
    const window = await openWindow(repo.path('app'), { repository: false, settings });
    await window.runCommand('Guided Checkout: Checkout…');
    if (version === 'oldest') {
      await window.waitForToast('is not open in Source Control');
      await window.answerToast('Open Repository');
      await window.pick(repo.root);
      await window.waitForStatusBarItem('main');
      await window.openCheckout();
    }
    await window.waitForRow('Current branch');
    await window.paste('./a.txt');
    await window.pick(/^app\/a\.txt Restore file/);
    await window.answerDialog('Discard Changes');
    await window.waitForToast('Restored app/a.txt');
    assert.deepEqual(repo.status(), []);
  });
});

describe('several repositories', () => {
  function createWorkspace() {
    const folder = scratchFolder();
    const repos = ['api', 'web'].map((name) => {
      const { root } = Repository.create().side('topic', { 'topic.txt': name }).side(`only-${name}`, { name });
      fs.renameSync(root, path.join(folder, name));
      return new Repository(path.join(folder, name));
    });

    // The branch `newer` of api moves its submodule.
    const [api] = repos;
    const library = Repository.create();
    library.commit({ 'readme.txt': 'newer\n' });
    api.git('submodule', 'add', library.root, 'lib');
    api.git('commit', '--message', 'Add the library');
    api.git('branch', 'newer');
    api.git('-C', 'lib', 'switch', '--detach', 'HEAD~');
    api.git('commit', '--all', '--message', 'Hold the library back');
    api.git('branch', '--force', 'topic');

    // The oldest editor sometimes starts with none of a workspace file's folders, so it gets the folder that holds both.
    if (version === 'oldest') return { repos, target: folder };
    const target = path.join(folder, 'both.code-workspace');
    fs.writeFileSync(target, JSON.stringify({ folders: repos.map(({ root }) => ({ path: root })) }));
    return { repos, target };
  }
  const shared = sharedWindow(createWorkspace, { settings: { 'git.detectSubmodules': false } });

  async function openCheckoutIn(name) {
    const { window } = shared;
    await window.waitForStatusBarItem(/^\w+: /);
    await window.openCheckout();
    await window.page.getByRole('button', { name: 'Change Repository' }).click();
    await window.pick(new RegExp(`^${name} main`));
    await window.waitForPicker(({ title, rows }) => title === `Checkout in ${name}` && rows.length > 0);
  }

  it('are named in the title and the status bar, and can be changed', async () => {
    const { window, repos } = shared;
    await openCheckoutIn('web');
    await window.pick(/^only-web/);
    await window.waitForStatusBarItem('web: only-web');
    assert.deepEqual(
      repos.map((repo) => repo.branch),
      ['main', 'only-web'],
    );
  });

  it('are switched by one row, and come back with one Undo', async () => {
    const { window, repos } = shared;
    await openCheckoutIn('api');
    await window.paste('topi');
    await window.waitForRow('Switch all 2 repositories');
    await window.focusRow(/^topic/);
    await window.press('ControlOrMeta+.');
    await window.waitForRow('Switch All 2 Repositories');
    await window.press('Escape');
    await window.pick('Switch all 2 repositories');
    await window.waitForToast('api: Switched to topic. web: Switched to topic.');
    assert.deepEqual(
      repos.map((repo) => repo.branch),
      ['topic', 'topic'],
    );

    await window.answerToast('Undo');
    await window.waitForToast('Undid');
    assert.deepEqual(
      repos.map((repo) => repo.branch),
      ['main', 'main'],
    );
  });

  it('offer to update a submodule that a switch moves', async () => {
    const { window, repo } = shared;
    await openCheckoutIn('api');
    await window.pick(/^newer/);
    await window.waitForToast(/submodules: lib/);
    assert.equal(repo.read('lib/readme.txt'), 'base\n');
    await window.answerToast('Update Submodules');
    await waitForFile(repo, 'lib/readme.txt', 'newer\n');
  });
});
