// Undo and Cancel after something else has happened: a commit, a name used again, another stash, another worktree.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { namesIn, previewUndo, readHistory } = require('../../../src/checkout/undo/history');
const { changesOf, checkout, contextFor, runTask, undo, waitingIn } = require('../../support/box');
const {
  assertUndoes,
  gitBehind,
  itOnPosix,
  kinds,
  lines,
  shop,
  switchTask,
  switchTo,
} = require('../../support/examples');
const { usesReftable } = require('../../support/needs');
const { Repository } = require('../../support/repository');
const { collectGarbage, readState } = require('../../support/state');

const MINE = lines({ 9: 'mine' });
const stashes = (repo) => repo.git('stash', 'list', '--format=%gs').split('\n').filter(Boolean);
const historyOf = async (repo) => readHistory((await contextFor(repo)).git);
const takeSuggestion = ({ suggestion }) => suggestion;
const deletion = (repo, ...names) => ({
  kind: 'deleteBranches',
  branches: names.map((name) => ({ name, oid: repo.oid(name) })),
  isConfirmed: true,
});

/** Calls `work` once, when the first git command that starts with `start` has ended. */
function afterCommand(start, work) {
  let isDone = false;
  return { log: ({ command }) => !isDone && command.includes(start) && (isDone = true) && work() };
}

describe('a branch that has changed since', () => {
  it('stays after a reset and a commit, and its earlier commits get a branch', async () => {
    const repo = shop();
    repo.git('tag', 'v1');
    const earlier = repo.commit({ 'c.txt': 'precious\n' });
    const result = await checkout(repo, '-B main v1', { answers: ['reset'] });
    const later = repo.commit({ 'd.txt': 'later\n' });
    collectGarbage(repo);
    const { asked, keptIn } = await undo(repo, result, { answers: ['keepInBranch', takeSuggestion] });
    assert.deepEqual([asked[0].count, keptIn], [1, ['main-earlier']]);
    assert.deepEqual([repo.oid('main'), repo.oid('main-earlier'), repo.status()], [later, earlier, []]);
  });

  it('stays, with its own settings, if it has the name of a deleted one', async () => {
    const repo = shop();
    repo.git('config', 'branch.topic.description', 'old');
    const earlier = repo.oid('topic');
    const result = await runTask(repo, deletion(repo, 'topic'));
    repo.git('branch', 'topic');
    await undo(repo, result, { answers: ['keepInBranch', 'rescued'] });
    assert.deepEqual([repo.oid('topic'), repo.oid('rescued')], [repo.oid('main'), earlier]);
    assert.equal(repo.tryGit('config', 'branch.topic.description').stdout, '');
  });

  it("comes back from a later deletion's backup, if only that branch held its commits", async () => {
    const repo = shop();
    repo.git('branch', 'copy', 'topic');
    const tip = repo.oid('topic');
    const first = await runTask(repo, deletion(repo, 'topic'));
    await runTask(repo, deletion(repo, 'copy'));
    collectGarbage(repo);
    assert.deepEqual([(await undo(repo, first)).kind, repo.oid('topic')], ['undone', tip]);
  });
});

