const assert = require('node:assert/strict');
const fs = require('node:fs');
const { setTimeout: pause } = require('node:timers/promises');
const { until } = require('../../../scripts/setup/until');
const { HeadPoll } = require('../../../src/git/catalog/headPoll');
const { openGit } = require('../../../src/git/git');
const { Repository } = require('../../support/repository');

describe('polling HEAD', () => {
  let repo, poll, moves;
  /** Makes HEAD's file too old to be in doubt. */
  const age = () => fs.utimesSync(repo.path('.git/HEAD'), new Date(1500), new Date(1500));

  beforeEach(async () => {
    repo = Repository.create();
    age();
    moves = 0;
    poll = new HeadPoll(await openGit({ binary: 'git' }, repo.root), () => moves++, 1);
  });
  afterEach(() => poll.dispose());

  it('tells of a switch that nothing else has reported', async () => {
    await pause(20);
    assert.equal(moves, 0);
    repo.git('switch', '--create', 'topic');
    await until('the move', () => moves > 0);
  });

  it('is silent about a switch that was reported, and once disposed', async () => {
    repo.git('switch', '--create', 'topic');
    age();
    poll.markReported();
    await pause(20);
    poll.dispose();
    repo.git('switch', 'main');
    await pause(20);
    assert.equal(moves, 0);
  });
});
