const assert = require('node:assert/strict');
const { setTimeout: pause } = require('node:timers/promises');
const { until } = require('../../../scripts/setup/until');
const { CatalogReader } = require('../../../src/git/catalog/catalog');
const { poll } = require('../../../src/git/catalog/poll');
const { openGit } = require('../../../src/git/git');
const { Repository } = require('../../support/repository');

describe('polling where HEAD is', () => {
  let repo, source, polling, reports;

  beforeEach(async () => {
    repo = Repository.create();
    source = new CatalogReader(await openGit({ binary: 'git' }, repo.root)).localState;
    // Files that were written a moment ago are in doubt.
    const value = await until('the files to settle', () => source.current().then(() => source.ifUnchanged()));
    reports = 0;
    polling = poll(() => ({ value, source, onOutdated: () => reports++ }), 1);
  });
  afterEach(() => polling.dispose());

  it('is silent until a switch', async () => {
    await pause(20);
    assert.equal(reports, 0);
    repo.git('switch', '--create', 'topic');
    await until('the report', () => reports > 0);
  });

  it('goes on reporting after another reader has seen the switch', async () => {
    repo.git('switch', '--create', 'topic');
    await until('the switch to be read', () => source.current().then(() => source.ifUnchanged()));
    const before = reports;
    await until('another report', () => reports > before + 1);
  });
});