describe('an abort before a switch', () => {
  /** Resolved by hand, and with another edit that is in the way of `other`. */
  function merging(operation = 'merge') {
    const repo = shop().side('other', { 'b.txt': 'other\n' });
    repo.commit({ 'a.txt': lines({ 1: 'main' }) });
    repo.tryGit(operation, 'topic');
    return repo.stage({ 'a.txt': 'by hand\n' });
  }

  it('is taken back by a Cancel at the next question', async () => {
    const repo = merging().write({ 'b.txt': 'mine\n' });
    const [before, status] = [readState(repo), repo.git('status')];
    const result = await switchTo(repo, 'other', ['abort']);
    assert.deepEqual([kinds(result), result.kind, result.backups], [['operation', 'inTheWay'], 'cancelled', []]);
    assert.deepEqual([readState(repo), repo.git('status'), await historyOf(repo)], [before, status, []]);
  });

  it('stays, and is named, if a file of it was saved before the Cancel', async () => {
    const repo = merging().write({ 'b.txt': 'mine\n' });
    const result = await switchTo(repo, 'other', ['abort', () => void repo.write({ 'a.txt': 'newer\n' })]);
    assert.deepEqual([result.backups.map(({ label }) => label.kind), repo.read('a.txt')], [['abort'], 'newer\n']);
  });

  it('is undone whole or not at all', async () => {
    const repo = merging();
    const result = await switchTo(repo, 'other', ['abort']);
    const before = readState(repo.write({ 'new.txt': 'in the way of the merge\n' }));
    const undone = await undo(repo, result);
    assert.deepEqual([kinds(undone), undone.backups, readState(repo)], [['newerChanges'], [], before]);
    assert.equal((await historyOf(repo)).length, 1);
  });

  itOnPosix('leaves the changes inside a submodule alone, whatever submodule.recurse says', async () => {
    const repo = shop();
    repo.git('submodule', '-q', 'add', Repository.create().root, 'lib');
    repo.commit({ 'a.txt': lines({ 1: 'main' }) });
    repo.git('branch', 'other');
    repo.tryGit('merge', 'topic');
    repo.git('config', 'submodule.recurse', 'true');
    await switchTo(repo.write({ 'lib/readme.txt': 'precious\n' }), 'other', ['abort']);
    assert.deepEqual([repo.branch, repo.read('lib/readme.txt')], ['other', 'precious\n']);
  });

  for (const operation of ['rebase', 'merge'])
    it(`is not undone once the branch of its ${operation} has a new commit`, async () => {
      const repo = merging(operation);
      const result = await switchTo(repo, 'other', ['abort']);
      repo.git('switch', '-q', 'main');
      const tip = repo.commit({ 'c.txt': 'later\n' });
      repo.git('switch', '-q', 'other');
      const { notResumed } = await undo(repo, result);
      assert.deepEqual([notResumed, repo.branch, repo.oid('HEAD'), repo.status()], [operation, 'main', tip, []]);
      assert.notEqual(repo.tryGit(operation, '--abort').status, 0);
    });

  it('leaves HEAD where the user has taken it since the last pick, as git does', async () => {
    const repo = shop().side('other', { 'b.txt': 'other\n' });
    repo.commit({ 'a.txt': lines({ 1: 'main' }) });
    repo.tryGit('cherry-pick', 'topic', 'other');
    const tip = repo.commit({ 'a.txt': 'by hand\n' });
    await switchTo(repo, 'other', ['abort']);
    assert.deepEqual([repo.branch, repo.oid('main')], ['other', tip]);
  });
});

describe('work that was committed since', () => {
  it('is not applied again by the Undo of a Bring, and the rest of it is', async () => {
    const repo = shop().write({ 'a.txt': MINE, 'new.txt': 'topic\n' });
    const result = await switchTo(repo, 'topic', ['bring']);
    repo.git('commit', '-qam', 'Mine');
    const { keptFiles } = await undo(repo, result);
    assert.deepEqual([keptFiles, repo.branch, repo.status()], [['a.txt'], 'main', ['?? new.txt']]);
  });

  it('is not applied again by the Undo of a Leave', async () => {
    const repo = shop().write({ 'a.txt': MINE });
    const result = await switchTo(repo, 'topic', ['leave']);
    await switchTo(repo, 'main', [], { settings: { waitingChanges: 'restore' } });
    repo.commit({ 'a.txt': lines({ 9: 'mine, reworked' }) });
    const { keptFiles, backups } = await undo(repo, result);
    assert.deepEqual([keptFiles, backups, repo.status()], [['a.txt'], [], []]);
  });

  it('is not applied again by a second Undo of a Discard', async () => {
    const repo = shop().write({ 'a.txt': MINE });
    const result = await checkout(repo, '-- a.txt', { answers: ['discard'] });
    await undo(repo, result);
    repo.commit({ 'a.txt': lines({ 9: 'mine, reworked' }) });
    assert.deepEqual([(await undo(repo, result)).keptFiles, repo.status()], [['a.txt'], []]);
  });
});

