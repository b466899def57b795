const assert = require('node:assert/strict');
const fs = require('node:fs');
const { checkout, undo } = require('../../support/box');
const { assertUndoes, kinds, lines, shop, switchTo, withEnvironment } = require('../../support/examples');
const { collectGarbage, readState } = require('../../support/state');

describe('unsaved editors', () => {
  it('are listed in the one question, and any answer saves them', async () => {
    const repo = shop();
    const unsaved = {
      'a.txt': () => repo.write({ 'a.txt': lines({ 9: 'typed' }) }),
      'b.txt': () => repo.write({ 'b.txt': 'typed\n' }),
    };
    const result = await switchTo(repo, 'topic', ['bring'], { unsaved });
    const [{ files, unsaved: listed }] = result.asked;
    assert.deepEqual([kinds(result), files, listed], [['inTheWay'], ['a.txt'], ['a.txt', 'b.txt']]);
    assert.equal(repo.read('a.txt'), lines({ 1: 'topic', 9: 'typed' }));
  });

  it('stop a switch, a restore and an Undo when they are not saved', async () => {
    const repo = shop();
    const switched = await switchTo(repo, 'topic');
    const before = readState(repo.write({ 'a.txt': 'edited\n' }));
    const options = { unsaved: { 'a.txt': assert.fail } };
    const results = [
      await switchTo(repo, 'main', [], options),
      await checkout(repo, '-- a.txt', options),
      await undo(repo, switched, options),
    ];
    assert.deepEqual(results.map(kinds), [['inTheWay'], ['restore'], ['inTheWay']]);
    assert.deepEqual(readState(repo), before);
  });
});

describe('commits that only a detached HEAD reaches', () => {
  function detached() {
    const repo = shop();
    repo.git('switch', '-q', '--detach');
    repo.commit({ 'b.txt': 'one\n' });
    return [repo, repo.commit({ 'b.txt': 'two\n' })];
  }

  it('are counted, and can be kept in a branch', async () => {
    const [repo, tip] = detached();
    const { asked } = await switchTo(repo, 'topic', ['keepInBranch', 'saved']);
    assert.deepEqual([asked[0].count, repo.oid('saved'), repo.branch], [2, tip, 'topic']);
  });

  it('come back with Undo after git has collected them', async () => {
    const [repo, tip] = detached();
    const before = readState(repo);
    const result = await switchTo(repo, 'topic', ['goOn']);
    collectGarbage(repo);
    assert.notEqual(repo.tryGit('cat-file', '-e', tip).status, 0);
    await assertUndoes(repo, result, before);
  });

  it('come back with those of a branch that the same action reset', async () => {
    const repo = shop();
    repo.commit({ 'c.txt': 'only on main\n' });
    repo.git('switch', '-q', '--detach');
    repo.commit({ 'b.txt': 'on top of it\n' });
    const before = readState(repo);
    const result = await checkout(repo, '-B main topic', { answers: ['reset', 'goOn'] });
    collectGarbage(repo);
    await assertUndoes(repo, result, before);
    repo.git('fsck', '--connectivity-only');
  });

  it('are not returned to once git has collected what they were built on', async () => {
    const repo = shop();
    repo.git('switch', '-q', '-c', 'doomed');
    repo.commit({ 'c.txt': 'only on doomed\n' });
    repo.git('switch', '-q', '--detach');
    const tip = repo.commit({ 'c.txt': 'on top of it\n' });
    const result = await switchTo(repo, 'topic', ['goOn']);
    repo.git('branch', '-D', 'doomed');
    collectGarbage(repo);
    const before = readState(repo);
    const { refusal } = await undo(repo, result);
    assert.deepEqual([refusal, readState(repo)], [{ kind: 'historyGone', name: tip.slice(0, 7) }, before]);
    repo.git('gc', '-q');
  });

  it('are not asked about once a tag holds them', async () => {
    const [repo] = detached();
    repo.git('tag', 'held');
    assert.deepEqual((await switchTo(repo, 'topic')).asked, []);
  });
});

