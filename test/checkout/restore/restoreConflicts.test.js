const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { checkout, scopeOf, runTask } = require('../../support/box');
const { Repository } = require('../../support/repository');
const { checkThenUndo } = require('./restoreCheck');

/** On `topic`, stopped in `git <operation> main`. Both changed `f`; `topic` changed `dropped`, which `main` deleted. */
function stoppedIn(operation) {
  const repo = Repository.create({ f: 'base\n', dropped: 'base\n', other: 'base\n' });
  repo.side('topic', { f: 'topic\n', dropped: 'topic\n' }).commit({ f: 'main\n', dropped: null });
  repo.git('switch', '-q', 'topic');
  assert.equal(repo.tryGit(operation, 'main').status, 1);
  return repo;
}

const side = (wanted) => ({ answers: ['discard'], pick: ({ effect }) => effect.side === wanted });
const MARKED = '<<<<<<< ours\ntopic\n=======\nmain\n>>>>>>> theirs\n';

describe('restoring a conflicted file', () => {
  for (const [operation, sides] of [
    ['merge', { ours: 'topic', theirs: 'main' }],
    ['cherry-pick', { ours: 'topic', theirs: 'main' }],
    ['rebase', { ours: 'main', theirs: 'topic' }],
  ]) {
    it(`gives the text of the branch that each side is named after, in a ${operation}`, async () => {
      const repo = stoppedIn(operation);
      assert.deepEqual((await scopeOf(repo)).sides, sides);
      for (const [which, branch] of Object.entries(sides))
        await checkThenUndo(repo, 'f', side(which), {
          losing: ['f'],
          files: { f: `${branch}\n` },
          status: repo.status(),
        });
    });
  }

  it('removes the file for the side that deleted it', async () => {
    await checkThenUndo(stoppedIn('merge'), 'dropped', side('theirs'), {
      losing: ['dropped'],
      files: { dropped: undefined },
    });
  });

  it('takes every side of one that the source lacks out of the index, as git does', async () => {
    await checkThenUndo(
      stoppedIn('merge'),
      '--no-overlay main -- .',
      { answers: ['discard'] },
      {
        losing: ['dropped', 'f'],
        files: { f: 'main\n' },
        status: ['D  dropped', 'M  f', '?? dropped'],
      },
    );
  });

  it('that git rm resolved comes back only if the installed git brings it back', async () => {
    const [ours, plain] = [stoppedIn('merge'), stoppedIn('merge')];
    for (const repo of [ours, plain]) repo.git('rm', '-qf', 'f');
    // With `.` git would stop at `dropped`, which has only one side.
    plain.tryGit('checkout', '-m', '--', 'f');
    const task = { kind: 'restore', pathspecs: ['.'], worktree: true, overlay: true, side: 'conflict' };
    const { kind } = await runTask(ours, task, { answers: ['discard'] });
    assert.match(kind, /^(restored|unchanged)$/);
    assert.deepEqual(
      [ours.read('f'), ours.git('ls-files', '-s', 'f')],
      [plain.read('f'), plain.git('ls-files', '-s', 'f')],
    );
  });

  it('takes one side of every conflict in a folder', async () => {
    await checkThenUndo(stoppedIn('merge'), '--theirs .', side('theirs'), {
      losing: ['dropped', 'f'],
      files: { dropped: undefined, f: 'main\n' },
    });
  });

  it('leaves conflicts alone when no side is chosen', async () => {
    const repo = stoppedIn('merge').write({ f: 'half done\n', other: 'edit\n' });
    await checkThenUndo(repo, '.', side(undefined), {
      losing: ['other'],
      files: { f: 'half done\n', other: 'base\n' },
    });
  });

  it('settles the conflict when it takes the file from a revision', async () => {
    await checkThenUndo(stoppedIn('merge'), 'main -- f', side(undefined), {
      losing: ['f'],
      files: { f: 'main\n' },
      status: ['UD dropped', 'M  f'],
    });
  });

  it('puts a folder back where the conflict is a file', async () => {
    const repo = Repository.create({ 'd/inner': 'base\n' });
    const blob = repo.write({ d: null }).write({ d: 'theirs\n' }).git('hash-object', '-w', 'd');
    repo.git('rm', '-q', '--cached', 'd/inner');
    spawnSync('git', ['update-index', '--index-info'], { cwd: repo.root, input: `100644 ${blob} 3\td\n` });
    await checkThenUndo(repo, 'git restore -s HEAD .', side(undefined), {
      losing: ['d'],
      files: { 'd/inner': 'base\n' },
    });
  });

  it('takes hunks from a revision, and leaves the conflict open', async () => {
    const answers = [({ hunks }) => hunks];
    await checkThenUndo(
      stoppedIn('merge'),
      '-p HEAD f',
      { answers },
      { files: { f: 'topic\n' }, status: ['UD dropped', 'UU f'] },
    );
  });

  it('recreates the conflict over a half-made resolution', async () => {
    await checkThenUndo(stoppedIn('merge').write({ f: 'half done\n' }), 'f', side('conflict'), {
      losing: ['f'],
      files: { f: MARKED },
    });
  });

  it('recreates a conflict that was marked resolved, in the style asked for', async () => {
    const repo = stoppedIn('merge').stage({ f: 'resolved\n' });
    await checkThenUndo(repo, '--conflict=diff3 -- f', side('conflict'), {
      losing: ['f'],
      files: { f: MARKED.replace('=======', '||||||| base\nbase\n=======') },
      status: ['UD dropped', 'UU f'],
    });
  });

  it('recreates what it can beside a conflict that has one side only', async () => {
    const repo = stoppedIn('merge').write({ f: 'half done\n', dropped: 'edit\n' });
    await checkThenUndo(repo, '-m .', side('conflict'), { losing: ['f'], files: { f: MARKED, dropped: 'edit\n' } });
  });

  it('leaves a resolved conflict that had one side only', async () => {
    const repo = stoppedIn('merge').stage({ dropped: 'kept\n' });
    assert.deepEqual([(await checkout(repo, '-m dropped')).kind, repo.read('dropped')], ['unchanged', 'kept\n']);
  });
});