describe('newer changes to the same file', () => {
  it('are merged by the Undo of a restore, which takes only its own part out', async () => {
    const repo = shop().write({ 'a.txt': MINE });
    const result = await checkout(repo, 'topic -- a.txt', { answers: ['discard'] });
    const before = readState(repo.write({ 'a.txt': lines({ 1: 'topic', 5: 'newer' }) }));
    const undone = await undo(repo, result);
    assert.deepEqual(
      [undone.asked, repo.status(), repo.read('a.txt')],
      [[], [' M a.txt'], lines({ 5: 'newer', 9: 'mine' })],
    );
    await assertUndoes(repo, undone, before);
  });

  it('come along with the Undo of a Discard', async () => {
    const repo = shop().write({ 'a.txt': MINE });
    const result = await switchTo(repo, 'topic', ['discard']);
    await undo(repo.write({ 'a.txt': lines({ 1: 'topic', 5: 'newer' }) }), result, { answers: ['bring'] });
    assert.deepEqual([repo.branch, repo.read('a.txt')], ['main', lines({ 5: 'newer', 9: 'mine' })]);
  });

  for (const [answer, pattern, waiting] of [
    ['merge', /mine\n=+\nnewer/, 0],
    ['keepNewer', /^(?!.*mine).*newer/s, 1],
    ['overwrite', /^(?!.*newer).*mine/s, 0],
  ])
    it(`that conflict with waiting changes can be settled by "${answer}"`, async () => {
      const repo = shop().write({ 'a.txt': MINE });
      await switchTo(repo, 'topic', ['leave']);
      repo.git('switch', '-q', 'main');
      const before = readState(repo.write({ 'a.txt': lines({ 9: 'newer' }) }));
      const result = await runTask(
        repo,
        { kind: 'restoreChanges', stash: await waitingIn(repo) },
        { answers: [answer] },
      );
      assert.match(repo.read('a.txt'), pattern);
      assert.equal(stashes(repo).length, waiting);
      if (!waiting) await assertUndoes(repo, result, before);
    });

  it('are told by their bytes, so a file that was only touched asks nothing', async () => {
    const repo = shop().write({ 'a.txt': MINE });
    const before = readState(repo);
    const result = await switchTo(repo, 'topic', ['bring']);
    await assertUndoes(repo.write({ 'a.txt': repo.read('a.txt') }), result, before);
  });
});

describe('a stash', () => {
  it('is there once or not at all, however often a Leave is undone and redone', async () => {
    const repo = shop().write({ 'a.txt': MINE });
    const states = [readState(repo)];
    let result = await switchTo(repo, 'topic', ['leave']);
    states.push(readState(repo));
    for (let round = 0; round < 5; round++) {
      result = await assertUndoes(repo, result, states[round % 2]);
      assert.equal(result.backups[0].label.reverses.way, round % 2 ? 'redo' : 'undo');
    }
  });

  it('is made only once by a Redo that leaves newer changes too', async () => {
    const repo = shop().write({ 'a.txt': MINE, 'b.txt': 'mine\n' });
    const undone = await undo(repo, await switchTo(repo, 'topic', ['leave']));
    await undo(repo.write({ 'a.txt': 'newer\n' }), undone, { answers: ['leave'] });
    assert.deepEqual([stashes(repo).length, repo.git('show', 'stash:a.txt', 'stash:b.txt')], [1, 'newer\nmine']);
  });

  itOnPosix('that another worktree makes just before a drop stays, and ours goes', async () => {
    const repo = shop().write({ 'a.txt': MINE });
    repo.git('worktree', 'add', '-q', '--detach', '../other');
    await switchTo(repo, 'topic', ['leave']);
    new Repository(repo.path('../other')).write({ 'b.txt': 'theirs\n' });
    const launcher = gitBehind('[ "$1 $2" != "stash drop" ] || git -C ../other stash -q -m Theirs');
    await runTask(repo, { kind: 'discardChanges', stash: { oid: repo.oid('stash') } }, { launcher });
    assert.deepEqual(stashes(repo), ['On (no branch): Theirs']);
  });
});