describe('an operation under way', () => {
  /** `main` has two commits of its own, and the second conflicts with `topic`. */
  function diverged() {
    const repo = shop();
    repo.git('branch', 'other');
    repo.commit({ 'c.txt': 'c\n' });
    repo.commit({ 'a.txt': lines({ 1: 'main' }) });
    return repo;
  }

  const stops = {
    merge: (repo) => repo.tryGit('merge', 'topic'),
    rebase: (repo) => repo.tryGit('rebase', 'topic'),
    'cherry-pick': (repo) => {
      repo.git('switch', '-q', 'topic');
      repo.tryGit('cherry-pick', 'other..main');
    },
    revert: (repo) => {
      repo.commit({ 'a.txt': lines({ 1: 'again' }) });
      repo.tryGit('revert', 'HEAD~');
    },
    am: (repo) => repo.tryGit('am', '--3way', repo.git('format-patch', '-1', '-o', '..', 'topic')),
  };

  for (const [operation, stop] of Object.entries(stops)) {
    it(`can be a ${operation}, which is aborted on request and resumed after Undo`, async () => {
      const repo = diverged();
      stop(repo);
      repo.write({ 'a.txt': 'half resolved\n' });
      const [before, status] = [readState(repo), repo.git('status')];
      const files = repo.status().map((line) => line.slice(3));
      const result = await switchTo(repo, 'other', ['abort']);
      assert.deepEqual(result.asked, [{ kind: 'operation', operation, files, choices: ['showConflicts', 'abort'] }]);
      assert.deepEqual([repo.branch, repo.status()], ['other', []]);
      collectGarbage(repo);
      await assertUndoes(repo, result, before);
      assert.equal(repo.git('status'), status);
      repo.git('add', 'a.txt');
      repo.git(operation, '--continue');
      assert.equal(repo.git('show', 'HEAD:a.txt'), 'half resolved');
    });
  }

  for (const operation of ['merge', 'rebase']) {
    it(`keeps what ${operation} --autostash set aside through an abort and its Undo`, async () => {
      const repo = diverged().write({ 'b.txt': 'set aside\n' });
      repo.tryGit(operation, '--autostash', 'topic');
      const before = readState(repo);
      const result = await switchTo(repo, 'other', ['abort']);
      assert.equal(repo.read('b.txt'), 'set aside\n');
      collectGarbage(repo);
      await assertUndoes(repo, result, before);
      repo.git(operation, '--abort');
      assert.equal(repo.read('b.txt'), 'set aside\n');
    });
  }

  it('names an ignored file that aborting would overwrite', async () => {
    const repo = diverged();
    repo.commit({ '.env': 'shared\n' });
    repo.tryGit('rebase', 'topic');
    const { asked } = await switchTo(repo.write({ '.env': 'secret\n' }), 'other');
    assert.deepEqual(asked[0].files, ['.env', 'a.txt']);
  });

  it('is left as it is when the user wants to see the conflicts', async () => {
    const repo = diverged();
    stops.merge(repo);
    const before = readState(repo);
    assert.equal((await switchTo(repo, 'other', ['showConflicts'])).kind, 'showConflicts');
    assert.deepEqual(readState(repo), before);
  });

  it('can be a bisection, which goes on or is ended', async () => {
    const repo = diverged();
    repo.git('bisect', 'start', 'main', 'other');
    const log = repo.git('bisect', 'log');
    await switchTo(repo, 'topic', ['goOn']);
    assert.deepEqual([repo.branch, repo.git('bisect', 'log')], ['topic', log]);
    const before = readState(repo);
    const result = await switchTo(repo, 'other', ['abort']);
    assert.deepEqual([repo.branch, repo.tryGit('bisect', 'log').stdout], ['other', '']);
    await assertUndoes(repo, result, before);
    assert.deepEqual([repo.git('bisect', 'log'), repo.oid('refs/bisect/bad')], [log, repo.oid('main')]);
  });

  it('can be unmerged paths alone, which are discarded on request', async () => {
    const repo = shop().write({ 'a.txt': lines({ 1: 'mine' }) });
    await switchTo(repo, 'topic', ['bring']);
    repo.git('branch', 'third', 'main');
    const before = readState(repo);
    const result = await switchTo(repo, 'third', ['discard']);
    assert.deepEqual([kinds(result), repo.branch, repo.status()], [['unmerged'], 'third', []]);
    collectGarbage(repo);
    await assertUndoes(repo, result, before);
  });
});

describe('index.lock', () => {
  it('is waited for', async () => {
    const repo = shop().write({ '.git/index.lock': '' });
    setTimeout(() => repo.write({ '.git/index.lock': null }), 200);
    assert.equal((await switchTo(repo, 'topic')).kind, 'moved');
  });

  it('is waited for when it appears just as git starts to write', async () => {
    const repo = shop();
    const log = ({ command }) => {
      if (command.startsWith('git diff-tree')) repo.write({ '.git/index.lock': '' });
      if (command.startsWith('git switch')) fs.rmSync(repo.path('.git/index.lock'), { force: true });
    };
    assert.equal((await switchTo(repo, 'topic', [], { launcher: { log } })).kind, 'moved');
  });

  it('is explained, and never deleted', async () => {
    const repo = shop().write({ '.git/index.lock': 'theirs' });
    const { refusal } = await switchTo(repo, 'topic');
    assert.deepEqual(refusal, { kind: 'locked', path: repo.path('.git/index.lock') });
    assert.deepEqual([repo.branch, repo.read('.git/index.lock')], ['main', 'theirs']);
  });
});

