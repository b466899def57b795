// What people do between two actions, with plain git. Git may refuse any of it.
const { Repository } = require('../../support/repository');
const { collectGarbage } = require('../../support/state');
const { addOutputs } = require('./features');
const { editOnDisk, makeDirty, startOperation } = require('./generate');

/** Few, so that a deleted branch's name is soon used again. */
const NAMES = ['main', 'one', 'two', 'new', 'new/x'];

const DEEDS = {
  edit: ({ random, repo }) => editOnDisk(random, repo, random.pick([1, 2, 3])),
  'edit and stage': ({ random, repo }) => makeDirty(random, repo),
  commit({ random, repo, features }) {
    if (random.oneIn(2)) editOnDisk(random, repo, 1);
    repo.tryGit('add', random.pick(['-A', '-u']));
    repo.tryGit('commit', '-q', '--allow-empty', '-m', `By hand ${random.below(1e9)}`);
    if (features.includes('filter')) addOutputs(random, repo);
  },
  'use a name again'({ random, repo }, { branches }) {
    repo.tryGit('branch', random.pick(NAMES.filter((name) => !branches[name])) ?? 'three', 'base');
  },
  stash: ({ random, repo }) =>
    repo.tryGit('stash', '-q', ...random.pick([[], ['-u']]), '-m', `Mine ${random.below(1e9)}`),
  'stash in another worktree'({ random, repo }) {
    repo.tryGit('worktree', 'add', '-q', '--detach', '../elsewhere', 'base');
    const other = new Repository(repo.path('../elsewhere'));
    other
      .write({ 'theirs.txt': `user-${random.below(1e9)}\n` })
      .tryGit('stash', '-q', '-u', '-m', `Theirs ${random.below(1e9)}`);
  },
  'pop a stash': ({ repo }) => repo.tryGit('stash', 'pop', '-q'),
  switch: ({ random, repo }) => repo.tryGit('switch', '-q', random.pick(NAMES)),
  'start a merge or a rebase': ({ random, repo }) => startOperation(random, repo),
  gc: ({ repo }) => collectGarbage(repo),
};

const LIKELY = ['edit', 'edit', 'edit and stage', 'commit', 'commit', 'commit', 'use a name again', 'gc'];

/** Does one thing, and returns its name. */
function doSomething(world, state) {
  const name = world.random.pick([...Object.keys(DEEDS), ...LIKELY]);
  DEEDS[name](world, state);
  return name;
}

module.exports = { NAMES, doSomething };