describe('a target that moves while changes are brought to it', () => {
  for (const [how, files] of [
    ['in another line', { 'a.txt': lines({ 1: 'topic', 5: 'later' }) }],
    ['back to the old text', { 'a.txt': lines() }],
    ['in another file', { 'b.txt': 'later\n' }],
  ])
    it(`${how} gets only the user's change`, async () => {
      const repo = shop();
      repo.git('switch', '-qc', 'later', 'topic');
      repo.commit(files);
      repo.git('switch', '-q', 'main');
      const launcher = afterCommand('checkout-index', () => repo.git('branch', '-f', 'topic', 'later'));
      await switchTo(repo.write({ 'a.txt': MINE }), 'topic', ['bring'], { launcher });
      assert.deepEqual([repo.branch, repo.oid('HEAD'), repo.status()], ['topic', repo.oid('later'), [' M a.txt']]);
      assert.equal(repo.git('diff', '--numstat'), '1\t1\ta.txt');
    });
});

describe('a fetch into a local branch', () => {
  for (const refspec of ['refs/heads/feat:refs/heads/feat', '+refs/heads/f*:refs/heads/f*'])
    for (const text of ['git fetch origin feat && git checkout feat', 'git fetch origin && git checkout feat'])
      it(`drops no commit, with ${refspec} and "${text}"`, async () => {
        const repo = shop();
        repo.server('origin', 'feat');
        const tip = repo.side('feat', { 'c.txt': 'precious\n' }).oid('feat');
        repo.git('config', 'remote.origin.fetch', refspec);
        await checkout(repo, text);
        assert.equal(repo.oid('feat'), tip);
      });
});