describe('a repository that changes while a question is open', () => {
  /** Answers Discard after `change`, and dismisses any further question. */
  function discardAfter(repo, change) {
    const answer = () => {
      change();
      return 'discard';
    };
    return switchTo(repo.write({ 'a.txt': 'shown\n' }), 'topic', [answer]);
  }

  it('is asked about again when a listed file is edited', async () => {
    const repo = shop();
    const result = await discardAfter(repo, () => repo.write({ 'a.txt': 'not shown\n' }));
    assert.deepEqual([kinds(result), repo.read('a.txt')], [['inTheWay', 'inTheWay'], 'not shown\n']);
  });

  it('is asked about again when another file gets in the way', async () => {
    const repo = shop();
    const { asked } = await discardAfter(repo, () => repo.write({ 'new.txt': 'not shown\n' }));
    assert.deepEqual([asked[1].files, repo.read('new.txt')], [['a.txt', 'new.txt'], 'not shown\n']);
  });

  it('discards nothing when the target has moved out of the way', async () => {
    const repo = shop();
    const { edits } = await discardAfter(repo, () => repo.git('branch', '-f', 'topic', 'main'));
    assert.deepEqual([edits, repo.branch, repo.read('a.txt')], [undefined, 'topic', 'shown\n']);
  });

  it('discards nothing when the target is gone', async () => {
    const repo = shop();
    const { refusal } = await discardAfter(repo, () => repo.git('branch', '-D', 'topic'));
    assert.deepEqual([refusal.kind, repo.read('a.txt')], ['gone', 'shown\n']);
  });

  it('goes on from where a second window has left it', async () => {
    const repo = shop();
    const result = await discardAfter(repo, () => {
      repo.git('switch', '-q', '-c', 'second');
      repo.git('commit', '-q', '-a', '-m', 'Elsewhere');
    });
    assert.deepEqual([result.edits, result.backups[0].head.branch, repo.branch], [undefined, 'second', 'topic']);
  });
});

describe('the post-checkout hook', () => {
  it('can fail without failing the switch, and its output is reported', async () => {
    const repo = shop().write({ 'a.txt': lines({ 9: 'mine' }) });
    repo.hook('post-checkout', 'echo "npm is missing"; exit 3');
    const result = await switchTo(repo, 'topic', ['bring']);
    assert.deepEqual([result.kind, result.hookFailure, repo.branch], ['moved', 'npm is missing', 'topic']);
    assert.equal(repo.read('a.txt'), lines({ 1: 'topic', 9: 'mine' }));
    assert.equal((await undo(repo, result)).kind, 'undone');
  });

  it('is heard when it passes, unless it says what it said last time', async () => {
    const repo = shop();
    repo.hook('post-checkout', 'cat ../message');
    const heard = [];
    for (const [at, message] of ['\x1b[1mRun make\x1b[0m', 'Run make', '', 'Run make'].entries())
      heard.push((await switchTo(repo.write({ '../message': message }), at % 2 ? 'main' : 'topic')).hookOutput);
    assert.deepEqual(heard, ['Run make', undefined, undefined, 'Run make']);
  });

  for (const [what, script, branch] of [
    ['move the branch on', 'git merge -q --ff-only newer', 'topic'],
    ['go to another branch', 'git switch -q newer', 'newer'],
  ]) {
    it(`can ${what}, and the edits follow`, async () => {
      const repo = shop();
      repo.git('switch', '-q', 'topic');
      repo.side('newer', { 'b.txt': 'newer\n' }).git('switch', '-q', 'main');
      repo.hook('post-checkout', `[ "$(git branch --show-current)" != topic ] || ${script}`);
      const { kind } = await switchTo(repo.write({ 'a.txt': lines({ 9: 'mine' }) }), 'topic', ['bring']);
      assert.deepEqual(
        [kind, repo.branch, repo.oid('HEAD'), repo.status()],
        ['moved', branch, repo.oid('newer'), [' M a.txt']],
      );
      assert.deepEqual([repo.read('a.txt'), repo.read('b.txt')], [lines({ 1: 'topic', 9: 'mine' }), 'newer\n']);
    });
  }

  it('can rewrite and name a file that was switched', async () => {
    const repo = shop();
    repo.hook('post-checkout', 'echo formatted >> a.txt; echo a.txt');
    assert.deepEqual([(await switchTo(repo, 'topic')).hookOutput, repo.branch], ['a.txt', 'topic']);
  });

  it('can fail on the way to a branch that git cannot be told by name', async () => {
    const repo = shop();
    repo.git('update-ref', 'refs/heads/-', 'topic');
    repo.hook('post-checkout', 'echo no; exit 1');
    assert.deepEqual([(await switchTo(repo, '-')).hookFailure, repo.branch], ['no', '-']);
  });

  it("runs once, with git's arguments and the user's own environment", async () => {
    const repo = shop().write({ 'a.txt': 'mine\n' });
    repo.hook('post-checkout', 'echo "$@" "$GIT_MINE" "$LANGUAGE" "$SSH_ASKPASS" "${GIT_INDEX_FILE-none}" >> ../seen');
    // Abbreviated options fail under a variable that simple-git sets by default.
    fs.appendFileSync(repo.path('.git/hooks/post-checkout'), 'git status --porcel > /dev/null\n');
    const { hookFailure } = await withEnvironment({ GIT_MINE: 'mine', LANGUAGE: 'fr', SSH_ASKPASS: 'ask' }, () =>
      switchTo(repo, 'topic', ['leave']),
    );
    assert.equal(hookFailure, undefined);
    assert.equal(repo.read('../seen'), `${repo.oid('main')} ${repo.oid('topic')} 1 mine fr ask none\n`);
  });
});
