// Which branches count as merged. All of them are in one repository, and are judged together.
const assert = require('node:assert/strict');
const { findMerged } = require('../../../src/git/catalog/merged');
const { offline } = require('../../../src/git/git');
const { contextFor } = require('../../support/box');
const { lines } = require('../../support/examples');
const { Repository } = require('../../support/repository');

/** Each case has a file and a branch of its name, which changes lines 1 and 5 in two commits. */
const CASES = {
  ancestor: [true, ({ git, name }) => git('merge', '-q', '--no-ff', '--no-edit', name)],
  squashed: [true, ({ squash }) => squash()],
  'squashed-and-rewritten': [true, ({ squash, edit }) => [squash(), edit({ 1: 'later' })]],
  'squashed-on-newer-lines': [true, ({ squash, edit }) => [edit({ 9: 'before' }), squash(), edit({ 1: 'later' })]],
  'squashed-with-a-changelog': [
    true,
    ({ repo, squash, edit }) => [edit({ 9: 'before' }), squash(() => repo.stage({ log: 'x' })), edit({ 5: 'later' })],
  ],
  'rebased-and-rewritten': [
    true,
    ({ git, name, edit }) => [edit({ 9: 'before' }), git('cherry-pick', `${name}~`, name), edit({ 5: 'later' })],
  ],
  'squashed-after-merging-main': [
    true,
    ({ git, edit, onBranch, squash }) => [
      edit({ 9: 'before' }),
      onBranch(() => git('merge', '-q', '--no-edit', 'main')),
      squash(),
      edit({ 1: 'later' }),
    ],
  ],
  open: [false, () => {}],
  'half-picked': [false, ({ git, name }) => git('cherry-pick', `${name}~`)],
  'committed-to-since': [false, ({ squash, onBranch, edit }) => [squash(), onBranch(() => edit({ 9: 'more' }))]],
  'indented-since': [false, ({ squash, onBranch, edit }) => [squash(), onBranch(() => edit({ 1: '  mine' }))]],
  'file-removed-since': [
    false,
    ({ repo, squash, onBranch }) => [
      onBranch(() => repo.commit({ extra: 'x' })),
      squash(),
      onBranch(() => repo.commit({ extra: null })),
    ],
  ],
  'taken-back': [false, ({ onBranch, edit }) => onBranch(() => edit({ 1: 'line 1', 5: 'line 5' }))],
  'other-binary': [
    false,
    ({ repo, squash, onBranch }) => [
      onBranch(() => repo.commit({ bin: '\0one' })),
      squash(),
      onBranch(() => repo.commit({ bin: '\0two' })),
    ],
  ],
};

describe('a branch', () => {
  const names = Object.keys(CASES);
  let repo, merged;
  const findIn = async (where, prefix = '') => {
    const tips = names.map((name) => where.oid(prefix + name));
    const found = [];
    for await (const part of findMerged(offline((await contextFor(where)).git), tips, where.oid('main')))
      found.push(...part);
    return names.filter((_, at) => found.includes(tips[at]));
  };

  before(async () => {
    repo = Repository.create(Object.fromEntries(names.map((name) => [name, lines()])));
    const git = (...args) => repo.git(...args);
    for (const name of names) {
      const edit = (changed) => {
        const text = repo
          .read(name)
          .replace(/.*\n/g, ((at) => (line) => (++at in changed ? `${changed[at]}\n` : line))(0));
        repo.commit({ [name]: text }, `Edit ${name} on ${repo.branch}`);
      };
      const onBranch = (work) => [git('switch', '-q', name), work(), git('switch', '-q', 'main')];
      const squash = (more) => [git('merge', '-q', '--squash', name), more?.(), git('commit', '-qm', 'Squash')];
      git('branch', name);
      onBranch(() => [edit({ 1: 'mine' }), edit({ 5: 'mine too' })]);
      CASES[name][1]({ repo, git, name, edit, onBranch, squash });
    }
    merged = await findIn(repo);
  });

  for (const [name, [isMerged]] of Object.entries(CASES))
    it(`is ${isMerged ? '' : 'not '}merged: ${name}`, () => assert.equal(merged.includes(name), isMerged));

  it('is judged without a download in a clone that has no blobs', async () => {
    repo.git('config', 'uploadpack.allowFilter', 'true');
    repo.git('clone', '-q', '--filter=blob:none', '--no-checkout', `file://${repo.root}`, '../clone');
    const clone = new Repository(repo.path('../clone'));
    const objects = clone.git('count-objects', '-v');
    const found = await findIn(clone, 'origin/');
    assert.deepEqual([found.filter((name) => !merged.includes(name)), clone.git('count-objects', '-v')], [[], objects]);
    assert.ok(found.includes('squashed-and-rewritten'));
  });
});