describe('worktrees', () => {
  const open = (repo, move) => runTask(repo, { kind: 'newWorktree', move }, { answers: ['../new'] });
  const start = { kind: 'branch', name: 'topic', rev: 'refs/heads/topic' };
  const treeOf = (repo, name) => {
    repo.git('worktree', 'add', '-q', `../${name}`, name);
    return new Repository(repo.path(`../${name}`));
  };

  it('that are new go with Undo, with their new branch, and come back with Redo', async () => {
    const repo = shop();
    const before = readState(repo);
    const result = await open(repo, { kind: 'create', branch: 'fix', start, options: {} });
    const undone = await assertUndoes(repo, result, before);
    assert.equal(fs.existsSync(result.path), false);
    await undo(repo, undone);
    assert.deepEqual([new Repository(result.path).branch, repo.branch], ['fix', 'main']);
  });

  for (const [what, use] of [
    ['an untracked file', (tree) => tree.write({ 'notes.txt': 'notes\n' })],
    ['a commit', (tree) => tree.commit({ 'notes.txt': 'notes\n' })],
  ])
    it(`that have ${what} by now stay, with their branch`, async () => {
      const repo = shop();
      const result = await open(repo, { kind: 'create', branch: 'fix', start, options: {} });
      const tree = new Repository(result.path);
      use(tree);
      const { kept } = await undo(repo, result);
      assert.deepEqual(
        [kept.map(({ kind }) => kind), tree.branch, tree.read('notes.txt')],
        [['worktree', 'ref'], 'fix', 'notes\n'],
      );
    });

  it('stay as they were if one of the branches is locked', async () => {
    const repo = shop().side('other', { 'c.txt': 'c\n' });
    const [tree, before] = [treeOf(repo, 'topic'), readState(repo)];
    const lock = usesReftable ? '.git/reftable/tables.list.lock' : '.git/refs/heads/other.lock';
    const result = await runTask(repo.write({ [lock]: '' }), deletion(repo, 'topic', 'other'), { answers: ['remove'] });
    assert.deepEqual([result.kind, result.unfinished, result.backups], ['failed', undefined, []]);
    assert.deepEqual([readState(repo.write({ [lock]: null })), tree.branch, tree.status()], [before, 'topic', []]);
  });

  itOnPosix('that git has let go of count as removed, and a folder that stays is named', async () => {
    const repo = shop();
    const tree = treeOf(repo, 'topic');
    const launcher = gitBehind('[ "$1 $2" != "worktree remove" ] || { rm -r .git/worktrees/topic; exit 255; }');
    const result = await runTask(repo, deletion(repo, 'topic'), { answers: ['remove'], launcher });
    assert.deepEqual(
      [result.kept, result.shortfalls.map(({ kind, path }) => [kind, path]), changesOf(result, 'worktree')[0].after],
      [[], [['folderStays', tree.root]], undefined],
    );
  });

  itOnPosix('keep a branch that they take at the last moment', async () => {
    const repo = shop();
    const tip = repo.oid('topic');
    const launcher = gitBehind('[ "$1" != update-ref ] || [ -e ../late ] || git worktree add -q ../late topic');
    const result = await runTask(repo, deletion(repo, 'topic'), { launcher });
    assert.deepEqual([result.kind, result.backups, repo.oid('topic')], ['cancelled', [], tip]);
  });

  it('that are pruned for a switch stay until nothing can be cancelled any more', async () => {
    const repo = shop().write({ 'a.txt': MINE });
    fs.rmSync(treeOf(repo, 'topic').root, { recursive: true });
    const listed = repo.git('worktree', 'list');
    assert.deepEqual(kinds(await switchTo(repo, 'topic', ['prune'])), ['heldElsewhere', 'inTheWay']);
    assert.equal(repo.git('worktree', 'list'), listed);
  });
});

describe('the history', () => {
  it('has one entry for a switch with its abort and the changes that came back, and one Undo covers them', async () => {
    const repo = shop().side('other', { 'c.txt': 'c\n' });
    repo.git('switch', '-q', 'other');
    await runTask(repo.write({ 'b.txt': 'left\n' }), { kind: 'switchAndLeave', destination: switchTask('main') });
    repo.commit({ 'a.txt': lines({ 1: 'main' }) });
    repo.tryGit('merge', 'topic');
    const before = readState(repo);
    const result = await switchTo(repo, 'other', ['abort'], { settings: { waitingChanges: 'restore' } });
    const [entry, ...earlier] = await historyOf(repo);
    assert.deepEqual(
      [entry.map(({ label }) => label.kind), earlier.length],
      [['abort', 'switch', 'restoreChanges'], 1],
    );
    assert.deepEqual([result.restored, repo.read('b.txt')], [['b.txt'], 'left\n']);
    await assertUndoes(repo, { backups: entry }, before);
  });

  it('finds an entry by any of its files and branches, and says what its Undo would change', async () => {
    const files = Object.fromEntries(['a', 'b', 'c', 'd', 'last'].map((name) => [name, 'one\n']));
    const repo = Repository.create(files).write(Object.fromEntries(Object.keys(files).map((name) => [name, 'mine\n'])));
    await checkout(repo, '-f -b fix', { answers: ['discard'] });
    const [entry] = await historyOf(repo);
    assert.deepEqual(namesIn(entry).sort(), ['a', 'b', 'c', 'd', 'fix', 'last', 'main']);
    repo.commit({ later: 'later\n' });
    const { to, changes, kept } = await previewUndo(await contextFor(repo), entry);
    assert.deepEqual(
      [to.branch, changes.map(({ path }) => path), kept.map(({ name }) => name)],
      ['main', Object.keys(files), ['fix']],
    );
  });
});
