// Which rows are listed, and in which groups.
const assert = require('node:assert/strict');
const { resolve } = require('../../src/resolve/resolve');
const { rowsFor } = require('../support/box');
const { Repository } = require('../support/repository');
const { remote, sceneWith, spellRow } = require('./table');

const labelsOf = ({ candidates }) => candidates.filter(({ match }) => match !== 'offer').map(({ label }) => label);

function lists(text, scene, expected) {
  it(`lists ${expected.join(', ') || 'no match'} for ${text}`, async () =>
    assert.deepEqual(labelsOf(await resolve(text, await sceneWith(scene))), expected));
}

describe('the list', () => {
  const files = ['cmd/ruleset/list.go', 'docs/ruleset.md', 'docs/ruleset.md.bak'];
  const scene = { local: ['main', 'add-ruleset', 'rules-reset'], files };
  lists('ruleset', scene, ['add-ruleset']);
  lists('ruleset', { ...scene, edited: ['docs/ruleset.md'] }, ['add-ruleset', 'docs/ruleset.md']);
  lists('ruleset.md', { files }, ['docs/ruleset.md']);
  lists('rlst', scene, ['add-ruleset', 'rules-reset']);
  lists('rlst', { ...scene, files: ['rlst.c'], edited: ['rlst.c'] }, ['rlst.c']);
  lists('8', { local: ['fix-6809', 'fix-81'], tips: { 'fix-6809': [1, 'Wait 18 s'] } }, ['fix-81']);
  lists('stas', { other: ['stash'] }, []);
  lists('login', { other: ['stash'], tips: { stash: [1, 'On main: half done login'] } }, []);
  const series = {
    local: ['bump-v0.9'],
    tags: ['v0.9.0', 'v0.10.0'],
    visits: ['bump-v0.9'],
    tips: { 'bump-v0.9': [9] },
  };
  for (const text of ['v0.', '0.']) lists(text, series, ['v0.10.0', 'v0.9.0', 'bump-v0.9']);

  describe('with more matches than are in sight', () => {
    const local = [...'abcdefghij'].map((letter) => `work-${letter}`);
    const tips = Object.fromEntries(local.map((name) => [name, [1, 'Round totals']]));
    const long = { local, tips, files: ['totals.c'], edited: ['totals.c'], config: { remotes: [remote('origin')] } };
    const groupsOf = async (text, page) => {
      const { candidates, more } = await resolve(text, await sceneWith({ ...long, page }));
      return [...candidates.map(({ match }) => match), ...(more ? ['more'] : [])].join(' ');
    };

    it('cuts those by subject, so that each group, Show More, Fetch and Create make seven rows', async () =>
      assert.equal(await groupsOf('totals'), 'subject subject subject file offer offer more'));
    it('has all of them on request', async () =>
      assert.equal(await groupsOf('totals', 0), `${'subject '.repeat(10)}file offer offer`));
    it('keeps all of those by name, above Fetch and Create', async () =>
      assert.equal(await groupsOf('work'), `${'name '.repeat(10)}offer offer`));
  });

  it('offers nothing while names are loading', async () =>
    assert.deepEqual((await resolve('fresh', await sceneWith({ isLoading: true }))).candidates, []));

  for (const [title, name] of [
    ['9820 Add --json flag', '9820-Add-json-flag'],
    ['9820 Add -j to the list', '9820-Add-j-to-the-list'],
    ['9820 - Add a flag', '9820-Add-a-flag'],
    ['9820 Add pre- and post-hooks', '9820-Add-pre-and-post-hooks'],
  ]) {
    it(`names ${title} ${name}`, async () =>
      assert.equal((await resolve(title, await sceneWith({}))).first.label, name));
  }
});

describe('the files that are listed', () => {
  let repo;
  before(() => {
    repo = Repository.create({ 'edited.txt': '1', 'same.txt': '1', 'staged.txt': '1', 'until.c': '1', 'util.c': '1' });
    repo.commit({ 'same.txt': '0' }, 'Next');
    repo.side('topic', { 'theirs.txt': '2' }).stage({ 'staged.txt': '2' }).write({ 'edited.txt': '2', 'until.c': '2' });
  });

  for (const [text, expected, first] of [
    ['topic -- ', ['topic', 'edited.txt', 'staged.txt', 'theirs.txt', 'until.c'], 'topic'],
    ['git restore', ['edited.txt', 'until.c']],
    ['git checkout -- ', ['edited.txt', 'until.c']],
    ['git restore --staged ', ['staged.txt']],
    ['-- txt', ['edited.txt'], 'edited.txt'],
    ['-- sam', ['same.txt'], 'same.txt'],
    ['-- util', ['util.c'], 'util.c'],
    ['sam', [], 'sam'],
    ['edit', ['edited.txt'], 'edit'],
  ]) {
    it(`are ${expected.join(', ') || 'none'} for "${text}"`, async () => {
      const resolution = await rowsFor(repo, text);
      assert.deepEqual([labelsOf(resolution), resolution.first?.label], [expected, first]);
    });
  }

  it('give way to a reason where none has changes', async () =>
    assert.deepEqual((await rowsFor(Repository.create(), 'git restore')).candidates.map(spellRow), [
      'problem: noChanges',
    ]));
});
